//! The axioms whose whole text follows from one term. The checker holds a step to that text, and a
//! prover can ask for it here.

mod circuits;
mod derived;
mod quantifiers;
mod ring;

use quilt_term::{BitVector, BvOp, Constructor, Op, PostOrder, Sort, Term, TermMap, TermStore};

use crate::Rule;
use crate::check::linear::constant;
pub use circuits::{as_bit, bits};
pub(crate) use circuits::{as_bits, bit_of, vector_of};
pub use quantifiers::{body_at, universal};
pub use ring::is_ring_identity;

/// A term that equals `term` and spells out its operator, with the rule that says so.
pub fn definition(terms: &mut TermStore, term: Term) -> Option<(Rule, Term)> {
    let (op, args) = (terms.op(term), &terms.args(term).to_vec()[..]);
    let is_vector = |term| terms.width(terms.sort(term)).is_some();
    Some(match (op, args) {
        (Op::Distinct, _) => (Rule::DistinctElim, differences(terms, args)),
        (Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt, [_, _, _, ..]) => {
            let links: Vec<Term> = args.windows(2).map(|pair| terms.build(op, pair)).collect();
            (if op == Op::Eq { Rule::NaryElim } else { Rule::Unfold }, terms.build(Op::And, &links))
        }
        (Op::Implies, [_, _, _, ..]) => {
            let nested = args.iter().rev().copied().reduce(|b, a| terms.build(op, &[a, b]))?;
            (Rule::NaryElim, nested)
        }
        (Op::Xor | Op::IntDiv, [_, _, _, ..]) => {
            (Rule::Unfold, args.iter().copied().reduce(|a, b| terms.build(op, &[a, b]))?)
        }
        (Op::Eq, &[a, b]) if terms.sort(a).is_numeric() => {
            let bounds = [[a, b], [b, a]].map(|sides| terms.build(Op::Le, &sides));
            (Rule::LaRwEq, terms.build(Op::And, &bounds))
        }
        (Op::Eq | Op::Ite, &[.., last]) if is_vector(last) => circuits::blast(terms, term)?,
        (Op::Exists(_), _) => {
            let denial = universal(terms, term)?;
            (Rule::ConnectiveDef, terms.build(Op::Not, &[denial]))
        }
        (Op::Bits(_), _) => circuits::blast(terms, term)?,
        (Op::BitVec(op), _) => match circuits::blast(terms, term) {
            Some(circuit) => circuit,
            None => (Rule::Unfold, derived::unfold(terms, op, args)?),
        },
        _ => (Rule::Unfold, unfold(terms, op, args)?),
    })
}

fn differences(terms: &mut TermStore, args: &[Term]) -> Term {
    if args.len() > 2 && terms.sort(args[0]) == Sort::BOOL {
        return Term::FALSE;
    }
    let mut parts = Vec::new();
    for (at, &a) in args.iter().enumerate() {
        for &b in &args[at + 1..] {
            let equality = terms.build(Op::Eq, &[a, b]);
            parts.push(terms.build(Op::Not, &[equality]));
        }
    }
    if let [only] = parts[..] { only } else { terms.build(Op::And, &parts) }
}

fn unfold(terms: &mut TermStore, op: Op, args: &[Term]) -> Option<Term> {
    Some(match (op, args) {
        (Op::Abs, &[x]) => {
            let zero = if terms.sort(x) == Sort::INT { terms.integer(0) } else { terms.real(0) };
            let (is_negative, minus) =
                (terms.build(Op::Lt, &[x, zero]), terms.build(Op::Sub, &[x]));
            terms.build(Op::Ite, &[is_negative, minus, x])
        }
        (Op::Mod, &[x, divisor]) => {
            constant(terms, divisor).filter(|value| !value.is_zero())?;
            let quotient = terms.build(Op::IntDiv, args);
            let multiple = terms.build(Op::Mul, &[divisor, quotient]);
            terms.build(Op::Sub, &[x, multiple])
        }
        (Op::IsInt, &[x]) => {
            let floor = terms.build(Op::ToInt, &[x]);
            let floor = terms.build(Op::ToReal, &[floor]);
            terms.build(Op::Eq, &[floor, x])
        }
        (Op::Divisible, &[divisor, x]) => {
            let sides = [terms.build(Op::Mod, &[x, divisor]), terms.integer(0)];
            terms.build(Op::Eq, &sides)
        }
        (Op::Is(constructor), &[x]) => {
            let rebuilt = instance(terms, constructor, x);
            terms.build(Op::Eq, &[x, rebuilt])
        }
        _ => return None,
    })
}

