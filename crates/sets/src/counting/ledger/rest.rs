//! The rest of the cardinalities: its elements, or the cuts and regions that say why it has none.

use quilt_term::{Integer, Term};
use quilt_theory::Reason;
use rustc_hash::FxHashSet;

use super::{Audit, Ledger};
use crate::counting::cone::{Cone, Cut, Relaxation, Target};
use crate::counting::profiles::Profiles;
use crate::counting::region::Region;
use crate::counting::shape::{Bound, Profile};
use crate::formula::{Sum, add_lemma, at_most, integer};

/// Old profiles save searches, but each slows the simplex down.
const MOST_COLUMNS_PER_ROW: usize = 8;

impl Ledger {
    /// What the regions add to a row.
    fn in_regions(&self, node: Option<usize>) -> Sum {
        let part =
            |region: &Region| node.map_or(region.size.into(), |at| region.totals[at].clone());
        self.regions.iter().map(part).fold(Sum::default(), Sum::plus)
    }

    /// What is left of the proposed cardinalities.
    pub(super) fn rest(&self, audit: &Audit<'_>) -> Result<Target, Reason> {
        let mut rows = Vec::new();
        for &size in &audit.component.cardinalities {
            let collection = audit.cx.terms.args(size)[0];
            let counts = audit.members.iter().map(|it| it.count(audit.graph, collection));
            let rest = counts.fold(integer(audit.values, size)?, |rest, count| rest - count);
            rows.push((Some(self.shape.node(collection)), rest));
        }
        if let (Some(capacity), true) = (&audit.capacity, self.is_crowded) {
            let keys: FxHashSet<u32> =
                self.tally.elements().map(|it| audit.graph.key(it)).collect();
            rows.push((None, capacity - Integer::from(keys.len() as u64)));
        }
        for (node, rest) in &mut rows {
            *rest -= self.in_regions(*node).evaluate(audit.values)?;
        }
        Ok(Target { rows })
    }

    /// Elements that add up to `target`, or else there are new cuts or regions.
    pub(super) fn decompose(
        &mut self,
        audit: &mut Audit<'_>,
        profiles: &mut Profiles,
        target: Target,
    ) -> Result<Option<Vec<(Profile, Integer)>>, Reason> {
        let rows = 0..target.rows.len();
        let overdrawn = rows.clone().filter(|&row| target.rows[row].1.is_negative());
        let sign = |row| rows.clone().map(|other| i32::from(other == row).into()).collect();
        let cuts: Vec<Cut> =
            overdrawn.map(|row| Cut { weights: sign(row), links: Vec::new() }).collect();
        if !cuts.is_empty() {
            return self.add_cuts(audit, &target, &cuts).and(Ok(None));
        } else if target.is_met() {
            return Ok(Some(Vec::new()));
        }
        if self.columns.is_empty() {
            // A basis of sparse columns has small numbers in its inverse.
            self.columns.extend(self.shape.loners().take(MOST_COLUMNS_PER_ROW * rows.len()));
        }
        let obeys = |profile: &Profile, bounds: &[Bound]| bounds.iter().all(|it| it.holds(profile));
        let is_allowed = |profile: &Profile| {
            obeys(profile, &audit.links)
                && !self.regions.iter().any(|it| obeys(profile, &it.bounds))
        };
        let (mut columns, idle) =
            std::mem::take(&mut self.columns).into_iter().partition(is_allowed);
        let demands: Vec<Term> =
            self.regions.iter().map(|it| profiles.outside(&it.bounds)).collect();
        let mut cone = Cone {
            shape: &self.shape,
            links: &audit.links,
            profiles,
            budget: &mut audit.cx.monitor.budget,
        };
        let relaxation = cone.relax(&target, (&demands, &is_allowed), &mut columns)?;
        self.columns = [idle, columns.clone()].concat();
        let surplus = self.columns.len().saturating_sub(MOST_COLUMNS_PER_ROW * rows.len());
        self.columns.drain(..surplus);
        let awkward = match relaxation {
            Relaxation::Outside(cut) => return self.add_cuts(audit, &target, &[cut]).and(Ok(None)),
            Relaxation::Endless(profile) => vec![profile],
            Relaxation::Within(sum) => match cone.round(target, sum.clone(), columns)? {
                Some(parts) => return Ok(Some(parts)),
                None => sum.into_iter().filter(|it| !it.1.is_integer()).map(|it| it.0).collect(),
            },
        };
        for profile in awkward {
            if !self.regions.iter().any(|region| obeys(&profile, &region.bounds)) {
                self.regions.push(Region::new(audit.cx, &self.shape, &profile));
                audit.counters.regions += 1;
            }
        }
        Ok(None)
    }

    fn add_cuts(
        &mut self,
        audit: &mut Audit<'_>,
        target: &Target,
        cuts: &[Cut],
    ) -> Result<(), Reason> {
        self.tally.update(audit.cx, audit.graph, audit.values)?;
        for cut in cuts {
            let mut total = Sum::default();
            for (at, weight) in cut.weights.iter().enumerate().filter(|it| !it.1.is_zero()) {
                audit.cx.monitor.budget.spend(self.tally.elements().len() as u64)?;
                let node = target.rows[at].0;
                let unnamed = match node {
                    Some(node) => Sum::from(audit.component.cardinalities[at])
                        .minus(self.tally.total(audit.cx, self.shape.collections[node])),
                    None => Sum::from(audit.capacity.clone().unwrap_or_default())
                        .minus(self.tally.size()),
                };
                total.add_multiple(weight, &unnamed.minus(self.in_regions(node)));
            }
            let (premises, holds) =
                (audit.explain(&cut.links), at_most(&mut audit.cx.terms, 0, total));
            if self.cuts.insert((premises.clone(), holds)) {
                audit.counters.cuts += 1;
                audit.trace_cut(cut, &premises);
                add_lemma(audit.cx, &premises, &[holds]);
            }
        }
        match audit.cx.has_requests() {
            true => Ok(()),
            false => Err(Reason::Internal("the model breaks a lemma of cardinalities".into())),
        }
    }
}
