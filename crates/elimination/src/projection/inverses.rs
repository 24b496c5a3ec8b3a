//! Solving an equation of bit-vectors for a variable, one operator at a time.
//!
//! Where an operator has no inverse, the result is a solution in the common cases. The caller checks it.

use quilt_lra::Condition;
use quilt_term::{BitVector, BvOp, Integer, Op, Term};

use super::Projector;
use crate::scope::Scope;

impl Projector<'_> {
    /// A term without `variable` that may make `side` equal `target`. One occurrence is solved for,
    /// and the others keep their value. `own` binds the variable alone.
    pub(super) fn solve(
        &mut self,
        variable: Term,
        mut side: Term,
        mut target: Term,
        own: &mut Scope,
    ) -> Option<Term> {
        while side != variable {
            let Op::BitVec(op) = self.terms.op(side) else { return None };
            let args = self.terms.args(side).to_vec();
            let at = args.iter().position(|&arg| !own.is_outer(self.terms, arg))?;
            (side, target) = (args[at], self.invert(op, &args, at, target)?);
        }
        let value = self.point.value_term(self.terms, variable);
        Some(self.terms.substitute(target, &[(variable, value)]))
    }

    /// What argument `at` should be for `op(args)` to be `target`.
    fn invert(&mut self, op: BvOp, args: &[Term], at: usize, target: Term) -> Option<Term> {
        use BvOp::*;
        let widths: Option<Vec<u32>> =
            args.iter().map(|&arg| self.terms.width(self.terms.sort(arg))).collect();
        let (widths, others) = (widths?, [&args[..at], &args[at + 1..]].concat());
        let width = widths[at];
        let target_first = [&[target], &others[..]].concat();
        Some(match (op, at) {
            (Not | Neg, _) => self.word(op, &[target]),
            (Xor | Xnor, _) | (Udiv | Sdiv, 1) if args.len() == 2 => {
                self.word(op, &[others[0], target])
            }
            (Xor, _) => self.word(Xor, &target_first),
            (Add, _) => self.word(Sub, &target_first),
            (Sub, 0) => self.word(Add, &target_first),
            (Sub, _) | (Urem, 1) => self.word(Sub, &[&others[..], &[target]].concat()),
            (And | Or, _) | (Urem | Srem | Smod, 0) => target,
            (Nand | Nor, _) => self.word(Not, &[target]),
            (Mul, _) => {
                let factor = if let [only] = others[..] { only } else { self.word(Mul, &others) };
                self.quotient(target, factor, width)
            }
            (Udiv | Sdiv, 0) => self.word(Mul, &target_first),
            (Shl, 0) => self.word(Lshr, &target_first),
            (Lshr | Ashr, 0) => self.word(Shl, &target_first),
            (RotateLeft(by), _) => self.word(RotateRight(by), &[target]),
            (RotateRight(by), _) => self.word(RotateLeft(by), &[target]),
            (Concat | ZeroExtend(_) | SignExtend(_) | Repeat(_), _) => {
                let low: u32 = widths[at + 1..].iter().sum();
                self.word(Extract { high: low + width - 1, low }, &[target])
            }
            (Extract { high, low }, _) => {
                let above = (high + 1 < width).then(|| Extract { high: width - 1, low: high + 1 });
                let below = (low > 0).then(|| Extract { high: low - 1, low: 0 });
                let [above, below] = [above, below].map(|part| Some(self.word(part?, args)));
                let parts: Vec<Term> = [above, Some(target), below].into_iter().flatten().collect();
                if let [only] = parts[..] { only } else { self.word(Concat, &parts) }
            }
            _ => return None,
        })
    }

    /// A constant factor is a power of two, which a shift undoes, times a number with an inverse.
    fn quotient(&mut self, product: Term, factor: Term, width: u32) -> Term {
        let bits = self.terms.bits(factor);
        let Some((bits, zeros)) =
            bits.zip((0..width).find(|&at| bits.is_some_and(|it| it.bit(at))))
        else {
            return self.word(BvOp::Udiv, &[product, factor]);
        };
        let two = Integer::from(2);
        let odd = bits.unsigned().div_floor(&two.pow(zeros));
        let inverse = Condition::inverse(&odd, &two.pow(width)).expect("it is odd");
        let [inverse, shift] = [inverse, u64::from(zeros).into()]
            .map(|value| self.terms.bit_vector(BitVector::from_integer(width, &value)));
        let shifted = self.word(BvOp::Lshr, &[product, shift]);
        self.word(BvOp::Mul, &[shifted, inverse])
    }
}
