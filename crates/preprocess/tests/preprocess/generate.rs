//! Random formulas over a few constants, with shared subterms.

use fastrand::Rng;
use quilt_term::{Model, Op, Rational, Sort, Term, TermStore, Value};

/// What the formulas are mostly made of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Flavor {
    /// Every operator, with integers, reals and functions.
    Mixed,
    /// Equations, which define constants and often form cycles.
    Equations,
    /// Clauses that give a constant one value or another.
    Guarded,
    /// `ite` trees and switches with numbers at most leaves.
    Trees,
    /// Sums of constants that have few values.
    ZeroOne,
}

pub(crate) struct Generator {
    pub rng: Rng,
    pub terms: TermStore,
    /// Each with the values that brute force tries.
    pub constants: Vec<(Term, Vec<Value>)>,
    /// It interprets the functions.
    pub base: Model,
    /// Terms to use again.
    pub pool: Vec<Term>,
    flavor: Flavor,
    /// From integers, from reals and from truth values.
    functions: [Op; 3],
}

impl Generator {
    pub(crate) fn new(flavor: Flavor, seed: u64) -> Generator {
        let (mut terms, mut base) = (TermStore::new(), Model::new());
        let numbers = |halves: &[i64]| -> Vec<_> {
            halves.iter().map(|&half| Value::Number(Rational::new(half, 2))).collect()
        };
        let truths = vec![Value::Bool(false), Value::Bool(true)];
        let (booleans, integers, reals, range) = match flavor {
            Flavor::Mixed | Flavor::Equations => (2, 2, 1, numbers(&[-2, 0, 2, 4])),
            Flavor::Guarded => (2, 3, 0, numbers(&[0, 2, 4, 8])),
            Flavor::Trees => (4, 2, 0, numbers(&[0, 2, 4])),
            Flavor::ZeroOne => (1, 4, 0, numbers(&[0, 2, 6])),
        };
        let mut constants = Vec::new();
        let kinds = [
            ("p", Sort::BOOL, booleans, truths),
            ("x", Sort::INT, integers, range),
            ("r", Sort::REAL, reals, numbers(&[-1, 0, 2])),
        ];
        let functions = kinds.map(|(prefix, sort, count, values)| {
            for index in 0..count {
                let constant = terms.declare_constant(&format!("{prefix}{index}"), sort);
                constants.push((constant, values.clone()));
            }
            let function =
                Op::Apply(terms.declare_function(&format!("f{prefix}"), &[sort], Sort::INT));
            base.define(function, vec![values[1].clone()], Value::Number(2.into()));
            function
        });
        let [of_truths, of_integers, of_reals] = functions;
        let functions = [of_integers, of_reals, of_truths];
        Generator {
            rng: Rng::with_seed(seed),
            terms,
            constants,
            base,
            pool: Vec::new(),
            flavor,
            functions,
        }
    }

    /// Formulas to assert together.
    pub(crate) fn batch(&mut self) -> Vec<Term> {
        let mut formulas: Vec<_> = (0..self.rng.usize(1..4)).map(|_| self.assertion()).collect();
        let is_confined = self.flavor == Flavor::ZeroOne || self.rng.u8(..5) == 0;
        for (constant, _) in self.constants.clone() {
            if is_confined && self.terms.sort(constant).is_numeric() && self.rng.u8(..10) > 0 {
                formulas.push(self.confinement(constant));
            }
        }
        formulas
    }

    fn confinement(&mut self, constant: Term) -> Term {
        let [zero, one, three] = [0, 1, 3].map(|value| self.terms.integer(value));
        match self.rng.u8(..8) {
            0 | 1 => {
                let cases =
                    [three, zero, one].map(|value| self.terms.build(Op::Eq, &[constant, value]));
                self.terms.build(Op::Or, &cases[..self.rng.usize(2..4)])
            }
            2 => self.terms.build(Op::Le, &[one, constant, one]),
            3 => self.terms.build(Op::Le, &[zero, constant, three]),
            _ => self.terms.build(Op::Le, &[zero, constant, one]),
        }
    }

