//! What a user may choose.

use std::fmt;
use std::str::FromStr;

use quilt_num::Rational;
use quilt_sat::TheoryCheck;

/// Choices that change how a [`Solver`](crate::Solver) works, but never turn `sat` into `unsat`.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Options {
    /// Procedures to use in place of the defaults. The formulas then reach them as written, with no
    /// simplification, and an atom that they cannot take makes the answer unknown.
    pub procedures: Vec<Procedure>,
    /// When the search asks the theory for a check.
    pub theory_check: TheoryCheck,
    /// Varies the search. The same input, options and seed give the same run.
    pub seed: u64,
    /// With more than one, each check is a race of so many searches, which differ in heuristics and in
    /// procedures. Which model or core comes back then varies from run to run.
    pub threads: usize,
    /// The width below which interval branch-and-prune splits no box. `None` stands for 10⁻⁹.
    pub precision: Option<Rational>,
    /// The solver's place in a [portfolio](crate::portfolio), or 0.
    pub(crate) style: usize,
}

impl Options {
    pub(crate) fn is_offline(&self) -> bool {
        self.procedures.iter().any(|each| matches!(each, Procedure::Offline | Procedure::Varisat))
    }

    /// Whether a theory of the user's own can take part.
    pub(crate) fn admit_other_theories(&self) -> bool {
        use Procedure::{Ackermann, EqualityGraph, Shostak};
        !self.procedures.iter().any(|each| matches!(each, Ackermann | EqualityGraph | Shostak))
    }

    /// Whether each check starts afresh, since a chosen procedure needs the whole problem at once.
    pub(crate) fn is_one_shot(&self) -> bool {
        let reduces =
            |each: &Procedure| matches!(each, Procedure::Ackermann | Procedure::EqualityGraph);
        self.is_offline() || self.procedures.iter().any(reduces)
    }
}

macro_rules! procedures {
    ($($variant:ident $name:literal $enabled:expr, $summary:literal;)*) => {
        /// A decision procedure that can be asked for by name.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Procedure {
            $(#[doc = $summary] $variant,)*
        }

        impl Procedure {
            /// The procedures that the crate's features have compiled in.
            pub fn all() -> impl Iterator<Item = Procedure> {
                [$($enabled.then_some(Procedure::$variant),)*].into_iter().flatten()
            }

            /// The name on the command line and in traces.
            pub fn name(self) -> &'static str {
                match self {
                    $(Procedure::$variant => $name,)*
                }
            }

            /// What it is, in a line.
            pub fn summary(self) -> &'static str {
                match self {
                    $(Procedure::$variant => $summary,)*
                }
            }
        }
    };
}

const EUF: bool = cfg!(feature = "euf");
const LRA: bool = cfg!(feature = "lra");
const LIA: bool = cfg!(feature = "lia");
const DIFFERENCE: bool = cfg!(feature = "difference");
const BITVEC: bool = cfg!(feature = "bitvec");
const NRA: bool = cfg!(feature = "nra");
const INTERVALS: bool = cfg!(feature = "intervals");
const QUANTIFIERS: bool = cfg!(feature = "quantifiers");

procedures! {
    CongruenceClosure "congruence-closure" EUF, "Equality and functions, by incremental congruence closure";
    RewriteClosure "rewrite-closure" EUF, "Equality and functions, by completing a rewrite system";
    Ackermann "ackermann" EUF, "Functions reduced to equality logic, with positive equality";
    EqualityGraph "equality-graph" EUF, "Equality logic reduced to propositional logic";
    Simplex "simplex" LRA, "Linear real arithmetic, by the general simplex";
    FourierMotzkin "fourier-motzkin" LRA, "Linear real arithmetic, by combining bounds";
    LoosWeispfenning "loos-weispfenning" LRA, "Linear real arithmetic, by test points";
    BranchAndCut "branch-and-cut" LIA, "Linear integer and mixed arithmetic, on the simplex";
    Omega "omega" LIA, "Linear integer and mixed arithmetic, by the Omega test";
    Cooper "cooper" QUANTIFIERS, "Quantified integer arithmetic, by Cooper's method";
    BellmanFord "bellman-ford" DIFFERENCE, "Difference logic, by shortest paths";
    EagerBlast "eager-blast" BITVEC, "Bit-vectors, all turned into clauses at once";
    LazyBlast "lazy-blast" BITVEC, "Bit-vectors, with multipliers and dividers abstract until a model needs them";
    NarrowBlast "narrow-blast" BITVEC, "Bit-vectors, with few effective bits until an unsat core asks for more";
    BoundedBlast "bounded-blast" BITVEC, "Integers as bit-vectors, with few values at first; it refutes only where all are bounded";
    LocalSearch "local-search" LIA, "Linear arithmetic, by moving one integer at a time; it refutes nothing";
    Linearization "linearization" NRA, "Polynomials, by linear lemmas about products, and then coverings";
    Coverings "coverings" NRA, "Polynomials, by cylindrical algebraic coverings";
    Cad "cad" NRA, "Polynomials under any quantifiers, by cylindrical algebraic decomposition";
    Intervals "intervals" INTERVALS, "Transcendental functions, by interval branch-and-prune";
    ModelBased "model-based" true, "Theories combined by splitting where their models disagree";
    EqualityExchange "equality-exchange" true, "Theories combined by exchanging implied equalities (Nelson-Oppen)";
    Arrangements "arrangements" true, "Theories combined by trying the arrangements of their shared variables";
    Shostak "shostak" true, "Equations combined by canonisers and solvers (Shostak)";
    Offline "offline" true, "The offline lazy loop: solve the skeleton, check its model, block it";
    Varisat "varisat" true, "varisat as the SAT solver, which takes the offline loop";
}

/// No procedure of this build has the name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownProcedure(String);

impl fmt::Display for UnknownProcedure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let names: Vec<_> = Procedure::all().map(Procedure::name).collect();
        write!(f, "there is no procedure {}; there are {}", self.0, names.join(", "))
    }
}

impl std::error::Error for UnknownProcedure {}

impl FromStr for Procedure {
    type Err = UnknownProcedure;

    fn from_str(name: &str) -> Result<Procedure, UnknownProcedure> {
        Procedure::all()
            .find(|each| each.name() == name)
            .ok_or_else(|| UnknownProcedure(name.into()))
    }
}

impl fmt::Display for Procedure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
