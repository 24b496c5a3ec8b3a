//! The axioms of arrays as an extension of congruence closure: each is instantiated only when the
//! candidate model breaks it.

use quilt_euf::{Extension, Graph};
use quilt_term::{Model, Op, Sort, SortKind, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Effort, Lit, Properties, Reason, Statistics};

use crate::NAME;
use crate::cells::{Cell, Cells};
use crate::forest::Forest;
use crate::lemmas::Lemmas;
use crate::universe::Universes;

/// The theory of extensional arrays, without the congruence closure that it extends.
#[derive(Debug, Default)]
pub struct ArrayAxioms {
    /// The terms of array sorts.
    pub(crate) arrays: Vec<Term>,
    /// The stores and the constant arrays.
    pub(crate) writes: Vec<Term>,
    pub(crate) reads: Vec<Term>,
    lemmas: Lemmas,
    pub(crate) universes: Universes,
    scopes: Vec<[usize; 3]>,
}

pub(crate) fn parts(terms: &TermStore, array: Term) -> Option<(Sort, Sort)> {
    match terms.kind(terms.sort(array)) {
        SortKind::Array { index, element } => Some((index, element)),
        _ => None,
    }
}

/// Whether each component of this array's sort can have a default of its own, which then shows.
pub(crate) fn has_room_for_defaults(terms: &TermStore, graph: &Graph, array: Term) -> bool {
    let is_roomy =
        |sort| terms.cardinality(sort).is_none_or(|size| size > graph.terms().len() as u64);
    parts(terms, array).is_some_and(|(index, element)| is_roomy(index) && is_roomy(element))
}

impl ArrayAxioms {
    /// The graph and the cells of the arrays that `is_wanted`, with indices told apart by `key`.
    pub(crate) fn survey(
        &self,
        (terms, graph): (&TermStore, &Graph),
        is_wanted: impl Fn(Term) -> bool,
        mut key: impl FnMut(Term) -> u32,
    ) -> (Forest, Cells) {
        let arrays = self.arrays.iter().copied().filter(|&array| is_wanted(array));
        let writes = self.writes.iter().copied().filter(|&write| is_wanted(write));
        let reads = self.reads.iter().copied().filter(|&read| is_wanted(terms.args(read)[0]));
        let stores = writes.clone().filter(|&write| terms.op(write) == Op::Store);
        let forest = Forest::new(terms, graph, arrays, stores, &mut key);
        let cells = Cells::new(terms, (graph, &forest), writes.chain(reads), key);
        (forest, cells)
    }

    /// Adds lemmas for the cells that agree at an index by weak equivalence, but not in value.
    fn check_reads(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        (forest, cells): &(Forest, Cells),
    ) -> Result<(), Reason> {
        for row in cells.rows() {
            let Cell { component, label: Some(label), value, .. } = row[0] else { continue };
            let row = cells.constants(component).iter().chain(row);
            if row.clone().all(|cell| graph.key(cell.value) == graph.key(value)) {
                continue;
            }
            let mut agreement = forest.agreement(component, label);
            let mut sources: Vec<Option<&Cell>> = vec![None; agreement.size()];
            for cell in row {
                cx.monitor.budget.poll()?;
                let source = *sources[agreement.group(forest, cell.vertex)].get_or_insert(cell);
                if graph.key(source.value) != graph.key(cell.value) {
                    let index = cell.index.or(cells.at(component, Some(label))[0].index);
                    let index = index.expect("a row with a label has indices");
                    self.lemmas.read_over_write(cx, graph, forest, [cell, source], index);
                }
            }
        }
        Ok(())
    }

    fn check_defaults(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        (forest, cells): &(Forest, Cells),
    ) -> Result<(), Reason> {
        for constants in cells.rows().filter(|row| row[0].label.is_none()) {
            for other in &constants[1..] {
                if graph.key(other.value) != graph.key(constants[0].value) {
                    let place = (forest, &mut self.universes);
                    self.lemmas.same_default(cx, graph, place, [&constants[0], other])?;
                }
            }
        }
        Ok(())
    }
}

impl Extension for ArrayAxioms {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        Properties::default().polite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        matches!(terms.op(term), Op::Select | Op::Store | Op::ConstArray(_))
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        matches!(terms.kind(sort), SortKind::Array { .. })
    }

    fn add_term(&mut self, cx: &mut Context, _: &mut Graph, term: Term) {
        self.arrays.extend(parts(&cx.terms, term).and(Some(term)));
        match cx.terms.op(term) {
            Op::Select => self.reads.push(term),
            Op::Store | Op::ConstArray(_) => self.writes.push(term),
            _ => {}
        }
    }

    fn check(&mut self, cx: &mut Context, graph: &mut Graph, effort: Effort) -> Result<(), Reason> {
        if effort != Effort::Final || self.arrays.is_empty() {
            return Ok(());
        }
        self.universes.closed = Model::new();
        cx.monitor.budget.spend((self.arrays.len() + self.reads.len()) as u64)?;
        let survey = self.survey((&cx.terms, graph), |_| true, |index| graph.key(index));
        self.check_reads(cx, graph, &survey)?;
        if cx.has_requests() { Ok(()) } else { self.check_defaults(cx, graph, &survey) }
    }

    fn separate(&mut self, cx: &mut Context, arrays: [Term; 2], are_equal: Lit) {
        if parts(&cx.terms, arrays[0]).is_some() {
            self.lemmas.extensionality(cx, arrays, are_equal);
        }
    }

    fn evaluate(
        &mut self,
        terms: &TermStore,
        graph: &Graph,
        classes: &[Term],
        values: &mut TermMap<Value>,
    ) {
        let mut sorts: Vec<Sort> = classes.iter().map(|&class| terms.sort(class)).collect();
        sorts.sort_unstable();
        sorts.dedup();
        for sort in sorts
            .into_iter()
            .filter(|&sort| Extension::claims_sort(self, terms, sort))
            .collect::<Vec<_>>()
        {
            self.evaluate_sort(terms, graph, sort, values);
        }
    }

    fn open_scope(&mut self) {
        self.scopes.push([self.arrays.len(), self.writes.len(), self.reads.len()]);
        self.lemmas.open_scope();
        self.universes.open_scope();
    }

    fn close_scope(&mut self) {
        let [arrays, writes, reads] = self.scopes.pop().expect("a scope is open");
        self.arrays.truncate(arrays);
        self.writes.truncate(writes);
        self.reads.truncate(reads);
        self.lemmas.close_scope();
        self.universes.close_scope();
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("array-reads", self.reads.len() as u64);
        statistics.add("array-lemmas", self.lemmas.count);
    }
}
