//! Sets and bags without terms, sorts or literals.

mod handles;
mod theory;

use std::fmt::Display;

use quilt_euf::{Fact, Facts};
use quilt_term::{Integer, Model, Op, SetOp, Sort, Term, TermStore, Value};
use quilt_theory::{Monitor, Outcome};

use crate::formula::{empty, equal};
pub use handles::{Bag, Claim, Collection, Element, Expr, Number, Set};
use theory::CountedSets;

/// A model, in which the elements are numbered.
#[derive(Clone, Debug)]
pub struct Contents(Model);

/// Decides conjunctions of claims about finite sets, bags, their elements and their sizes.
///
/// The names of unknowns are only for printing.
#[derive(Debug)]
pub struct SetSolver {
    facts: Facts<CountedSets>,
    element_sort: Sort,
    /// Of sets, and of bags.
    sorts: [Sort; 2],
}

impl Default for SetSolver {
    fn default() -> SetSolver {
        SetSolver::new()
    }
}

impl SetSolver {
    /// A solver with no facts.
    pub fn new() -> SetSolver {
        let mut terms = TermStore::new();
        let element_sort = terms.declare_sort("Element");
        let sorts = [terms.set_sort(element_sort), terms.bag_sort(element_sort)];
        SetSolver { facts: Facts::new(CountedSets::default(), terms), element_sort, sorts }
    }

    fn terms(&mut self) -> &mut TermStore {
        self.facts.terms_mut()
    }

    fn declare<E: Expr>(&mut self, name: &str, sort: Sort) -> E {
        E::new(self.terms().declare_constant(name, sort))
    }

    /// Applies the one of two operators, for sets and for bags, that is for `C`.
    fn apply<C: Collection>(&mut self, operators: [SetOp; 2], args: &[Term]) -> Term {
        let op = Op::Set(operators[usize::from(C::IS_BAG)], self.sorts[usize::from(C::IS_BAG)]);
        self.terms().build(op, args)
    }

    /// A new unknown element.
    pub fn element(&mut self, name: &str) -> Element {
        self.declare(name, self.element_sort)
    }

    /// A new unknown set.
    pub fn set(&mut self, name: &str) -> Set {
        self.declare(name, self.sorts[0])
    }

    /// A new unknown bag.
    pub fn bag(&mut self, name: &str) -> Bag {
        self.declare(name, self.sorts[1])
    }

    /// A new unknown integer.
    pub fn unknown(&mut self, name: &str) -> Number {
        self.declare(name, Sort::INT)
    }

    /// A known integer.
    pub fn number(&mut self, value: impl Into<Integer>) -> Number {
        Number(self.terms().integer(value))
    }

    /// The sum of multiples of numbers.
    pub fn sum(&mut self, parts: &[(i64, Number)]) -> Number {
        let terms = self.terms();
        let mut products = vec![terms.integer(0)];
        for &(factor, number) in parts {
            let factor = terms.integer(factor);
            products.push(terms.build(Op::Mul, &[factor, number.0]));
        }
        Number(terms.build(Op::Add, &products[usize::from(!parts.is_empty())..]))
    }

    /// The set or the bag of nothing.
    pub fn empty<C: Collection>(&mut self) -> C {
        let sort = self.sorts[usize::from(C::IS_BAG)];
        C::new(empty(self.terms(), sort))
    }

    /// The set of `element` alone.
    pub fn singleton(&mut self, element: Element) -> Set {
        Set(self.apply::<Set>([SetOp::Singleton; 2], &[element.0]))
    }

    /// The bag of `count` copies of `element`.
    pub fn copies(&mut self, element: Element, count: u64) -> Bag {
        let count = self.number(count);
        Bag(self.apply::<Bag>([SetOp::Bag; 2], &[element.0, count.0]))
    }

    /// Each element as often as in the one that has it more often.
    pub fn union<C: Collection>(&mut self, a: C, b: C) -> C {
        C::new(self.apply::<C>([SetOp::Union, SetOp::UnionMax], &[a.term(), b.term()]))
    }

    /// Each element as often as in the one that has it less often.
    pub fn intersection<C: Collection>(&mut self, a: C, b: C) -> C {
        C::new(self.apply::<C>([SetOp::Inter, SetOp::InterMin], &[a.term(), b.term()]))
    }

