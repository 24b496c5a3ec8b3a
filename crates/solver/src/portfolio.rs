//! A check on several threads, each with a copy of the problem and a style of its own.

use std::mem::swap;

use quilt_term::Term;
use quilt_theory::{Budget, Exchange, Monitor, Outcome, Reason, race};

use crate::solver::Decision;
use crate::{Options, Solver};

/// A later check is mostly a small change, so it goes this far before the problem is copied.
const STEPS_ALONE: u64 = 20_000;

impl Solver {
    pub(crate) fn decide_on_threads(&mut self, assumptions: &[Term]) -> Decision {
        let is_fresh = !self.has_checked;
        if !is_fresh {
            match self.decide_within(STEPS_ALONE, assumptions) {
                Err(Reason::Steps) | Ok(Outcome::Unknown(Reason::Steps)) => {}
                decision => return decision,
            }
            self.cx.monitor.budget.spend(0)?;
        }
        let mut exchanges = Exchange::members();
        // The others start afresh, and number their variables as only a fresh search does.
        self.cx.exchange = exchanges.next().filter(|_| is_fresh);
        let rival = |(style, exchange)| {
            let mut solver = self.rival(style);
            solver.cx.exchange = Some(exchange);
            move |budget: Budget| {
                solver.cx.monitor.budget = budget;
                let outcome = solver.decide_alone(assumptions).ok()?;
                (outcome.is_sat() || outcome.is_unsat()).then_some((outcome, solver))
            }
        };
        let rivals: Vec<_> = (1..self.options().threads).zip(exchanges).map(rival).collect();
        let lead = |solver: &mut Solver| solver.decide_alone(assumptions);
        let (own, other) = race(self, |solver| &mut solver.cx.monitor.budget, lead, rivals);
        let decision = match (own, other) {
            (Err(_) | Ok(Outcome::Unknown(_)), Some((outcome, winner))) => {
                self.adopt(winner);
                Ok(outcome)
            }
            (own, _) => own,
        };
        self.cx.exchange = None;
        decision
    }

    /// Decides on this thread, with at most `steps` more steps.
    pub(crate) fn decide_within(&mut self, steps: u64, assumptions: &[Term]) -> Decision {
        Monitor::limit(self, |it| &mut it.cx.monitor, steps, |it| it.decide_alone(assumptions))
    }

    fn rival(&self, style: usize) -> Solver {
        let mut rival = Solver::with_options(Options { style, ..self.options().clone() });
        rival.cx.terms = self.cx.terms.clone();
        (rival.assertions, rival.scopes) = (self.assertions.clone(), self.scopes.clone());
        rival
    }

    /// Goes on from where `winner` is, since its model may speak of terms that only it has made.
    fn adopt(&mut self, mut winner: Solver) {
        self.discard_pipeline();
        swap(&mut self.cx.monitor, &mut winner.cx.monitor);
        self.statistics.merge(&winner.statistics);
        self.statistics.add("checks-won-by-other-threads", 1);
        (self.cx, self.scopes, self.pipeline) = (winner.cx, winner.scopes, winner.pipeline);
    }
}

#[cfg(all(test, feature = "lia"))]
mod tests {
    use crate::{Answer, Bool, Int, Solver};

    /// Which thread wins a real race is up to the scheduler.
    #[test]
    fn a_solver_goes_on_from_the_state_of_any_rival() {
        for style in 1..4 {
            let mut solver = Solver::new();
            let [x, y] = ["x", "y"].map(|name| solver.declare(name, Int::SORT));
            solver.assert(x.lt(y));
            assert_eq!(solver.check(), Answer::Sat);
            solver.push();
            solver.assert(x.gt(3).ite::<Int>(x, y).equals(7) & y.gt(7));
            let mut rival = solver.rival(style);
            let outcome = rival.decide_alone(&[]).unwrap();
            solver.adopt(rival);
            solver.outcome = Some(outcome);
            let newer = solver.declare("newer", Bool::SORT);
            assert_eq!((solver.value(x), solver.value(newer)), (Some(7.into()), Some(false)));
            solver.assert(y.lt(8));
            assert_eq!(solver.check(), Answer::Unsat);
            solver.pop_and_free();
            solver.assert(y.equals(0));
            assert_eq!(solver.check(), Answer::Sat);
        }
    }
}
