//! The bits of an operator's result, as formulas over the bits of its arguments.
//!
//! A store has neither of Alethe's two operators for this, so `((_ @bit_of i) x)` is kept as
//! `(= ((_ extract i i) x) #b1)`, and `(@bbterm p q)` as `(concat (ite q #b1 #b0) (ite p #b1 #b0))`.
//! Nothing is simplified: the shape of each circuit is part of its rule.

use quilt_term::{BitVector, BvOp, Op, Term, TermStore};

use crate::Rule;

fn is_digit(terms: &TermStore, term: Term, value: bool) -> bool {
    terms.bits(term).is_some_and(|digits| digits.width() == 1 && digits.bit(0) == value)
}

fn condition(terms: &TermStore, term: Term) -> Option<Term> {
    let (Op::Ite, &[formula, one, zero]) = (terms.op(term), terms.args(term)) else { return None };
    (is_digit(terms, one, true) && is_digit(terms, zero, false)).then_some(formula)
}

/// The formulas of a `@bbterm`, the least significant first.
pub(crate) fn as_bits(terms: &TermStore, term: Term) -> Option<Vec<Term>> {
    match (terms.op(term), terms.args(term)) {
        (Op::BitVec(BvOp::Concat), parts @ [_, _, ..]) => {
            parts.iter().rev().map(|&part| condition(terms, part)).collect()
        }
        _ => condition(terms, term).map(|formula| vec![formula]),
    }
}

/// The vector and the place of a `@bit_of`.
pub fn as_bit(terms: &TermStore, formula: Term) -> Option<(Term, u32)> {
    let (Op::Eq, &[slice, one]) = (terms.op(formula), terms.args(formula)) else { return None };
    let Op::BitVec(BvOp::Extract { low, .. }) = terms.op(slice) else { return None };
    let vector = terms.args(slice)[0];
    (is_digit(terms, one, true) && as_bits(terms, vector).is_none()).then_some((vector, low))
}

/// The bits of `vector`, the least significant first. A term of another sort has none.
pub fn bits(terms: &mut TermStore, vector: Term) -> Vec<Term> {
    as_bits(terms, vector).unwrap_or_else(|| {
        let width = terms.width(terms.sort(vector)).unwrap_or(0);
        (0..width).filter_map(|at| bit_of(terms, vector, at)).collect()
    })
}

pub(crate) fn bit_of(terms: &mut TermStore, vector: Term, at: u32) -> Option<Term> {
    let slice = terms.apply(Op::BitVec(BvOp::Extract { high: at, low: at }), &[vector]).ok()?;
    let one = terms.bit_vector(BitVector::from_fn(1, |_| true));
    Some(terms.build(Op::Eq, &[slice, one]))
}

pub(crate) fn vector_of(terms: &mut TermStore, formulas: &[Term]) -> Option<Term> {
    let [one, zero] = [true, false].map(|bit| terms.bit_vector(BitVector::from_fn(1, |_| bit)));
    let digits = formulas.iter().rev().map(|&bit| terms.apply(Op::Ite, &[bit, one, zero]).ok());
    match &digits.collect::<Option<Vec<Term>>>()?[..] {
        &[only] => Some(only),
        digits => terms.apply(Op::BitVec(BvOp::Concat), digits).ok(),
    }
}

