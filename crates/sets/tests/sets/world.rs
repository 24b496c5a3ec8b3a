//! Random formulas over a few collections, and their meaning in a small universe.

use fastrand::Rng;
use quilt_term::{Op, SetOp, Sort, Term, TermStore};

pub(crate) struct World {
    pub terms: TermStore,
    pub random: Rng,
    pub is_of_bags: bool,
    pub collections: Vec<Term>,
    pub elements: Vec<Term>,
    sort: Sort,
}

/// Values for the constants, over the elements from 0 to `size`.
#[derive(Clone, Debug)]
pub(crate) struct Scene {
    pub size: usize,
    pub collections: Vec<Vec<i64>>,
    pub elements: Vec<usize>,
}

pub(crate) type SortMaker = fn(&mut TermStore) -> Sort;

impl World {
    pub(crate) fn new(
        element: SortMaker,
        is_of_bags: bool,
        counts: [usize; 2],
        seed: u64,
    ) -> World {
        let mut terms = TermStore::new();
        let element = element(&mut terms);
        let sort = if is_of_bags { terms.bag_sort(element) } else { terms.set_sort(element) };
        let [collections, elements] =
            [("s", sort, counts[0]), ("x", element, counts[1])].map(|(name, sort, count)| {
                (0..count).map(|at| terms.declare_constant(&format!("{name}{at}"), sort)).collect()
            });
        World { terms, random: Rng::with_seed(seed), is_of_bags, collections, elements, sort }
    }

    fn build(&mut self, operators: [SetOp; 2], args: &[Term]) -> Term {
        self.terms.build(Op::Set(operators[usize::from(self.is_of_bags)], self.sort), args)
    }

    fn element(&mut self) -> Term {
        self.elements[self.random.usize(..self.elements.len())]
    }

    pub(crate) fn collection(&mut self, depth: u32) -> Term {
        use SetOp::*;
        let operators = match self.random.u32(..if depth == 0 { 10 } else { 24 }) {
            0 if self.random.bool() => return self.build([Empty, BagEmpty], &[]),
            0 | 1 => {
                let args = [self.element(), self.terms.integer(self.random.i32(-1..=2))];
                return self.build([Singleton, Bag], &args[..=usize::from(self.is_of_bags)]);
            }
            2..=9 => return self.collections[self.random.usize(..self.collections.len())],
            10..=12 => [Union, UnionMax],
            13..=15 => [Union, UnionDisjoint],
            16..=18 => [Inter, InterMin],
            19 | 20 => [Minus, DifferenceSubtract],
            21 => [Minus, DifferenceRemove],
            _ => {
                let args = [self.element(), self.collection(depth - 1)];
                return self.build([Insert, Setof], &args[usize::from(self.is_of_bags)..]);
            }
        };
        let args = [self.collection(depth - 1), self.collection(depth - 1)];
        self.build(operators, &args)
    }

    /// A cardinality, or a multiplicity.
    pub(crate) fn number(&mut self) -> Term {
        let args = [self.element(), self.collection(2)];
        match self.is_of_bags && self.random.u32(..4) == 0 {
            true => self.build([SetOp::Count; 2], &args),
            false => self.build([SetOp::Card, SetOp::BagCard], &args[1..]),
        }
    }

    /// An atom without numbers at its root.
    pub(crate) fn relation(&mut self) -> Term {
        use SetOp::*;
        let (element, sides) = (self.element(), [self.collection(2), self.collection(1)]);
        match self.random.u32(..9) {
            0..=2 => self.build([Member, BagMember], &[element, sides[0]]),
            3 | 4 => self.build([Subset, Subbag], &sides),
            5 if !self.is_of_bags => {
                let op = if self.random.bool() { IsEmpty } else { IsSingleton };
                self.build([op; 2], &sides[..1])
            }
            6 if self.terms.sort(element) != Sort::BOOL => {
                self.terms.build(Op::Eq, &[self.elements[0], self.elements[1]])
            }
            _ => self.terms.build(Op::Eq, &sides),
        }
    }

