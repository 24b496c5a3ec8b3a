//! Whether a vector of cardinalities is a sum of profiles, by column generation.

use quilt_lra::{Linear, Simplex};
use quilt_term::{Integer, Rational, Term};
use quilt_theory::{Budget, Outcome, Reason};
use rustc_hash::FxHashMap;

use super::profiles::Profiles;
use super::shape::{Profile, Shape};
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
    pub profiles: &'a mut Profiles,
    pub budget: &'a mut Budget,
}

impl Cone<'_> {
    /// Solves the problem over the rationals, with the profiles that meet `demands`. `columns` are
    /// some of those, and gain more.
    ///
    /// The simplex looks for weights that would make a cut if there were no other profiles. Where it
    /// finds none, its certificate has the factors of the sum.
    pub(super) fn relax(
        &mut self,
        target: &Target,
        demands: &[Term],
        columns: &mut Vec<Profile>,
    ) -> Result<Relaxation, Reason> {
        let mut simplex = Simplex::new();
        let unknowns: Vec<_> = target.rows.iter().map(|_| simplex.variable("")).collect();
        let weigh = |counts: &mut dyn Iterator<Item = Integer>| {
            Linear::new(unknowns.iter().copied().zip(counts.map(Rational::from)), Rational::ZERO)
        };
        simplex.add(weigh(&mut target.rows.iter().map(|row| row.1.clone())).le(-1));
        // Elements may be left unused.
        simplex
            .add(weigh(&mut target.rows.iter().map(|row| i32::from(row.0.is_none()).into())).ge(0));
        let (mut added, mut visits) = (0, FxHashMap::<_, usize>::default());
        loop {
            for column in &columns[std::mem::replace(&mut added, columns.len())..] {
                self.budget.spend(unknowns.len() as u64)?;
                simplex.add(weigh(&mut target.coordinates(column)).ge(0));
            }
            let weights = match simplex.check() {
                Outcome::Sat(found) => {
                    integral(unknowns.iter().map(|&it| found[it].clone()).collect())
                }
                Outcome::Unsat(conflict) => {
                    let factors = conflict.multipliers.expect("there is no disequality");
                    let parts =
                        conflict.constraints.iter().zip(&factors).filter_map(|(id, factor)| {
                            Some((
                                columns[id.index().checked_sub(2)?].clone(),
                                factor / &factors[0],
                            ))
                        });
                    return Ok(Relaxation::Within(parts.collect()));
                }
                Outcome::Unknown(reason) => return Err(reason),
            };
            let profile = match self.price(target, demands, &weights)? {
                Ok(profile) => profile,
                Err(links) => return Ok(Relaxation::Outside(Cut { weights, links })),
            };
            let visits = visits.entry(self.shape.region(&profile)).or_default();
            *visits += 1;
            if *visits > 2 * unknowns.len() + 2 {
                return Ok(Relaxation::Endless(profile));
            }
            columns.push(profile);
        }
    }

    /// A profile that weighs less than nothing, or the links that rule one out.
    fn price(
        &mut self,
        target: &Target,
        demands: &[Term],
        weights: &[Integer],
    ) -> Result<Result<Profile, Vec<usize>>, Reason> {
        let mut total = Sum::default();
        for (row, weight) in target.rows.iter().zip(weights).filter(|it| !it.1.is_zero()) {
            total.add_multiple(weight, &row.0.map_or(1.into(), |node| self.profiles.count(node)));
        }
        let is_negative = self.profiles.at_most(total, -1);
        self.profiles.find(self.budget, &[demands, &[is_negative]].concat())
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
            match self.relax(&target, &demands, &mut columns)? {
                Relaxation::Within(rest) => sum = rest,
                _ => return Ok(None),
            }
        }
    }
}

/// A positive multiple of `weights` that is whole.
fn integral(weights: Vec<Rational>) -> Vec<Integer> {
    let scale = weights.iter().fold(Integer::ONE, |scale, it| scale.lcm(&it.denominator()));
    let scale = Rational::from(scale);
    weights.iter().map(|weight| (weight * &scale).floor()).collect()
}
