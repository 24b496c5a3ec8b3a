//! Which theory takes a problem. All per-logic choices are here, and they depend on the atoms alone.

use quilt_sat::{NoTheory, Settings};
use quilt_term::{LinearSum, Op, Sort, Term, TermStore};
use quilt_theory::Reason;

use super::{Engine, around};
use crate::{Options, Procedure};

/// What the atoms so far call for.
#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    equality: bool,
    arithmetic: bool,
    integers: bool,
    /// A function has a number as its result, within arithmetic.
    applications: bool,
    #[cfg(feature = "difference")]
    differences: quilt_difference::Survey,
    beyond_differences: bool,
}

impl Needs {
    pub(crate) fn add(&mut self, terms: &TermStore, atom: Term) {
        let is_numeric =
            |side| terms.sort(side).is_numeric() && !matches!(terms.op(atom), Op::Apply(_));
        match *terms.args(atom) {
            [left, right] if is_numeric(left) => {
                self.arithmetic = true;
                for &(leaf, _) in LinearSum::difference(terms, left, right).monomials() {
                    self.integers |= terms.sort(leaf) == Sort::INT;
                    self.applications |=
                        matches!(terms.op(leaf), Op::Apply(_)) && !terms.is_constant(leaf);
                }
                #[cfg(feature = "difference")]
                let fits = !self.beyond_differences && self.differences.admit(terms, atom).is_ok();
                #[cfg(not(feature = "difference"))]
                let fits = false;
                self.beyond_differences = !fits;
            }
            _ => self.equality = true,
        }
    }

    /// Why a model of the chosen theory may not be one of the problem.
    pub(crate) fn excuse(&self) -> Option<Reason> {
        let why = "arithmetic is not yet combined with uninterpreted functions and sorts";
        (self.applications || (self.arithmetic && self.equality))
            .then(|| Reason::Incomplete(why.into()))
    }

    /// The procedures that can take these atoms, best first.
    fn candidates(&self) -> Vec<Procedure> {
        use Procedure::*;
        let mut candidates = Vec::new();
        if self.arithmetic {
            candidates.extend((!self.beyond_differences).then_some(BellmanFord));
            if !self.integers {
                candidates.extend([Simplex, FourierMotzkin, LoosWeispfenning]);
            }
            candidates.extend([BranchAndCut, Omega]);
        }
        if self.equality {
            candidates.extend([CongruenceClosure, RewriteClosure]);
        }
        candidates
    }
}

/// The procedure that serves as the theory, if any does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice(Option<Procedure>);

impl Choice {
    pub(crate) fn new(needs: &Needs, options: &Options) -> Choice {
        use Procedure::*;
        let candidates = needs.candidates();
        let is_theory =
            |each: &Procedure| !matches!(each, Ackermann | EqualityGraph | Offline | Varisat);
        let mut forced = options.procedures.iter().copied().filter(is_theory);
        let fitting = forced.clone().find(|each| candidates.contains(each));
        let best =
            || candidates.iter().copied().find(|&each| Procedure::all().any(|built| built == each));
        Choice(fitting.or_else(|| forced.next()).or_else(best))
    }

    /// Whether an engine that was built for this choice should stay. After a `pop`, one that is more
    /// general than it need be stays, since changing loses what it has learned.
    pub(crate) fn still_serves(self, needs: &Needs, options: &Options) -> bool {
        let candidates = needs.candidates();
        let is_default = options.procedures.is_empty() && needs.excuse().is_none();
        let can_stay = is_default && self.0.is_some_and(|present| candidates.contains(&present));
        can_stay || candidates.is_empty() || self == Choice::new(needs, options)
    }

    pub(crate) fn build(self, options: &Options) -> Box<dyn Engine> {
        let offline = options.is_offline();
        let mut settings = Settings::default();
        (settings.theory_check, settings.seed) = (options.theory_check, options.seed);
        settings.newest_first = self.0 == Some(Procedure::CongruenceClosure);
        #[cfg(any(feature = "euf", feature = "lra"))]
        use quilt_theory::Batch;
        match self.0 {
            #[cfg(feature = "euf")]
            Some(Procedure::CongruenceClosure) => {
                around(quilt_euf::Euf::default(), offline, settings)
            }
            #[cfg(feature = "euf")]
            Some(Procedure::RewriteClosure) => {
                around(Batch::new(quilt_euf::RewriteClosure::default()), offline, settings)
            }
            #[cfg(feature = "lra")]
            Some(Procedure::Simplex) => around(quilt_lra::Lra::default(), offline, settings),
            #[cfg(feature = "lra")]
            Some(Procedure::FourierMotzkin) => {
                around(Batch::new(quilt_lra::FourierMotzkin::new()), offline, settings)
            }
            #[cfg(feature = "lra")]
            Some(Procedure::LoosWeispfenning) => {
                around(Batch::new(quilt_lra::LoosWeispfenning::new()), offline, settings)
            }
            #[cfg(feature = "lia")]
            Some(Procedure::BranchAndCut) => around(quilt_lia::Lia::default(), offline, settings),
            #[cfg(feature = "lia")]
            Some(Procedure::Omega) => {
                around(Batch::new(quilt_lia::Omega::default()), offline, settings)
            }
            #[cfg(feature = "difference")]
            Some(Procedure::BellmanFord) => {
                around(quilt_difference::DifferenceLogic::default(), offline, settings)
            }
            _ => around(NoTheory, offline, settings),
        }
    }
}
