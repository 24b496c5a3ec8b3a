//! Atoms as thresholds on the variables of the tableau.

use quilt_num::Rational;
use quilt_theory::{Context, Lit, Retention};

use super::bounds::Side;
use super::delta::DeltaRational;
use crate::Variable;

/// A point that cuts the range of a variable in two.
#[derive(Clone, Debug)]
pub(super) struct Threshold {
    pub variable: Variable,
    /// It holds when the variable is at most `limits[Upper]`, and fails when it is at least
    /// `limits[Lower]`. There is no value between those.
    pub below: Lit,
    pub limits: [DeltaRational; 2],
    /// The atom's `left - right` times this, or times its negation, is the variable less a constant.
    pub scale: Rational,
}

impl Threshold {
    /// The limits of `variable <= constant`, or of `<`.
    pub(super) fn limits(
        constant: Rational,
        is_strict: bool,
        is_integer: bool,
    ) -> [DeltaRational; 2] {
        if is_integer {
            let highest = if is_strict {
                Rational::from(constant.ceil()) - Rational::ONE
            } else {
                constant.floor().into()
            };
            return [(&highest + Rational::ONE).into(), highest.into()];
        }
        [1, 0].map(|delta| DeltaRational {
            real: constant.clone(),
            delta: (delta - i32::from(is_strict)).into(),
        })
    }

    #[inline]
    pub(super) fn limit(&self, side: Side) -> &DeltaRational {
        &self.limits[side as usize]
    }

    #[inline]
    pub(super) fn literal(&self, side: Side) -> Lit {
        self.below.signed(side == Side::Upper)
    }
}

const NONE: u32 = u32::MAX;

#[derive(Debug, Default)]
pub(super) struct Thresholds {
    all: Vec<Threshold>,
    /// By propositional variable.
    by_literal: Vec<u32>,
    /// By variable of the tableau, from low to high.
    ladders: Vec<Vec<u32>>,
}

impl Thresholds {
    pub(super) fn len(&self) -> usize {
        self.all.len()
    }

    #[inline]
    pub(super) fn of(&self, lit: Lit) -> Option<&Threshold> {
        self.all.get(*self.by_literal.get(lit.var().index())? as usize)
    }

    /// Adds a threshold, with the clauses that tie it to its neighbours. So unit propagation alone
    /// draws all that a bound says of the other atoms on its variable.
    pub(super) fn add(&mut self, cx: &mut Context, threshold: Threshold) {
        let (id, variable) = (self.all.len() as u32, threshold.variable.index());
        self.by_literal.resize(self.by_literal.len().max(cx.var_count()), NONE);
        self.by_literal[threshold.below.var().index()] = id;
        self.ladders.resize_with(self.ladders.len().max(variable + 1), Vec::new);
        let ladder = &mut self.ladders[variable];
        let rung = ladder.partition_point(|&other| {
            self.all[other as usize].limit(Side::Upper) <= threshold.limit(Side::Upper)
        });
        ladder.insert(rung, id);
        self.all.push(threshold);
        for pair in ladder[rung.saturating_sub(1)..ladder.len().min(rung + 2)].windows(2) {
            let (low, high) = (&self.all[pair[0] as usize], &self.all[pair[1] as usize]);
            cx.add_clause(&[!low.below, high.below], Retention::Permanent);
            if low.limit(Side::Upper) == high.limit(Side::Upper) {
                cx.add_clause(&[low.below, !high.below], Retention::Permanent);
            }
        }
    }

    #[inline]
    pub(super) fn has_any(&self, variable: Variable) -> bool {
        self.ladders.get(variable.index()).is_some_and(|ladder| !ladder.is_empty())
    }

    /// The tightest threshold that the bound `value` on `side` of `variable` decides.
    pub(super) fn implied_by(
        &self,
        variable: Variable,
        side: Side,
        value: &DeltaRational,
    ) -> Option<&Threshold> {
        let ladder = self.ladders.get(variable.index())?;
        // A value beyond one limit rules that side out, which leaves the other.
        let rung = match side {
            Side::Upper => {
                ladder.partition_point(|&id| self.all[id as usize].limit(Side::Lower) <= value)
            }
            Side::Lower => ladder
                .partition_point(|&id| self.all[id as usize].limit(Side::Upper) < value)
                .checked_sub(1)?,
        };
        ladder.get(rung).map(|&id| &self.all[id as usize])
    }

    pub(super) fn truncate(&mut self, count: usize) {
        for threshold in self.all.drain(count..) {
            self.by_literal[threshold.below.var().index()] = NONE;
            self.ladders[threshold.variable.index()].retain(|&id| (id as usize) < count);
        }
    }
}
