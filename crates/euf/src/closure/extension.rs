//! Theories that are congruence closure plus axioms.

use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Effort, Lit, Properties, Reason, Statistics};

use super::{Graph, NAME};
use crate::fragment;

/// Axioms that [`Extended`](crate::Extended) adds to congruence closure.
///
/// An extension keeps nothing that depends on the assertions, so it has no levels: it reads the
/// classes when it is checked, and answers with lemmas. It brings a new term in only within an atom
/// of a clause, or through [`Graph::add_axiom`]. A pair of extensions is an extension.
pub trait Extension {
    /// The procedure's name in traces and messages.
    fn name(&self) -> &'static str;

    /// What a combiner may assume.
    fn properties(&self) -> Properties;

    /// Whether the symbol at the root of `term` is the extension's. Congruence holds for it.
    fn claims(&self, terms: &TermStore, term: Term) -> bool;

    /// Whether the extension chooses the values of `sort`.
    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool;

    /// `term`, which may be of any theory, has entered the graph, after its arguments. It stays
    /// until its scope closes.
    fn add_term(&mut self, cx: &mut Context, graph: &mut Graph, term: Term);

    /// Looks at the classes, which are closed and free of conflict. If a final check adds no clause,
    /// axiom, split or conflict, the axioms have a model in which two terms of a sort that no
    /// extension claims are equal exactly if they have the same [key](Graph::key).
    fn check(&mut self, cx: &mut Context, graph: &mut Graph, effort: Effort) -> Result<(), Reason>;

    /// Goes on with a final check that has asked for nothing so far, and in which applications to
    /// arguments with the same keys have the same key. `values` are those of the other theories. It
    /// may add clauses and splits, but no axiom.
    fn fit(
        &mut self,
        _cx: &mut Context,
        _graph: &mut Graph,
        _values: &TermMap<Value>,
    ) -> Result<(), Reason> {
        Ok(())
    }

    /// After such a final check, gives a value to each of `classes` that is of its sorts. They are
    /// [roots](Graph::root), as are the keys of `values`, which has the classes of all the sorts that
    /// these are made of, but for datatypes made of datatypes.
    ///
    /// Classes that are asserted to differ, other than arrays, sets and bags, must get different values
    /// if different classes among their parts have them. Any other coincidence may cost a split.
    fn evaluate(
        &mut self,
        terms: &TermStore,
        graph: &Graph,
        classes: &[Term],
        values: &mut TermMap<Value>,
    );

    /// Two arrays, sets or bags may get one value although `are_equal` is false, so a lemma must tell
    /// them apart. They may be of another extension's sort.
    fn separate(&mut self, _cx: &mut Context, _arrays: [Term; 2], _are_equal: Lit) {}

    /// Opens a scope.
    fn open_scope(&mut self);

    /// Forgets the terms that were added since the scope opened, and the lemmas.
    fn close_scope(&mut self);

    /// Adds the extension's counters.
    fn statistics(&self, _statistics: &mut Statistics) {}
}

/// No axioms.
impl Extension for () {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        fragment::properties()
    }

    fn claims(&self, _: &TermStore, _: Term) -> bool {
        false
    }

    fn claims_sort(&self, _: &TermStore, _: Sort) -> bool {
        false
    }

    fn add_term(&mut self, _: &mut Context, _: &mut Graph, _: Term) {}

    fn check(&mut self, _: &mut Context, _: &mut Graph, _: Effort) -> Result<(), Reason> {
        Ok(())
    }

    fn evaluate(&mut self, _: &TermStore, _: &Graph, _: &[Term], _: &mut TermMap<Value>) {}

    fn open_scope(&mut self) {}

    fn close_scope(&mut self) {}
}

impl<A: Extension, B: Extension> Extension for (A, B) {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        let (mut both, second) = (self.0.properties(), self.1.properties());
        both.convex &= second.convex;
        both.stably_infinite &= second.stably_infinite;
        both.polite &= second.polite;
        both
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.0.claims(terms, term) || self.1.claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        self.0.claims_sort(terms, sort) || self.1.claims_sort(terms, sort)
    }

    fn add_term(&mut self, cx: &mut Context, graph: &mut Graph, term: Term) {
        self.0.add_term(cx, graph, term);
        self.1.add_term(cx, graph, term);
    }

    fn check(&mut self, cx: &mut Context, graph: &mut Graph, effort: Effort) -> Result<(), Reason> {
        self.0.check(cx, graph, effort)?;
        if graph.is_closed() { self.1.check(cx, graph, effort) } else { Ok(()) }
    }

    fn fit(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        values: &TermMap<Value>,
    ) -> Result<(), Reason> {
        self.0.fit(cx, graph, values)?;
        if cx.has_requests() { Ok(()) } else { self.1.fit(cx, graph, values) }
    }

    fn evaluate(
        &mut self,
        terms: &TermStore,
        graph: &Graph,
        classes: &[Term],
        values: &mut TermMap<Value>,
    ) {
        self.0.evaluate(terms, graph, classes, values);
        self.1.evaluate(terms, graph, classes, values);
    }

    fn separate(&mut self, cx: &mut Context, arrays: [Term; 2], are_equal: Lit) {
        self.0.separate(cx, arrays, are_equal);
        self.1.separate(cx, arrays, are_equal);
    }

    fn open_scope(&mut self) {
        self.0.open_scope();
        self.1.open_scope();
    }

    fn close_scope(&mut self) {
        self.0.close_scope();
        self.1.close_scope();
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.0.statistics(statistics);
        self.1.statistics(statistics);
    }
}
