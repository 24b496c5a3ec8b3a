//! From a choice to an engine. A lone theory that is tuned for speed is dispatched statically.

use quilt_nelson_oppen::{Combiner, Method, ModelBased};
use quilt_preprocess::{Pass, Preprocessor, Rule, Solver, Style};
use quilt_sat::{NoTheory, Search};
use quilt_theory::Theory;

use super::{Choice, Engine, Offline};
use crate::plugin::Plugins;
use crate::{Options, Procedure};

type Member = Box<dyn Theory + Send>;

/// The theories' rewriting steps.
const RULES: &[Rule] = &[
    #[cfg(feature = "bitvec")]
    quilt_bitvec::simplify,
    #[cfg(feature = "arrays")]
    quilt_arrays::simplify,
    #[cfg(feature = "datatypes")]
    quilt_datatypes::simplify,
    #[cfg(feature = "sets")]
    quilt_sets::simplify,
];

/// The theories' ways to solve a formula for a constant.
const SOLVERS: &[Solver] = &[
    #[cfg(feature = "bitvec")]
    |terms, formula, is_free| {
        let definition = quilt_bitvec::solve(terms, formula, is_free)?;
        Some((definition.constant, definition.meaning, definition.is_exact))
    },
];

const WORD_PASSES: &[Pass] = &[
    #[cfg(feature = "bitvec")]
    quilt_bitvec::merge_equal_terms,
];

/// A preprocessor with all steps of the theories.
pub(crate) fn preprocessor(style: Style) -> Preprocessor {
    Preprocessor::new(style).with_rules(RULES).with_solvers(SOLVERS).with_word_passes(WORD_PASSES)
}

#[cfg(feature = "arrays")]
type ArrayAxioms = quilt_arrays::ArrayAxioms;
#[cfg(all(feature = "euf", not(feature = "arrays")))]
type ArrayAxioms = ();
#[cfg(feature = "datatypes")]
type TreeAxioms = (quilt_datatypes::DatatypeAxioms, quilt_datatypes::ListAxioms);
#[cfg(all(feature = "euf", not(feature = "datatypes")))]
type TreeAxioms = ();
#[cfg(feature = "sets")]
type SetAxioms = quilt_sets::SetAxioms;
#[cfg(all(feature = "euf", not(feature = "sets")))]
type SetAxioms = ();

/// Functions, arrays, datatypes, lists and sets on one graph.
#[cfg(feature = "euf")]
type Structures = quilt_euf::Extended<((ArrayAxioms, TreeAxioms), SetAxioms)>;

fn boxed(procedure: Procedure) -> Member {
    #[cfg(any(feature = "euf", feature = "lra"))]
    use quilt_theory::Batch;
    match procedure {
        #[cfg(feature = "euf")]
        Procedure::CongruenceClosure => Box::new(quilt_euf::Euf::default()),
        #[cfg(feature = "euf")]
        Procedure::RewriteClosure => Box::new(Batch::new(quilt_euf::RewriteClosure::default())),
        #[cfg(feature = "lra")]
        Procedure::Simplex => Box::new(quilt_lra::Lra::default()),
        #[cfg(feature = "lra")]
        Procedure::FourierMotzkin => Box::new(Batch::new(quilt_lra::FourierMotzkin::new())),
        #[cfg(feature = "lra")]
        Procedure::LoosWeispfenning => Box::new(Batch::new(quilt_lra::LoosWeispfenning::new())),
        #[cfg(feature = "lia")]
        Procedure::BranchAndCut => Box::new(quilt_lia::Lia::default()),
        #[cfg(feature = "lia")]
        Procedure::Omega => Box::new(Batch::new(quilt_lia::Omega::default())),
        #[cfg(feature = "difference")]
        Procedure::BellmanFord => Box::new(quilt_difference::DifferenceLogic::default()),
        #[cfg(feature = "nra")]
        Procedure::Linearization => Box::new(quilt_nra::Nra::default()),
        #[cfg(feature = "nra")]
        Procedure::Coverings => Box::new(quilt_nra::Nra::by_coverings()),
        #[cfg(feature = "nra")]
        Procedure::Cad => Box::new(quilt_nra::Nra::by_decomposition()),
        _ => Box::new(NoTheory),
    }
}

