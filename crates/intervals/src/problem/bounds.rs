//! The bounds that the roots put on single variables.

use quilt_num::Rational;

use super::{Problem, Variable};
use crate::interval::Interval;
use crate::tape::{Kind, Relation};

impl Problem {
    pub(super) fn read_bounds(&mut self) {
        self.is_bound = vec![false; self.nodes.len()];
        for &(id, truth) in &self.roots {
            let Kind::Compare(relation, bound) = &self.nodes[id].kind else { continue };
            let Kind::Variable(index) = self.nodes[self.nodes[id].args[0]].kind else { continue };
            let variable = &mut self.variables[index];
            if variable.is_parameter || *relation == Relation::Equal && !truth {
                continue;
            }
            self.is_bound[id] = true;
            let solutions = relation.solutions(Interval::ZERO, truth);
            if solutions.hi == 0.0 {
                variable.bound_above(bound.exact.clone(), !truth);
            }
            if solutions.lo == 0.0 {
                variable.mirror();
                variable.bound_above(-&bound.exact, !truth);
                variable.mirror();
            }
        }
    }
}

impl Variable {
    fn mirror(&mut self) {
        (self.domain, self.inner) = (-self.domain, [-self.inner[1], -self.inner[0]]);
        let negated = |end: &mut Option<Rational>| end.take().map(|end| -end);
        (self.lower, self.upper) = (negated(&mut self.upper), negated(&mut self.lower));
    }

    fn bound_above(&mut self, bound: Rational, is_strict: bool) {
        let (bound, is_strict) = match (self.is_discrete, is_strict) {
            (true, true) => (Rational::from(bound.ceil()) - Rational::ONE, false),
            (true, false) => (bound.floor().into(), false),
            (false, _) => (bound, is_strict),
        };
        let range = Interval::from(&bound);
        let inner = if is_strict && range.is_point() { range.lo.next_down() } else { range.lo };
        self.inner[1] = self.inner[1].min(inner);
        // If the bounds cross, the comparisons themselves refute the point that is left.
        self.domain.hi = self.domain.clamp(range.hi).max(f64::MIN);
        self.upper = self.upper.take().into_iter().chain([bound]).min();
    }

    /// The float nearest to `point` that satisfies the bounds, if any float does.
    pub(crate) fn admissible(&self, point: f64) -> f64 {
        point.max(self.inner[0]).min(self.inner[1]).clamp(f64::MIN, f64::MAX)
    }
}
