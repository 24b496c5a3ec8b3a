//! The simplex behind the theory trait.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Certificate, Context, Effort, Explanation, Lit, Properties, Retention, Statistics, Theory,
    Unsupported, Verdict,
};

use super::NAME;
use super::atoms::{Threshold, Thresholds};
use super::bounds::Side;
use super::check::Infeasible;
use super::propagate::Propagator;
use super::tableau::Tableau;
use crate::{Translation, Variable};

/// The lengths of what a scope takes back, besides bounds.
#[derive(Debug)]
struct Scope {
    variables: usize,
    leaves: usize,
    thresholds: usize,
    shared: usize,
}

/// The theory of linear real arithmetic, by the simplex.
///
/// Its atoms are `<=`, `<`, `>=`, `>` and `=` between two linear terms. An equality is defined, by
/// clauses, as two inequalities. Conflicts and explanations carry Farkas certificates.
#[derive(Debug)]
pub struct Lra {
    tableau: Tableau,
    thresholds: Thresholds,
    propagator: Propagator,
    unknowns: TermMap<Variable>,
    /// By variable, the term of an unknown.
    leaves: Vec<Option<Term>>,
    shared: Vec<(Term, LinearSum)>,
    /// The number of bounds at each level and scope.
    levels: Vec<usize>,
    scopes: Vec<Scope>,
    takes_integers: bool,
    name: &'static str,
}

impl Default for Lra {
    fn default() -> Lra {
        let (tableau, thresholds, propagator, unknowns) = Default::default();
        let (leaves, shared, levels, scopes) = Default::default();
        Lra {
            tableau,
            thresholds,
            propagator,
            unknowns,
            leaves,
            shared,
            levels,
            scopes,
            takes_integers: false,
            name: NAME,
        }
    }
}

/// What `quilt-lia` needs of an [`Lra`] to branch and cut on it.
pub trait Relaxation {
    /// The theory that takes integer terms too. It rounds their bounds, but its models may be
    /// fractional, and it gives no certificate where it has rounded. Refusals go by `name`.
    fn relaxation(name: &'static str) -> Self;

    /// The tableau.
    fn tableau(&mut self) -> &mut Tableau;

    /// The term of an unknown.
    fn leaf(&self, unknown: Variable) -> Option<Term>;
}

impl Relaxation for Lra {
    fn relaxation(name: &'static str) -> Lra {
        Lra { takes_integers: true, name, ..Lra::default() }
    }

    fn tableau(&mut self) -> &mut Tableau {
        &mut self.tableau
    }

    fn leaf(&self, unknown: Variable) -> Option<Term> {
        self.leaves.get(unknown.index()).copied().flatten()
    }
}

impl Lra {
    /// The unknowns of the leaves of `sum`, which is a part of `term`, with their coefficients.
    fn unknowns_of(
        &mut self,
        cx: &Context,
        sum: &LinearSum,
        term: Term,
    ) -> Result<Vec<(Variable, Rational)>, Unsupported> {
        let mut monomials = Vec::with_capacity(sum.monomials().len());
        for &(leaf, ref coefficient) in sum.monomials() {
            if !self.unknowns.contains(leaf) {
                let sort = cx.terms.sort(leaf);
                if Translation::is_arithmetic(&cx.terms, leaf) {
                    return Err(Unsupported::new(self.name, &cx.terms, term, "it is not linear"));
                } else if !self.claims_sort(&cx.terms, sort) {
                    return Err(Unsupported::new(
                        self.name,
                        &cx.terms,
                        term,
                        "it has a variable of sort Int",
                    ));
                }
                let name = cx.monitor.tracer.is_on().then(|| cx.terms.display(leaf).to_string());
                let unknown =
                    self.tableau.add_unknown(&name.unwrap_or_default(), sort == Sort::INT);
                self.unknowns.insert(leaf, unknown);
                self.leaves.resize(unknown.index(), None);
                self.leaves.push(Some(leaf));
            }
            monomials.push((self.unknowns[leaf], coefficient.clone()));
        }
        Ok(monomials)
    }

