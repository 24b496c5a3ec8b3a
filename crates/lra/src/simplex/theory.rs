//! The simplex behind the theory trait.

use quilt_num::{Integer, Rational};
use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Certificate, Context, Effort, Explanation, Lit, Properties, Statistics, Theory, Unsupported,
    Verdict,
};

use super::NAME;
use super::atoms::Thresholds;
use super::bounds::Side;
use super::check::Infeasible;
use super::equalities::{Equalities, FROM_BOUND, opposite};
use super::propagate::Propagator;
use super::relaxation::Relaxation;
use super::shared::Shared;
use super::tableau::Tableau;
use crate::{Translation, Variable};

/// The lengths of what a scope takes back, besides bounds.
#[derive(Debug)]
struct Scope {
    variables: usize,
    leaves: usize,
    thresholds: usize,
    equalities: usize,
    shared: usize,
}

/// The theory of linear real arithmetic, by the simplex.
///
/// Its atoms are `<=`, `<`, `>=`, `>` and `=` between two linear terms. Conflicts and explanations
/// carry Farkas certificates. An equality is defined, by clauses, as two inequalities, unless both of
/// its sides are [shared](Theory::share) already. Then it costs nothing while it is false and they
/// differ. A final check moves shared terms apart where one variable can do that.
#[derive(Debug)]
pub struct Lra {
    pub(super) tableau: Tableau,
    pub(super) thresholds: Thresholds,
    pub(super) equalities: Equalities,
    propagator: Propagator,
    pub(super) unknowns: TermMap<Variable>,
    /// By variable, the term of an unknown.
    pub(super) leaves: Vec<Option<Term>>,
    pub(super) shared: Shared,
    /// The number of bounds, and of false equalities, at each level and scope.
    levels: Vec<(usize, usize)>,
    scopes: Vec<Scope>,
    pub(super) takes_integers: bool,
    /// Whether a product of variables is one more unknown.
    pub(super) takes_monomials: bool,
    pub(super) name: &'static str,
}

impl Default for Lra {
    fn default() -> Lra {
        let (tableau, thresholds, propagator, unknowns) = Default::default();
        let (equalities, leaves, shared, levels, scopes) = Default::default();
        Lra {
            tableau,
            thresholds,
            equalities,
            propagator,
            unknowns,
            leaves,
            shared,
            levels,
            scopes,
            takes_integers: false,
            takes_monomials: false,
            name: NAME,
        }
    }
}

impl Lra {
    /// The certificate for bounds with these [weights](super::check::Farkas).
    fn certificate(&self, weights: impl Iterator<Item = (Lit, Rational)>) -> Option<Certificate> {
        let multiplier = |(lit, weight): (Lit, Rational)| match self.thresholds.of(lit) {
            Some(threshold) if self.tableau.is_integer(threshold.variable) => None,
            Some(threshold) => Some((weight * &threshold.scale).abs()),
            None => self.equalities.of(lit).map(|equality| weight * &equality.scale),
        };
        weights.map(multiplier).collect::<Option<_>>().map(Certificate::Farkas)
    }

    /// Explains what the bound at `position` implied of an atom on its own variable.
    fn explain_by_bound(
        &self,
        cx: &Context,
        lit: Lit,
        position: usize,
        explanation: &mut Explanation,
    ) {
        let bound = &self.tableau.bounds()[position];
        explanation.literals.push(bound.reason);
        if self.equalities.of(lit).is_some_and(|equality| equality.lit == lit) {
            explanation
                .literals
                .extend(opposite(&self.tableau, position).map(|bound| bound.reason));
        } else if cx.wants_certificates {
            let weight = Rational::from(bound.side.weigh(Integer::ONE));
            let weights = [(bound.reason, weight.clone()), (!lit, -weight)];
            explanation.certificate = self.certificate(weights.into_iter());
        }
    }
}

