//! Pausing the search for a round of inprocessing.

use quilt_theory::{Context, Lit, Theory};

use super::{NAME, Search};
use crate::cdcl::{Round, Step};
use crate::event::{Event, emit, name, names};

impl<T: Theory> Search<T> {
    /// Runs what is due. The theory waits at level 0, and its atoms and the assumptions stay.
    pub(super) fn inprocess(&mut self, cx: &mut Context, assumptions: &[Lit]) {
        let Some(plan) = self.cdcl.plan_round(self.settings.inprocessing) else {
            return;
        };
        self.cdcl.backtrack(0);
        self.catch_up(cx);
        let steps = cx.monitor.tracer.is_on().then(Vec::new);
        let mut round = Round::new(&mut cx.monitor.budget, &self.is_atom, assumptions, steps);
        self.cdcl.run_round(plan, &mut round);
        for (step, literals) in round.into_steps() {
            emit(cx, NAME, |cx| {
                let (nth, clause) = (|at: usize| name(cx, literals[at]), names(cx, &literals));
                match step {
                    Step::Eliminate => Event::Eliminate { variable: nth(0) },
                    Step::Substitute => Event::Substitute { literal: nth(0), by: nth(1) },
                    Step::Merge => Event::Merge { literal: nth(0), with: nth(1) },
                    Step::Subsume => Event::Subsume { clause },
                    Step::Strengthen => Event::Strengthen { clause },
                    Step::Vivify => Event::Vivify { clause },
                    Step::Fail => Event::FailedLiteral { literal: nth(0) },
                    Step::Walk => Event::LocalSearch,
                    Step::Luck => Event::LuckyPhases,
                }
            });
        }
    }
}
