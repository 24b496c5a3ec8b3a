//! The assignment: reading it, moving it, and going back to the last feasible one.

use std::cmp::Reverse;

use quilt_num::Rational;

use super::bounds::Side;
use super::delta::DeltaRational;
use super::tableau::{Occurrence, Tableau};
use crate::{Linear, Variable};

impl Tableau {
    /// The present value of `variable`.
    #[inline]
    pub fn value(&mut self, variable: Variable) -> &DeltaRational {
        if self.flags[variable.index()].is_stale {
            self.evaluate(variable);
        }
        &self.values[variable.index()]
    }

    fn evaluate(&mut self, slack: Variable) {
        self.visits += self.definition(slack).len() as u64;
        self.values[slack.index()] = self.evaluate_sum(self.definition(slack));
        self.flags[slack.index()].is_stale = false;
    }

    /// The present value of a sum of unknowns.
    #[inline]
    pub(super) fn evaluate_sum(&self, sum: &[(Variable, Rational)]) -> DeltaRational {
        let mut value = DeltaRational::default();
        for (unknown, coefficient) in sum {
            value.add_product(coefficient, &self.values[unknown.index()]);
        }
        value
    }

    /// The present value of a form over unknowns.
    pub(super) fn evaluate_form(&self, form: &Linear) -> DeltaRational {
        let mut value = self.evaluate_sum(form.monomials());
        value.real += form.constant();
        value
    }

    /// Whether `variable` is strictly inside its bound on `side`, or has none.
    #[inline]
    pub fn has_room(&mut self, variable: Variable, side: Side) -> bool {
        if !self.bounds.has(variable, side) {
            return true;
        }
        self.value(variable);
        self.bound(variable, side)
            .is_none_or(|bound| side.is_inside(&self.values[variable.index()], &bound.value))
    }

    /// The side on which `variable` is out of bounds.
    #[inline]
    pub(super) fn violation(&mut self, variable: Variable) -> Option<Side> {
        self.value(variable);
        [Side::Lower, Side::Upper].into_iter().find(|&side| {
            self.bound(variable, side)
                .is_some_and(|bound| side.is_inside(&bound.value, &self.values[variable.index()]))
        })
    }

    /// Moves a nonbasic variable by `step`, and the basic ones with it. The next check repairs those
    /// that this puts out of bounds.
    pub fn shift(&mut self, nonbasic: Variable, step: &DeltaRational) {
        if self.definition(nonbasic).is_empty() {
            self.shift_unknown(nonbasic, &Rational::ONE, step);
        } else {
            self.values[nonbasic.index()].add_product(&Rational::ONE, step);
        }
        for at in 0..self.matrix.column(nonbasic).len() {
            let (basic, rate) = self.matrix.rate(nonbasic, at);
            self.shift_unknown(basic, &rate, step);
            self.suspect(basic);
        }
    }

    #[inline]
    fn shift_unknown(&mut self, unknown: Variable, rate: &Rational, step: &DeltaRational) {
        if !std::mem::replace(&mut self.flags[unknown.index()].is_saved, true) {
            self.saved.push((unknown, self.values[unknown.index()].clone()));
        }
        self.values[unknown.index()].add_product(rate, step);
        self.visits += self.occurrences[unknown.index()].len() as u64;
        for &Occurrence { slack, .. } in &self.occurrences[unknown.index()] {
            let flags = &mut self.flags[slack.index()];
            if flags.is_basic {
                flags.is_stale = true;
                if !flags.is_suspect && !self.bounds.is_free(slack) {
                    flags.is_suspect = true;
                    self.suspects.push(Reverse(slack));
                }
            }
        }
    }

    #[inline]
    pub(super) fn suspect(&mut self, basic: Variable) {
        if !self.bounds.is_free(basic)
            && !std::mem::replace(&mut self.flags[basic.index()].is_suspect, true)
        {
            self.suspects.push(Reverse(basic));
        }
    }

    /// Makes the present assignment, which satisfies all bounds, the one to go back to.
    pub(super) fn save_assignment(&mut self) {
        self.checked = self.bounds().len();
        self.saved.drain(..).for_each(|(unknown, _)| self.flags[unknown.index()].is_saved = false);
    }

    /// Goes back to the assignment of the last successful check. It fits every basis.
    pub fn restore_assignment(&mut self) {
        for (unknown, value) in self.saved.drain(..) {
            self.values[unknown.index()] = value;
            self.flags[unknown.index()].is_saved = false;
            self.occurrences[unknown.index()]
                .iter()
                .for_each(|at| self.flags[at.slack.index()].is_stale = true);
        }
        self.clear_suspects();
    }

    /// Saves an assignment that has moved since the last check, but only within the bounds.
    pub(super) fn accept_assignment(&mut self) {
        self.clear_suspects();
        self.save_assignment();
    }

    fn clear_suspects(&mut self) {
        self.suspects
            .drain()
            .for_each(|Reverse(basic)| self.flags[basic.index()].is_suspect = false);
    }

    /// After a successful check, moves unknowns to values that together satisfy all bounds too.
    pub fn assign(&mut self, values: impl IntoIterator<Item = (Variable, DeltaRational)>) {
        debug_assert!(self.saved.is_empty());
        self.saved.extend(values);
        self.restore_assignment();
        self.save_assignment();
    }

    /// A value for `δ` at which the assignment, which satisfies the bounds, still does.
    pub fn epsilon(&mut self) -> Rational {
        let mut epsilon = Rational::ONE;
        for at in 0..self.bounds().len() {
            let variable = self.bounds()[at].variable;
            self.value(variable);
            let gap = &self.values[variable.index()] - &self.bounds()[at].value;
            if !gap.real.is_zero()
                && !gap.delta.is_zero()
                && gap.real.is_negative() != gap.delta.is_negative()
            {
                epsilon = epsilon.min(-gap.real / gap.delta);
            }
        }
        epsilon
    }
}
