//! The constraints under an order of variables, and the equations that they imply.

use quilt_num::internals::Meter;

use super::search::Search;
use super::{NAME, make_set};
use crate::basis::{Factor, Projection};
use crate::event::Event;
use crate::poly::Poly;
use crate::work::{Metered, Work};
use crate::{Constraint, Relation};

pub(super) struct Condition {
    pub poly: Poly,
    pub relation: Relation,
    /// The indices of the given constraints that it follows from.
    pub origins: Vec<usize>,
    /// Found when they are first needed.
    factors: Option<Vec<Factor>>,
    /// The equations whose resultant with this one has been taken.
    partners: Vec<usize>,
    /// The least is the cheapest to explain a conflict with.
    rank: (bool, usize, usize),
}

impl Search<'_> {
    /// Takes the premises that it does not have yet.
    pub(super) fn prepare(&mut self, meter: &mut dyn Meter) -> Metered<()> {
        let premises = self.problem.premises.iter().chain(&self.problem.definitions);
        for premise in premises.skip(self.conditions.len()) {
            let poly = self.order.poly(&premise.constraint.polynomial, meter)?;
            self.add(poly, premise.constraint.relation, premise.origins.clone(), None);
        }
        Ok(())
    }

    fn add(
        &mut self,
        poly: Poly,
        relation: Relation,
        origins: Vec<usize>,
        factors: Option<Vec<Factor>>,
    ) {
        let rank = (relation != Relation::Eq, poly.degree(), poly.size());
        let list = &mut self.levels[poly.level().expect("no condition is constant")].conditions;
        list.insert(
            list.partition_point(|&at| self.conditions[at].rank <= rank),
            self.conditions.len(),
        );
        self.conditions.push(Condition {
            poly,
            relation,
            origins,
            factors,
            partners: Vec::new(),
            rank,
        });
    }

    pub(super) fn describe(&self, condition: usize) -> String {
        let Condition { poly, relation, .. } = &self.conditions[condition];
        Constraint::new(self.order.polynomial(poly), *relation)
            .display(self.problem.names)
            .to_string()
    }

    pub(super) fn factors(&mut self, condition: usize, work: &mut Work) -> Metered<Vec<Factor>> {
        let condition = &mut self.conditions[condition];
        if condition.factors.is_none() {
            condition.factors = Some(self.basis.factor(&condition.poly, work)?);
        }
        Ok(condition.factors.clone().unwrap_or_default())
    }

    /// The given constraints that `conditions` follow from.
    pub(super) fn origins(&self, conditions: &[usize]) -> Vec<usize> {
        let mut origins =
            conditions.iter().flat_map(|&at| &self.conditions[at].origins).copied().collect();
        make_set(&mut origins);
        origins
    }

    /// If `violated` is the second equation of the last coordinate, adds that its resultant with the
    /// first is zero, and goes back to check that. The conflict needs the resultant anyway, and as an
    /// equation it leaves only sections to be looked at (McCallum's propagation).
    pub(super) fn imply_equation(&mut self, violated: usize, work: &mut Work) -> Metered<bool> {
        let level = self.point.len() - 1;
        let Some(first) = self.levels[level].equation else { return Ok(false) };
        let Condition { relation, partners, .. } = &self.conditions[violated];
        if *relation != Relation::Eq || first == violated || partners.contains(&first) {
            return Ok(false);
        }
        let both = [self.factors(first, work)?, self.factors(violated, work)?];
        let [own, other] = both.each_ref().map(|factors| self.at_level(factors, level));
        if own.iter().any(|it| other.contains(it))
            || own.iter().chain(&other).all(|&it| self.is_constant(it))
        {
            return Ok(false);
        }
        let mut factors: Vec<_> =
            both.concat().into_iter().filter(|&it| self.basis[it].level < level).collect();
        for (&a, &b) in own.iter().flat_map(|a| other.iter().map(move |b| (a, b))) {
            factors.extend(self.basis.project(Projection::Resultant(a, b), work)?);
        }
        make_set(&mut factors);
        let product = factors
            .iter()
            .try_fold(Poly::ONE, |it, &next| it.times(&self.basis[next].poly, work))?;
        let Some(lower) = product.level() else { return Ok(false) };
        self.conditions[violated].partners.push(first);
        self.add(product, Relation::Eq, self.origins(&[first, violated]), Some(factors));
        work.monitor
            .tracer
            .emit(NAME, || Event::Imply { equation: self.describe(self.conditions.len() - 1) });
        self.point.truncate(lower + 1);
        Ok(true)
    }
}
