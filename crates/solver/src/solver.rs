//! The assertion stack, and the answers about it.

use std::fmt;

use quilt_term::{Evaluator, Mark, Model, Sort, Term, TermStore};
use quilt_theory::{Context, Monitor, Outcome, Reason, Statistics, Theory};

use crate::pipeline::{Pipeline, Problem};
use crate::plugin::Plugins;
use crate::{Bool, Expr, Options, Procedure};

/// The answer to a check.
#[derive(Clone, Debug, PartialEq, Eq)]
#[must_use]
pub enum Answer {
    /// There is a [model](Solver::model), and it has been checked against the assertions.
    Sat,
    /// There is none. See the [core](Solver::core).
    Unsat,
    /// Undecided.
    Unknown(Reason),
}

/// `sat`, `unsat` or `unknown`.
impl fmt::Display for Answer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Answer::Sat => "sat",
            Answer::Unsat => "unsat",
            Answer::Unknown(_) => "unknown",
        })
    }
}

/// Formulas that cannot hold together with the untracked assertions. It need not be minimal.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Core {
    /// Some of the tracked assertions, in order.
    pub assertions: Vec<Term>,
    /// Some of the assumptions, in order.
    pub assumptions: Vec<Term>,
}

pub(crate) type Decision = Result<Outcome<Model, Core>, Reason>;

#[derive(Clone, Copy, Debug)]
pub(crate) struct Assertion {
    pub formula: Term,
    pub is_tracked: bool,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Scope {
    /// How many assertions are outside it.
    pub assertions: usize,
    /// Nothing outside the scope uses a term from here on.
    pub terms: Mark,
}

/// An incremental SMT solver. It chooses its procedures from the terms that it is given.
#[derive(Debug, Default)]
pub struct Solver {
    pub(crate) cx: Context,
    options: Options,
    pub(crate) plugins: Plugins,
    pub(crate) assertions: Vec<Assertion>,
    pub(crate) scopes: Vec<Scope>,
    pub(crate) objectives: crate::optimization::Objectives,
    /// What the last check built. Assertions and scopes reach it only at the next.
    pub(crate) pipeline: Option<Pipeline>,
    pub(crate) outcome: Option<Outcome<Model, Core>>,
    /// Whether there was a check since the assertions were last reset.
    pub(crate) has_checked: bool,
    /// The counters of the checks, and of the pipelines that are gone.
    pub(crate) statistics: Statistics,
}

impl Solver {
    /// A solver with no assertions and the default options.
    pub fn new() -> Solver {
        Solver::default()
    }

    /// A solver with no assertions.
    pub fn with_options(options: Options) -> Solver {
        Solver { options, ..Solver::default() }
    }

    /// The options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Changes the options. What earlier checks learned is lost.
    pub fn set_options(&mut self, options: Options) {
        if options != self.options {
            self.options = options;
            self.discard_pipeline();
        }
    }

    /// Adds a theory of your own, which comes before the built-in ones for the symbols that it claims.
    /// `make` gives it with no atoms, and is called whenever the solver starts afresh. From now on the
    /// formulas are not simplified, since that would rely on those symbols being uninterpreted.
    pub fn add_theory<T: Theory + Send + 'static>(
        &mut self,
        make: impl Fn() -> T + Send + 'static,
    ) {
        self.plugins.add(make);
        self.discard_pipeline();
        self.outcome = None;
    }

    /// The terms.
    pub fn terms(&self) -> &TermStore {
        &self.cx.terms
    }

    /// The terms, to make more. The store must not be truncated past a term that the solver has seen.
    pub fn terms_mut(&mut self) -> &mut TermStore {
        &mut self.cx.terms
    }