    pub(crate) fn literal(&mut self) -> Term {
        let atom = if self.random.bool() {
            self.relation()
        } else {
            let other = match self.random.u32(..3) {
                0 => self.number(),
                _ => self.terms.integer(self.random.i32(0..=3)),
            };
            let sides = [self.number(), other];
            self.terms.build(if self.random.bool() { Op::Eq } else { Op::Le }, &sides)
        };
        if self.random.u32(..3) == 0 { self.terms.negate(atom) } else { atom }
    }

    /// Every scene of `size` elements, with multiplicities up to 2 in bags.
    pub(crate) fn scenes(&self, size: usize) -> Vec<Scene> {
        let base: usize = if self.is_of_bags { 3 } else { 2 };
        // The first element is 0, and the second is 0 or 1, by symmetry.
        let scene = |code: usize| {
            let digit = |at: usize| (code / 2 / base.pow(at as u32) % base) as i64;
            let row = |row: usize| (0..size).map(|at| digit(row * size + at)).collect();
            let collections = (0..self.collections.len()).map(row).collect();
            Scene { size, collections, elements: vec![0, code % 2] }
        };
        (0..2 * base.pow((size * self.collections.len()) as u32)).map(scene).collect()
    }

    pub(crate) fn random_scene(&mut self, size: usize) -> Scene {
        let (most, random) = (if self.is_of_bags { 3 } else { 1 }, &mut self.random);
        let elements = self.elements.iter().map(|_| random.usize(..size)).collect();
        let row = |_| (0..size).map(|_| random.i64(-1..=most).max(0)).collect();
        Scene { size, collections: self.collections.iter().map(row).collect(), elements }
    }

    /// The multiplicity of the element `at` in `term`.
    fn count(&self, scene: &Scene, term: Term, at: usize) -> i64 {
        use SetOp::*;
        let args = self.terms.args(term);
        let count = |arg: usize| self.count(scene, args[arg], at);
        let is_here = || i64::from(self.value(scene, args[0]) == at as i64);
        let Op::Set(op, _) = self.terms.op(term) else {
            return scene.collections[self.collections.binary_search(&term).unwrap()][at];
        };
        match op {
            Empty | BagEmpty => 0,
            Singleton => is_here(),
            Bag => is_here() * self.value(scene, args[1]).max(0),
            Insert => is_here().max(count(1)),
            Union | UnionMax => count(0).max(count(1)),
            UnionDisjoint => count(0) + count(1),
            Inter | InterMin => count(0).min(count(1)),
            Minus | DifferenceSubtract => (count(0) - count(1)).max(0),
            DifferenceRemove => count(0) * i64::from(count(1) == 0),
            Setof => count(0).min(1),
            _ => panic!("{op:?} makes no collection"),
        }
    }

    /// The value of a number, an element or a formula. It shares nothing with the evaluator.
    pub(crate) fn value(&self, scene: &Scene, term: Term) -> i64 {
        use SetOp::*;
        let args = self.terms.args(term);
        let value = |arg: usize| self.value(scene, args[arg]);
        let counts = |arg: usize| (0..scene.size).map(move |at| self.count(scene, args[arg], at));
        match self.terms.op(term) {
            Op::Number(_) => self.terms.number(term).unwrap().to_i64().unwrap(),
            Op::Apply(_) => scene.elements[self.elements.binary_search(&term).unwrap()] as i64,
            Op::Not => 1 - value(0),
            Op::Le => (value(0) <= value(1)).into(),
            Op::Eq if self.terms.sort(args[0]) == self.sort => counts(0).eq(counts(1)).into(),
            Op::Eq => (value(0) == value(1)).into(),
            Op::Set(Count, _) => self.count(scene, args[1], value(0) as usize),
            Op::Set(Member | BagMember, _) => self.count(scene, args[1], value(0) as usize).min(1),
            Op::Set(Subset | Subbag, _) => counts(0).zip(counts(1)).all(|(a, b)| a <= b).into(),
            Op::Set(Card | BagCard, _) => counts(0).sum(),
            Op::Set(IsEmpty, _) => (counts(0).sum::<i64>() == 0).into(),
            Op::Set(IsSingleton, _) => (counts(0).sum::<i64>() == 1).into(),
            op => panic!("{op:?} is not generated"),
        }
    }
}
