//! Values for eliminated variables, by back-substitution.

use std::collections::BTreeSet;

use quilt_num::Rational;
use quilt_theory::Reason;

use super::event::Event;
use super::occurrences::Occurrences;
use super::rows::{Row, Rows};
use crate::{Assignment, Relation};

impl Rows<'_> {
    /// Values the variables in the reverse of the order in which they were `eliminated`.
    pub(super) fn back_substitute(
        &mut self,
        eliminated: &[Occurrences],
    ) -> Result<Assignment, Reason> {
        let mut point = Assignment::from(vec![Rational::ZERO; self.system.variable_count()]);
        for taken in eliminated.iter().rev() {
            self.monitor.budget.poll()?;
            let value = self.freedom(taken, &point).simplest();
            self.trace(|rows| Event::Assign {
                variable: rows.name(taken.variable),
                value: value.to_string(),
            });
            point[taken.variable] = value;
        }
        Ok(point)
    }

    /// The values left for a variable, which is still zero in `point`.
    fn freedom(&self, taken: &Occurrences, point: &Assignment) -> Freedom {
        let root = |&row: &Row| {
            let form = self[row].expression();
            -point.evaluate(form) / form.coefficient(taken.variable).expect("it occurs")
        };
        let excludes_root =
            |&row: &Row| matches!(self[row].relation(), Relation::Lt | Relation::Ne);
        Freedom {
            lower: taken.lower.iter().chain(&taken.equations).map(root).max(),
            upper: taken.upper.iter().chain(&taken.equations).map(root).min(),
            holes: taken.rows().filter(excludes_root).map(|row| root(&row)).collect(),
        }
    }
}

/// A closed interval, not empty, less some points.
struct Freedom {
    lower: Option<Rational>,
    upper: Option<Rational>,
    holes: BTreeSet<Rational>,
}

impl Freedom {
    /// An integer near zero if there is one, else a point inside. If the interval is one point, it
    /// is that point, even if it is a hole.
    fn simplest(self) -> Rational {
        let Freedom { lower, upper, holes } = self;
        let is_free = |value: &Rational| {
            lower.iter().all(|lower| lower <= value)
                && upper.iter().all(|upper| value <= upper)
                && !holes.contains(value)
        };
        let nearest = lower.iter().fold(&Rational::ZERO, Ord::max).clone();
        let nearest = Rational::from(upper.iter().fold(&nearest, Ord::min).floor());
        let attempts = 0..=holes.len() as i64 + 1;
        let steps = attempts.clone().flat_map(|step| [step, -step]);
        if let Some(integer) = steps.map(|step| &nearest + Rational::from(step)).find(is_free) {
            return integer;
        }
        let ends = lower.as_ref().zip(upper.as_ref());
        let (lower, upper) = ends.expect("a ray has more integers than holes");
        let mut inside = attempts.map(|step| lower + (upper - lower) * Rational::new(1, step + 2));
        inside.find(is_free).unwrap_or_else(|| lower.clone())
    }
}
