//! Simplifies a union of regions for a reader, by asking the Omega test what implies what.

use quilt_lra::{Assignment, Constraint, Projection, System, Variable};
use quilt_num::Integer;
use quilt_theory::{Monitor, Outcome, Reason};

use super::disequalities;
use super::region::{Region, RegionUnion, Stride};

/// The same set, without implied parts, and with regions of equal strides merged where they can be.
pub(super) fn union(
    system: &System,
    regions: Vec<Region>,
    monitor: &mut Monitor,
) -> Result<RegionUnion, Reason> {
    let mut oracle = Oracle { scratch: system.clone(), quotients: Vec::new(), monitor };
    let mut families: Vec<(Vec<Stride>, Vec<Vec<Constraint>>)> = Vec::new();
    for mut region in oracle.uncovered(regions)? {
        oracle.drop_implied_strides(&mut region)?;
        match families.iter_mut().find(|family| family.0 == region.strides) {
            Some(family) => family.1.push(region.constraints),
            None => families.push((region.strides, vec![region.constraints])),
        }
    }
    let mut merged = Vec::new();
    for (strides, cases) in families {
        let cases =
            Projection::simplified(cases, |case| Ok(oracle.point(case, &strides)?.is_some()))?;
        let region = |case: &Vec<_>| Region { constraints: case.clone(), strides: strides.clone() };
        merged.extend(cases.cases().iter().map(region));
    }
    oracle.uncovered(merged).map(RegionUnion)
}

struct Oracle<'a> {
    scratch: System,
    /// Extra variables of `scratch`, one for each stride of a question.
    quotients: Vec<Variable>,
    monitor: &'a mut Monitor,
}

impl Oracle<'_> {
    fn quotient(&mut self, position: usize) -> Variable {
        while self.quotients.len() <= position {
            self.quotients.push(self.scratch.integer(""));
        }
        self.quotients[position]
    }

    fn point(
        &mut self,
        constraints: &[Constraint],
        strides: &[Stride],
    ) -> Result<Option<Assignment>, Reason> {
        self.scratch.truncate(0);
        for constraint in constraints {
            self.scratch.add(constraint.clone());
        }
        for (position, stride) in strides.iter().enumerate() {
            let multiple = self.quotient(position) * stride.modulus();
            self.scratch.add(multiple.equals(stride.expression()));
        }
        match disequalities::decide(&self.scratch, self.monitor) {
            Outcome::Unknown(reason) => Err(reason),
            decided => Ok(decided.model()),
        }
    }

    fn excludes(&mut self, region: &Region, extra: &[Constraint]) -> Result<bool, Reason> {
        Ok(self.point(&[&region.constraints, extra].concat(), &region.strides)?.is_none())
    }

    fn implies_stride(&mut self, region: &Region, stride: &Stride) -> Result<bool, Reason> {
        let remainder =
            stride.expression() - self.quotient(region.strides.len()) * stride.modulus();
        self.excludes(region, &[remainder.ge(1), remainder.le(stride.modulus() - Integer::ONE)])
    }

    fn drop_implied_strides(&mut self, region: &mut Region) -> Result<(), Reason> {
        for position in (0..region.strides.len()).rev() {
            let stride = region.strides.remove(position);
            if !self.implies_stride(region, &stride)? {
                region.strides.insert(position, stride);
            }
        }
        Ok(())
    }

    /// Whether `outer` contains `inner`, of which `sample` is a point.
    fn covers(
        &mut self,
        outer: &Region,
        (inner, sample): &(Region, Assignment),
    ) -> Result<bool, Reason> {
        self.monitor.budget.poll()?;
        let mut covers = outer.contains(sample);
        for constraint in &outer.constraints {
            covers = covers && self.excludes(inner, &[!constraint.clone()])?;
        }
        for stride in &outer.strides {
            covers = covers && self.implies_stride(inner, stride)?;
        }
        Ok(covers)
    }

    /// The regions that are neither empty nor inside another.
    fn uncovered(&mut self, regions: Vec<Region>) -> Result<Vec<Region>, Reason> {
        let mut kept: Vec<(Region, Assignment)> = Vec::new();
        'regions: for region in regions {
            let Some(sample) = self.point(&region.constraints, &region.strides)? else { continue };
            let new = (region, sample);
            for position in (0..kept.len()).rev() {
                if self.covers(&kept[position].0, &new)? {
                    continue 'regions;
                }
                if self.covers(&new.0, &kept[position])? {
                    kept.remove(position);
                }
            }
            kept.push(new);
        }
        Ok(kept.into_iter().map(|(region, _)| region).collect())
    }
}
