//! The checker: each step by itself, in order.

mod arithmetic;
mod assumptions;
mod connectives;
mod equality;
pub(crate) mod linear;
pub(crate) mod quantifiers;
mod resolution;
mod structures;

use std::fmt;

use quilt_term::{Op, Sort, Term, TermStore};

use crate::{Proof, Rule, Step, StepId, axioms};

/// What the checker makes of a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Verdict {
    /// Every step holds, so the problem is unsatisfiable.
    Valid,
    /// Every step holds but for this many, which are marked as holes.
    Holey(usize),
    /// It proves nothing.
    Invalid(Fault),
}

/// The first thing that is wrong with a proof.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Fault {
    /// The name of the step, or the line, at fault.
    pub place: String,
    /// What is wrong.
    pub cause: String,
}

/// `valid`, `holey` with the count, or `invalid` with the fault.
impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Verdict::Valid => f.write_str("valid"),
            Verdict::Holey(1) => f.write_str("holey: 1 hole"),
            Verdict::Holey(count) => write!(f, "holey: {count} holes"),
            Verdict::Invalid(Fault { place, cause }) => write!(f, "invalid: {place}: {cause}"),
        }
    }
}

/// Checks that `proof` refutes `assertions`. It may add terms to the store.
pub fn check(terms: &mut TermStore, assertions: &[Term], proof: &Proof) -> Verdict {
    check_named(terms, assertions, proof, |id| format!("t{}", id.index() + 1))
}

pub(crate) fn check_named(
    terms: &mut TermStore,
    assertions: &[Term],
    proof: &Proof,
    name: impl Fn(StepId) -> String,
) -> Verdict {
    let invalid = |place: String, cause: String| Verdict::Invalid(Fault { place, cause });
    let mut checker = Checker {
        terms,
        proof,
        problem: assumptions::Problem::new(assertions),
        resolution: Default::default(),
        sums: Default::default(),
    };
    for (id, step) in proof.steps() {
        if let Err(cause) = checker.step(id, step) {
            return invalid(format!("step {}", name(id)), format!("{}: {cause}", step.rule));
        }
    }
    match proof.steps().next_back() {
        None => invalid("the proof".into(), "it has no steps".into()),
        Some((id, last)) if !last.clause.is_empty() => {
            invalid(format!("step {}", name(id)), "the last step is not the empty clause".into())
        }
        _ if proof.holes() > 0 => Verdict::Holey(proof.holes()),
        _ => Verdict::Valid,
    }
}

struct Checker<'a> {
    terms: &'a mut TermStore,
    proof: &'a Proof,
    problem: assumptions::Problem<'a>,
    resolution: resolution::Propagation,
    sums: arithmetic::Sums,
}

/// `Some` if a clause has the form that its rule wants.
type Match = Option<()>;

fn require(holds: bool) -> Match {
    holds.then_some(())
}

/// The arguments of `term`, if it applies `op` to that many.
fn parts<const N: usize>(terms: &TermStore, op: Op, term: Term) -> Option<[Term; N]> {
    terms.args(term).try_into().ok().filter(|_| terms.op(term) == op)
}

fn negated(terms: &TermStore, term: Term) -> Option<Term> {
    parts(terms, Op::Not, term).map(|[inner]| inner)
}

fn equation(terms: &TermStore, term: Term) -> Option<[Term; 2]> {
    parts(terms, Op::Eq, term)
}

fn disequation(terms: &TermStore, term: Term) -> Option<[Term; 2]> {
    equation(terms, negated(terms, term)?)
}

fn only(clause: &[Term]) -> Option<Term> {
    if let [only] = clause { Some(*only) } else { None }
}

impl Checker<'_> {
    fn step(&mut self, id: StepId, step: Step<'_>) -> Result<(), &'static str> {
        use Rule::*;
        let (terms, Step { rule, clause, premises, args }) = (&mut *self.terms, step);
        if premises.iter().any(|&premise| premise >= id) {
            return Err("a premise is not an earlier step");
        } else if clause.iter().any(|&literal| terms.sort(literal) != Sort::BOOL) {
            return Err("a literal is not a formula");
        } else if !premises.is_empty() && !matches!(rule, Resolution | Hole) {
            return Err("the rule takes no premises");
        }
        let form = match rule {
            Hole => Some(()),
            Assume => {
                let is_asserted = only(clause).is_some_and(|it| self.problem.asserts(terms, it));
                return require(is_asserted).ok_or("the problem does not assert this");
            }
            Resolution => {
                let follows = self.resolution.derives(terms, self.proof, step);
                return require(follows).ok_or("the clause does not follow from the premises");
            }
            LaGeneric => return self.sums.farkas(terms, clause, args),
            LaDisequality => arithmetic::trichotomy(terms, clause),
            PolySimp => arithmetic::identity(terms, clause),
            Rounding => only(args)
                .and_then(|subject| require(axioms::rounding(terms, subject)? == only(clause)?)),
            Remainder => only(args).and_then(|it| require(axioms::remainder(terms, it)? == clause)),
            Ring => only(clause).and_then(|formula| {
                let [a, b] = equation(terms, formula)?;
                require(axioms::is_ring_identity(terms, a, b))
            }),
            True | False | AndPos | AndNeg | OrPos | OrNeg | ImpliesPos | ImpliesNeg1
            | ImpliesNeg2 | EquivPos1 | EquivPos2 | EquivNeg1 | EquivNeg2 | XorPos1 | XorPos2
            | XorNeg1 | XorNeg2 | ItePos1 | ItePos2 | IteNeg1 | IteNeg2 => {
                connectives::tautology(terms, step)
            }
            IteIntro => connectives::ite_intro(terms, clause),
            EqReflexive => equality::reflexive(terms, clause),
            EqSymmetric => equality::symmetric(terms, clause),
            EqTransitive => equality::transitive(terms, clause),
            EqCongruent => equality::congruent(terms, clause),
            ArrayWitness => {
                let (arrays, witness) = structures::witness(terms, clause).ok_or(MISSHAPEN)?;
                return require(self.problem.claim(terms, &arrays, witness)).ok_or(STALE);
            }
            ConnectiveDef => quantifiers::duality(terms, clause),
            ForallInst => quantifiers::instance(terms, clause, args),
            SkoForall => {
                let formula = quantifiers::witnessed(terms, clause, args).ok_or(MISSHAPEN)?;
                let are_new = args.iter().all(|&it| self.problem.claim(terms, &[formula], it));
                return require(are_new).ok_or(STALE);
            }
            ArrayWrite => structures::read_of_write(terms, clause),
            ArrayOther => structures::read_past_write(terms, clause),
            ArrayConst => structures::read_of_constant(terms, clause),
            DataCases => structures::cases(terms, clause),
            DataClash => structures::clash(terms, clause),
            DataField => structures::field(terms, clause),
            DataCycle => structures::cycle(terms, clause),
            _ => only(clause).and_then(|formula| {
                let [subject, meaning] = equation(terms, formula)?;
                require(axioms::definition(terms, subject)? == (rule, meaning))
            }),
        };
        form.ok_or(MISSHAPEN)
    }
}

const STALE: &str = "the witness is not a new constant";
const MISSHAPEN: &str = "the clause is not an instance of the rule";
