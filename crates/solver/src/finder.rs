//! Procedures that mainly find models, and start afresh at each check. A long search takes turns with them.

use quilt_term::{Model, Term};
use quilt_theory::{Context, Monitor, Outcome, Reason};

use crate::engine::Share;
use crate::formulas::Formulas;
use crate::pipeline::Pipeline;
use crate::solver::Decision;
use crate::{Core, Procedure, Solver};

/// The work of the search's first turn, in which most problems are settled. Turns double. The
/// unit tests have short ones, so that small problems take turns too.
const FIRST_TURN: u64 = if cfg!(test) { 8 } else { 1 << 19 };
/// No run gets so far, and the turns cannot overflow.
const MOST_ROUNDS: u32 = 36;

pub(crate) trait Finder {
    /// A model of the formulas, or none if they have none. If the budget runs out, the next call goes on.
    fn decide(&mut self, cx: &mut Context) -> Result<Option<Model>, Reason>;
}

fn take_turn<T>(cx: &mut Context, length: u64, work: impl FnOnce(&mut Context) -> T) -> T {
    Monitor::take_turn(cx, |cx| &mut cx.monitor, length, work)
}

impl Solver {
    /// Solves what `pipeline` has loaded. A model has yet to be checked.
    pub(crate) fn solve_beside_finders(
        &mut self,
        pipeline: &mut Pipeline,
        assumptions: &[Term],
    ) -> Outcome<Model, Core> {
        let shares = pipeline.finder_shares(self.options());
        let mut finders: Vec<(Share, Option<_>)> =
            shares.into_iter().map(|it| (it, None)).collect();
        for round in 0..MOST_ROUNDS {
            let Some(greatest) = finders.iter().map(|it| it.0.halves).max() else { break };
            let half = (FIRST_TURN << round) / greatest.max(2);
            match take_turn(&mut self.cx, 2 * half, |cx| pipeline.solve(cx)) {
                Outcome::Unknown(Reason::Steps) if self.cx.monitor.budget.poll().is_ok() => {}
                outcome => return outcome,
            }
            for (share, finder) in &mut finders {
                *finder = finder.take().or_else(|| self.finder(share.finder, assumptions));
                let Some(finder) = finder else { continue };
                match take_turn(&mut self.cx, share.halves * half, |cx| finder.decide(cx)) {
                    Ok(model) => return self.outcome_of(share.finder, model, assumptions),
                    Err(Reason::Steps) => {}
                    Err(Reason::Incomplete(_) | Reason::Internal(_)) => share.halves = 0,
                    Err(limit) => return Outcome::Unknown(limit),
                }
            }
            finders.retain(|it| it.0.halves > 0);
        }
        pipeline.solve(&mut self.cx)
    }

    /// If the user asked for a finder, what that says. A model has yet to be checked.
    pub(crate) fn decide_by_chosen_finder(&mut self, assumptions: &[Term]) -> Option<Decision> {
        let mut chosen = self.options().procedures.iter();
        let (procedure, mut finder) =
            chosen.find_map(|&it| Some((it, self.finder(it, assumptions)?)))?;
        if !self.plugins.is_empty() {
            return Some(Err(Reason::Incomplete(format!("{procedure} knows no added theory"))));
        }
        Some(
            finder.decide(&mut self.cx).map(|model| self.outcome_of(procedure, model, assumptions)),
        )
    }

    #[cfg_attr(not(any(feature = "bitvec", feature = "lia")), expect(unused_variables))]
    fn finder(&self, procedure: Procedure, assumptions: &[Term]) -> Option<Box<dyn Finder>> {
        let formulas = || Formulas::new(self, assumptions).all();
        match procedure {
            #[cfg(feature = "bitvec")]
            Procedure::BoundedBlast => Some(Box::new(crate::bounded::Attempts::new(
                &self.cx.terms,
                formulas(),
                self.options(),
            ))),
            #[cfg(feature = "lia")]
            Procedure::LocalSearch => {
                Some(Box::new(crate::local_search::Walk::new(formulas(), self.options())))
            }
            _ => None,
        }
    }

    /// A finder's refutation may rest on any formula, so a core has them all.
    fn outcome_of(
        &mut self,
        finder: Procedure,
        model: Option<Model>,
        assumptions: &[Term],
    ) -> Outcome<Model, Core> {
        self.statistics.add(&format!("checks-won-by-{finder}"), 1);
        let Some(model) = model else {
            let formulas = Formulas::new(self, assumptions);
            return Outcome::Unsat(formulas.core(formulas.conditions.clone()));
        };
        Outcome::Sat(model)
    }
}
