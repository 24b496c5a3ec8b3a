//! The search without a theory, as a plain SAT solver.

use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Monitor, Outcome, Properties, Retention, Statistics, Theory,
    Unsupported, Var, Verdict,
};

use crate::{Search, Settings};

/// An incremental SAT solver.
#[derive(Debug)]
pub struct Solver {
    cx: Context,
    search: Search<NoTheory>,
}

/// A value for each variable of a [`Solver`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment(Vec<bool>);

impl Assignment {
    /// Whether `lit` is true.
    pub fn holds(&self, lit: Lit) -> bool {
        self.0[lit.var().index()] == lit.is_positive()
    }
}

impl Default for Solver {
    fn default() -> Self {
        Solver::new()
    }
}

impl Solver {
    /// A solver with no variables.
    pub fn new() -> Solver {
        Solver { cx: Context::default(), search: Search::new(NoTheory, Settings::default()) }
    }

    /// The positive literal of a new variable. The name is only for traces.
    pub fn variable(&mut self, name: &str) -> Lit {
        let constant = self.cx.terms.declare_constant(name, Sort::BOOL);
        self.cx.literal(constant)
    }

    /// Requires one of the literals to hold.
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.cx.add_clause(clause, Retention::Permanent);
        self.search.absorb(&mut self.cx);
    }

    /// Finds a model in which `assumptions` hold, or some of them that cannot hold together.
    pub fn solve(&mut self, assumptions: &[Lit]) -> Outcome<Assignment, Vec<Lit>> {
        self.cx.monitor.budget.restart();
        let outcome = self.search.solve(&mut self.cx, assumptions);
        let literals = (0..self.cx.var_count()).map(|index| Var::from_index(index).literal(true));
        outcome
            .map(|()| Assignment(literals.map(|lit| self.search.holds(lit)).collect()), |core| core)
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.cx.monitor
    }

    /// The counters of the search.
    pub fn statistics(&self) -> Statistics {
        let mut statistics = Statistics::default();
        self.search.statistics(&mut statistics);
        statistics
    }
}

/// The theory's model, and the values of the Boolean constants.
pub(crate) fn model(
    theory: &mut impl Theory,
    cx: &mut Context,
    is_true: impl Fn(Var) -> bool,
) -> TermMap<Value> {
    let mut values = TermMap::default();
    theory.model(cx, &mut values);
    for var in (0..cx.var_count()).map(Var::from_index) {
        if let Some(constant) = cx.formula(var).filter(|&term| cx.terms.is_constant(term)) {
            values.insert(constant, Value::Bool(is_true(var)));
        }
    }
    values
}

/// The theory that refuses every atom, for a [`Search`] over a propositional formula.
#[derive(Clone, Copy, Debug, Default)]
pub struct NoTheory;

impl Theory for NoTheory {
    fn name(&self) -> &'static str {
        "propositional logic"
    }

    fn properties(&self) -> Properties {
        Properties::default().convex().polite()
    }

    fn claims(&self, _: &TermStore, _: Term) -> bool {
        false
    }

    fn claims_sort(&self, _: &TermStore, _: Sort) -> bool {
        false
    }

    fn register(&mut self, cx: &mut Context, atom: Term, _: Lit) -> Result<(), Unsupported> {
        self.share(cx, atom)
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        Err(Unsupported::new(self.name(), &cx.terms, term, "it needs a theory"))
    }

    fn assert(&mut self, _: &mut Context, _: Lit) {}

    fn check(&mut self, _: &mut Context, _: Effort) -> Verdict {
        Verdict::Consistent
    }

    fn explain(&mut self, _: &mut Context, _: Lit, _: u32, _: &mut Explanation) {}

    fn push(&mut self) {}

    fn pop(&mut self, _: usize) {}

    fn open_scope(&mut self) {}

    fn close_scope(&mut self) {}

    fn model(&mut self, _: &mut Context, _: &mut TermMap<Value>) {}
}