    /// The limits on each check, and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.cx.monitor
    }

    /// Asserts a formula.
    ///
    /// # Panics
    /// If it is not of sort `Bool`.
    #[track_caller]
    pub fn assert(&mut self, formula: impl Into<Expr<Bool>>) {
        self.add(formula.into(), false);
    }

    /// Asserts a formula that can appear in a [`Core`]. It is simplified less than an untracked one.
    ///
    /// # Panics
    /// If it is not of sort `Bool`.
    #[track_caller]
    pub fn assert_tracked(&mut self, formula: impl Into<Expr<Bool>>) {
        self.add(formula.into(), true);
    }

    #[track_caller]
    fn add(&mut self, formula: Expr<Bool>, is_tracked: bool) {
        let formula = self.define::<Bool>(formula).into();
        self.assertions.push(Assertion { formula, is_tracked });
        self.outcome = None;
    }

    /// The assertions in force, oldest first.
    pub fn assertions(&self) -> impl Iterator<Item = Term> {
        self.assertions.iter().map(|each| each.formula)
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.scopes.push(Scope { assertions: self.assertions.len(), terms: self.cx.terms.mark() });
        self.outcome = None;
    }

    /// Takes back the assertions since the matching [`push`](Self::push). All terms stay valid.
    ///
    /// # Panics
    /// If there is no open scope.
    #[track_caller]
    pub fn pop(&mut self) {
        self.close_scope();
    }

    /// Like [`pop`](Self::pop), and frees the sorts, functions and terms made within the scope,
    /// which must not be used again.
    #[track_caller]
    pub fn pop_and_free(&mut self) {
        let scope = self.close_scope();
        self.cx.terms.truncate(scope.terms);
    }

    #[track_caller]
    fn close_scope(&mut self) -> Scope {
        let scope = self.scopes.pop().expect("pop without push");
        self.assertions.truncate(scope.assertions);
        self.objectives.leave_scopes(self.scopes.len());
        self.outcome = None;
        match &mut self.pipeline {
            Some(pipeline) if pipeline.is_spent() => self.discard_pipeline(),
            Some(pipeline) => pipeline.leave_scopes(&mut self.cx, self.scopes.len()),
            None => {}
        }
        scope
    }

    /// Takes back all assertions and scopes. The terms, options, limits and counters stay.
    pub fn reset_assertions(&mut self) {
        self.discard_pipeline();
        self.assertions.clear();
        self.scopes.clear();
        self.objectives = Default::default();
        self.has_checked = false;
        self.outcome = None;
    }

    /// Decides the assertions.
    pub fn check(&mut self) -> Answer {
        self.check_assuming(&[])
    }

    /// Decides the assertions together with `assumptions`, which last for this check only.
    ///
    /// # Panics
    /// If an assumption is not of sort `Bool`.
    #[track_caller]
    pub fn check_assuming(&mut self, assumptions: &[Term]) -> Answer {
        self.start_check(assumptions);
        let outcome = self.decide(assumptions).unwrap_or_else(Outcome::Unknown);
        self.end_check(outcome)
    }

    #[track_caller]
    pub(crate) fn start_check(&mut self, assumptions: &[Term]) {
        let is_formula = |&term: &Term| self.cx.terms.sort(term) == Sort::BOOL;
        assert!(assumptions.iter().all(is_formula), "an assumption must be a formula");
        self.cx.monitor.budget.restart();
        self.statistics.add("checks", 1);
        self.outcome = None;
    }

    pub(crate) fn end_check(&mut self, outcome: Outcome<Model, Core>) -> Answer {
        match self.outcome.insert(outcome) {
            Outcome::Sat(_) => Answer::Sat,
            Outcome::Unsat(_) => Answer::Unsat,
            Outcome::Unknown(reason) => Answer::Unknown(reason.clone()),
        }
    }

    pub(crate) fn decide(&mut self, assumptions: &[Term]) -> Decision {
        // A theory of the user's own need not be fit to make on another thread.
        match self.options.threads > 1 && self.plugins.is_empty() {
            true => self.decide_on_threads(assumptions),
            false => self.decide_alone(assumptions),
        }
    }

    pub(crate) fn decide_alone(&mut self, assumptions: &[Term]) -> Decision {
        let is_transcendental = |formula| self.cx.terms.is_transcendental(formula);
        if self.options.procedures.contains(&Procedure::Intervals)
            || self.assertions().chain(assumptions.iter().copied()).any(is_transcendental)
        {
            #[cfg(feature = "intervals")]
            return Ok(self.decide_by_intervals(assumptions));
            #[cfg(not(feature = "intervals"))]
            return Err(Reason::Incomplete("this build has no transcendental functions".into()));
        }
        let is_quantified = |formula| self.cx.terms.is_quantified(formula);
        if self.assertions().chain(assumptions.iter().copied()).any(is_quantified) {
            #[cfg(feature = "quantifiers")]
            return Ok(self.decide_quantified(assumptions));
            #[cfg(not(feature = "quantifiers"))]
            return Err(Reason::Incomplete("this build has no quantifiers".into()));
        }
        let outcome = match self.decide_by_chosen_finder(assumptions) {
            Some(decision) => decision?,
            None => self.search(assumptions)?,
        };
        if let Outcome::Sat(model) = &outcome {
            let formulas = self.assertions().chain(assumptions.iter().copied());
            if let Err(fault) = verify(&self.cx.terms, model, formulas) {
                let excuse = self.pipeline.as_ref().and_then(Pipeline::excuse);
                return Err(excuse.unwrap_or(Reason::Internal(fault)));
            }
        }
        Ok(outcome)
    }

    /// Brings the pipeline up to date and runs it. A model has yet to be checked.
    fn search(&mut self, assumptions: &[Term]) -> Decision {
        let is_first_check = !std::mem::replace(&mut self.has_checked, true);
        let mut pipeline = self.pipeline.take().unwrap_or_default();
        loop {
            let Solver { cx, options, plugins, assertions, scopes, .. } = self;
            let problem = Problem { assertions, scopes, assumptions, plugins, is_first_check };
            let loaded = pipeline.load(cx, options, problem);
            if loaded == Ok(true) {
                break;
            }
            self.pipeline = Some(std::mem::take(&mut pipeline));
            self.discard_pipeline();
            loaded?;
        }
        let outcome = match is_first_check {
            true => self.solve_beside_finders(&mut pipeline, assumptions),
            false => pipeline.solve(&mut self.cx),
        };
        self.pipeline = Some(pipeline);
        Ok(outcome)
    }

    pub(crate) fn discard_pipeline(&mut self) {
        if let Some(pipeline) = self.pipeline.take() {
            pipeline.statistics(&mut self.statistics);
            let old = std::mem::take(&mut self.cx);
            self.cx = Context::new(old.terms);
            (self.cx.monitor, self.cx.exchange) = (old.monitor, old.exchange);
        }
    }

    /// The model, if the last check said `sat` and the assertions have not changed since.
    pub fn model(&self) -> Option<&Model> {
        if let Some(Outcome::Sat(model)) = &self.outcome { Some(model) } else { None }
    }

    /// The model, with the store that printing it may add terms to.
    pub(crate) fn terms_and_model(&mut self) -> Option<(&mut TermStore, &Model)> {
        let Some(Outcome::Sat(model)) = &self.outcome else { return None };
        Some((&mut self.cx.terms, model))
    }

    #[cfg(not(feature = "quantifiers"))]
    pub(crate) fn evaluate_by_solving(
        &mut self,
        _: &Model,
        _: Term,
    ) -> Result<quilt_term::Value, Reason> {
        Err(Reason::Incomplete("this build has no quantifiers".into()))
    }

    /// The core, if the last check said `unsat` and the assertions have not changed since.
    pub fn core(&self) -> Option<&Core> {
        if let Some(Outcome::Unsat(core)) = &self.outcome { Some(core) } else { None }
    }

    /// The counters of all checks so far.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = self.statistics.clone();
        self.pipeline.iter().for_each(|pipeline| pipeline.statistics(&mut statistics));
        statistics
    }
}

/// Evaluates the formulas as the user wrote them.
pub(crate) fn verify(
    terms: &TermStore,
    model: &Model,
    formulas: impl Iterator<Item = Term>,
) -> Result<(), String> {
    let mut evaluator = Evaluator::default();
    for (index, formula) in formulas.enumerate() {
        if !evaluator.holds(terms, model, formula) {
            return Err(format!("the model falsifies assertion {}", index + 1));
        }
    }
    if let Some(term) = evaluator.stray_element(terms, model) {
        return Err(format!("the model puts {} outside its sort", terms.display(term)));
    } else if !model.obeys_lisp_axioms() {
        return Err("the model breaks the axioms of lists".into());
    }
    match evaluator.fractional_integer(terms) {
        Some(term) => Err(format!("the model makes {} fractional", terms.display(term))),
        None => Ok(()),
    }
}