/// The circuit of a literal, an `ite`, a binary equality or a basic operator of bit-vectors.
pub(super) fn blast(terms: &mut TermStore, term: Term) -> Option<(Rule, Term)> {
    use BvOp::*;
    let (op, args) = (terms.op(term), terms.args(term).to_vec());
    if let Some(value) = terms.bits(term) {
        let digits: Vec<Term> = (0..value.width()).map(|at| value.bit(at).into()).collect();
        return Some((Rule::BitblastConst, vector_of(terms, &digits)?));
    } else if let Op::BitVec(Extract { high, low }) = op {
        let slice = match as_bits(terms, args[0]) {
            Some(all) => all[low as usize..=high as usize].to_vec(),
            None => (low..=high).filter_map(|at| bit_of(terms, args[0], at)).collect(),
        };
        return Some((Rule::BitblastExtract, vector_of(terms, &slice)?));
    }
    let rule = match op {
        Op::Eq => Rule::BitblastEqual,
        Op::Ite | Op::BitVec(Shl | Lshr | Ashr | Udiv | Urem) => Rule::Circuit,
        Op::BitVec(Not) => Rule::BitblastNot,
        Op::BitVec(And) => Rule::BitblastAnd,
        Op::BitVec(Or) => Rule::BitblastOr,
        Op::BitVec(Xor) => Rule::BitblastXor,
        Op::BitVec(Xnor) => Rule::BitblastXnor,
        Op::BitVec(Comp) => Rule::BitblastComp,
        Op::BitVec(Ult) => Rule::BitblastUlt,
        Op::BitVec(Slt) => Rule::BitblastSlt,
        Op::BitVec(Add) => Rule::BitblastAdd,
        Op::BitVec(Neg) => Rule::BitblastNeg,
        Op::BitVec(Mul) => Rule::BitblastMult,
        Op::BitVec(Concat) => Rule::BitblastConcat,
        Op::BitVec(SignExtend(1..)) => Rule::BitblastSignExtend,
        _ => return None,
    };
    let inputs: Vec<Vec<Term>> = args.iter().map(|&arg| bits(terms, arg)).collect();
    let (x, y, mut gates) = (&inputs[0][..], &inputs[inputs.len() - 1][..], Gates(terms));
    let result = match op {
        Op::Eq => return Some((rule, gates.equal(x, y))),
        Op::BitVec(op @ (Ult | Slt)) => return Some((rule, gates.less(x, y, op == Slt))),
        Op::BitVec(Comp) => vec![gates.equal(x, y)],
        Op::BitVec(Not) => gates.invert(x),
        Op::BitVec(Neg) => {
            let inverse = gates.invert(x);
            gates.add(&inverse, &vec![Term::FALSE; x.len()], Term::TRUE)
        }
        Op::BitVec(Concat) => inputs.iter().rev().flatten().copied().collect(),
        Op::BitVec(SignExtend(more)) => [x, &vec![x[x.len() - 1]; more as usize]].concat(),
        Op::BitVec(op) => inputs[1..].iter().fold(x.to_vec(), |x, y| gates.binary(op, &x, y)),
        _ => gates.choose(args[0], &inputs[1], y),
    };
    Some((rule, vector_of(terms, &result)?))
}

struct Gates<'a>(&'a mut TermStore);

