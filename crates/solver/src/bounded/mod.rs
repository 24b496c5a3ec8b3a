//! Integer problems by bit-blasting. Where small numbers will do and the Boolean structure is rich, this
//! finds models that the simplex does not, so a long search takes turns with it.

mod attempts;
mod bounds;
mod range;
#[cfg(test)]
mod tests;
mod words;

use quilt_term::{Model, Term};
use quilt_theory::{Context, Monitor, Outcome, Reason};

use crate::pipeline::Pipeline;
use crate::solver::{Decision, verify};
use crate::{Core, Solver};
use attempts::Attempts;

/// The work of the search's first turn, in which most problems are settled. Turns double. The
/// unit tests have short ones, so that small problems take turns too.
const FIRST_TURN: u64 = if cfg!(test) { 4 } else { 1 << 20 };

fn take_turn<T>(cx: &mut Context, length: u64, work: impl FnOnce(&mut Context) -> T) -> T {
    Monitor::take_turn(cx, |cx| &mut cx.monitor, length, work)
}

impl Solver {
    /// Solves what `pipeline` has loaded. Its model has yet to be checked.
    pub(crate) fn solve_beside_blasting(
        &mut self,
        pipeline: &mut Pipeline,
        assumptions: &[Term],
    ) -> Outcome<Model, Core> {
        let share = pipeline.share_of_blasting(self.options());
        let (mut turn, mut attempts) = (FIRST_TURN, None);
        while share > 0 && turn < u64::MAX / (2 * share) {
            match take_turn(&mut self.cx, turn / share, |cx| pipeline.solve(cx)) {
                Outcome::Unknown(Reason::Steps) if self.cx.monitor.budget.poll().is_ok() => {}
                outcome => return outcome,
            }
            let attempts = attempts.get_or_insert_with(|| self.attempts(assumptions));
            match take_turn(&mut self.cx, turn, |cx| attempts.decide(cx)) {
                Ok(model) => return self.outcome_of_blasting(model, assumptions),
                Err(Reason::Steps) => turn *= 2,
                Err(_) => break,
            }
        }
        pipeline.solve(&mut self.cx)
    }

    pub(crate) fn decide_by_blasting(&mut self, assumptions: &[Term]) -> Decision {
        let model = self.attempts(assumptions).decide(&mut self.cx)?;
        if let Some(model) = &model {
            let formulas = self.assertions().chain(assumptions.iter().copied());
            verify(&self.cx.terms, model, formulas).map_err(Reason::Internal)?;
        }
        Ok(self.outcome_of_blasting(model, assumptions))
    }

    fn attempts(&self, assumptions: &[Term]) -> Attempts {
        let formulas = self.assertions().chain(assumptions.iter().copied()).collect();
        Attempts::new(&self.cx.terms, formulas, self.options())
    }

    /// The limits that the words rest on may come from any formula, so a core has them all.
    fn outcome_of_blasting(
        &mut self,
        model: Option<Model>,
        assumptions: &[Term],
    ) -> Outcome<Model, Core> {
        self.statistics.add("checks-won-by-blasting", 1);
        let tracked = self.assertions.iter().filter(|each| each.is_tracked);
        let assertions = tracked.map(|each| each.formula).collect();
        let core = Core { assertions, assumptions: assumptions.to_vec() };
        model.map_or(Outcome::Unsat(core), Outcome::Sat)
    }
}