    /// Each element as often as `a` has it more often than `b`.
    pub fn difference<C: Collection>(&mut self, a: C, b: C) -> C {
        C::new(self.apply::<C>([SetOp::Minus, SetOp::DifferenceSubtract], &[a.term(), b.term()]))
    }

    /// All the copies in both.
    pub fn disjoint_union(&mut self, a: Bag, b: Bag) -> Bag {
        Bag(self.apply::<Bag>([SetOp::UnionDisjoint; 2], &[a.0, b.0]))
    }

    /// `a` without any copy of an element of `b`.
    pub fn without(&mut self, a: Bag, b: Bag) -> Bag {
        Bag(self.apply::<Bag>([SetOp::DifferenceRemove; 2], &[a.0, b.0]))
    }

    /// One copy of each element of `bag`.
    pub fn support(&mut self, bag: Bag) -> Bag {
        Bag(self.apply::<Bag>([SetOp::Setof; 2], &[bag.0]))
    }

    /// The number of elements, with all their copies.
    pub fn size<C: Collection>(&mut self, collection: C) -> Number {
        Number(self.apply::<C>([SetOp::Card, SetOp::BagCard], &[collection.term()]))
    }

    /// The number of copies of `element`.
    pub fn count(&mut self, element: Element, bag: Bag) -> Number {
        Number(self.apply::<Bag>([SetOp::Count; 2], &[element.0, bag.0]))
    }

    /// `element ∈ collection`
    pub fn member<C: Collection>(&mut self, element: Element, collection: C) -> Claim {
        Claim::new(
            self.apply::<C>([SetOp::Member, SetOp::BagMember], &[element.0, collection.term()]),
        )
    }

    /// `inner ⊆ outer`
    pub fn subset<C: Collection>(&mut self, inner: C, outer: C) -> Claim {
        Claim::new(self.apply::<C>([SetOp::Subset, SetOp::Subbag], &[inner.term(), outer.term()]))
    }

    /// `low ≤ high`
    pub fn at_most(&mut self, low: Number, high: Number) -> Claim {
        Claim::new(self.terms().build(Op::Le, &[low.0, high.0]))
    }

    /// `left = right`
    pub fn equal<E: Expr>(&mut self, left: E, right: E) -> Claim {
        let (terms, left, right) = (self.terms(), left.term(), right.term());
        if terms.sort(left) != Sort::INT {
            return Claim::new(equal(terms, left, right));
        }
        let bounds = [Op::Le, Op::Ge].map(|op| terms.build(op, &[left, right]));
        Claim::new(terms.build(Op::And, &bounds))
    }

    /// Makes `claim` hold until the present scope closes.
    pub fn assert(&mut self, claim: Claim) -> Fact {
        self.facts.assert(claim.formula, claim.holds)
    }

    /// A model, or some facts that contradict each other.
    pub fn check(&mut self) -> Outcome<Contents, Vec<Fact>> {
        self.facts.check(Contents)
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.facts.push();
    }

    /// Takes back the facts since the matching [`push`](Self::push).
    ///
    /// # Panics
    /// If there is none.
    pub fn pop(&mut self) {
        self.facts.pop();
    }

    fn evaluate(&self, contents: &Contents, term: Term) -> Value {
        contents.0.evaluate(self.facts.terms(), term)
    }

    /// The value of `number` in `contents`.
    pub fn number_in(&self, contents: &Contents, number: Number) -> Integer {
        self.evaluate(contents, number.0).as_number().expect("it is a number").floor()
    }

    /// Which element `element` is in `contents`.
    pub fn element_in(&self, contents: &Contents, element: Element) -> u32 {
        numbered(&self.evaluate(contents, element.0))
    }

    /// The elements of `collection` in `contents`, in order, with their multiplicities.
    pub fn members_in(
        &self,
        contents: &Contents,
        collection: impl Collection,
    ) -> Vec<(u32, Integer)> {
        let value = self.evaluate(contents, collection.term());
        let entries = value.as_bag().expect("it is a collection").entries();
        entries.map(|(element, count)| (numbered(element), count)).collect()
    }

    /// `fact` in prefix notation.
    pub fn display_fact(&self, fact: Fact) -> impl Display + '_ {
        self.facts.display(fact)
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        self.facts.monitor()
    }
}

fn numbered(element: &Value) -> u32 {
    let Value::Element(number) = element else { unreachable!("elements have no structure") };
    *number
}
