//! The strategy for each logic: which theories take a problem, and how the search is set. It depends on
//! the terms alone.

use quilt_sat::Settings;

use super::Needs;
use crate::Options;
use crate::Procedure::{self, *};

const ARITHMETIC: [Procedure; 9] = [
    BellmanFord,
    Simplex,
    FourierMotzkin,
    LoosWeispfenning,
    BranchAndCut,
    Omega,
    Linearization,
    Coverings,
    Cad,
];
const EQUALITY: [Procedure; 2] = [CongruenceClosure, RewriteClosure];
const BLASTERS: [Procedure; 3] = [EagerBlast, LazyBlast, NarrowBlast];
const METHODS: [Procedure; 4] = [ModelBased, EqualityExchange, Arrangements, Shostak];

/// A procedure for each family of theories that has a part.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub(crate) struct Choice {
    pub equality: Option<Procedure>,
    pub arithmetic: Option<Procedure>,
    pub bit_vectors: bool,
    /// A procedure for bit-vectors that the user asked for.
    pub blaster: Option<Procedure>,
    pub arrays: bool,
    pub datatypes: bool,
    pub lists: bool,
    pub sets: bool,
    /// A method of combination that the user asked for.
    pub method: Option<Procedure>,
}

/// A finder's part in the turns of a check.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Share {
    pub finder: Procedure,
    /// Its work, in halves of the search's.
    pub halves: u64,
}

fn is_built(procedure: Procedure) -> bool {
    Procedure::all().any(|built| built == procedure)
}

/// Whether this thread of a portfolio does the opposite of the habit.
fn is_contrary(options: &Options) -> bool {
    options.style % 4 >= 2 && options.procedures.is_empty()
}

fn fits(procedure: Procedure, needs: &Needs) -> bool {
    // Without a procedure for products, a linear one may still refute what is linear.
    let is_linear = !needs.products || !cfg!(feature = "nra");
    match procedure {
        BellmanFord => needs.fits_differences(),
        Simplex | FourierMotzkin | LoosWeispfenning => is_linear && !needs.integers,
        BranchAndCut | Omega => is_linear,
        _ => true,
    }
}

/// One of `family` that the user asked for, one that fits if any does; else the first that fits.
fn pick(family: &[Procedure], needs: &Needs, options: &Options) -> Option<Procedure> {
    let mut forced = options.procedures.iter().copied().filter(|each| family.contains(each));
    // Beside other theories the simplex is faster, since it takes equalities without a case split.
    let is_combined = needs.equality || needs.has_structures() || needs.bit_vectors;
    let is_apt = |&each: &Procedure| each != BellmanFord || !is_combined || !is_built(BranchAndCut);
    let best = || {
        family.iter().copied().filter(|&it| is_built(it)).filter(is_apt).find(|&it| fits(it, needs))
    };
    forced.clone().find(|&each| fits(each, needs)).or_else(|| forced.next()).or_else(best)
}

impl Choice {
    pub(crate) fn new(needs: &Needs, options: &Options) -> Choice {
        let &Needs { bit_vectors, arrays, datatypes, lists, sets, .. } = needs;
        let method = options.procedures.iter().copied().find(|each| METHODS.contains(each));
        let needs_equality = needs.equality || needs.has_structures();
        let usual = Choice {
            equality: pick(&EQUALITY, needs, options).filter(|_| needs_equality),
            arithmetic: pick(&ARITHMETIC, needs, options).filter(|_| needs.arithmetic),
            bit_vectors,
            blaster: options.procedures.iter().copied().find(|each| BLASTERS.contains(each)),
            arrays,
            datatypes,
            lists,
            sets,
            method,
        };
        if is_contrary(options) { usual.contrary(needs) } else { usual }
    }

    /// Takes the next best procedures.
    fn contrary(mut self, needs: &Needs) -> Choice {
        let general = if needs.integers { BranchAndCut } else { Simplex };
        let other = match self.arithmetic {
            Some(BellmanFord) => Some(general),
            Some(Linearization) => Some(Coverings),
            same => same,
        };
        self.arithmetic = other.filter(|&it| is_built(it)).or(self.arithmetic);
        self.blaster = self.bit_vectors.then_some(EagerBlast);
        self
    }

    /// The settings of the search, whose theory `is_alone` or is a combination.
    pub(super) fn settings(self, options: &Options, is_alone: bool, has_plugins: bool) -> Settings {
        let mut settings = Settings::default();
        (settings.theory_check, settings.seed) = (options.theory_check, options.seed);
        settings.newest_first = is_alone && self.equality == Some(CongruenceClosure);
        // Alone, arithmetic gains nothing clear. Bit-vectors read the whole assignment.
        let may_skip = !self.bit_vectors && options.procedures.is_empty() && !has_plugins;
        settings.skips_irrelevant =
            may_skip && (!is_alone || self.has_structures()) != is_contrary(options);
        settings.varied(options.style)
    }

    /// The [finders](crate::finder) that take turns with the search at a first check.
    pub(crate) fn finder_shares(self, needs: &Needs, options: &Options) -> Vec<Share> {
        let (walking, blasting) = match (options.threads > 1, options.style % 2) {
            _ if !needs.integers || self.equality.is_some() || self.bit_vectors => (0, 0),
            (false, _) => (1, 2),
            (true, 0) => (0, 0),
            (true, _) => (4, 6),
        };
        let shares =
            [(LocalSearch, if needs.products { 0 } else { walking }), (BoundedBlast, blasting)];
        let shares = shares.into_iter().map(|(finder, halves)| Share { finder, halves });
        shares.filter(|share| share.halves > 0 && is_built(share.finder)).collect()
    }

    pub(crate) fn has_structures(self) -> bool {
        self.arrays || self.datatypes || self.lists || self.sets
    }

    /// Whether an engine that was built for this choice should stay. After a `pop`, one that is more
    /// general than it need be stays, since changing loses what it has learned.
    pub(crate) fn still_serves(self, needs: &Needs, options: &Options) -> bool {
        let wanted = Choice::new(needs, options);
        let is_default = options.procedures.is_empty();
        let serves = |present: Option<Procedure>, wanted: Option<Procedure>| {
            wanted.is_none()
                || present == wanted
                || is_default && present.is_some_and(|it| fits(it, needs))
        };
        serves(self.equality, wanted.equality)
            && serves(self.arithmetic, wanted.arithmetic)
            && (self.bit_vectors || !wanted.bit_vectors)
            && (self.arrays || !wanted.arrays)
            && (self.datatypes || !wanted.datatypes)
            && (self.lists || !wanted.lists)
            && (self.sets || !wanted.sets)
    }
}
