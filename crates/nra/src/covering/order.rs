//! Orders of variables, the first to be sampled first.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use quilt_num::internals::Meter;

use crate::poly::scramble;
use crate::polynomial::total_degree;
use crate::work::Metered;
use crate::{Constraint, Relation, Variable};

/// How a variable occurs.
#[derive(Default)]
struct Tally {
    /// Whether an equation has no other variable. That leaves few values, so it goes first.
    is_fixed: bool,
    degree: u32,
    /// Of the terms that have it.
    total_degree: u64,
    terms: usize,
    nonlinear_terms: usize,
    /// The sum of its degrees in the constraints.
    degree_sum: u64,
}

pub(crate) struct Census {
    tallies: BTreeMap<Variable, Tally>,
    /// The variables of each equation, with their degrees.
    equations: Vec<BTreeMap<Variable, u32>>,
}

impl Census {
    pub(crate) fn new<'a>(
        constraints: impl Iterator<Item = &'a Constraint>,
        meter: &mut dyn Meter,
    ) -> Metered<Census> {
        let (mut tallies, mut equations) = (BTreeMap::<_, Tally>::new(), Vec::new());
        for constraint in constraints {
            let mut degrees = BTreeMap::new();
            for (monomial, _) in constraint.polynomial.terms() {
                meter.spend(8 * monomial.len() as u64)?;
                for &(variable, power) in monomial {
                    let (tally, degree) =
                        (tallies.entry(variable).or_default(), total_degree(monomial));
                    tally.total_degree = tally.total_degree.max(degree);
                    tally.terms += 1;
                    tally.nonlinear_terms += usize::from(degree > 1);
                    degrees.entry(variable).and_modify(|it| *it = power.max(*it)).or_insert(power);
                }
            }
            let is_equation = constraint.relation == Relation::Eq;
            for (variable, &degree) in &degrees {
                let tally = tallies.get_mut(variable).expect("it was counted");
                tally.is_fixed |= is_equation && degrees.len() == 1;
                tally.degree = tally.degree.max(degree);
                tally.degree_sum += u64::from(degree);
            }
            equations.extend(is_equation.then_some(degrees));
        }
        Ok(Census { tallies, equations })
    }

    /// The variables with the greatest keys first.
    fn sorted<K: Ord>(&self, key: impl Fn(Variable, &Tally) -> K) -> Vec<Variable> {
        let mut variables: Vec<_> = self.tallies.keys().copied().collect();
        variables.sort_by_cached_key(|it| {
            Reverse((self.tallies[it].is_fixed, key(*it, &self.tallies[it])))
        });
        variables
    }

    /// Brown's order: what is projected first has the lowest degree, in the fewest terms.
    pub(crate) fn brown(&self) -> Vec<Variable> {
        self.sorted(|_, tally| (tally.degree, tally.total_degree, tally.terms))
    }

    pub(super) fn promising_orders(&self, meter: &mut dyn Meter) -> Metered<[Vec<Variable>; 4]> {
        Ok([
            self.triangular(meter)?,
            self.brown(),
            self.sorted(|_, tally| (tally.degree_sum, tally.terms)),
            self.sorted(|_, tally| (tally.nonlinear_terms, tally.terms)),
        ])
    }

    pub(super) fn shuffled(&self, seed: usize) -> Vec<Variable> {
        self.sorted(|variable, _| scramble(variable.index(), seed))
    }

    /// Gives as many equations as it can a highest variable of their own, so each fixes its variable
    /// and none needs to be projected to be satisfied.
    fn triangular(&self, meter: &mut dyn Meter) -> Metered<Vec<Variable>> {
        let (mut rest, mut top) = (self.brown(), Vec::new());
        let mut equations: Vec<_> = self.equations.iter().collect();
        loop {
            let mut uses = BTreeMap::<Variable, (usize, u32)>::new();
            for (&variable, &degree) in equations.iter().copied().flatten() {
                meter.spend(4)?;
                let entry = uses.entry(variable).or_default();
                *entry = (entry.0 + 1, entry.1.max(degree));
            }
            let open = (0..rest.len()).rev().filter(|&at| !self.tallies[&rest[at]].is_fixed);
            let Some((_, at)) =
                open.filter_map(|at| Some((uses.get(&rest[at])?, at))).min_by_key(|it| it.0)
            else {
                rest.extend(top.into_iter().rev());
                return Ok(rest);
            };
            equations.retain(|equation| !equation.contains_key(&rest[at]));
            top.push(rest.remove(at));
        }
    }
}