impl Choice {
    /// The chosen theories. Under a method that the user asked for, each is a member of its own, so
    /// that a trace tells them apart.
    pub(crate) fn members(self) -> Vec<Member> {
        let mut members: Vec<Member> = Vec::new();
        let is_fused = self.has_structures()
            && self.method.is_none()
            && self.equality == Some(Procedure::CongruenceClosure);
        if is_fused {
            #[cfg(feature = "euf")]
            members.push(Box::new(Structures::default()));
        } else {
            members.extend(self.equality.map(boxed));
            #[cfg(feature = "arrays")]
            members.extend(self.arrays.then(|| Box::new(quilt_arrays::Arrays::default()) as _));
            #[cfg(feature = "datatypes")]
            members.extend(
                self.datatypes.then(|| Box::new(quilt_datatypes::Datatypes::default()) as _),
            );
            #[cfg(feature = "datatypes")]
            members.extend(self.lists.then(|| Box::new(quilt_datatypes::Lists::default()) as _));
            #[cfg(feature = "sets")]
            members.extend(self.sets.then(|| Box::new(quilt_sets::Sets::default()) as _));
        }
        members.extend(self.arithmetic.map(boxed));
        #[cfg(feature = "bitvec")]
        if self.bit_vectors {
            members
                .push(Box::new(quilt_bitvec::BitVec::new(super::bitvec::strategy(self.blaster))));
        }
        members
    }

    pub(crate) fn build(self, options: &Options, plugins: &Plugins) -> Box<dyn Engine> {
        let mut members: Vec<Member> = plugins.theories().chain(self.members()).collect();
        let is_alone = members.len() <= 1 && self.method.is_none() && plugins.is_empty();
        let procedure = self.equality.or(self.arithmetic);
        let settings = self.settings(options, is_alone, !plugins.is_empty());
        if options.is_offline() {
            let lone = if is_alone { members.pop() } else { None };
            return Box::new(Offline(lone.unwrap_or_else(|| self.combine(members))));
        } else if !is_alone && self.method.is_none() {
            return Box::new(Search::new(ModelBased::new(members), settings));
        } else if !is_alone {
            return Box::new(Search::new(self.combine(members), settings));
        }
        match procedure {
            #[cfg(feature = "bitvec")]
            None if self.bit_vectors => {
                let strategy = super::bitvec::strategy(self.blaster);
                Box::new(quilt_bitvec::BitVecSearch::new(strategy, settings))
            }
            #[cfg(feature = "euf")]
            Some(Procedure::CongruenceClosure) if !self.has_structures() => {
                Box::new(Search::new(quilt_euf::Euf::default(), settings))
            }
            #[cfg(feature = "lra")]
            Some(Procedure::Simplex) => Box::new(Search::new(quilt_lra::Lra::default(), settings)),
            #[cfg(feature = "lia")]
            Some(Procedure::BranchAndCut) => {
                Box::new(Search::new(quilt_lia::Lia::default(), settings))
            }
            #[cfg(feature = "difference")]
            Some(Procedure::BellmanFord) => {
                Box::new(Search::new(quilt_difference::DifferenceLogic::default(), settings))
            }
            _ => {
                Box::new(Search::new(members.pop().unwrap_or_else(|| Box::new(NoTheory)), settings))
            }
        }
    }

    fn combine(self, members: Vec<Member>) -> Member {
        Box::new(match self.method {
            Some(Procedure::Arrangements) => Combiner::new(members, Method::Arrangements),
            Some(Procedure::EqualityExchange) => Combiner::new(members, Method::EqualityExchange),
            Some(Procedure::Shostak) => Combiner::shostak(vec![
                #[cfg(feature = "lra")]
                Box::new(quilt_lra::LinearEquations),
                #[cfg(feature = "datatypes")]
                Box::new(quilt_datatypes::ListEquations),
            ]),
            _ => Combiner::new(members, Method::ModelBased),
        })
    }
}