impl Gates<'_> {
    fn gate<const N: usize>(&mut self, op: Op, args: [Term; N]) -> Term {
        self.0.build(op, &args)
    }

    fn pairwise(&mut self, op: Op, x: &[Term], y: &[Term]) -> Vec<Term> {
        x.iter().zip(y).map(|(&a, &b)| self.gate(op, [a, b])).collect()
    }

    fn invert(&mut self, x: &[Term]) -> Vec<Term> {
        x.iter().map(|&a| self.gate(Op::Not, [a])).collect()
    }

    fn choose(&mut self, condition: Term, x: &[Term], y: &[Term]) -> Vec<Term> {
        x.iter().zip(y).map(|(&a, &b)| self.gate(Op::Ite, [condition, a, b])).collect()
    }

    fn equal(&mut self, x: &[Term], y: &[Term]) -> Term {
        match &self.pairwise(Op::Eq, x, y)[..] {
            &[only] => only,
            all => self.0.build(Op::And, all),
        }
    }

    fn less(&mut self, x: &[Term], y: &[Term], is_signed: bool) -> Term {
        let mut below = None;
        for (at, (&a, &b)) in x.iter().zip(y).enumerate() {
            let sides = match is_signed && at + 1 == x.len() {
                true => [a, self.gate(Op::Not, [b])],
                false => [self.gate(Op::Not, [a]), b],
            };
            let here = self.gate(Op::And, sides);
            below = Some(below.map_or(here, |below| {
                let same = self.gate(Op::Eq, [a, b]);
                let lower = self.gate(Op::And, [same, below]);
                self.gate(Op::Or, [lower, here])
            }));
        }
        below.unwrap_or(Term::FALSE)
    }

    fn add(&mut self, x: &[Term], y: &[Term], mut carry: Term) -> Vec<Term> {
        let column = |(&a, &b)| {
            let odd = self.gate(Op::Xor, [a, b]);
            let sum = self.gate(Op::Xor, [odd, carry]);
            let causes = [self.gate(Op::And, [a, b]), self.gate(Op::And, [odd, carry])];
            carry = self.gate(Op::Or, causes);
            sum
        };
        x.iter().zip(y).map(column).collect()
    }

    fn binary(&mut self, op: BvOp, x: &[Term], y: &[Term]) -> Vec<Term> {
        match op {
            BvOp::And => self.pairwise(Op::And, x, y),
            BvOp::Or => self.pairwise(Op::Or, x, y),
            BvOp::Xor => self.pairwise(Op::Xor, x, y),
            BvOp::Xnor => self.pairwise(Op::Eq, x, y),
            BvOp::Add => self.add(x, y, Term::FALSE),
            BvOp::Mul => self.multiply(x, y),
            BvOp::Udiv => self.divide(x, y).0,
            BvOp::Urem => self.divide(x, y).1,
            _ => self.shift(op, x, y),
        }
    }

    fn multiply(&mut self, x: &[Term], y: &[Term]) -> Vec<Term> {
        let mut product = self.pairwise(Op::And, &vec![y[0]; x.len()], x);
        for (at, &digit) in y.iter().enumerate().skip(1) {
            let row = self.pairwise(Op::And, &vec![digit; x.len() - at], x);
            let upper = self.add(&product[at..], &row, Term::FALSE);
            product[at..].copy_from_slice(&upper);
        }
        product
    }

    /// Long division, with one bit more so that no sum overflows. Every digit fits a divisor of 0,
    /// which gives all ones and the dividend, as SMT-LIB wants.
    fn divide(&mut self, x: &[Term], y: &[Term]) -> (Vec<Term>, Vec<Term>) {
        let divisor = [y, &[Term::FALSE]].concat();
        let inverse = self.invert(&divisor);
        let (mut quotient, mut rest) = (x.to_vec(), vec![Term::FALSE; x.len()]);
        for at in (0..x.len()).rev() {
            rest.insert(0, x[at]);
            let is_short = self.less(&rest, &divisor, false);
            let difference = self.add(&rest[..x.len()], &inverse, Term::TRUE);
            rest = self.choose(is_short, &rest, &difference);
            quotient[at] = self.gate(Op::Not, [is_short]);
        }
        (quotient, rest)
    }

    /// One stage for each digit of the amount that shifts by less than the width, and one for the rest.
    fn shift(&mut self, op: BvOp, x: &[Term], amount: &[Term]) -> Vec<Term> {
        let filler = if op == BvOp::Ashr { x[x.len() - 1] } else { Term::FALSE };
        let (near, far) = amount.split_at(x.len().next_power_of_two().ilog2() as usize);
        let mut result = x.to_vec();
        for (stage, &digit) in near.iter().enumerate() {
            let source = |at: usize| match op {
                BvOp::Shl => at.checked_sub(1 << stage).map_or(filler, |from| result[from]),
                _ => result.get(at + (1 << stage)).copied().unwrap_or(filler),
            };
            let shifted: Vec<Term> = (0..x.len()).map(source).collect();
            result = self.choose(digit, &shifted, &result);
        }
        let is_far = if let [only] = far { *only } else { self.0.build(Op::Or, far) };
        self.choose(is_far, &vec![filler; x.len()], &result)
    }
}
