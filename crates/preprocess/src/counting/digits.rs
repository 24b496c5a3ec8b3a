//! Equations that pack several counts into one number, as digits.
//!
//! If all the smaller weights together cannot make up the greatest, then the total says how many
//! leaves have that weight. The same goes for the next weight in what remains.

use std::collections::BTreeMap;

use quilt_term::{LinearSum, Op, Rational, Term, TermStore};

use super::network;
use crate::boolean;

/// An equation as a list of counts.
#[derive(Debug)]
pub(crate) struct Digits {
    /// Leaves with values. Those that give one weight are adjacent.
    pub choices: Vec<(Term, Rational)>,
    /// For each weight, how many choices give it, and how many of them must be made.
    counts: Vec<(usize, usize)>,
    is_exact: bool,
}

impl Digits {
    /// Splits `sum = 0`, if each leaf has `values`, in ascending order, and there are several
    /// weights that cannot carry into each other.
    pub(crate) fn plan<'a>(
        sum: &LinearSum,
        values: impl Fn(Term) -> Option<&'a [Rational]>,
    ) -> Option<Digits> {
        let (mut rest, mut reach) = (-sum.constant(), Rational::ZERO);
        // Each choice has what it adds to the next smaller weight of its leaf.
        let mut by_weight = BTreeMap::<Rational, Vec<(Term, &Rational, Rational)>>::new();
        for (leaf, factor) in sum.monomials() {
            let mut values: Vec<_> = values(*leaf)?.iter().collect();
            if factor.is_negative() {
                values.reverse();
            }
            rest -= factor * values[0];
            for pair in values.windows(2) {
                let rise = factor * (pair[1] - pair[0]);
                reach += &rise;
                by_weight
                    .entry(factor * (pair[1] - values[0]))
                    .or_default()
                    .push((*leaf, pair[1], rise));
            }
        }
        let (mut choices, mut counts) = (Vec::new(), Vec::new());
        for (weight, givers) in by_weight.iter().rev() {
            givers.iter().for_each(|giver| reach -= &giver.2);
            if reach >= *weight {
                return None;
            }
            let count = (&rest / weight).floor().to_i64()?.clamp(0, givers.len() as i64);
            rest -= weight * Rational::from(count);
            choices.extend(givers.iter().map(|giver| (giver.0, giver.1.clone())));
            counts.push((givers.len(), count as usize));
        }
        (counts.len() > 1).then_some(Digits { choices, counts, is_exact: rest.is_zero() })
    }

    /// About how many gates the formula has.
    pub(crate) fn size(&self) -> usize {
        self.counts.iter().map(|count| network::size(count.0)).sum()
    }

    /// The formula, given for each choice the formula that says that it is made.
    pub(crate) fn formula(&self, terms: &mut TermStore, mut made: Vec<Term>) -> Term {
        let (mut rest, mut parts) = (&mut made[..], vec![Term::from(self.is_exact)]);
        for &(length, count) in &self.counts {
            let wires;
            (wires, rest) = rest.split_at_mut(length);
            network::sort(terms, wires);
            parts.extend(wires[..count].last());
            parts.extend(wires.get(count).map(|&more| terms.negate(more)));
        }
        boolean::junction(terms, Op::And, &mut parts)
    }
}
