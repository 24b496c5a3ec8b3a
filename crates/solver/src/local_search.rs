//! Local search over integers, on the preprocessed formulas.

use quilt_lia::LocalSearch;
use quilt_preprocess::{Input, Preprocessor, Style};
use quilt_term::{Model, Term};
use quilt_theory::{Context, Reason};

use crate::Options;
use crate::engine::preprocessor;
use crate::finder::Finder;

#[derive(Debug)]
pub(crate) struct Walk {
    formulas: Vec<Term>,
    seed: u64,
    started: Option<(Preprocessor, LocalSearch)>,
}

impl Walk {
    pub(crate) fn new(formulas: Vec<Term>, options: &Options) -> Walk {
        Walk { formulas, seed: options.seed.wrapping_add(options.style as u64), started: None }
    }

    fn start(&self, cx: &mut Context) -> Result<(Preprocessor, LocalSearch), Reason> {
        let mut preprocessor = preprocessor(Style::Simplified);
        let input = Input::new(&self.formulas);
        let formulas = preprocessor.prepare(&mut cx.terms, &mut cx.monitor, input)?.assertions;
        let search = LocalSearch::new(&mut cx.terms, &mut cx.monitor.budget, &formulas, self.seed)?;
        Ok((preprocessor, search))
    }
}

impl Finder for Walk {
    fn decide(&mut self, cx: &mut Context) -> Result<Option<Model>, Reason> {
        // Where Booleans prevail, it finds a model in its first turn or hardly ever.
        if self.started.as_ref().is_some_and(|(_, search)| search.is_mostly_boolean()) {
            return Err(Reason::Incomplete("local search found no model".into()));
        }
        let started = self.started.take().map_or_else(|| self.start(cx), Ok)?;
        let (preprocessor, search) = self.started.insert(started);
        let values = search.run(&cx.terms, &mut cx.monitor)?;
        let mut model = Model::from_values(&cx.terms, &values);
        preprocessor.extend_model(&cx.terms, &mut model);
        Ok(Some(model))
    }
}

#[cfg(test)]
mod tests {
    use fastrand::Rng;

    use crate::{Answer, Int, Solver};

    /// The search is cut short at some stage, and has to go on from there in the later checks.
    #[test]
    fn a_model_of_local_search_covers_what_was_eliminated_and_the_search_goes_on() {
        let mut wins = 0;
        for seed in 0..8 {
            let (mut rng, mut solver) = (Rng::with_seed(seed), Solver::new());
            let xs: Vec<_> =
                (0..25).map(|at| solver.declare(&format!("x{at}"), Int::SORT)).collect();
            let total = solver.declare("total", Int::SORT);
            solver.assert(total.equals(xs[0] + xs[1] + 100));
            solver.push();
            let planted: Vec<i64> = xs.iter().map(|_| rng.i64(0..3)).collect();
            for _ in 0..400 {
                let mut literal = || {
                    let [a, b, c] = [(); 3].map(|()| rng.usize(..xs.len()));
                    let (limit, value) = (rng.i64(-2..6), planted[a] + planted[b] - planted[c]);
                    let (sum, is_upper) = (xs[a] + xs[b] - xs[c], rng.bool());
                    let atom = if is_upper { sum.le(limit) } else { sum.gt(limit) };
                    (atom, is_upper == (value <= limit))
                };
                let [one, other] = [literal(), literal()];
                if one.1 || other.1 {
                    solver.assert(one.0 | other.0);
                }
            }
            assert_eq!(solver.check(), Answer::Sat, "{seed}");
            wins += solver.statistics().get("checks-won-by-local-search");
            solver.assert(total.lt(xs[0] + xs[1]));
            assert_eq!(solver.check(), Answer::Unsat, "{seed}");
            solver.pop_and_free();
            solver.assert(total.equals(0));
            assert_eq!(solver.check(), Answer::Sat, "{seed}");
        }
        assert!(wins > 0);
    }
}
