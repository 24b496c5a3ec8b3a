//! Affine arithmetic (Comba and Stolfi): each node as a linear function of the variables, give or take
//! an error. The error shrinks with the square of the box, where that of plain intervals only halves.
//!
//! A variable is `middle + radius * ε` with `ε` in [-1, 1]. Forms are computed in floats, and the error of
//! each takes in a bound on the rounding.

mod functions;

use std::ops::Range;

use crate::function::Unary;
use crate::interval::Interval;
use crate::tape::{Id, Kind, Node, Number};

/// Further variables count as error, which bounds the cost of a node.
const MOST_COLUMNS: usize = 64;
/// Rows for the parts of a function that is taken as a composition.
const SPARE_ROWS: usize = 3;
/// A long tape gets fewer columns, so that its coefficients are no more than this.
const MOST_CELLS: usize = 1 << 22;

/// The row of a form, with the range of its value.
type Operand = (usize, Interval);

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
    /// Those of the nodes, then the spare ones.
    forms: Vec<Form>,
    coefficients: Vec<f64>,
}

impl Affine {
    pub(super) fn new(nodes: usize, variables: usize) -> Affine {
        let rows = nodes + SPARE_ROWS;
        let columns = variables.min(MOST_COLUMNS).min(MOST_CELLS / rows);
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
                let slack = |(&arg, weight): (&Id, &Number)| {
                    (weight.range.hi - weight.range.lo) * ranges[arg].magnitude()
                };
                let mut rest = Form::around(offset.range);
                rest.error += args.iter().zip(weights).map(slack).sum::<f64>();
                self.combine(id, args.iter().zip(weights).map(|it| (*it.0, it.1.range.lo)), rest);
            }
            Kind::Unary(function) => match radicand(&nodes[id], nodes, ranges) {
                Some(radicand) => self.copy(id, radicand),
                None => self.unary(id, *function, arg(0), range),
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
}

/// `x`, if the node is the square of its root and so equal to it.
fn radicand(node: &Node, nodes: &[Node], ranges: &[Interval]) -> Option<Id> {
    let root = (node.kind == Kind::Unary(Unary::Power(2))).then(|| &nodes[node.args[0]])?;
    let is_root = matches!(root.kind, Kind::Unary(Unary::Sqrt | Unary::HalfPower));
    (is_root && ranges[root.args[0]].lo >= 0.0).then(|| root.args[0])
}
