//! Whether a vector of cardinalities is a sum of profiles, by column generation.

use quilt_term::{Integer, Rational, Term};
use quilt_theory::{Budget, Reason};
use rustc_hash::FxHashMap;

use super::basis::{Basic, Basis};
use super::profiles::Profiles;
use super::shape::{Bound, Profile, Shape};
use crate::formula::Sum;

/// What some elements have to add up to.
#[derive(Clone, Debug)]
pub(super) struct Target {
    /// Nodes with their totals. A last row without a node is how many elements there may be.
    pub rows: Vec<(Option<usize>, Integer)>,
}

impl Target {
    pub(super) fn is_met(&self) -> bool {
        self.rows
            .iter()
            .all(|(node, total)| total.is_zero() || node.is_none() && total.is_positive())
    }

    fn coordinates<'a>(&'a self, profile: &'a Profile) -> impl Iterator<Item = Integer> {
        self.rows.iter().map(|row| row.0.map_or(Integer::ONE, |node| profile[node].clone()))
    }

    fn weigh(&self, profile: &Profile, weights: &[Integer]) -> Integer {
        let parts = self.coordinates(profile).zip(weights).filter(|part| !part.0.is_zero());
        parts.fold(Integer::ZERO, |sum, (count, weight)| sum + count * weight)
    }

    fn has_room_for(&self, profile: &Profile) -> bool {
        self.coordinates(profile).zip(&self.rows).all(|(count, row)| count <= row.1)
    }

    fn take(&mut self, profile: &Profile, elements: &Integer) {
        let counts: Vec<Integer> = self.coordinates(profile).collect();
        self.rows.iter_mut().zip(counts).for_each(|(row, count)| row.1 -= count * elements);
    }
}

/// With these weights for the rows, no profile weighs less than nothing, but the target does.
pub(super) struct Cut {
    pub weights: Vec<Integer>,
    /// The positions of the links that this rests on.
    pub links: Vec<usize>,
}

pub(super) enum Relaxation {
    /// The target is this sum of profiles, with positive factors.
    Within(Vec<(Profile, Rational)>),
    Outside(Cut),
    /// The region of this profile gives ever more of them, as a region of bags may without end.
    Endless(Profile),
}

pub(super) struct Cone<'a> {
    pub shape: &'a Shape,
    pub links: &'a [Bound],
    pub profiles: &'a mut Profiles,
    pub budget: &'a mut Budget,
}

/// What a profile must do besides obey the links, as formulas and as a test.
pub(super) type Demands<'a> = (&'a [Term], &'a dyn Fn(&Profile) -> bool);

impl Cone<'_> {
    /// Solves the problem over the rationals, with the profiles that meet `demands`. `columns` are
    /// some of those, and gain more.
    pub(super) fn relax(
        &mut self,
        target: &Target,
        demands: Demands<'_>,
        columns: &mut Vec<Profile>,
    ) -> Result<Relaxation, Reason> {
        let start = |row: &(Option<usize>, Integer)| {
            (if row.0.is_some() { Basic::Shortfall } else { Basic::Slack }, row.1.clone())
        };
        let (mut basis, size) = (Basis::new(target.rows.iter().map(start)), target.rows.len());
        let mut visits = FxHashMap::<_, usize>::default();
        while let Some(weights) = basis.weights() {
            self.budget.spend((size * (size + columns.len()) / 16 + 1) as u64)?;
            if target.rows[size - 1].0.is_none() && weights[size - 1].is_negative() {
                basis.enter(Basic::Slack, (1..=size).map(|row| i32::from(row == size).into()));
                continue;
            }
            let known = columns.iter().map(|column| target.weigh(column, &weights)).zip(0..);
            let best = known.min().filter(|best| best.0.is_negative());
            let entering = best.map_or(columns.len(), |best| best.1);
            if entering == columns.len() {
                let profile = match self.price(target, demands, &weights)? {
                    Ok(profile) => profile,
                    Err(links) => return Ok(Relaxation::Outside(Cut { weights, links })),
                };
                let visits = visits.entry(self.shape.region(&profile)).or_default();
                *visits += 1;
                if *visits > 2 * size + 2 {
                    return Ok(Relaxation::Endless(profile));
                }
                columns.push(profile);
            }
            basis.enter(Basic::Column(entering), target.coordinates(&columns[entering]));
        }
        let parts = basis.solution().map(|(column, factor)| (columns[column].clone(), factor));
        Ok(Relaxation::Within(parts.collect()))
    }

    /// A profile that weighs less than nothing, or the links that rule one out.
    fn price(
        &mut self,
        target: &Target,
        (demands, meets): Demands<'_>,
        weights: &[Integer],
    ) -> Result<Result<Profile, Vec<usize>>, Reason> {
        let (shape, links) = (self.shape, self.links);
        let cost = |profile: &Profile| {
            let is_allowed = links.iter().all(|link| link.holds(profile)) && meets(profile);
            is_allowed.then(|| target.weigh(profile, weights))
        };
        let guess = shape.descend(vec![Integer::ZERO; shape.nodes.len()], cost, self.budget)?;
        if cost(&guess).is_some_and(|cost| cost.is_negative()) {
            return Ok(Ok(guess));
        }
        let mut total = Sum::default();
        for (row, weight) in target.rows.iter().zip(weights).filter(|it| !it.1.is_zero()) {
            total.add_multiple(weight, &row.0.map_or(1.into(), |node| self.profiles.count(node)));
        }
        let is_negative = self.profiles.at_most(total, -1);
        match self.profiles.find(self.budget, &[demands, &[is_negative]].concat())? {
            Ok(profile) => shape.descend(profile, cost, self.budget).map(Ok),
            links => Ok(links),
        }
    }

    /// Looks for whole factors near those of `sum`: takes the whole parts, or else one element of the
    /// likeliest profile, and solves again for the rest. It may miss a solution.
    pub(super) fn round(
        &mut self,
        mut target: Target,
        mut sum: Vec<(Profile, Rational)>,
        mut columns: Vec<Profile>,
    ) -> Result<Option<Vec<(Profile, Integer)>>, Reason> {
        let mut taken = Vec::new();
        loop {
            let first_new = taken.len();
            let whole = sum.iter().map(|(profile, factor)| (profile.clone(), factor.floor()));
            taken.extend(whole.filter(|part| part.1.is_positive()));
            if taken.len() == first_new {
                sum.retain(|part| target.has_room_for(&part.0));
                let likeliest = sum.into_iter().max_by(|a, b| a.1.cmp(&b.1));
                taken.extend(likeliest.map(|part| (part.0, Integer::ONE)));
            }
            taken[first_new..]
                .iter()
                .for_each(|(profile, elements)| target.take(profile, elements));
            if target.is_met() {
                return Ok(Some(taken));
            }
            columns.retain(|column| target.has_room_for(column));
            let mut fits = |(node, total): &(Option<usize>, Integer)| {
                let count = node.map_or(1.into(), |node| self.profiles.count(node));
                self.profiles.at_most(count, total.clone())
            };
            let demands: Vec<Term> = target.rows.iter().map(&mut fits).collect();
            match self.relax(&target, (&demands, &|it| target.has_room_for(it)), &mut columns)? {
                Relaxation::Within(rest) => sum = rest,
                _ => return Ok(None),
            }
        }
    }
}
