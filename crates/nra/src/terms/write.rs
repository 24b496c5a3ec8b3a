//! From formulas over polynomials to terms.

use std::iter::repeat_n;

use quilt_num::Rational;
use quilt_term::{Op, Sort, Term, TermStore};

use crate::formula::Node;
use crate::{Constraint, Formula, Relation};

/// `formula`, whose variables stand for `constants`.
pub(super) fn formula(terms: &mut TermStore, formula: &Formula, constants: &[Term]) -> Term {
    let mut written: Vec<Term> = Vec::new();
    for node in &formula.nodes {
        let at = |parts: &[usize]| parts.iter().map(|&part| written[part]).collect();
        written.push(match node {
            Node::Atom(constraint) => atom(terms, constraint, constants),
            Node::Not(part) => terms.negate(written[*part]),
            Node::And(parts) => junction(terms, at(parts), true),
            Node::Or(parts) => junction(terms, at(parts), false),
        });
    }
    written.pop().expect("a formula has a node")
}

/// The conjunction of `parts`, or their disjunction, without `true` and `false` among them.
pub(super) fn junction(terms: &mut TermStore, mut parts: Vec<Term>, is_conjunction: bool) -> Term {
    let (op, neutral, decisive) = match is_conjunction {
        true => (Op::And, Term::TRUE, Term::FALSE),
        false => (Op::Or, Term::FALSE, Term::TRUE),
    };
    parts.retain(|&part| part != neutral);
    if parts.contains(&decisive) { decisive } else { gather(terms, op, &parts, neutral) }
}

fn gather(terms: &mut TermStore, op: Op, args: &[Term], neutral: Term) -> Term {
    match args {
        [] => neutral,
        [only] => *only,
        _ => terms.build(op, args),
    }
}

/// The positive terms on the left, and the negative on the right.
fn atom(terms: &mut TermStore, constraint: &Constraint, constants: &[Term]) -> Term {
    let Constraint { polynomial, relation } = constraint;
    // The variable of a Boolean constant is its own only factor, and may as well be 1 or -1.
    if let [variable] = polynomial.variables()[..]
        && let flag = constants[variable.index()]
        && terms.sort(flag) == Sort::BOOL
    {
        let cases = [(1, flag), (-1, terms.negate(flag))].into_iter();
        let admitted = cases.filter(|(value, _)| relation.admits(value.cmp(&0)));
        return match admitted.map(|case| case.1).collect::<Vec<_>>()[..] {
            [] => Term::FALSE,
            [only] => only,
            _ => Term::TRUE,
        };
    }
    let [zero, one] = [0, 1].map(|value| terms.real(Rational::from(value)));
    let mut sides = [Vec::new(), Vec::new()];
    for (monomial, coefficient) in polynomial.written_terms() {
        let number = Some(terms.real(coefficient.abs())).filter(|&number| number != one);
        let powers = monomial
            .iter()
            .flat_map(|&(it, power)| repeat_n(constants[it.index()], power as usize));
        let factors: Vec<_> = number.into_iter().chain(powers).collect();
        sides[usize::from(coefficient.is_negative())].push(gather(terms, Op::Mul, &factors, one));
    }
    let sides = sides.map(|side| gather(terms, Op::Add, &side, zero));
    let op = match relation {
        Relation::Lt => Op::Lt,
        Relation::Le => Op::Le,
        Relation::Eq => Op::Eq,
        Relation::Ne => Op::Distinct,
        Relation::Ge => Op::Ge,
        Relation::Gt => Op::Gt,
    };
    terms.build(op, &sides)
}
