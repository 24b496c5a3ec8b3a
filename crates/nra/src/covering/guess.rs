//! A guess at a solution in floating point, by Kaczmarz's method: step to the tangent plane of each
//! violated constraint in turn. It only suggests samples, and decides nothing.

use quilt_num::internals::Meter;
use quilt_num::{Integer, Rational};

use super::equations::Problem;
use crate::poly::scramble;
use crate::work::Metered;
use crate::{Constraint, Relation};

/// A constraint whose polynomial is to be zero, or else positive.
struct Target {
    relation: Relation,
    variables: Vec<usize>,
    /// Each with its factors, as places in `variables`.
    terms: Vec<(f64, Vec<usize>)>,
}

pub(super) struct Guesser<'a> {
    problem: &'a Problem<'a>,
    targets: Vec<Target>,
    attempts: usize,
}

impl Target {
    fn new(
        Constraint { polynomial, relation }: &Constraint,
        meter: &mut dyn Meter,
    ) -> Metered<Target> {
        meter.spend(polynomial.powers().map(|power| 10 + u64::from(power.1)).sum())?;
        let variables: Vec<_> = polynomial.variables().iter().map(|it| it.index()).collect();
        let direction = if matches!(relation, Relation::Lt | Relation::Le) { -1.0 } else { 1.0 };
        // The scale does not matter, and this one keeps large coefficients finite.
        let excess =
            polynomial.terms().map(|term| term.1.bits()).max().unwrap_or(0).saturating_sub(200);
        let terms = polynomial.terms().map(|(monomial, coefficient)| {
            let factors = monomial.iter().flat_map(|&(variable, power)| {
                let place = variables.partition_point(|&other| other < variable.index());
                std::iter::repeat_n(place, power as usize)
            });
            (direction * (coefficient >> excess).to_f64(), factors.collect())
        });
        Ok(Target { relation: *relation, terms: terms.collect(), variables })
    }

    /// The value at `point`. The gradient goes to `slopes`.
    fn evaluate(&self, point: &[f64], slopes: &mut Vec<f64>, prefixes: &mut Vec<f64>) -> f64 {
        slopes.clear();
        slopes.resize(self.variables.len(), 0.0);
        let mut value = 0.0;
        for (coefficient, factors) in &self.terms {
            prefixes.clear();
            value += factors.iter().fold(*coefficient, |product, &place| {
                prefixes.push(product);
                product * point[self.variables[place]]
            });
            let mut suffix = 1.0;
            for (&place, prefix) in factors.iter().zip(&*prefixes).rev() {
                slopes[place] += prefix * suffix;
                suffix *= point[self.variables[place]];
            }
        }
        value
    }
}

impl<'a> Guesser<'a> {
    pub(super) fn new(problem: &'a Problem<'a>) -> Guesser<'a> {
        Guesser { problem, targets: Vec::new(), attempts: 0 }
    }

    /// Values, by variable, that are near a solution. It starts afresh until it has some.
    pub(super) fn guess(&mut self, meter: &mut dyn Meter) -> Metered<Vec<Rational>> {
        for premise in &self.problem.premises[self.targets.len()..] {
            self.targets.push(Target::new(&premise.constraint, meter)?);
        }
        loop {
            self.attempts += 1;
            let draw = |purpose: usize| scramble(purpose, self.attempts);
            let spread = [1.0, 4.0, 2.0][self.attempts % 3];
            let start = |at: usize| spread * (draw(at + 2) as f64 / f64::from(1u32 << 31) - 1.0);
            let mut point: Vec<_> = (0..self.problem.variable_count).map(start).collect();
            let places = 4 + 3 * (draw(0) % 3) as u32;
            let sweeps = 200 << self.attempts.trailing_zeros().min(10);
            if self.descend(
                &mut point,
                1.0 / f64::from(1 << places),
                draw(1) % 2 == 0,
                sweeps,
                meter,
            )? {
                return Ok(point.into_iter().map(|value| rounded(value, places + 5)).collect());
            }
        }
    }

    /// Whether `point` gets onto the equations and into the inequalities. It aims `margin` deep into
    /// those, or with `is_tight` only into the strict ones.
    fn descend(
        &self,
        point: &mut [f64],
        margin: f64,
        is_tight: bool,
        sweeps: usize,
        meter: &mut dyn Meter,
    ) -> Metered<bool> {
        let (mut slopes, mut prefixes) = (Vec::new(), Vec::new());
        let cost = self.targets.iter().flat_map(|it| &it.terms).map(|term| 2 + term.1.len() as u64);
        let cost = 1 + cost.sum::<u64>() / 4 + 2 * self.targets.len() as u64;
        for _ in 0..sweeps {
            meter.spend(cost)?;
            let mut is_settled = true;
            for target in self.targets.iter().filter(|target| target.relation != Relation::Ne) {
                let value = target.evaluate(point, &mut slopes, &mut prefixes);
                let steepness = slopes.iter().map(|slope| slope * slope).sum::<f64>().sqrt();
                let is_deep =
                    target.relation.is_strict() || !is_tight && target.relation != Relation::Eq;
                let distance = if is_deep { margin } else { 0.0 } - value / steepness;
                if distance <= 0.0 && target.relation != Relation::Eq {
                    continue;
                }
                if !distance.is_finite() {
                    return Ok(false);
                }
                is_settled &= distance.abs() < margin / if is_deep { 2.0 } else { 256.0 };
                let step = distance.clamp(-LONGEST_STEP, LONGEST_STEP) / steepness;
                target
                    .variables
                    .iter()
                    .zip(&slopes)
                    .for_each(|(&at, slope)| point[at] += step * slope);
            }
            if is_settled {
                return Ok(true);
            }
        }
        Ok(false)
    }
}

/// Where a polynomial is nearly flat, its tangent plane says little.
const LONGEST_STEP: f64 = 4.0;

/// The number with the fewest binary places that is within `2^-places` of `value`.
fn rounded(value: f64, places: u32) -> Rational {
    let is_near =
        |unit: &f64| ((value * unit).round() / unit - value).abs() * f64::from(1 << places) <= 1.0;
    let unit = (0..places)
        .map(|place| f64::from(1 << place))
        .find(is_near)
        .unwrap_or(f64::from(1 << places));
    Rational::new(Integer::from((value * unit).round() as i64), unit as i64)
}
