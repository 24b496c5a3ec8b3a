//! Arrays without terms, sorts or literals.

use std::fmt::Display;

use quilt_euf::{Fact, Facts};
use quilt_term::{Model, Op, Sort, Term, TermStore};
use quilt_theory::{Monitor, Outcome};

use crate::Arrays;

/// An index or an element. There are infinitely many, and an element may serve as an index.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Word(Term);

/// A total map from words to words.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Array(Term);

/// A [`Word`] or an [`Array`] of the solver that made it. It stays valid across `pop`.
pub trait Expr: Copy + sealed::Sealed {}

mod sealed {
    pub trait Sealed {
        fn term(self) -> quilt_term::Term;
    }
}

impl Expr for Word {}

impl sealed::Sealed for Word {
    fn term(self) -> Term {
        self.0
    }
}

impl Expr for Array {}

impl sealed::Sealed for Array {
    fn term(self) -> Term {
        self.0
    }
}

/// A model, in which the words are integers.
#[derive(Clone, Debug)]
pub struct Contents(Model);

/// Decides conjunctions of equalities and disequalities over reads and writes.
#[derive(Debug)]
pub struct ArraySolver {
    facts: Facts<Arrays>,
    array_sort: Sort,
}

impl Default for ArraySolver {
    fn default() -> ArraySolver {
        ArraySolver::new()
    }
}

impl ArraySolver {
    /// A solver with no facts.
    pub fn new() -> ArraySolver {
        let mut terms = TermStore::new();
        let array_sort = terms.array_sort(Sort::INT, Sort::INT);
        ArraySolver { facts: Facts::new(Arrays::default(), terms), array_sort }
    }

    fn terms(&mut self) -> &mut TermStore {
        self.facts.terms_mut()
    }

    /// A new unknown word. The name is only for printing.
    pub fn word(&mut self, name: &str) -> Word {
        Word(self.terms().declare_constant(name, Sort::INT))
    }

    /// A word that differs from that of every other number.
    pub fn number(&mut self, value: i64) -> Word {
        Word(self.terms().integer(value))
    }

    /// A new unknown array. The name is only for printing.
    pub fn array(&mut self, name: &str) -> Array {
        let sort = self.array_sort;
        Array(self.terms().declare_constant(name, sort))
    }

    /// The array that holds `value` everywhere.
    pub fn filled(&mut self, value: Word) -> Array {
        let op = Op::ConstArray(self.array_sort);
        Array(self.terms().build(op, &[value.0]))
    }

    /// What `array` holds at `index`.
    pub fn read(&mut self, array: Array, index: Word) -> Word {
        Word(self.terms().build(Op::Select, &[array.0, index.0]))
    }

    /// The array that is like `array`, but holds `value` at `index`.
    pub fn write(&mut self, array: Array, index: Word, value: Word) -> Array {
        Array(self.terms().build(Op::Store, &[array.0, index.0, value.0]))
    }

    fn assert(&mut self, sides: [Term; 2], are_equal: bool) -> Fact {
        let equality = self.terms().build(Op::Eq, &sides);
        self.facts.assert(equality, are_equal)
    }

    /// Asserts `left = right`. Arrays are equal if they are at every index.
    pub fn assert_equal<E: Expr>(&mut self, left: E, right: E) -> Fact {
        self.assert([left.term(), right.term()], true)
    }

    /// Asserts `left ≠ right`.
    pub fn assert_different<E: Expr>(&mut self, left: E, right: E) -> Fact {
        self.assert([left.term(), right.term()], false)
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

    /// The value of `expr` in `contents`, in SMT-LIB syntax. Equal values have the same text.
    pub fn value(&self, contents: &Contents, expr: impl Expr) -> String {
        let (terms, term) = (self.facts.terms(), expr.term());
        terms.display_value(&contents.0.evaluate(terms, term), terms.sort(term)).to_string()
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
