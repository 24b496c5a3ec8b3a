//! Systems of linear constraints: the native input of every arithmetic procedure.

mod assignment;
mod constraint;
mod display;
mod linear;
mod operators;

use std::ops::Index;

pub use assignment::Assignment;
pub use constraint::{Constraint, ConstraintId, Relation};
pub use linear::{Linear, Variable};

/// A conjunction of linear constraints over named variables, each real or integer.
///
/// ```
/// use quilt_lra::System;
///
/// let mut system = System::new();
/// let (x, y) = (system.real("x"), system.integer("y"));
/// let id = system.add((2 * x + y - 3).le(0));
/// assert_eq!(system.display_constraint(&system[id]).to_string(), "2x + y <= 3");
/// ```
#[derive(Clone, Debug, Default)]
pub struct System {
    declarations: Vec<Declaration>,
    constraints: Vec<Constraint>,
}

#[derive(Clone, Debug)]
struct Declaration {
    name: Box<str>,
    is_integer: bool,
}

impl System {
    /// The system with no variables and no constraints.
    pub fn new() -> System {
        System::default()
    }

    /// A new variable that ranges over the reals. The name is for display only.
    pub fn real(&mut self, name: impl Into<String>) -> Variable {
        self.declare(name.into(), false)
    }

    /// A new variable that ranges over the integers. The name is for display only.
    pub fn integer(&mut self, name: impl Into<String>) -> Variable {
        self.declare(name.into(), true)
    }

    fn declare(&mut self, name: String, is_integer: bool) -> Variable {
        self.declarations.push(Declaration { name: name.into(), is_integer });
        Variable::from_index(self.declarations.len() - 1)
    }

    /// Whether `variable` ranges over the integers.
    #[inline]
    pub fn is_integer(&self, variable: Variable) -> bool {
        self.declarations[variable.index()].is_integer
    }

    /// The name of `variable`.
    pub fn name(&self, variable: Variable) -> &str {
        &self.declarations[variable.index()].name
    }

    /// How many variables there are.
    pub fn variable_count(&self) -> usize {
        self.declarations.len()
    }

    /// The variables, in order of creation.
    pub fn variables(&self) -> impl Iterator<Item = Variable> + use<> {
        (0..self.variable_count()).map(Variable::from_index)
    }

    /// Adds a constraint.
    ///
    /// # Panics
    /// If it has a variable that this system has not made.
    #[track_caller]
    pub fn add(&mut self, constraint: Constraint) -> ConstraintId {
        let newest = constraint.expression().monomials().last();
        assert!(
            newest.is_none_or(|(variable, _)| variable.index() < self.variable_count()),
            "the constraint has a variable of another system"
        );
        self.constraints.push(constraint);
        ConstraintId::from_index(self.constraints.len() - 1)
    }

    /// The constraints, in the order in which they were added.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    /// Removes all but the first `constraint_count` constraints. The variables stay.
    pub fn truncate(&mut self, constraint_count: usize) {
        self.constraints.truncate(constraint_count);
    }
}

impl Index<ConstraintId> for System {
    type Output = Constraint;

    fn index(&self, id: ConstraintId) -> &Constraint {
        &self.constraints[id.index()]
    }
}
