//! The formulas that lemmas are made of.

use quilt_term::{
    Integer, LinearSum, Op, Rational, SetOp, Sort, SortKind, Term, TermMap, TermStore, Value,
};
use quilt_theory::{Context, Lit, Reason, Retention};

pub(crate) fn is_bag(terms: &TermStore, collection: Term) -> bool {
    matches!(terms.kind(terms.sort(collection)), SortKind::Bag(_))
}

pub(crate) fn operator(terms: &TermStore, term: Term) -> Option<SetOp> {
    if let Op::Set(op, _) = terms.op(term) { Some(op) } else { None }
}

/// The formula `element ∈ collection` for a set, and the multiplicity for a bag.
pub(crate) fn read(terms: &mut TermStore, element: Term, collection: Term) -> Term {
    let op = if is_bag(terms, collection) { SetOp::Count } else { SetOp::Member };
    terms.build(Op::Set(op, terms.sort(collection)), &[element, collection])
}

pub(crate) fn empty(terms: &mut TermStore, sort: Sort) -> Term {
    let is_set = matches!(terms.kind(sort), SortKind::Set(_));
    terms.build(Op::Set(if is_set { SetOp::Empty } else { SetOp::BagEmpty }, sort), &[])
}

pub(crate) fn equal(terms: &mut TermStore, a: Term, b: Term) -> Term {
    if a == b || terms.is_literal(a) && terms.is_literal(b) {
        (a == b).into()
    } else {
        terms.equality(a, b)
    }
}

/// A linear sum of integer terms, under construction.
#[derive(Clone, Debug, Default)]
pub(crate) struct Sum {
    parts: Vec<(Term, Integer)>,
    constant: Integer,
}

impl From<Term> for Sum {
    fn from(term: Term) -> Sum {
        Sum { parts: vec![(term, Integer::ONE)], constant: Integer::ZERO }
    }
}

impl From<Integer> for Sum {
    fn from(constant: Integer) -> Sum {
        Sum { parts: Vec::new(), constant }
    }
}

impl From<i32> for Sum {
    fn from(constant: i32) -> Sum {
        Integer::from(constant).into()
    }
}

impl Sum {
    pub(crate) fn add_multiple(&mut self, factor: &Integer, other: &Sum) {
        self.parts.extend(other.parts.iter().map(|(term, weight)| (*term, weight * factor)));
        self.constant += &other.constant * factor;
    }

    pub(crate) fn plus(mut self, other: impl Into<Sum>) -> Sum {
        self.add_multiple(&Integer::ONE, &other.into());
        self
    }

    pub(crate) fn minus(mut self, other: impl Into<Sum>) -> Sum {
        self.add_multiple(&-Integer::ONE, &other.into());
        self
    }

    /// Its value, given that of each term in it.
    pub(crate) fn evaluate(&self, values: &TermMap<Value>) -> Result<Integer, Reason> {
        let add =
            |sum, (term, weight): &(Term, Integer)| Ok(sum + integer(values, *term)? * weight);
        self.parts.iter().try_fold(self.constant.clone(), add)
    }
}

/// The value that arithmetic proposes for `term`.
pub(crate) fn integer(values: &TermMap<Value>, term: Term) -> Result<Integer, Reason> {
    let value = values.get(term).and_then(Value::as_number).filter(|value| value.is_integer());
    let why = "cardinalities and bags need a model-based combination with integer arithmetic";
    value.map(Rational::floor).ok_or_else(|| Reason::Incomplete(why.into()))
}

/// `left <= right`, in a form that gives it and its negation one atom however they are written.
pub(crate) fn at_most(terms: &mut TermStore, left: impl Into<Sum>, right: impl Into<Sum>) -> Term {
    let Sum { parts, constant } = left.into().minus(right);
    let (mut monomials, mut constant) = (Vec::new(), Rational::from(constant));
    for (term, weight) in parts {
        let mut part = LinearSum::of(terms, term);
        part.scale(&weight.into());
        constant += part.constant();
        monomials.extend_from_slice(part.monomials());
    }
    let mut sum = LinearSum::new(monomials, Rational::ZERO);
    if sum.monomials().is_empty() {
        return (!constant.is_positive()).into();
    }
    let factor = sum.make_primitive();
    let limit = -constant * &factor;
    let limit = if factor.is_positive() { limit.floor() } else { limit.ceil() - Integer::ONE };
    let sides = [sum.to_term(terms), terms.integer(limit)];
    let atom = terms.build(Op::Le, &sides);
    if factor.is_positive() { atom } else { terms.negate(atom) }
}

/// The formula that a read is more than nothing.
pub(crate) fn is_present(terms: &mut TermStore, read: Term) -> Term {
    if terms.sort(read) == Sort::BOOL { read } else { at_most(terms, 1, read) }
}

/// Makes one of `cases` hold whenever all of `premises` do.
pub(crate) fn add_lemma(cx: &mut Context, premises: &[Lit], cases: &[Term]) {
    if !cases.contains(&Term::TRUE) {
        let mut clause: Vec<Lit> = premises.iter().map(|&lit| !lit).collect();
        clause.extend(cases.iter().filter(|&&it| it != Term::FALSE).map(|&it| cx.literal(it)));
        cx.add_clause(&clause, Retention::Permanent);
    }
}

/// Says that `number` is not negative, which also makes arithmetic give it a value.
pub(crate) fn require_natural(cx: &mut Context, number: Term) {
    let is_natural = at_most(&mut cx.terms, 0, number);
    add_lemma(cx, &[], &[is_natural]);
}

/// A new integer that is not negative.
pub(crate) fn fresh_natural(cx: &mut Context, name: &str) -> Term {
    let number = cx.terms.fresh_constant(name, Sort::INT);
    require_natural(cx, number);
    number
}
