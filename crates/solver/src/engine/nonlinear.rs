//! A search with products takes turns with narrowings of itself, which find most large models.

use quilt_nra::Narrowing;
use quilt_term::{TermMap, Value};
use quilt_theory::{Context, Lit, Outcome, Reason};

use super::Engine;

type Answer = Outcome<TermMap<Value>, Vec<Lit>>;

/// The steps of a first turn. They double with each round.
const FIRST_TURN: u64 = 1 << 15;
/// Once the search has given up, the narrowings go on until a turn is this long.
const LAST_TURN: u64 = 1 << 23;

/// The turns of one check. They go on from where they were if the check is cut short and resumed.
#[derive(Debug, Default)]
pub(crate) struct Narrowings {
    rounds: u32,
    /// Why the search itself takes no more turns.
    given_up: Option<Reason>,
    kinds: Option<[Narrowing; 2]>,
}

impl Narrowings {
    pub(crate) fn reset(&mut self) {
        *self = Narrowings::default();
    }

    pub(crate) fn solve_beside(
        &mut self,
        engine: &mut dyn Engine,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Answer {
        loop {
            let turn = FIRST_TURN.saturating_mul(2_u64.saturating_pow(self.rounds));
            if self.given_up.is_none() {
                match cx.within_steps(turn, |cx| engine.solve(cx, assumptions)) {
                    Outcome::Unknown(Reason::Steps) => {}
                    Outcome::Unknown(reason @ Reason::Incomplete(_)) => {
                        self.given_up = Some(reason);
                    }
                    answer => return answer,
                }
            }
            let both_kinds =
                || [false, true].map(|prefers_frequent| Narrowing::new(cx, prefers_frequent));
            for narrowing in self.kinds.get_or_insert_with(both_kinds) {
                if let Some(answer) =
                    cx.within_steps(turn / 2, |cx| narrow(engine, cx, assumptions, narrowing))
                {
                    return answer;
                }
            }
            let is_over = self.given_up.clone().filter(|_| turn >= LAST_TURN);
            if let Some(reason) = cx.monitor.budget.poll().err().or(is_over) {
                return Outcome::Unknown(reason);
            }
            self.rounds += 1;
        }
    }
}

/// Solves under ever wider restrictions, until the budget runs out or none is left.
fn narrow(
    engine: &mut dyn Engine,
    cx: &mut Context,
    assumptions: &[Lit],
    narrowing: &mut Narrowing,
) -> Option<Answer> {
    loop {
        let restrictions = narrowing.restrictions(cx);
        if restrictions.is_empty() {
            return None;
        }
        engine.open_scope(cx);
        let literals: Vec<Lit> = restrictions.iter().map(|_| cx.fresh_literal()).collect();
        literals.iter().zip(&restrictions).for_each(|(&lit, each)| cx.add_formula(lit, each.1));
        let answer = engine.solve(cx, &[assumptions, &literals].concat());
        engine.close_scope(cx);
        let failed: Vec<usize> = match &answer {
            Outcome::Sat(_) => Vec::new(),
            Outcome::Unsat(core) => {
                core.iter().filter_map(|it| literals.binary_search(it).ok()).collect()
            }
            Outcome::Unknown(_) => return None,
        };
        if failed.is_empty() {
            return Some(answer);
        }
        failed.into_iter().for_each(|at| narrowing.widen(restrictions[at].0));
    }
}
