//! Congruence closure behind the theory trait.

use quilt_term::{Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Reason, Statistics, Theory, Unsupported, Verdict,
};

use super::event::Event;
use super::{Assertion, AtomId, Extension, Graph, NAME, Node};
use crate::fragment;

#[derive(Clone, Copy, Debug)]
pub(super) enum Meaning {
    Atom(AtomId),
    Distinct(u32),
    /// Clauses say all there is to say of it.
    Defined,
}

/// The theory of equality with uninterpreted functions, by incremental congruence closure.
pub type Euf = Extended<()>;

/// Congruence closure with the axioms of an [`Extension`].
///
/// Its atoms are binary equalities, `distinct` and applications of predicates. Arguments may be
/// formulas, literals and constants of any sort. A term of another theory must be shared first.
#[derive(Debug)]
pub struct Extended<X> {
    pub(super) graph: Graph,
    pub(super) extension: X,
    /// By variable.
    meanings: Vec<Meaning>,
    /// The false distincts that have their clause.
    pub(super) split_distincts: TermMap<()>,
    /// The terms of the extension's sorts that other theories know.
    pub(super) shared: TermMap<()>,
    /// How many of the graph's terms the extension has seen.
    introduced: usize,
    /// Whether any term was ever shared.
    pub(super) is_combined: bool,
    scopes: Vec<[usize; 3]>,
}

impl<X: Extension + Default> Default for Extended<X> {
    fn default() -> Self {
        Extended::new(X::default())
    }
}

impl<X: Extension> Extended<X> {
    /// The theory with no atoms.
    pub fn new(extension: X) -> Extended<X> {
        let (graph, (meanings, split_distincts, shared, scopes)) =
            (Graph::new(), Default::default());
        let introduced = graph.terms().len();
        Extended {
            graph,
            extension,
            meanings,
            split_distincts,
            shared,
            introduced,
            is_combined: false,
            scopes,
        }
    }

    /// Whether another theory chooses the values of `sort`.
    pub(super) fn is_foreign(&self, terms: &TermStore, sort: Sort) -> bool {
        sort != Sort::BOOL && !self.claims_sort(terms, sort)
    }

    pub(super) fn node(&mut self, cx: &mut Context, term: Term) -> Result<Node, Unsupported> {
        let mut formulas = Vec::new();
        let node = self.graph.node_of(&cx.terms, term, &self.extension, &mut formulas);
        formulas.into_iter().for_each(|formula| cx.watch(formula));
        node.map_err(|alien| self.refusal(cx, alien, "it belongs to another theory"))
    }

    fn refusal(&self, cx: &Context, term: Term, why: &str) -> Unsupported {
        Unsupported::new(self.name(), &cx.terms, term, why)
    }

    /// Shows the extension the new terms, and gives nodes to its new axioms.
    fn introduce(&mut self, cx: &mut Context) {
        loop {
            if let Some(&term) = self.graph.terms().get(self.introduced) {
                self.introduced += 1;
                let node = self.graph.nodes[term];
                self.graph.is_exported[node.index()] =
                    self.is_foreign(&cx.terms, cx.terms.sort(term));
                self.extension.add_term(cx, &mut self.graph, term);
            } else if let Some(sides) = self.graph.new_axioms.pop() {
                let [left, right] = <[Term; 2]>::from(sides)
                    .map(|side| self.node(cx, side).expect("an axiom is over the graph's terms"));
                self.graph.axioms.push((left, right));
            } else {
                return;
            }
        }
    }

