//! The simplex without terms or literals.

use quilt_num::{Integer, Rational};
use quilt_theory::{Lit, Monitor, Outcome, Var};

use super::bounds::Side;
use super::check::Infeasible;
use super::delta::DeltaRational;
use super::tableau::Tableau;
use crate::{Assignment, Constraint, ConstraintId, Linear, Relation, System, Variable};

/// Constraints that cannot hold together.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// The constraints, in the order in which they were added. Unless one is a disequality, none
    /// can be left out.
    pub constraints: Vec<ConstraintId>,
    /// A Farkas certificate, unless a disequality takes part: with these multipliers the
    /// constraints' [expressions](Constraint::expression) add up to a constant that is positive, or
    /// zero where a strict constraint says negative. Only an equation's multiplier may be negative.
    pub multipliers: Option<Vec<Rational>>,
}

/// How far an objective can go.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Optimum {
    /// This is the best value, and this model has it.
    Attained(Rational, Assignment),
    /// Models come as close to this value as one likes, but none has it.
    Approached(Rational),
    /// There is no limit.
    Unbounded,
}

/// Decides linear constraints over the reals, incrementally, and optimises over them.
#[derive(Debug, Default)]
pub struct Simplex {
    system: System,
    tableau: Tableau,
    /// By variable of the system.
    unknowns: Vec<Variable>,
    /// By constraint, the factor that made its expression primitive.
    scales: Vec<Rational>,
    /// The constraints that are no bounds: disequalities, and false ones without variables.
    others: Vec<ConstraintId>,
    /// The numbers of constraints and of bounds at each push.
    scopes: Vec<(usize, usize)>,
    monitor: Monitor,
}

impl Simplex {
    /// A simplex with no variables.
    pub fn new() -> Simplex {
        Simplex::default()
    }

    /// A new real variable. The name is for display only. It outlives [`pop`](Self::pop).
    pub fn variable(&mut self, name: &str) -> Variable {
        self.unknowns.push(self.tableau.add_unknown(name, false));
        self.system.real(name)
    }

