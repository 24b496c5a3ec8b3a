//! A unimodular change of the integer unknowns, grown one equation at a time into Hermite form.
//!
//! Each *parameter* is an integer sum of unknowns, and each unknown an integer sum of parameters, so
//! the ones are integral exactly when the others are. At first they are the same. An equation
//! *fixes* one more parameter; those that stay free range over the solutions.

use std::collections::BTreeSet;

use quilt_lra::internals::Tableau;
use quilt_lra::{Linear, Variable};
use quilt_num::Rational;
use quilt_theory::{Budget, Reason};

use super::node::round;

/// The variable of the tableau that fixed a parameter, and that variable as a sum of it and of
/// parameters that were fixed earlier.
#[derive(Clone, Debug)]
struct Equation {
    parameter: Variable,
    source: Variable,
    sum: Linear,
}

/// A parameter has the index of the unknown that it began as.
#[derive(Clone, Debug, Default)]
struct Entry {
    /// The parameter as a sum of unknowns, unless it is still the unknown.
    form: Option<Linear>,
    /// The unknown as a sum of parameters, unless it is still the parameter.
    expansion: Option<Linear>,
    /// The other unknowns whose expansions may have the parameter.
    users: BTreeSet<Variable>,
    is_fixed: bool,
}

#[derive(Clone, Debug)]
pub(super) struct Lattice {
    entries: Vec<Entry>,
    equations: Vec<Equation>,
}

/// The steps that it takes to go through `sum`.
pub(super) fn cost(sum: &Linear) -> u64 {
    let words = sum.monomials().iter().map(|monomial| 1 + monomial.1.numerator().bits() / 16);
    1 + words.sum::<usize>() as u64 / 16
}

impl Lattice {
    pub(super) fn new(variable_count: usize) -> Lattice {
        Lattice { entries: vec![Entry::default(); variable_count], equations: Vec::new() }
    }

    pub(super) fn is_fixed(&self, parameter: Variable) -> bool {
        self.entries[parameter.index()].is_fixed
    }

    /// `parameter` as a sum of unknowns.
    pub(super) fn form(&self, parameter: Variable) -> Linear {
        self.entries[parameter.index()].form.clone().unwrap_or_else(|| parameter.into())
    }

    /// A variable of the tableau as a sum of parameters. Real unknowns stay as they are.
    pub(super) fn express(&self, tableau: &Tableau, variable: Variable) -> Linear {
        let own = [(variable, Rational::ONE)];
        let definition = Some(tableau.definition(variable)).filter(|sum| !sum.is_empty());
        let mut monomials = Vec::new();
        for (unknown, factor) in definition.unwrap_or(&own) {
            match &self.entries[unknown.index()].expansion {
                None => monomials.push((*unknown, factor.clone())),
                Some(sum) => {
                    monomials.extend(sum.monomials().iter().map(|(k, a)| (*k, a * factor)));
                }
            }
        }
        Linear::new(monomials, Rational::ZERO)
    }

    /// The part of `sum` that the equations leave free.
    pub(super) fn free_part(&self, sum: &Linear) -> Linear {
        let free = sum.monomials().iter().filter(|monomial| !self.is_fixed(monomial.0));
        Linear::new(free.cloned(), Rational::ZERO)
    }

    /// Takes the integer variable `source` as constant, and returns the parameter that this fixes,
    /// unless it was constant already. This is Euclid's algorithm on its free coefficients.
    pub(super) fn fix(
        &mut self,
        tableau: &Tableau,
        source: Variable,
        budget: &mut Budget,
    ) -> Result<Option<Variable>, Reason> {
        let mut sum = self.express(tableau, source);
        loop {
            budget.spend(cost(&sum))?;
            let free = self.free_part(&sum);
            let by_fill_in =
                |(k, a): &&(Variable, Rational)| (a.abs(), self.entries[k.index()].users.len());
            let Some((parameter, least)) = free.monomials().iter().min_by_key(by_fill_in).cloned()
            else {
                return Ok(None);
            };
            if free.monomials().len() == 1 {
                self.entries[parameter.index()].is_fixed = true;
                self.equations.push(Equation { parameter, source, sum });
                return Ok(Some(parameter));
            }
            let others = free.monomials().iter().filter(|monomial| monomial.0 != parameter);
            let quotients = others.map(|(k, a)| (*k, round(&(a / &least)).into()));
            let quotients = Linear::new(quotients, Rational::ZERO);
            sum = sum - &quotients * least;
            self.absorb(parameter, &quotients, budget)?;
        }
    }

    /// Lets `parameter` stand for itself plus `others` from now on.
    fn absorb(
        &mut self,
        parameter: Variable,
        others: &Linear,
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        let added = others.monomials().iter().map(|(k, factor)| self.form(*k) * factor.clone());
        let form: Linear = added.chain([self.form(parameter)]).sum();
        budget.spend(cost(&form))?;
        let entry = &mut self.entries[parameter.index()];
        entry.form = Some(form);
        entry.expansion.get_or_insert_with(|| parameter.into());
        let users: Vec<_> = entry.users.iter().copied().chain([parameter]).collect();
        for user in users {
            let Some(expansion) = &mut self.entries[user.index()].expansion else { continue };
            let Some(factor) = expansion.coefficient(parameter) else { continue };
            *expansion = others * -factor + &*expansion;
            budget.spend(cost(expansion))?;
            for (other, _) in others.monomials().iter().filter(|other| other.0 != user) {
                self.entries[other.index()].users.insert(user);
            }
        }
        Ok(())
    }

    /// The constant variables that decide `sum` up to multiples of `modulus`. A parameter with such
    /// a multiple for its coefficient need not be fixed, which makes conflicts far more general.
    pub(super) fn sources(&self, sum: &Linear, modulus: &Rational) -> Vec<Variable> {
        let (mut rest, mut sources) = (sum.clone(), Vec::new());
        for Equation { parameter, source, sum } in self.equations.iter().rev() {
            if let Some((wanted, own)) =
                rest.coefficient(*parameter).zip(sum.coefficient(*parameter))
                && !(wanted / modulus).is_integer()
            {
                rest = sum * -(wanted / own) + rest;
                sources.push(*source);
            }
        }
        sources
    }
}
