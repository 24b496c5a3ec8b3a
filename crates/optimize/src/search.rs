//! The oracle, with what every method does to it.

use quilt_term::{Model, Op, Term, TermStore};
use quilt_theory::{Monitor, Outcome, Reason};

use crate::Oracle;
use crate::event::Event;

pub(crate) struct Search<'a> {
    pub oracle: &'a mut dyn Oracle,
}

/// A model, or some assumptions that have none.
pub(crate) type Decision = Result<Model, Vec<Term>>;

impl Search<'_> {
    pub(crate) fn terms(&mut self) -> &mut TermStore {
        self.oracle.workspace().0
    }

    pub(crate) fn monitor(&mut self) -> &mut Monitor {
        self.oracle.workspace().1
    }

    pub(crate) fn steps(&mut self) -> u64 {
        self.monitor().budget.steps()
    }

    pub(crate) fn emit(&mut self, event: impl FnOnce(&TermStore) -> Event) {
        let (terms, monitor) = self.oracle.workspace();
        monitor.tracer.emit("optimize", || event(terms));
    }

    pub(crate) fn decide(&mut self, assumptions: &[Term]) -> Result<Decision, Reason> {
        self.monitor().budget.spend(1 + assumptions.len() as u64)?;
        self.oracle.count("optimization-checks");
        match self.oracle.check(assumptions) {
            Outcome::Sat(model) => Ok(Ok(model)),
            Outcome::Unsat(core) => Ok(Err(core)),
            Outcome::Unknown(reason) => Err(reason),
        }
    }

    /// A check that nothing depends on. It gives up after `steps`, or where the oracle does.
    pub(crate) fn attempt(
        &mut self,
        assumptions: &[Term],
        steps: u64,
    ) -> Result<Option<Decision>, Reason> {
        match Monitor::limit(self, |it| it.monitor(), steps, |it| it.decide(assumptions)) {
            Err(Reason::Steps | Reason::Incomplete(_)) => {
                self.monitor().budget.poll().and(Ok(None))
            }
            result => result.map(Some),
        }
    }

    /// A model that is known to exist.
    pub(crate) fn recover(&mut self, assumptions: &[Term]) -> Result<Model, Reason> {
        self.decide(assumptions)?
            .map_err(|_| Reason::Internal("the search denies a model that was found".into()))
    }

    /// Traces a check of `bound`.
    pub(crate) fn report(&mut self, bound: Term, decision: Option<&Decision>) {
        let answer = decision.map_or("too hard", |it| if it.is_ok() { "sat" } else { "unsat" });
        self.emit(|terms| Event::Probe { bound: terms.display(bound).to_string(), answer });
    }

    pub(crate) fn scoped<T>(&mut self, work: impl FnOnce(&mut Self) -> T) -> T {
        self.oracle.push();
        let result = work(self);
        self.oracle.pop();
        result
    }

    /// Whether the formulas or `others` have a quantifier.
    pub(crate) fn has_quantifiers(&mut self, others: impl IntoIterator<Item = Term>) -> bool {
        let (formulas, terms) = (self.oracle.formulas(), self.terms());
        formulas.into_iter().chain(others).any(|term| terms.is_quantified(term))
    }

    /// A term that equals `term` in the present scope, and that every model can evaluate. Among
    /// quantifiers that is only sure of a constant, since a model may define a function by a formula.
    pub(crate) fn name(&mut self, term: Term, has_quantifiers: bool) -> Term {
        let terms = self.terms();
        if !terms.may_be_irrational(term) && (!has_quantifiers || terms.args(term).is_empty()) {
            return term;
        }
        let name = terms.fresh_constant("value", terms.sort(term));
        let definition = terms.build(Op::Eq, &[name, term]);
        self.oracle.assert(definition);
        name
    }
}
