//! Which theories take a problem. All per-logic choices are here, and they depend on the terms alone.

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
    /// Whether the search does the opposite of its habit about irrelevant variables.
    pub is_contrary: bool,
}

fn is_built(procedure: Procedure) -> bool {
    Procedure::all().any(|built| built == procedure)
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
        Choice {
            equality: pick(&EQUALITY, needs, options).filter(|_| needs_equality),
            arithmetic: pick(&ARITHMETIC, needs, options).filter(|_| needs.arithmetic),
            bit_vectors,
            blaster: options.procedures.iter().copied().find(|each| BLASTERS.contains(each)),
            arrays,
            datatypes,
            lists,
            sets,
            method,
            is_contrary: false,
        }
    }

    /// The choice for the thread of a portfolio with this number. The first has the usual one.
    pub(crate) fn styled(mut self, style: usize, needs: &Needs, options: &Options) -> Choice {
        if options.procedures.is_empty() && style % 2 == 1 {
            self.is_contrary = true;
        }
        if options.procedures.is_empty() && style % 4 >= 2 {
            let general = if needs.integers { BranchAndCut } else { Simplex };
            let other = match self.arithmetic {
                Some(BellmanFord) => Some(general),
                Some(Linearization) => Some(Coverings),
                same => same,
            };
            self.arithmetic = other.filter(|&it| is_built(it)).or(self.arithmetic);
            self.blaster = self.bit_vectors.then_some(EagerBlast);
        }
        self
    }

    /// The part of it that decides which variables the formulas get.
    pub(crate) fn theories(self) -> Choice {
        Choice { is_contrary: false, ..self }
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