    /// The certificate for bounds with these weights.
    fn certificate(&self, weights: impl Iterator<Item = (Lit, Rational)>) -> Option<Certificate> {
        let multiplier = |(lit, weight): (Lit, Rational)| {
            let threshold = self.thresholds.of(lit)?;
            (!self.tableau.is_integer(threshold.variable))
                .then(|| (weight * &threshold.scale).abs())
        };
        weights.map(multiplier).collect::<Option<_>>().map(Certificate::Farkas)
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
        let (op, left, right) = match (cx.terms.op(atom), cx.terms.args(atom)) {
            (op @ (Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq), &[left, right])
                if cx.terms.sort(left).is_numeric() =>
            {
                (op, left, right)
            }
            _ => {
                return Err(Unsupported::new(
                    self.name,
                    &cx.terms,
                    atom,
                    "it is not a comparison of two numbers",
                ));
            }
        };
        let mut sum = LinearSum::difference(&cx.terms, left, right);
        let scale = sum.make_primitive();
        let monomials = self.unknowns_of(cx, &sum, atom)?;
        if op == Op::Eq {
            let [at_most, at_least] = [Op::Le, Op::Ge].map(|op| {
                let inequality = cx.terms.build(op, &[left, right]);
                cx.literal(inequality)
            });
            for clause in [&[!lit, at_most][..], &[!lit, at_least], &[lit, !at_most, !at_least]] {
                cx.add_clause(clause, Retention::Permanent);
            }
            return Ok(());
        }
        // A lower bound is the negation of an upper bound of the other strictness.
        let is_upper = matches!(op, Op::Le | Op::Lt) == scale.is_positive();
        let (below, is_strict) = (lit.signed(is_upper), matches!(op, Op::Lt | Op::Gt) == is_upper);
        let limit = -sum.take_constant();
        if monomials.is_empty() {
            let holds = limit.is_positive() || (limit.is_zero() && !is_strict);
            cx.add_clause(&[below.signed(holds)], Retention::Permanent);
        } else {
            let variable = self.tableau.variable_for(monomials);
            let limits = Threshold::limits(limit, is_strict, self.tableau.is_integer(variable));
            self.thresholds.add(cx, Threshold { variable, below, limits, scale });
        }
        Ok(())
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        if !cx.terms.sort(term).is_numeric() {
            return Err(Unsupported::new(self.name, &cx.terms, term, "it is not a number"));
        }
        let sum = LinearSum::of(&cx.terms, term);
        self.unknowns_of(cx, &sum, term)?;
        self.shared.push((term, sum));
        Ok(())
    }

    #[inline]
    fn assert(&mut self, _: &mut Context, lit: Lit) {
        if let Some(threshold) = self.thresholds.of(lit) {
            let side = Side::Upper.signed(lit == threshold.below);
            self.tableau.assert_bound(threshold.variable, side, threshold.limit(side), lit);
        }
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        match self.tableau.check(&mut cx.monitor) {
            Ok(()) => {
                if effort == Effort::Cheap
                    && (self.takes_integers || self.propagator.is_worthwhile(&self.tableau))
                {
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
        self.levels.push(self.tableau.bounds().len());
    }

    fn pop(&mut self, levels: usize) {
        if let Some(bound_count) = self.levels.drain(self.levels.len() - levels..).next() {
            self.tableau.truncate_bounds(bound_count);
            self.propagator.backtrack(bound_count);
        }
    }

    fn open_scope(&mut self) {
        self.push();
        self.scopes.push(Scope {
            variables: self.tableau.variable_count(),
            leaves: self.unknowns.keys().len(),
            thresholds: self.thresholds.len(),
            shared: self.shared.len(),
        });
    }

    fn close_scope(&mut self) {
        let scope = self.scopes.pop().expect("a scope is open");
        self.pop(1);
        self.thresholds.truncate(scope.thresholds);
        self.tableau.truncate_variables(scope.variables);
        self.unknowns.truncate(scope.leaves);
        self.leaves.truncate(scope.variables);
        self.shared.truncate(scope.shared);
    }

    fn model(&mut self, _: &mut Context, values: &mut TermMap<Value>) {
        let epsilon = self.tableau.epsilon();
        let mut value_of = |leaf| self.tableau.value(self.unknowns[leaf]).at(&epsilon);
        for &leaf in self.unknowns.keys() {
            values.insert(leaf, Value::Number(value_of(leaf)));
        }
        for (term, sum) in &self.shared {
            let parts =
                sum.monomials().iter().map(|(leaf, coefficient)| value_of(*leaf) * coefficient);
            values.insert(*term, Value::Number(parts.sum::<Rational>() + sum.constant()));
        }
    }

    /// The side that the assignment is on already, which costs no pivot.
    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        let threshold = self.thresholds.of(lit)?;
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
