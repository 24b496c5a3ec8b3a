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
