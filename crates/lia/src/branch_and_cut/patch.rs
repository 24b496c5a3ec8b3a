//! Patching: moves of single nonbasic variables that make values integral at no other cost.

use quilt_lra::internals::{DeltaRational, Row};
use quilt_lra::{Condition, Variable};
use quilt_num::{Integer, Rational};
use quilt_theory::Reason;

use super::event::Event;
use super::node::{Node, round};

/// With a longer denominator, the steps are too long to stay within any bounds.
const MOST_BITS: usize = 24;

impl Node<'_> {
    /// Rounds the nonbasic integer variables. They stay integral, since the simplex only ever moves
    /// one to a bound.
    pub(super) fn round_nonbasic(&mut self) -> Result<(), Reason> {
        for variable in self.variables() {
            if !self.tableau.is_basic(variable) && self.is_fractional(variable) {
                let nearest = round(&self.tableau.value(variable).real);
                self.move_to(variable, &Rational::from(nearest).into());
            }
        }
        self.repair()
    }

    pub(super) fn move_to(&mut self, nonbasic: Variable, value: &DeltaRational) {
        let step = value - self.tableau.value(nonbasic);
        self.tableau.shift(nonbasic, &step);
    }

    /// Looks in the `row` of the fractional `basic` for a move that makes it integral.
    pub(super) fn patch(&mut self, basic: Variable, row: &Row) -> Result<bool, Reason> {
        let value = self.tableau.value(basic).clone();
        let scaled = value.real * Rational::from(&row.denominator);
        if row.denominator.bits() > MOST_BITS || !value.delta.is_zero() || !scaled.is_integer() {
            return Ok(false);
        }
        for (nonbasic, coefficient) in &row.entries {
            if !self.tableau.is_integer(*nonbasic) || self.tableau.is_fixed(*nonbasic) {
                continue;
            }
            let Some(steps) = solve_congruence(coefficient, &-scaled.numerator(), &row.denominator)
            else {
                continue;
            };
            for step in steps.map(|step| DeltaRational::from(Rational::from(step))) {
                if self.is_harmless(*nonbasic, &step)? {
                    self.tableau.shift(*nonbasic, &step);
                    self.emit(|tableau| Event::Patch {
                        moved: tableau.name(*nonbasic),
                        step: step.to_string(),
                        variable: tableau.name(basic),
                        value: tableau.value(basic).to_string(),
                    });
                    return self.repair().and(Ok(true));
                }
            }
        }
        Ok(false)
    }

    /// Whether the move keeps all bounds, and all integral values integral.
    fn is_harmless(&mut self, nonbasic: Variable, step: &DeltaRational) -> Result<bool, Reason> {
        if !self.stays_in_bounds(nonbasic, &Rational::ONE, step) {
            return Ok(false);
        }
        let rates = self.tableau.rates(nonbasic);
        let entries: usize =
            rates.keys().map(|&moved| 4 + self.tableau.definition(moved).len()).sum();
        self.monitor.budget.spend(1 + entries as u64 / 16)?;
        Ok(rates.into_iter().all(|(variable, rate)| {
            let breaks = self.tableau.is_integer(variable) && !(&rate * &step.real).is_integer();
            (!breaks || self.is_fractional(variable)) && self.stays_in_bounds(variable, &rate, step)
        }))
    }

    fn stays_in_bounds(
        &mut self,
        variable: Variable,
        rate: &Rational,
        step: &DeltaRational,
    ) -> bool {
        let mut value = self.tableau.value(variable).clone();
        value.add_product(rate, step);
        self.admits(variable, &value)
    }
}

/// The two solutions of `factor · x = target (mod modulus)` around zero, the nearer first.
fn solve_congruence(factor: &Integer, target: &Integer, modulus: &Integer) -> Option<[Integer; 2]> {
    let gcd = factor.gcd(modulus);
    target.is_multiple_of(&gcd).then(|| {
        let period = modulus.div_trunc(&gcd);
        let inverse =
            Condition::inverse(&factor.div_trunc(&gcd), &period).expect("they are coprime");
        let up = (inverse * target.div_trunc(&gcd)).rem_euclid(&period);
        let mut steps = [up.clone(), up - period];
        steps.sort_by_key(Integer::abs);
        steps
    })
}
