//! Affine arithmetic (Comba and Stolfi): each node as a linear function of the variables, give or take
//! an error. The error shrinks with the square of the box, where that of plain intervals only halves.
//!
//! A variable is `middle + radius * ε` with `ε` in [-1, 1]. Forms are computed in floats, and the error of
//! each takes in a bound on the rounding.

use std::ops::Range;

use crate::function::{Binary, Unary};
use crate::interval::Interval;
use crate::tape::{Id, Kind, Node};

/// Further variables count as error, which bounds the cost of a node.
const MOST_COLUMNS: usize = 64;
/// Rows for the parts of a function that is taken as a composition.
const SPARE_ROWS: usize = 3;

/// The value is within `error` of `centre + Σ coefficient * ε`. It says nothing if `error` is infinite.
#[derive(Clone, Copy, Debug, Default)]
struct Form {
    centre: f64,
    error: f64,
    /// At least the sum of the sizes of the coefficients.
    norm: f64,
}

impl Form {
    /// The form with no coefficients.
    #[inline]
    fn around(range: Interval) -> Form {
        let centre = range.middle();
        Form { centre, error: (range - Interval::at(centre)).magnitude(), norm: 0.0 }
    }

    #[inline]
    fn radius(self) -> f64 {
        self.norm + self.error
    }
}

#[derive(Debug)]
pub(super) struct Affine {
    pub columns: usize,
    forms: Vec<Form>,
    coefficients: Vec<f64>,
}

impl Affine {
    pub(super) fn new(nodes: usize, variables: usize) -> Affine {
        let (rows, columns) = (nodes + SPARE_ROWS, variables.min(MOST_COLUMNS));
        let coefficients = vec![0.0; rows * columns];
        Affine { columns, forms: vec![Form::default(); rows], coefficients }
    }

    fn span(&self, row: usize) -> Range<usize> {
        row * self.columns..(row + 1) * self.columns
    }

    /// The node is `Σ coefficient * ε` plus some point of the interval.
    pub(super) fn parts(&self, id: Id) -> (&[f64], Interval) {
        let Form { centre, error, .. } = self.forms[id];
        (&self.coefficients[self.span(id)], Interval::at(centre).widened(error))
    }

    /// The middle and the radius of a variable that has this range.
    pub(super) fn scale(range: Interval) -> (f64, f64) {
        let Form { centre, error, .. } = Form::around(range);
        (centre, error)
    }

    /// Computes the form of a node whose range is within `range`, and returns a range that may be tighter.
    pub(super) fn evaluate(
        &mut self,
        id: Id,
        nodes: &[Node],
        ranges: &[Interval],
        range: Interval,
    ) -> Interval {
        let Node { kind, args } = &nodes[id];
        let arg = |at: usize| (args[at], ranges[args[at]]);
        match kind {
            Kind::Compare(..) | Kind::Not | Kind::And | Kind::Exists(_) => return range,
            _ if range.is_point() || !range.is_bounded() => self.constant(id, range),
            Kind::Variable(column) if *column < self.columns => {
                self.constant(id, range);
                let form = &mut self.forms[id];
                (form.norm, form.error) = (form.error, 0.0);
                self.coefficients[id * self.columns + column] = form.norm;
                return range;
            }
            Kind::Sum(weights, offset) => {
                let slack = |(&arg, weight): (&Id, &crate::tape::Number)| {
                    (weight.range.hi - weight.range.lo) * ranges[arg].magnitude()
                };
                let mut rest = Form::around(offset.range);
                rest.error += args.iter().zip(weights).map(slack).sum::<f64>();
                self.combine(id, args.iter().zip(weights).map(|it| (*it.0, it.1.range.lo)), rest);
            }
            Kind::Unary(function) => match (function, &nodes[args[0]]) {
                (
                    Unary::Power(2),
                    Node { kind: Kind::Unary(Unary::Sqrt | Unary::HalfPower), args },
                ) if ranges[args[0]].lo >= 0.0 => {
                    self.copy(id, args[0]);
                }
                _ => self.unary(id, *function, arg(0), range),
            },
            Kind::Binary(function) => self.binary(id, *function, [arg(0), arg(1)], range),
            Kind::Ite if arg(0).1.is_point() => {
                self.copy(id, args[if arg(0).1.is_zero() { 2 } else { 1 }]);
            }
            _ => self.constant(id, range),
        }
        self.settle(id, range)
    }