    /// The variables and the present constraints, which it can display.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// The budget and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.monitor
    }

    /// The variable of the tableau that is `scale · (linear - its constant)`, and that scale.
    fn variable_for(&mut self, linear: &Linear) -> Option<(Variable, Rational)> {
        let is_mirrored = linear.monomials().first()?.1.is_negative();
        let scale = linear.primitive_factor() * Rational::from(if is_mirrored { -1 } else { 1 });
        let monomials = linear.monomials().iter();
        let sum = monomials
            .map(|(variable, factor)| (self.unknowns[variable.index()], factor * &scale))
            .collect();
        Some((self.tableau.variable_for(sum), scale))
    }

    /// Adds a constraint.
    ///
    /// # Panics
    /// If it has a variable that this simplex has not made.
    #[track_caller]
    pub fn add(&mut self, constraint: Constraint) -> ConstraintId {
        let id = self.system.add(constraint.clone());
        let (expression, relation) = (constraint.expression(), constraint.relation());
        let Some((variable, scale)) = self.variable_for(expression) else {
            self.others.extend((!relation.holds(expression.constant())).then_some(id));
            self.scales.push(Rational::ZERO);
            return id;
        };
        let side = Side::Upper.signed(scale.is_positive());
        let mut limit = DeltaRational::from(-(expression.constant() * &scale));
        let sides: &[Side] = match relation {
            Relation::Le => &[side],
            Relation::Lt => {
                limit.delta = Rational::from(if side == Side::Upper { -1 } else { 1 });
                &[side]
            }
            Relation::Eq => &[Side::Lower, Side::Upper],
            Relation::Ne => &[],
        };
        for &side in sides {
            let reason = Var::from_index(id.index()).literal(side == Side::Upper);
            self.tableau.assert_bound(variable, side, &limit, reason);
        }
        self.others.extend(sides.is_empty().then_some(id));
        self.scales.push(scale);
        id
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.scopes.push((self.scales.len(), self.tableau.bounds().len()));
    }

    /// Takes back the constraints since the matching [`push`](Self::push).
    ///
    /// # Panics
    /// If there is none.
    pub fn pop(&mut self) {
        let (constraints, bounds) = self.scopes.pop().expect("pop without push");
        self.system.truncate(constraints);
        self.scales.truncate(constraints);
        self.others.retain(|id| id.index() < constraints);
        self.tableau.truncate_bounds(bounds);
    }

    /// Finds a model or a conflict.
    pub fn check(&mut self) -> Outcome<Assignment, Conflict> {
        self.monitor.budget.restart();
        self.solve()
    }

    /// Solves the bounds, then steps off each disequality that fails. The solutions are convex, so
    /// it is enough that each disequality can hold alone.
    fn solve(&mut self) -> Outcome<Assignment, Conflict> {
        let mut model = match self.solve_bounds() {
            Outcome::Sat(model) => model,
            failure => return failure,
        };
        for (settled, id) in self.others.clone().into_iter().enumerate() {
            if model.satisfies(&self.system[id]) {
                continue;
            }
            let other = match self.solve_disequality(id) {
                Outcome::Sat(other) => other,
                failure => return failure,
            };
            let holds = |point: &Assignment| {
                self.others[..=settled].iter().all(|&id| point.satisfies(&self.system[id]))
            };
            let between = |parts: i64| {
                let pairs = model.values().iter().zip(other.values());
                Assignment::from(
                    pairs
                        .map(|(from, to)| from + (to - from) / Rational::from(parts))
                        .collect::<Vec<_>>(),
                )
            };
            model = (1..)
                .map(between)
                .find(holds)
                .expect("a disequality fails at one point of a line at most");
        }
        Outcome::Sat(model)
    }

    fn solve_disequality(&mut self, id: ConstraintId) -> Outcome<Assignment, Conflict> {
        let (expression, relation) =
            (self.system[id].expression().clone(), self.system[id].relation());
        let mut constraints = vec![id];
        if expression.monomials().is_empty() {
            let sign = if expression.constant().is_negative() { -1 } else { 1 };
            let multipliers = (relation != Relation::Ne).then(|| vec![sign.into()]);
            return Outcome::Unsat(Conflict { constraints, multipliers });
        }
        for half in [expression.clone().lt(0), expression.gt(0)] {
            match self.with(half, Simplex::solve_bounds) {
                Outcome::Unsat(conflict) => constraints.extend(conflict.constraints),
                outcome => return outcome,
            }
        }
        constraints.retain(|id| id.index() < self.scales.len());
        constraints.sort_unstable();
        constraints.dedup();
        Outcome::Unsat(Conflict { constraints, multipliers: None })
    }

    fn with<R>(&mut self, constraint: Constraint, action: impl FnOnce(&mut Simplex) -> R) -> R {
        self.push();
        self.add(constraint);
        let result = action(self);
        self.pop();
        result
    }

    fn solve_bounds(&mut self) -> Outcome<Assignment, Conflict> {
        match self.tableau.check(&mut self.monitor) {
            Ok(()) => {
                let epsilon = self.tableau.epsilon();
                let values =
                    self.unknowns.iter().map(|&unknown| self.tableau.value(unknown).at(&epsilon));
                Outcome::Sat(values.collect::<Vec<_>>().into())
            }
            Err(Infeasible::Unknown(reason)) => Outcome::Unknown(reason),
            Err(Infeasible::Conflict(mut farkas)) => {
                farkas.sort_unstable();
                let part = |(lit, weight): (Lit, Integer)| {
                    let multiplier = Rational::from(weight.abs()) * &self.scales[lit.var().index()];
                    (
                        ConstraintId::from_index(lit.var().index()),
                        if lit.is_positive() { multiplier } else { -multiplier },
                    )
                };
                let (constraints, multipliers) = farkas.into_iter().map(part).unzip();
                Outcome::Unsat(Conflict { constraints, multipliers: Some(multipliers) })
            }
        }
    }

    /// Finds the greatest value of `objective`.
    ///
    /// # Panics
    /// If it has a variable that this simplex has not made.
    pub fn maximize(&mut self, objective: impl Into<Linear>) -> Outcome<Optimum, Conflict> {
        self.optimize(objective.into(), Side::Upper)
    }

    /// Finds the least value of `objective`.
    ///
    /// # Panics
    /// If it has a variable that this simplex has not made.
    pub fn minimize(&mut self, objective: impl Into<Linear>) -> Outcome<Optimum, Conflict> {
        self.optimize(objective.into(), Side::Lower)
    }

    fn optimize(&mut self, objective: Linear, side: Side) -> Outcome<Optimum, Conflict> {
        let mut best = objective.constant().clone();
        let outcome = self.check();
        let Some((variable, scale)) = self.variable_for(&objective).filter(|_| outcome.is_sat())
        else {
            return outcome.map(|model| Optimum::Attained(best, model), |conflict| conflict);
        };
        match self.tableau.optimize(variable, side.signed(scale.is_positive()), &mut self.monitor) {
            Ok(true) => best += &self.tableau.value(variable).real / scale,
            Ok(false) => return Outcome::Sat(Optimum::Unbounded),
            Err(reason) => return Outcome::Unknown(reason),
        }
        match self.with(objective.equals(best.clone()), Simplex::solve) {
            Outcome::Sat(model) => Outcome::Sat(Optimum::Attained(best, model)),
            Outcome::Unsat(_) => Outcome::Sat(Optimum::Approached(best)),
            Outcome::Unknown(reason) => Outcome::Unknown(reason),
        }
    }
}