/// What `term` is if `constructor`, which is one of its sort, made it.
pub fn instance(terms: &mut TermStore, constructor: Constructor, term: Term) -> Term {
    let fields = terms.selectors(constructor).map(|each| terms.build(Op::Field(each), &[term]));
    let fields: Vec<Term> = fields.collect();
    terms.build(Op::Construct(constructor), &fields)
}

/// The two bounds that fix `(to_int x)`, or `(div x n)` for a number `n` other than 0.
pub fn rounding(terms: &mut TermStore, term: Term) -> Option<Term> {
    let (x, low, stride) = match (terms.op(term), terms.args(term)) {
        (Op::ToInt, &[x]) => (x, terms.build(Op::ToReal, &[term]), terms.real(1)),
        (Op::IntDiv, &[x, divisor]) => {
            let size = constant(terms, divisor).filter(|value| !value.is_zero())?.abs();
            (x, terms.build(Op::Mul, &[divisor, term]), terms.integer(size.numerator()))
        }
        _ => return None,
    };
    let high = terms.build(Op::Add, &[low, stride]);
    let bounds = [terms.build(Op::Le, &[low, x]), terms.build(Op::Lt, &[x, high])];
    Some(terms.build(Op::And, &bounds))
}

/// For `(bvurem x y)`, the clause that `y` is 0 or the remainder is less.
pub fn remainder(terms: &mut TermStore, term: Term) -> Option<[Term; 2]> {
    let (Op::BitVec(BvOp::Urem), &[_, divisor]) = (terms.op(term), terms.args(term)) else {
        return None;
    };
    let zero = terms.bit_vector(BitVector::from_fn(terms.width(terms.sort(term))?, |_| false));
    Some([
        terms.build(Op::Eq, &[divisor, zero]),
        terms.build(Op::BitVec(BvOp::Ult), &[term, divisor]),
    ])
}

/// Whether `term` is a comparison or an `xor` of three or more, which SMT-LIB defines as short for
/// binary ones. Alethe has no rule for those, so a proof assumes the long form.
pub fn is_shorthand(terms: &TermStore, term: Term) -> bool {
    matches!(terms.op(term), Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Xor)
        && terms.args(term).len() > 2
}

/// `formulas` with each [shorthand](is_shorthand) outside a quantifier written out.
pub fn written_out(terms: &mut TermStore, formulas: &[Term]) -> Vec<Term> {
    let (mut images, mut walk, mut args) = (TermMap::default(), PostOrder::default(), Vec::new());
    for &formula in formulas {
        walk.restart(formula);
        while let Some(term) =
            walk.next(terms, |term| images.contains(term) || terms.quantifier(term).is_some())
        {
            args.clear();
            args.extend(terms.args(term).iter().map(|&arg| *images.get(arg).unwrap_or(&arg)));
            let image =
                if args == terms.args(term) { term } else { terms.build(terms.op(term), &args) };
            let long = is_shorthand(terms, image).then(|| definition(terms, image)).flatten();
            images.insert(term, long.map_or(image, |long| long.1));
        }
    }
    formulas.iter().map(|&formula| *images.get(formula).unwrap_or(&formula)).collect()
}
