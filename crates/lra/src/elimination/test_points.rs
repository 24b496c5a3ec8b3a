//! Test points and their virtual substitution.
//!
//! If a variable has a value, it has a least one, or one infinitesimally above an infimum: a weak
//! lower bound, or just above a strict lower bound or a point that a disequality forbids. The upper
//! bounds give a second test set in the same way.

use quilt_num::Rational;
use quilt_theory::Reason;

use super::event::Event;
use super::occurrences::Occurrences;
use super::rows::{Row, Rows};
use crate::{Linear, Relation};

/// The smaller test set of a variable that has bounds on both sides and no equation.
pub(super) struct TestSet {
    /// The rows whose roots are the points. The first is a bound.
    pub points: Vec<Row>,
    from_below: bool,
}

impl Rows<'_> {
    pub(super) fn test_set(&mut self, taken: &Occurrences) -> TestSet {
        let from_below = taken.lower.len() <= taken.upper.len();
        let bounds = if from_below { &taken.lower } else { &taken.upper };
        let set = TestSet { points: [&bounds[..], &taken.disequalities].concat(), from_below };
        self.trace(|rows| Event::TestSet {
            variable: rows.name(taken.variable),
            points: set.points.iter().map(|&point| rows.show_point(taken, &set, point)).collect(),
        });
        set
    }

    /// `rest`, with what the rows of the variable say when it is at `point`.
    pub(super) fn at_point(
        &mut self,
        taken: &Occurrences,
        set: &TestSet,
        point: Row,
        rest: &[Row],
    ) -> Result<Vec<Row>, Reason> {
        self.trace(|rows| Event::TestPoint {
            variable: rows.name(taken.variable),
            point: rows.show_point(taken, set, point),
        });
        let (behind, ahead) = match set.from_below {
            true => (&taken.lower, &taken.upper),
            false => (&taken.upper, &taken.lower),
        };
        // An infinitesimal step clears the bounds behind it and every disequality, and needs room
        // before the bounds ahead.
        let is_exact = self[point].relation() == Relation::Le;
        let disequalities = if is_exact { &taken.disequalities[..] } else { &[] };
        let mut live = rest.to_vec();
        for (group, after_step) in
            [(&behind[..], Relation::Le), (ahead, Relation::Lt), (disequalities, Relation::Ne)]
        {
            for &row in group.iter().filter(|&&row| row != point) {
                let relation = if is_exact { self[row].relation() } else { after_step };
                live.push(self.substitute(taken.variable, [row, point], relation)?);
            }
        }
        Ok(live)
    }

    fn show_point(&self, taken: &Occurrences, set: &TestSet, point: Row) -> String {
        let form = self[point].expression();
        let factor = -Rational::ONE / form.coefficient(taken.variable).expect("it occurs");
        let root = Linear::from(taken.variable).plus_multiple(&factor, form);
        let step = match (self[point].relation(), set.from_below) {
            (Relation::Le, _) => "",
            (_, true) => " + ε",
            (_, false) => " - ε",
        };
        format!("{}{step}", self.system.display_linear(&root))
    }
}
