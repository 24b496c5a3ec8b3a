//! Making formulas, from comparisons with a constant, negation and conjunction alone.

use quilt_num::Rational;

use super::{Builder, Id, Kind, Relation};

impl Builder {
    /// `a` in `relation` to `b`. Comparisons of the same sum with any constants share that sum.
    pub(crate) fn compare(&mut self, a: Id, relation: Relation, b: Id) -> Id {
        let difference = self.subtract(a, b);
        if let Some(truth) = self.signs[difference].settle(relation) {
            return self.constant(i64::from(truth));
        }
        let (terms, offset) = self.flatten([(difference, Rational::ONE)], Rational::ZERO);
        let divisor = match &terms[..] {
            [(_, only)] => only.clone(),
            [(_, first), ..] if first.is_negative() => -Rational::ONE,
            _ => Rational::ONE,
        };
        let relation = match relation {
            Relation::AtMost if divisor.is_negative() => Relation::AtLeast,
            Relation::AtLeast if divisor.is_negative() => Relation::AtMost,
            same => same,
        };
        let scaled = terms.into_iter().map(|(id, weight)| (id, weight / &divisor));
        let left = self.sum(scaled, Rational::ZERO);
        self.node(Kind::Compare(relation, (-offset / divisor).into()), &[left])
    }

    pub(crate) fn not(&mut self, formula: Id) -> Id {
        match &self.nodes[formula].kind {
            Kind::Not => self.nodes[formula].args[0],
            Kind::Constant(truth) => self.constant(i64::from(truth.exact.is_zero())),
            _ => self.node(Kind::Not, &[formula]),
        }
    }

    pub(crate) fn and(&mut self, mut formulas: Vec<Id>) -> Id {
        formulas.retain(|&id| !self.value(id).is_some_and(Rational::is_one));
        formulas.sort_unstable();
        formulas.dedup();
        let is_refuted = |&id: &Id| match self.nodes[id].kind {
            Kind::Not => formulas.binary_search(&self.nodes[id].args[0]).is_ok(),
            _ => self.value(id).is_some(),
        };
        match formulas[..] {
            _ if formulas.iter().any(is_refuted) => self.constant(0),
            [] => self.constant(1),
            [only] => only,
            _ => self.node(Kind::And, &formulas),
        }
    }

    pub(crate) fn or(&mut self, formulas: &[Id]) -> Id {
        let negations = formulas.iter().map(|&formula| self.not(formula)).collect();
        let none = self.and(negations);
        self.not(none)
    }

    /// `ite` on formulas.
    pub(crate) fn choose(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        let negation = self.not(condition);
        let clauses = vec![self.or(&[negation, then]), self.or(&[condition, otherwise])];
        self.and(clauses)
    }

    pub(crate) fn xor(&mut self, a: Id, b: Id) -> Id {
        let negation = self.not(b);
        self.choose(a, negation, b)
    }

    /// `ite` on numbers.
    pub(crate) fn ite(&mut self, condition: Id, then: Id, otherwise: Id) -> Id {
        match self.value(condition).map(Rational::is_zero) {
            Some(true) => otherwise,
            None if then != otherwise => self.node(Kind::Ite, &[condition, then, otherwise]),
            _ => then,
        }
    }
}
