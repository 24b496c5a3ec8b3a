//! The forms of products and functions.

use super::{Affine, Form, Operand};
use crate::function::{Binary, Unary};
use crate::interval::Interval;

impl Affine {
    /// By Taylor's theorem at the middle of `x`, over which the range is `y`.
    pub(super) fn unary(&mut self, row: usize, function: Unary, (arg, x): Operand, y: Interval) {
        if !x.is_bounded() || self.forms[arg].norm == 0.0 || !function.is_defined_on(x) {
            return self.constant(row, y);
        }
        let middle = Interval::at(x.middle());
        let (value, offset) = (function.apply(middle), x - middle);
        let slope = function.slope(middle, value);
        let bend = function.curvature(x, y) * offset.powi(2) * Interval::at(0.5);
        let weight = Interval::at(slope.middle());
        let rest = value - weight * middle + (slope - weight) * offset + bend;
        self.combine(row, [(arg, weight.lo)], Form::around(rest));
    }

    /// `xy = bx + ay - ab + (x - a)(y - b)`
    fn multiply(&mut self, row: usize, factors: [Operand; 2]) {
        let [(a, p), (b, q)] = factors
            .map(|(_, range)| (range.middle(), range))
            .map(|(middle, range)| (middle, (range.hi - middle).max(middle - range.lo)));
        let rest = Form { centre: -a * b, error: p * q, norm: 0.0 };
        self.combine(row, [(factors[0].0, b), (factors[1].0, a)], rest);
    }

    fn spare(&self, number: usize) -> usize {
        self.forms.len() - 1 - number
    }

    fn spare_unary(&mut self, spare: usize, f: Unary, arg: Operand) -> Operand {
        let (row, range) = (self.spare(spare), f.apply(arg.1));
        self.unary(row, f, arg, range);
        (row, self.settle(row, range))
    }

    fn spare_product(&mut self, spare: usize, factors: [Operand; 2]) -> Operand {
        let row = self.spare(spare);
        self.multiply(row, factors);
        (row, self.settle(row, factors[0].1 * factors[1].1))
    }

    pub(super) fn binary(&mut self, row: usize, function: Binary, args: [Operand; 2], z: Interval) {
        let [a, b] = args;
        match function {
            Binary::Multiply => self.multiply(row, args),
            Binary::Divide if !b.1.contains(0.0) => {
                let reciprocal = self.spare_unary(0, Unary::Reciprocal, b);
                self.multiply(row, [a, reciprocal]);
            }
            Binary::Arctan2 if b.1.lo > 0.0 || !a.1.contains(0.0) => {
                // The larger side is the divisor, so that the ratio is small.
                let (top, bottom, sign, turn) = match a.1.lo > 0.0 {
                    _ if b.1.lo > a.1.abs().lo => (a, b, 1.0, Interval::ZERO),
                    true => (b, a, -1.0, Interval::HALF_PI),
                    false => (b, a, -1.0, -Interval::HALF_PI),
                };
                let reciprocal = self.spare_unary(0, Unary::Reciprocal, bottom);
                let ratio = self.spare_product(2, [top, reciprocal]);
                let (angle, _) = self.spare_unary(1, Unary::Arctan, ratio);
                self.combine(row, [(angle, sign)], Form::around(turn));
            }
            Binary::Power if a.1.lo > 0.0 => {
                let logarithm = self.spare_unary(0, Unary::Log, a);
                let exponent = self.spare_product(2, [b, logarithm]);
                let (power, _) = self.spare_unary(1, Unary::Exp, exponent);
                self.copy(row, power);
            }
            _ => self.constant(row, z),
        }
    }
}
