//! Gaussian elimination by the linear equations, before any order of variables is chosen.

use std::collections::BTreeSet;

use quilt_num::internals::{Meter, product_cost};
use quilt_num::{Integer, Rational};

use super::{NAME, make_set};
use crate::event::Event;
use crate::polynomial::total_degree;
use crate::work::{Metered, Work};
use crate::{Constraint, Polynomial, Relation, Variable};

/// A constraint, and the indices of the given ones that it follows from.
pub(super) struct Premise {
    pub constraint: Constraint,
    pub origins: Vec<usize>,
}

pub(super) struct Problem<'a> {
    /// None is constant, and no solved variable occurs.
    pub premises: Vec<Premise>,
    /// The equation of each solved variable.
    pub definitions: Vec<Premise>,
    /// The variables that only definitions have. A solved one comes after all that it depends on.
    pub dependent: Vec<Variable>,
    /// The origins of a false constraint without variables.
    pub contradiction: Option<Vec<usize>>,
    pub variable_count: usize,
    pub hints: &'a [Option<Rational>],
    pub names: &'a [String],
}

impl<'a> Problem<'a> {
    pub(super) fn new(
        constraints: &[Constraint],
        hints: &'a [Option<Rational>],
        names: &'a [String],
        work: &mut Work,
    ) -> Metered<Problem<'a>> {
        // How much nonlinear terms would swell if each variable gave way to a sum.
        let mut burdens = vec![0; hints.len().max(names.len())];
        let mut premises = Vec::new();
        for (at, constraint) in constraints.iter().enumerate() {
            work.spend(20 * constraint.polynomial.terms().len() as u64)?;
            for (monomial, _) in constraint.polynomial.terms() {
                for (variable, power) in monomial {
                    burdens.resize(burdens.len().max(variable.index() + 1), 0);
                    burdens[variable.index()] += (total_degree(monomial) - 1) * u64::from(*power);
                }
            }
            premises.push(Premise { constraint: constraint.clone(), origins: vec![at] });
        }
        let (mut definitions, mut solved) = (Vec::new(), Vec::new());
        while let Some(at) = shortest_linear_equation(&premises) {
            let equation = premises.remove(at);
            let linear = &equation.constraint.polynomial;
            let variables = linear.powers().map(|power| power.0);
            let variable = variables.min_by_key(|it| burdens[it.index()]).expect("it has one");
            work.monitor.tracer.emit(NAME, || Event::Solve {
                variable: variable.name(names),
                equation: equation.constraint.display(names).to_string(),
            });
            for Premise { constraint, origins } in &mut premises {
                work.spend(4 + 2 * constraint.polynomial.terms().len() as u64)?;
                if constraint.polynomial.powers().any(|power| power.0 == variable) {
                    constraint.polynomial =
                        eliminated(&constraint.polynomial, variable, linear, work)?;
                    origins.extend(&equation.origins);
                    make_set(origins);
                }
            }
            definitions.push(equation);
            solved.push(variable);
        }
        let truth = |Premise { constraint, .. }: &Premise| {
            constraint.polynomial.as_constant().map(|it| constraint.relation.admits(it.signum()))
        };
        let refuted = premises.iter().filter(|premise| truth(premise) == Some(false));
        let contradiction = refuted.map(|it| &it.origins).min_by_key(|it| it.len()).cloned();
        premises.retain(|premise| truth(premise).is_none());
        let variables = |of: &[Premise]| -> BTreeSet<_> {
            of.iter()
                .flat_map(|it| it.constraint.polynomial.powers())
                .map(|power| power.0)
                .collect()
        };
        let mut placed = variables(&premises);
        placed.extend(&solved);
        let mut dependent: Vec<_> = variables(&definitions).difference(&placed).copied().collect();
        dependent.extend(solved.into_iter().rev());
        let variable_count = burdens.len();
        Ok(Problem {
            premises,
            definitions,
            dependent,
            contradiction,
            variable_count,
            hints,
            names,
        })
    }

    /// The value to try first.
    pub(super) fn hint(&self, variable: Variable) -> Option<&Rational> {
        self.hints.get(variable.index())?.as_ref()
    }
}

fn shortest_linear_equation(premises: &[Premise]) -> Option<usize> {
    let polynomial = |at: usize| &premises[at].constraint.polynomial;
    let is_linear_equation = |&at: &usize| {
        premises[at].constraint.relation == Relation::Eq
            && polynomial(at).as_constant().is_none()
            && polynomial(at).terms().all(|(monomial, _)| total_degree(monomial) <= 1)
    };
    (0..premises.len()).filter(is_linear_equation).min_by_key(|&at| polynomial(at).terms().len())
}

/// A polynomial without `variable` that is a positive multiple of `from` where `linear` is zero.
fn eliminated(
    from: &Polynomial,
    variable: Variable,
    linear: &Polynomial,
    meter: &mut dyn Meter,
) -> Metered<Polynomial> {
    let pivot = linear.terms().find(|term| term.0[..] == [(variable, 1)]).expect("it occurs").1;
    let (scale, direction) = (pivot.abs(), -(pivot.signum() as i64));
    let value = variable * scale.clone() + direction * linear;
    // Horner's rule, from the highest power down.
    let exponent = |monomial: &[(Variable, u32)]| {
        monomial.iter().find(|power| power.0 == variable).map_or(0, |power| power.1)
    };
    let degree = from.terms().map(|term| exponent(term.0)).max().unwrap_or(0);
    let (mut sum, mut weight) = (Polynomial::default(), Integer::ONE);
    for power in (0..=degree).rev() {
        sum = sum.metered_product(&value, meter)?;
        meter.spend(from.terms().len() as u64 * (10 + product_cost(weight.bits(), 64)))?;
        for (monomial, coefficient) in from.terms().filter(|term| exponent(term.0) == power) {
            let others = monomial.iter().copied().filter(|power| power.0 != variable);
            sum.add_term(others.collect(), coefficient * &weight);
        }
        weight *= &scale;
    }
    Ok(sum.primitive())
}
