//! The native API: conjunctions of polynomial constraints over named variables.

use std::fmt::{self, Display};
use std::ops::Index;

use quilt_num::Algebraic;
use quilt_theory::{Monitor, Outcome, Reason};

use crate::covering::{Covered, cover};
use crate::{Constraint, Polynomial, Variable};

/// The place of a constraint in its [`System`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ConstraintId(usize);

/// A value for each variable.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Assignment(Vec<Algebraic>);

impl Assignment {
    /// The values, by the number of the variable.
    pub fn values(&self) -> &[Algebraic] {
        &self.0
    }
}

impl Index<Variable> for Assignment {
    type Output = Algebraic;

    fn index(&self, variable: Variable) -> &Algebraic {
        &self.0[variable.index()]
    }
}

/// A conjunction of polynomial constraints over the reals, which coverings decide.
#[derive(Clone, Debug, Default)]
pub struct System {
    names: Vec<String>,
    constraints: Vec<Constraint>,
}

impl System {
    /// The system with no variables and no constraints.
    pub fn new() -> System {
        System::default()
    }

    /// A new variable. The name is for display only.
    pub fn variable(&mut self, name: impl Into<String>) -> Variable {
        self.names.push(name.into());
        Variable::new(self.names.len() - 1)
    }

    /// Adds a constraint.
    ///
    /// # Panics
    /// If it has a variable that this system has not made.
    #[track_caller]
    pub fn add(&mut self, constraint: Constraint) -> ConstraintId {
        let is_known = |(variable, _): (Variable, u32)| variable.index() < self.names.len();
        assert!(
            constraint.polynomial.powers().all(is_known),
            "the constraint has a variable of another system"
        );
        self.constraints.push(constraint);
        ConstraintId(self.constraints.len() - 1)
    }

    /// The constraints, in the order in which they were added.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Removes all but the first `constraint_count` constraints. The variables stay.
    pub fn truncate(&mut self, constraint_count: usize) {
        self.constraints.truncate(constraint_count);
    }

    /// A solution, or constraints that cannot all hold. Those are the ones that the refutation uses,
    /// which need not be the fewest.
    pub fn check(&self) -> Outcome<Assignment, Vec<ConstraintId>> {
        self.check_with(&mut Monitor::default())
    }

    /// As [`check`](Self::check), under a budget and a tracer.
    pub fn check_with(&self, monitor: &mut Monitor) -> Outcome<Assignment, Vec<ConstraintId>> {
        match cover(&self.constraints, &[], &self.names, u64::MAX, monitor) {
            Ok(Covered::Sat(values)) => Outcome::Sat(Assignment(values)),
            Ok(Covered::Unsat(core)) => {
                Outcome::Unsat(core.into_iter().map(ConstraintId).collect())
            }
            Ok(Covered::OutOfEffort) => Outcome::Unknown(Reason::Steps),
            Err(reason) => Outcome::Unknown(reason),
        }
    }

    /// A polynomial with the names of its variables.
    pub fn display_polynomial<'a>(&'a self, polynomial: &'a Polynomial) -> impl Display + 'a {
        polynomial.display(&self.names)
    }

    /// A constraint with the names of its variables.
    pub fn display_constraint<'a>(&'a self, constraint: &'a Constraint) -> impl Display + 'a {
        constraint.display(&self.names)
    }

    /// Each variable with its value.
    pub fn display_assignment<'a>(&'a self, assignment: &'a Assignment) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            for (at, (name, value)) in self.names.iter().zip(&assignment.0).enumerate() {
                write!(f, "{}{name} = {value}", if at == 0 { "" } else { ", " })?;
            }
            Ok(())
        })
    }
}

impl Index<ConstraintId> for System {
    type Output = Constraint;

    fn index(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id.0]
    }
}