impl Theory for Lra {
    fn name(&self) -> &'static str {
        self.name
    }

    fn properties(&self) -> Properties {
        Properties::default().convex().stably_infinite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        Translation::is_arithmetic(terms, term)
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort == Sort::REAL || (sort == Sort::INT && self.takes_integers)
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        self.add_atom(cx, atom, lit)
    }

    fn observes(&self, lit: Lit) -> bool {
        self.thresholds.of(lit).is_some() || self.equalities.of(lit).is_some()
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.add_shared(cx, term)
    }

    #[inline]
    fn assert(&mut self, _: &mut Context, lit: Lit) {
        if let Some(threshold) = self.thresholds.of(lit) {
            let side = Side::Upper.signed(lit == threshold.below);
            self.tableau.assert_bound(threshold.variable, side, threshold.limit(side), lit);
        } else if self.equalities.len() > 0 {
            self.equalities.assert(&mut self.tableau, lit);
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        match self.tableau.check(&mut cx.monitor) {
            Ok(()) if effort == Effort::Final && self.takes_integers => Verdict::Consistent,
            Ok(()) if effort == Effort::Final => self.separate(cx),
            Ok(()) => {
                if self.equalities.len() > 0 {
                    self.equalities.propagate(&self.tableau, &self.thresholds, cx);
                }
                if self.takes_integers || self.propagator.is_worthwhile(&self.tableau) {
                    self.propagator.run(&self.tableau, &self.thresholds, cx);
                }
                Verdict::Consistent
            }
            Err(Infeasible::Unknown(reason)) => Verdict::Unknown(reason),
            Err(Infeasible::Conflict(farkas)) => {
                let mut conflict =
                    Explanation::from(farkas.iter().map(|part| part.0).collect::<Vec<_>>());
                if cx.wants_certificates {
                    conflict.certificate =
                        self.certificate(farkas.into_iter().map(|part| (part.0, part.1.into())));
                }
                Verdict::Conflict(conflict)
            }
        }
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        if cause & FROM_BOUND != 0 {
            return self.explain_by_bound(cx, lit, (cause ^ FROM_BOUND) as usize, explanation);
        }
        let mut weights = Vec::new();
        let own_weight = self.propagator.explain(&self.tableau, cause, |premise, weight| {
            explanation.literals.push(premise);
            weights.extend(cx.wants_certificates.then(|| (premise, weight.clone())));
        });
        if cx.wants_certificates {
            explanation.certificate =
                self.certificate(weights.into_iter().chain([(!lit, own_weight)]));
        }
    }

    fn push(&mut self) {
        self.levels.push((self.tableau.bounds().len(), self.equalities.denied_count()));
    }

    fn pop(&mut self, levels: usize) {
        if let Some((bound_count, denied_count)) =
            self.levels.drain(self.levels.len() - levels..).next()
        {
            self.tableau.truncate_bounds(bound_count);
            self.propagator.backtrack(bound_count);
            self.equalities.backtrack(bound_count, denied_count);
        }
    }

    fn open_scope(&mut self) {
        self.push();
        self.scopes.push(Scope {
            variables: self.tableau.variable_count(),
            leaves: self.unknowns.keys().len(),
            thresholds: self.thresholds.len(),
            equalities: self.equalities.len(),
            shared: self.shared.len(),
        });
    }

    fn close_scope(&mut self) {
        let scope = self.scopes.pop().expect("a scope is open");
        self.pop(1);
        self.thresholds.truncate(scope.thresholds);
        self.equalities.truncate(scope.equalities, scope.variables);
        self.tableau.truncate_variables(scope.variables);
        self.unknowns.truncate(scope.leaves);
        self.leaves.truncate(scope.variables);
        self.shared.truncate(scope.shared);
    }

    fn model(&mut self, _: &mut Context, values: &mut TermMap<Value>) {
        let is_standard =
            |leaf: &Term| self.tableau.values[self.unknowns[*leaf].index()].delta.is_zero();
        let mut epsilon = Rational::ZERO;
        if !self.unknowns.keys().iter().all(is_standard) {
            epsilon = self.tableau.epsilon();
            epsilon = self.shared.keep_apart(&self.tableau, epsilon);
        }
        for &leaf in self.unknowns.keys() {
            values
                .insert(leaf, Value::Number(self.tableau.value(self.unknowns[leaf]).at(&epsilon)));
        }
        for (term, value) in self.shared.values(&self.tableau) {
            values.insert(term, Value::Number(value.at(&epsilon)));
        }
    }

    /// What the assignment satisfies already, which costs no pivot.
    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        let Some(threshold) = self.thresholds.of(lit) else {
            let equality = self.equalities.of(lit)?;
            return Some(self.equalities.holds(&self.tableau, equality) == (lit == equality.lit));
        };
        let is_below = self.tableau.value(threshold.variable) <= threshold.limit(Side::Upper);
        Some(is_below == (lit == threshold.below))
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("simplex-unknowns", self.unknowns.keys().len() as u64);
        statistics.add(
            "simplex-slacks",
            (self.tableau.variable_count() - self.unknowns.keys().len()) as u64,
        );
        statistics.add("simplex-pivots", self.tableau.pivots);
    }
}
