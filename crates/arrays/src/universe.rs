//! Constant arrays that bound an uninterpreted sort: if stores turn one into another with a different
//! value, their indices are all the indices there are.

use quilt_euf::Graph;
use quilt_term::{Model, Op, Sort, SortKind, Term, TermStore};
use quilt_theory::{Context, Lit, Reason, Retention};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::lemmas::equal;

#[derive(Debug, Default)]
pub(crate) struct Universes {
    /// For a set of indices, a constant that is none of them unless they are all there is.
    outsiders: Vec<(Vec<Term>, Term)>,
    scopes: Vec<usize>,
    /// Its universes are the sorts that the last final check found to have only their classes.
    pub closed: Model,
}

pub(crate) fn uninterpreted_parts(terms: &TermStore, sort: Sort) -> Vec<Sort> {
    terms.component_sorts(sort).into_iter().filter(|&part| terms.is_uninterpreted(part)).collect()
}

/// The oldest term of each class of `sort`.
fn classes(terms: &TermStore, graph: &Graph, sort: Sort) -> Vec<Term> {
    let mut roots = FxHashSet::default();
    let all = graph.terms().iter().copied();
    all.filter(|&term| terms.sort(term) == sort && roots.insert(graph.root(term))).collect()
}

impl Universes {
    /// Whether a closed sort may make `sort` finite.
    pub(crate) fn limit(&self, terms: &TermStore, sort: Sort) -> bool {
        self.closed.universes().next().is_some()
            && terms
                .component_sorts(sort)
                .into_iter()
                .any(|part| self.closed.universe(part).is_some())
    }

    /// The literals that make the outsider of `indices` one of them, unless one of those holds already.
    /// Then the sorts within theirs are closed, or get lemmas to that end.
    pub(crate) fn cover(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        indices: Vec<Term>,
    ) -> Result<Option<Vec<Lit>>, Reason> {
        let sort = cx.terms.sort(indices[0]);
        let known = self.outsiders.iter().find(|entry| entry.0 == indices).map(|entry| entry.1);
        let outsider = known.unwrap_or_else(|| cx.terms.fresh_constant("other", sort));
        self.outsiders.extend(known.is_none().then(|| (indices.clone(), outsider)));
        let listed_as = |graph: &Graph, term: Term| {
            let root = graph.contains(term).then(|| graph.root(term))?;
            indices.iter().copied().find(|&index| graph.root(index) == root)
        };
        let cases = |cx: &mut Context, term| -> Vec<Lit> {
            indices.iter().map(|&index| equal(cx, term, index)).collect()
        };
        let Some(twin) = listed_as(graph, outsider) else {
            return Ok(Some(cases(cx, outsider)));
        };
        let Some(elements) = self.close(cx, graph, sort) else { return Ok(None) };
        self.check_dependents(&cx.terms, graph, sort)?;
        for value in self.closed.values(&cx.terms, sort, indices.len() + 1) {
            let element = |_: &mut TermStore, sort, at| Some(elements[&sort][at as usize]);
            let term = cx.terms.value_term_with(&value, sort, element).expect("all have terms");
            if listed_as(graph, term).is_none() {
                let clause = [cases(cx, term), vec![!equal(cx, outsider, twin)]].concat();
                cx.add_clause(&clause, Retention::Permanent);
            }
        }
        Ok(None)
    }

    /// Closes the uninterpreted parts of `sort`, and gives their elements. If the graph must first get
    /// more terms, there is no result.
    fn close(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        sort: Sort,
    ) -> Option<FxHashMap<Sort, Vec<Term>>> {
        let mut elements = FxHashMap::default();
        for part in uninterpreted_parts(&cx.terms, sort) {
            let classes = classes(&cx.terms, graph, part);
            // The value of this term is how a model tells of the universe.
            let sets = cx.terms.array_sort(part, Sort::BOOL);
            let everything = cx.terms.build(Op::ConstArray(sets), &[Term::TRUE]);
            let missing = match classes.is_empty() {
                true => Some(cx.terms.fresh_constant("element", part)),
                false => Some(everything).filter(|&term| !graph.contains(term)),
            };
            if let Some(term) = missing {
                graph.add_axiom(term, term);
                return None;
            }
            self.closed.set_universe(part, classes.len() as u32);
            elements.insert(part, classes);
        }
        Some(elements)
    }

    /// Datatypes, sets and other theories take a sort to have as many elements as they need.
    fn check_dependents(&self, terms: &TermStore, graph: &Graph, sort: Sort) -> Result<(), Reason> {
        let sorts: FxHashSet<Sort> = graph.terms().iter().map(|&term| terms.sort(term)).collect();
        let is_dependent = |part: Sort| {
            (terms.kind(part) == SortKind::Datatype
                || terms.member_sort(part).is_some()
                || graph.is_shared(part))
                && self.limit(terms, part)
        };
        if sorts.into_iter().flat_map(|each| terms.component_sorts(each)).any(is_dependent) {
            let sort = terms.display_sort(sort);
            return Err(Reason::Incomplete(format!(
                "constant arrays may bound the size of {sort}"
            )));
        }
        Ok(())
    }

    pub(crate) fn open_scope(&mut self) {
        self.scopes.push(self.outsiders.len());
    }

    pub(crate) fn close_scope(&mut self) {
        self.outsiders.truncate(self.scopes.pop().expect("a scope is open"));
        self.closed = Model::new();
    }
}