    /// Keeps the form only if it says more than `range`, and returns what the two say together.
    #[inline]
    fn settle(&mut self, row: usize, range: Interval) -> Interval {
        let form = self.forms[row];
        if form.error < range.hi - range.lo && (form.centre.abs() + form.radius()).is_finite() {
            let radius = form.radius().next_up();
            let (lo, hi) = ((form.centre - radius).next_down(), (form.centre + radius).next_up());
            return range.tightened(Interval::of(lo, hi));
        }
        self.constant(row, range);
        range
    }

    fn constant(&mut self, row: usize, range: Interval) {
        let span = self.span(row);
        self.coefficients[span].fill(0.0);
        self.forms[row] = Form::around(range);
    }

    fn copy(&mut self, row: usize, from: usize) {
        let span = self.span(from);
        self.coefficients.copy_within(span, row * self.columns);
        self.forms[row] = self.forms[from];
    }

    /// Makes `row` the weighted sum of other rows, plus `rest`, which has no coefficients and may itself
    /// be off by a few roundings.
    #[inline]
    fn combine(&mut self, row: usize, terms: impl IntoIterator<Item = (usize, f64)>, rest: Form) {
        let mut sum = [0.0; MOST_COLUMNS];
        let sum = &mut sum[..self.columns];
        let Form { mut centre, mut error, .. } = rest;
        let (mut size, mut roundings) = (centre.abs() + error, 8.0 + self.columns as f64);
        for (other, weight) in terms {
            let (form, coefficients) = (self.forms[other], &self.coefficients[self.span(other)]);
            sum.iter_mut().zip(coefficients).for_each(|(sum, each)| *sum += weight * each);
            centre += weight * form.centre;
            error += weight.abs() * form.error;
            size += weight.abs() * (form.centre.abs() + form.radius());
            roundings += 2.0;
        }
        // Each rounding loses at most ε/2 of a partial result, or a tiny amount by underflow.
        let slack = roundings * (f64::EPSILON * size + f64::MIN_POSITIVE);
        let norm = sum.iter().map(|each| each.abs()).sum::<f64>() + slack;
        self.forms[row] = Form { centre, error: error + slack, norm };
        let span = self.span(row);
        self.coefficients[span].copy_from_slice(sum);
    }

    /// By Taylor's theorem at the middle of `x`, over which the range is `y`.
    fn unary(&mut self, row: usize, function: Unary, (arg, x): (usize, Interval), y: Interval) {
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
    fn multiply(&mut self, row: usize, factors: [(usize, Interval); 2]) {
        let [(a, p), (b, q)] = factors
            .map(|(_, range)| (range.middle(), range))
            .map(|(middle, range)| (middle, (range.hi - middle).max(middle - range.lo)));
        let rest = Form { centre: -a * b, error: p * q, norm: 0.0 };
        self.combine(row, [(factors[0].0, b), (factors[1].0, a)], rest);
    }

    fn spare_unary(&mut self, spare: usize, f: Unary, arg: (usize, Interval)) -> (usize, Interval) {
        let (row, range) = (self.forms.len() - 1 - spare, f.apply(arg.1));
        self.unary(row, f, arg, range);
        (row, self.settle(row, range))
    }

    fn spare_product(&mut self, factors: [(usize, Interval); 2]) -> (usize, Interval) {
        let row = self.forms.len() - SPARE_ROWS;
        self.multiply(row, factors);
        (row, self.settle(row, factors[0].1 * factors[1].1))
    }

    fn binary(&mut self, row: usize, function: Binary, args: [(usize, Interval); 2], z: Interval) {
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
                let ratio = self.spare_product([top, reciprocal]);
                let (angle, _) = self.spare_unary(1, Unary::Arctan, ratio);
                self.combine(row, [(angle, sign)], Form::around(turn));
            }
            Binary::Power if a.1.lo > 0.0 => {
                let logarithm = self.spare_unary(0, Unary::Log, a);
                let exponent = self.spare_product([b, logarithm]);
                let (power, _) = self.spare_unary(1, Unary::Exp, exponent);
                self.copy(row, power);
            }
            _ => self.constant(row, z),
        }
    }
}