    fn meaning(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<Meaning, Unsupported> {
        let terms = &cx.terms;
        let is_uniform = |args: &[Term]| {
            args.iter()
                .all(|&arg| terms.sort(arg) == terms.sort(args[0]) && terms.sort(arg) != Sort::BOOL)
        };
        let (left, right) = match (terms.op(atom), terms.args(atom)) {
            (Op::Eq, &[left, right]) if right == Term::TRUE || is_uniform(&[left, right]) => {
                (left, right)
            }
            (Op::Distinct, args) if is_uniform(args) => return self.distinct(cx, atom, lit),
            (Op::Apply(_), _) => (atom, Term::TRUE),
            _ if self.extension.claims(terms, atom) => (atom, Term::TRUE),
            _ => return Err(self.refusal(cx, atom, "it is not an equality within one sort")),
        };
        let (left, right) = (self.node(cx, left)?, self.node(cx, right)?);
        Ok(Meaning::Atom(self.graph.atoms.add(left, right, lit)))
    }

    /// Closes the graph and lets the extension look at it, until neither has more to add. In a final
    /// check, `values` are those of other theories.
    fn saturate(
        &mut self,
        cx: &mut Context,
        values: Option<&TermMap<Value>>,
    ) -> Result<(), Reason> {
        let effort = if values.is_some() { Effort::Final } else { Effort::Cheap };
        while self.graph.close(&cx.terms, &mut cx.monitor)?.is_none() {
            self.graph.atoms.implied.drain(..).for_each(|(lit, atom)| cx.propagate(lit, atom));
            self.graph.recurring.add_lemmas(cx, &self.graph.terms);
            // The new atom is implied at once, and so reaches the theory of its sort.
            while let Some((a, b)) = self.graph.exports.pop() {
                if self.is_combined {
                    fragment::equal(cx, self.graph.term(a), self.graph.term(b));
                }
            }
            if values.is_some_and(|values| cx.has_additions() || !self.graph.adopt(cx, values)) {
                break;
            }
            self.extension.check(cx, &mut self.graph, effort)?;
            self.introduce(cx);
            if self.graph.is_closed() {
                return values.map_or(Ok(()), |values| self.split_coincidences(cx, values));
            }
        }
        Ok(())
    }

    fn verdict(&mut self, cx: &mut Context, values: Option<&TermMap<Value>>) -> Verdict {
        let result = self.saturate(cx, values);
        self.graph.keys.clear();
        if let Some(conflict) = &self.graph.conflict {
            if cx.monitor.tracer.is_on() {
                let literals = conflict.iter().map(|&lit| cx.display(lit).to_string()).collect();
                cx.monitor.tracer.emit(NAME, || Event::Conflict { literals });
            }
            return Verdict::Conflict(conflict.clone().into());
        } else if values.is_some() && result.is_ok() && !cx.has_additions() {
            self.graph.trace_partition(&cx.terms, &mut cx.monitor.tracer);
        }
        result.map_or_else(Verdict::Unknown, |()| Verdict::Consistent)
    }
}

impl<X: Extension> Theory for Extended<X> {
    fn name(&self) -> &'static str {
        self.extension.name()
    }

    fn properties(&self) -> Properties {
        self.extension.properties().parametric()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        fragment::claims(terms, term) || self.extension.claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        terms.is_uninterpreted(sort) || self.extension.claims_sort(terms, sort)
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        let meaning = self.meaning(cx, atom, lit);
        self.introduce(cx);
        self.meanings.resize(self.meanings.len().max(cx.var_count()), Meaning::Defined);
        self.meanings[lit.var().index()] = meaning?;
        Ok(())
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.is_combined = true;
        let sort = cx.terms.sort(term);
        if !self.graph.is_shared(sort) {
            self.graph.shared_sorts.push(sort);
        }
        if sort == Sort::BOOL {
            cx.watch(term);
        } else if self.extension.claims_sort(&cx.terms, sort) {
            self.shared.insert(term, ());
        }
        if !self.claims(&cx.terms, term) {
            self.graph.leaf(&cx.terms, term);
        }
        let node = self.node(cx, term);
        self.introduce(cx);
        node.map(drop)
    }

    #[inline]
    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        match (self.meanings[lit.var().index()], lit.is_positive()) {
            (Meaning::Atom(atom), false) if self.graph.atoms[atom].refutation.is_some() => {}
            (Meaning::Atom(atom), value) => {
                self.graph.assertions.push(Assertion::Atom(atom, value));
            }
            (Meaning::Distinct(id), true) => self.graph.assertions.push(Assertion::Distinct(id)),
            (Meaning::Distinct(_), false) => self.split_distinct(cx, !lit),
            (Meaning::Defined, _) => {}
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        self.verdict(cx, (effort == Effort::Final).then(TermMap::default).as_ref())
    }

    fn check_against(&mut self, cx: &mut Context, values: &TermMap<Value>) -> Option<Verdict> {
        Some(self.verdict(cx, Some(values)))
    }

    fn explain(&mut self, _: &mut Context, lit: Lit, atom: u32, explanation: &mut Explanation) {
        self.graph.explain_atom(atom, lit.is_positive(), &mut explanation.literals);
    }

    fn push(&mut self) {
        self.graph.push();
    }

    fn pop(&mut self, levels: usize) {
        self.graph.pop(levels);
    }

    fn open_scope(&mut self) {
        self.graph.open_scope();
        self.extension.open_scope();
        let sorts = self.graph.shared_sorts.len();
        self.scopes.push([self.split_distincts.keys().len(), self.shared.keys().len(), sorts]);
    }

    fn close_scope(&mut self) {
        let [split_distincts, shared, sorts] = self.scopes.pop().expect("a scope is open");
        self.graph.shared_sorts.truncate(sorts);
        self.graph.close_scope();
        self.extension.close_scope();
        self.split_distincts.truncate(split_distincts);
        self.shared.truncate(shared);
        self.introduced = self.graph.terms().len();
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        let classes = self.evaluate_classes(&cx.terms, values);
        for &term in self.graph.terms() {
            values.insert(term, classes[self.graph.root(term)].clone());
        }
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("euf-nodes", self.graph.terms.len() as u64);
        statistics.add("euf-merges", self.graph.merges);
        statistics.add("euf-ackermann-lemmas", self.graph.recurring.lemmas);
        self.extension.statistics(statistics);
    }
}