    fn assertion(&mut self) -> Term {
        if self.flavor == Flavor::Guarded && self.rng.u8(..4) > 0 {
            return self.guarded_equations();
        } else if self.flavor != Flavor::Equations {
            return self.formula(3);
        }
        let sort = self.pick(&[Sort::BOOL, Sort::INT, Sort::INT, Sort::REAL]);
        let sides = [self.constant(sort), self.term(sort, 2)];
        self.terms.build(Op::Eq, &sides)
    }

    fn guarded_equations(&mut self) -> Term {
        let (depth, subject) = (self.rng.u32(..2), self.constant(Sort::INT));
        let (condition, base) = (self.formula(depth), self.term(Sort::INT, 1));
        let clauses = [condition, self.terms.negate(condition)].map(|escape| {
            let base = if self.rng.u8(..4) > 0 { base } else { self.term(Sort::INT, 0) };
            let parts = [base, self.number(Sort::INT)];
            let sides = [subject, self.terms.build(Op::Add, &parts)];
            let equation = self.terms.build(Op::Eq, &sides);
            self.terms.build(Op::Or, &[escape, equation])
        });
        self.terms.build(Op::And, &clauses)
    }

    fn pick<T: Copy>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())]
    }

    fn constant(&mut self, sort: Sort) -> Term {
        let fitting = self.constants.iter().map(|constant| constant.0);
        let fitting: Vec<_> = fitting.filter(|&term| self.terms.sort(term) == sort).collect();
        self.pick(&fitting)
    }

    fn number(&mut self, sort: Sort) -> Term {
        let value = self.rng.i64(-2..5);
        if sort == Sort::INT {
            self.terms.integer(value)
        } else {
            self.terms.real(Rational::new(value, 2))
        }
    }

    pub(crate) fn formula(&mut self, depth: u32) -> Term {
        self.term(Sort::BOOL, depth)
    }

    fn term(&mut self, sort: Sort, depth: u32) -> Term {
        let old: Vec<_> =
            self.pool.iter().copied().filter(|&term| self.terms.sort(term) == sort).collect();
        if !old.is_empty() && self.rng.u8(..4) == 0 {
            return self.pick(&old);
        } else if depth == 0 {
            let numbers = if self.flavor == Flavor::Trees { 9 } else { 3 };
            let is_number = sort.is_numeric() && self.rng.u8(..10) < numbers;
            return if is_number { self.number(sort) } else { self.constant(sort) };
        }
        let term = match (sort, self.flavor) {
            (Sort::BOOL, _) if self.rng.bool() => self.connective(depth - 1),
            (Sort::BOOL, _) => self.atom(depth),
            (_, Flavor::Trees) => self.tree(depth - 1),
            (_, Flavor::ZeroOne | Flavor::Guarded) => self.weighted_sum(),
            _ => self.operation(sort, depth - 1),
        };
        self.pool.push(term);
        term
    }

    fn apply(&mut self, op: Op, sorts: &[Sort], depth: u32) -> Term {
        let args: Vec<_> = sorts.iter().map(|&sort| self.term(sort, depth)).collect();
        self.terms.build(op, &args)
    }

    fn connective(&mut self, depth: u32) -> Term {
        use Op::*;
        let op = self.pick(&[Not, And, Or, Or, Implies, Xor, Eq, Distinct, Ite]);
        let count = match op {
            Not => 1,
            Ite => 3,
            _ => self.pick(&[2, 2, 3]),
        };
        self.apply(op, &[Sort::BOOL; 3][..count], depth)
    }

    fn atom(&mut self, depth: u32) -> Term {
        use Op::*;
        let op = self.pick(&[Eq, Eq, Le, Lt, Ge, Gt, Distinct]);
        if matches!(self.flavor, Flavor::Trees | Flavor::ZeroOne | Flavor::Guarded) {
            let other_depth = self.pick(&[0, 0, depth]);
            let sides = [self.term(Sort::INT, depth), self.term(Sort::INT, other_depth)];
            return self.terms.build(op, &sides);
        }
        match self.rng.u8(..10) {
            0 => self.apply(IsInt, &[Sort::REAL], depth - 1),
            1 => {
                let args =
                    [self.terms.integer(self.rng.i64(1..4)), self.term(Sort::INT, depth - 1)];
                self.terms.build(Divisible, &args)
            }
            _ => {
                let sorts = [(); 3].map(|()| self.pick(&[Sort::INT, Sort::INT, Sort::REAL]));
                let count = self.pick(&[2, 2, 2, 3]);
                self.apply(op, &sorts[..count], depth - 1)
            }
        }
    }

    fn operation(&mut self, sort: Sort, depth: u32) -> Term {
        match (self.rng.u8(..10), sort) {
            (0, _) => self.apply(Op::Add, &[sort, sort], depth),
            (1, _) => {
                let count = self.rng.usize(1..4);
                self.apply(Op::Sub, &[sort; 3][..count], depth)
            }
            (2..=4, _) => self.apply(Op::Ite, &[Sort::BOOL, sort, sort], depth),
            (5, _) => self.apply(Op::Abs, &[sort], depth),
            (6 | 7, _) => {
                let ops = if sort == Sort::INT {
                    [Op::Mul, Op::IntDiv, Op::Mod]
                } else {
                    [Op::Mul, Op::Div, Op::Div]
                };
                let (op, args) = (self.pick(&ops), [self.term(sort, depth), self.number(sort)]);
                self.terms.build(op, &args)
            }
            (8, Sort::INT) => self.apply(Op::ToInt, &[Sort::REAL], depth),
            (_, Sort::INT) => {
                let at = self.rng.usize(..3);
                self.apply(self.functions[at], &[[Sort::INT, Sort::REAL, Sort::BOOL][at]], depth)
            }
            _ => self.apply(Op::ToReal, &[Sort::INT], depth),
        }
    }

    fn tree(&mut self, depth: u32) -> Term {
        let subject = self.term(Sort::INT, depth);
        match self.rng.u8(..8) {
            0 => {
                let (op, args) =
                    (self.pick(&[Op::Add, Op::Sub, Op::Mul]), [self.number(Sort::INT), subject]);
                self.terms.build(op, &args)
            }
            1 => {
                let (op, args) =
                    (self.pick(&[Op::Add, Op::Sub]), [subject, self.term(Sort::INT, depth)]);
                self.terms.build(op, &args)
            }
            2 => {
                let shifted = [subject, self.number(Sort::INT)];
                let args = [self.formula(0), subject, self.terms.build(Op::Sub, &shifted)];
                self.terms.build(Op::Ite, &args)
            }
            3 | 4 => self.switch(subject),
            _ => {
                let args = [self.formula(depth / 2), subject, self.term(Sort::INT, depth)];
                self.terms.build(Op::Ite, &args)
            }
        }
    }

    fn switch(&mut self, subject: Term) -> Term {
        let mut chain = if self.rng.bool() { subject } else { self.term(Sort::INT, 0) };
        for _ in 0..self.rng.u8(1..4) {
            let (test, mut then) = ([subject, self.number(Sort::INT)], self.term(Sort::INT, 0));
            if self.rng.bool() {
                let args = [self.formula(0), then, subject];
                then = self.terms.build(Op::Ite, &args);
            }
            let test = self.terms.build(Op::Eq, &test);
            chain = self.terms.build(Op::Ite, &[test, then, chain]);
        }
        chain
    }

    fn weighted_sum(&mut self) -> Term {
        let mut parts = Vec::new();
        for _ in 0..self.rng.u8(1..6) {
            let weight = self.pick(&[1, 1, 1, -1, -1, 2, 3, -4]);
            let [weight, zero] = [weight, 0].map(|value| self.terms.integer(value));
            let (op, args) = match self.rng.u8(..12) {
                0 => (Op::Ite, vec![self.formula(0), weight, zero]),
                _ => (Op::Mul, vec![weight, self.constant(Sort::INT)]),
            };
            parts.push(self.terms.build(op, &args));
        }
        self.terms.build(Op::Add, &parts)
    }
}
