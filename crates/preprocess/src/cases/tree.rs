//! A tree of `ite` terms as a flat list of cases, with the values that it can have.
//!
//! A chain that tests one subject against several numbers is a switch. Its tests exclude each other,
//! so a case need not deny the earlier ones, and within a case the subject is a number. This keeps
//! the next state of a program counter as small as the program.

use quilt_term::{LinearSum, Op, Rational, Term};
use quilt_theory::Reason;
use rustc_hash::FxHashSet;

use super::Analysis;
use crate::{arithmetic, boolean};

/// A tree with more values than this is taken to have any.
const MOST_VALUES: usize = 1024;

#[derive(Debug)]
pub(crate) struct Tree {
    /// Each guard, which is an image, with the term that is then the value, which is not.
    /// Exactly one guard holds.
    pub(super) cases: Vec<(Term, Term)>,
    /// Ascending, and not empty. It may have some that cannot occur.
    pub(super) values: Option<Vec<Rational>>,
    /// Whether a leaf, here or in a tree below, is a number.
    pub(super) has_number: bool,
    /// How many comparisons have been pushed into it.
    pub(super) comparisons: u32,
}

/// A subject and a number, which a test compares.
type Test = (Term, Term);

/// A part of a tree, with the guard of the path to it and the last test that held on that path.
type Branch = (Term, Term, Option<Test>);

impl Analysis<'_> {
    /// Makes the tree of `root`, whose conditions have images, and files it under `key`.
    pub(super) fn plant(&mut self, key: Term, root: Term) -> Result<(), Reason> {
        let (mut cases, mut branches) = (Vec::new(), vec![(root, Term::TRUE, None)]);
        while let Some(branch @ (node, guard, passed)) = branches.pop() {
            self.monitor.budget.poll()?;
            match passed {
                _ if guard == Term::FALSE => {}
                Some((subject, number)) if subject == node => cases.push((guard, number)),
                _ if self.is_open(node, passed) => self.open(branch, &mut branches)?,
                _ => cases.push((guard, node)),
            }
        }
        let values = self.values_of_cases(&cases).filter(|values| self.reserve(values.len()));
        let has_number = values.is_some() || cases.iter().any(|case| self.has_number(case.1));
        self.known.trees.insert(key, Box::new(Tree { cases, values, has_number, comparisons: 0 }));
        Ok(())
    }

    /// Whether `node` is taken apart within its parent's tree. A shared one is, if the path to it
    /// has fixed one of its branches.
    fn is_open(&mut self, node: Term, passed: Option<Test>) -> bool {
        arithmetic::is_choice(self.terms, node)
            && (!self.known.trees.contains(node)
                || (passed.is_some_and(|test| self.terms.args(node).contains(&test.0))
                    && self.reserve(1)))
    }

    /// The test that the `ite` term `node` makes, if that is its condition.
    fn test(&self, node: Term) -> Option<Test> {
        let condition = self.terms.args(node)[0];
        match (self.terms.op(condition), self.terms.args(condition)) {
            (Op::Eq, &[subject, number]) => self.terms.number(number).map(|_| (subject, number)),
            _ => None,
        }
    }

    /// Adds the branches of an `ite` term, or of the whole switch that it starts.
    fn open(
        &mut self,
        (mut node, guard, passed): Branch,
        branches: &mut Vec<Branch>,
    ) -> Result<(), Reason> {
        let subject = self.test(node).map(|test| test.0);
        let (mut tested, mut misses) = (FxHashSet::default(), vec![guard]);
        loop {
            let (test, args) = (self.test(node), self.terms.args(node));
            let (holds, then) = (self.known.images[args[0]], args[1]);
            node = args[2];
            if test.is_none_or(|test| tested.insert(self.terms.number(test.1).cloned())) {
                branches.push((then, boolean::and(self.terms, guard, holds), test.or(passed)));
                misses.push(self.terms.negate(holds));
            }
            if subject.is_none()
                || !self.is_open(node, None)
                || self.test(node).map(|test| test.0) != subject
            {
                break;
            }
        }
        let own_values = self.values(node).filter(|_| subject == Some(node)).map(<[_]>::to_vec);
        let Some(values) = own_values.filter(|values| self.reserve(values.len())) else {
            branches.push((node, boolean::junction(self.terms, Op::And, &mut misses), passed));
            return Ok(());
        };
        // The default is the subject itself, which then has one of the values that were not tested.
        for value in values.into_iter().filter(|value| !tested.contains(&Some(value.clone()))) {
            let number = arithmetic::number(self.terms, value);
            let atom = self.terms.build(Op::Eq, &[node, number]);
            let holds = self.resolve((atom, true), arithmetic::sides(self.terms, atom))?;
            branches.push((number, boolean::and(self.terms, guard, holds), None));
        }
        Ok(())
    }

    pub(super) fn values(&self, leaf: Term) -> Option<&[Rational]> {
        self.known.trees.get(leaf)?.values.as_deref()
    }

    fn has_number(&self, value: Term) -> bool {
        match LinearSum::of(self.terms, value).monomials() {
            [] => true,
            [(leaf, _)] => self.known.trees.get(*leaf).is_some_and(|tree| tree.has_number),
            _ => false,
        }
    }

    fn values_of_cases(&self, cases: &[(Term, Term)]) -> Option<Vec<Rational>> {
        let (mut values, mut seen) = (Vec::new(), FxHashSet::default());
        for &(_, value) in cases {
            if let Some(number) = self.terms.number(value) {
                values.push(number.clone());
            } else if seen.insert(value) {
                values.extend(self.values_of_sum(&LinearSum::of(self.terms, value))?);
            }
            if values.len() > 4 * MOST_VALUES {
                values = as_set(values)?;
            }
        }
        as_set(values)
    }

    fn values_of_sum(&self, sum: &LinearSum) -> Option<Vec<Rational>> {
        sum.monomials().iter().try_fold(vec![sum.constant().clone()], |totals, (leaf, factor)| {
            let values =
                self.values(*leaf).filter(|values| values.len() * totals.len() <= MOST_VALUES)?;
            as_set(
                totals
                    .iter()
                    .flat_map(|total| values.iter().map(move |value| total + factor * value))
                    .collect(),
            )
        })
    }
}

fn as_set(mut values: Vec<Rational>) -> Option<Vec<Rational>> {
    values.sort();
    values.dedup();
    (1..=MOST_VALUES).contains(&values.len()).then_some(values)
}
