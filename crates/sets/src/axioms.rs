//! Sets and bags as an extension of congruence closure. A final check first settles the elements
//! that terms name, and then finds others to make up the cardinalities.

use quilt_euf::{Extension, Graph};
use quilt_term::{Op, SetOp, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Effort, Lit, Properties, Reason, Statistics};

use crate::NAME;
use crate::counting::Counting;
use crate::formula::{add_lemma, operator, require_natural};
use crate::lemmas::{self, Lemmas};
use crate::members::Classes;
use crate::model::Candidate;
use crate::simplify::expand;

/// The terms of the graph that matter to sets, oldest first.
#[derive(Debug, Default)]
pub(crate) struct Inventory {
    /// The terms for sets and bags.
    pub collections: Vec<Term>,
    /// Memberships in sets, and multiplicities in bags.
    pub reads: Vec<Term>,
    pub inclusions: Vec<Term>,
    pub cardinalities: Vec<Term>,
}

impl Inventory {
    fn lists(&mut self) -> [&mut Vec<Term>; 4] {
        [&mut self.collections, &mut self.reads, &mut self.inclusions, &mut self.cardinalities]
    }
}

/// The theory of finite sets and bags, without the congruence closure that it extends.
#[derive(Debug, Default)]
pub struct SetAxioms {
    inventory: Inventory,
    lemmas: Lemmas,
    counting: Counting,
    /// What the last final check found.
    candidate: Candidate,
    scopes: Vec<([usize; 4], usize)>,
}

impl SetAxioms {
    fn add_shorthand(cx: &mut Context, graph: &mut Graph, term: Term) {
        let (op, args) = (cx.terms.op(term), cx.terms.args(term).to_vec());
        match expand(&mut cx.terms, op, &args) {
            Some(meaning) if cx.terms.sort(term) == Sort::BOOL => {
                for [premise, conclusion] in [[term, meaning], [meaning, term]] {
                    let fails = cx.terms.negate(premise);
                    add_lemma(cx, &[], &[fails, conclusion]);
                }
            }
            Some(meaning) => graph.add_axiom(term, meaning),
            None => {}
        }
    }
}

impl Extension for SetAxioms {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        Properties::default().polite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        matches!(terms.op(term), Op::Set(..))
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        terms.member_sort(sort).is_some()
    }

    fn add_term(&mut self, cx: &mut Context, graph: &mut Graph, term: Term) {
        use SetOp::*;
        let is_collection = cx.terms.member_sort(cx.terms.sort(term)).is_some();
        self.inventory.collections.extend(is_collection.then_some(term));
        let Some(op) = operator(&cx.terms, term) else { return };
        if matches!(op, Count | Card | BagCard) {
            require_natural(cx, term);
        }
        match (op, cx.terms.args(term)) {
            (Member | Count, &[element, collection]) => {
                self.inventory.reads.push(term);
                self.lemmas.define(cx, element, collection);
            }
            (Singleton | Bag, &[element, ..]) => self.lemmas.define(cx, element, term),
            (Subset | Subbag, _) => self.inventory.inclusions.push(term),
            (Card | BagCard, _) => self.inventory.cardinalities.push(term),
            (Choose | BagChoose, _) => lemmas::choice(cx, term),
            _ => Self::add_shorthand(cx, graph, term),
        }
    }

    fn check(&mut self, cx: &mut Context, graph: &mut Graph, effort: Effort) -> Result<(), Reason> {
        for &inclusion in self.inventory.inclusions.iter().filter(|_| effort == Effort::Final) {
            if graph.head(inclusion) == Some(Term::FALSE) {
                self.lemmas.excess(cx, inclusion);
            }
        }
        Ok(())
    }

    fn fit(
        &mut self,
        cx: &mut Context,
        graph: &mut Graph,
        values: &TermMap<Value>,
    ) -> Result<(), Reason> {
        let SetAxioms { inventory, lemmas, counting, candidate, .. } = self;
        if inventory.collections.is_empty() {
            return Ok(());
        }
        cx.monitor.budget.spend((inventory.collections.len() + inventory.reads.len()) as u64)?;
        let classes = Classes::new(&cx.terms, graph, inventory);
        candidate.members = classes.settle(cx, graph, lemmas, &inventory.reads, values)?;
        if cx.has_requests() {
            return Ok(());
        }
        let fillings = counting.check(cx, graph, inventory, &candidate.members, values)?;
        if cx.has_requests() { Ok(()) } else { candidate.fill(cx, fillings) }
    }

    fn separate(&mut self, cx: &mut Context, sides: [Term; 2], are_equal: Lit) {
        if cx.terms.member_sort(cx.terms.sort(sides[0])).is_some() {
            self.lemmas.extensionality(cx, sides, are_equal);
        }
    }

    fn evaluate(
        &mut self,
        terms: &TermStore,
        graph: &Graph,
        classes: &[Term],
        values: &mut TermMap<Value>,
    ) {
        if !self.inventory.collections.is_empty() {
            self.candidate.evaluate(terms, graph, classes, values);
        }
    }

    fn open_scope(&mut self) {
        self.scopes.push((self.inventory.lists().map(|list| list.len()), self.lemmas.mark()));
    }

    fn close_scope(&mut self) {
        let (lengths, lemmas) = self.scopes.pop().expect("a scope is open");
        self.inventory.lists().into_iter().zip(lengths).for_each(|(list, len)| list.truncate(len));
        self.lemmas.truncate(lemmas);
        self.counting.forget();
        self.candidate = Candidate::default();
    }

    fn statistics(&self, statistics: &mut Statistics) {
        // It rides along with arrays and datatypes, whose problems should not hear of it.
        if self.lemmas.count > 0 || !self.inventory.collections.is_empty() {
            statistics.add("set-lemmas", self.lemmas.count);
            self.counting.statistics(statistics);
        }
    }
}
