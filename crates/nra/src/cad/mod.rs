//! Collins's cylindrical algebraic decomposition: project all the way down, then lift.

mod decomposition;
mod quantifiers;
mod solution;
mod walk;

use std::cmp::Ordering;
use std::fmt::Display;

use quilt_num::Algebraic;
use quilt_theory::{Monitor, Reason};

use crate::poly::Order;
use crate::work::{Metered, Work};
use crate::{Formula, Polynomial, Variable, real};
use decomposition::Decomposition;
pub(crate) use quantifiers::eliminate;
use walk::Walk;

const NAME: &str = "cad";

/// A variable and how it is bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Quantifier {
    /// For some value.
    Exists(Variable),
    /// For all values.
    Forall(Variable),
}

impl Quantifier {
    fn variable(self) -> Variable {
        let (Quantifier::Exists(variable) | Quantifier::Forall(variable)) = self;
        variable
    }
}

/// A connected set on which each of the given polynomials has one sign.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cell {
    /// For each variable, its place in its stack, from 1. An even place is a root.
    pub index: Vec<usize>,
    /// A point of it.
    pub sample: Vec<Algebraic>,
    /// The sign of each polynomial.
    pub signs: Vec<Ordering>,
}

impl Cell {
    /// In how many directions it extends.
    pub fn dimension(&self) -> usize {
        self.index.iter().filter(|&place| place % 2 == 1).count()
    }
}

/// The textbook procedure, with Lazard's projection. Its cost is doubly exponential in the number of
/// variables. An error is the limit of the [`monitor`](Self::monitor) that was reached.
#[derive(Debug, Default)]
pub struct Cad {
    names: Vec<String>,
    monitor: Monitor,
}

impl Cad {
    /// A procedure with no variables.
    pub fn new() -> Cad {
        Cad::default()
    }

    /// A new variable. The name is for display only.
    pub fn variable(&mut self, name: impl Into<String>) -> Variable {
        self.names.push(name.into());
        Variable::new(self.names.len() - 1)
    }

    /// The budget of each call, and the tracer.
    pub fn monitor(&mut self) -> &mut Monitor {
        &mut self.monitor
    }

    fn run<T>(
        &mut self,
        task: impl FnOnce(&[String], &mut Work) -> Metered<T>,
    ) -> Result<T, Reason> {
        self.monitor.budget.restart();
        let work = &mut Work::new(&mut self.monitor);
        task(&self.names, work).map_err(|_| work.reason())
    }

    /// The cells of the space of all variables, in the order of their indices. The variable that was
    /// made last is projected first.
    pub fn cells(&mut self, polynomials: &[Polynomial]) -> Result<Vec<Cell>, Reason> {
        self.run(|names, work| cells(names, polynomials, work))
    }

    /// Whether `matrix` holds under `prefix`, the outermost first, for some values of the variables
    /// that are left free.
    pub fn decide(&mut self, prefix: &[Quantifier], matrix: &Formula) -> Result<bool, Reason> {
        let variables = matrix.atoms().flat_map(|(_, atom)| atom.polynomial.variables());
        let closed: Vec<_> =
            variables.map(Quantifier::Exists).chain(prefix.iter().copied()).collect();
        Ok(self.eliminate(&closed, matrix)?.holds(&[]))
    }

    /// A formula in the free variables that is equivalent to `matrix` under `prefix`, the outermost
    /// first. With no prefix, this simplifies.
    pub fn eliminate(
        &mut self,
        prefix: &[Quantifier],
        matrix: &Formula,
    ) -> Result<Formula, Reason> {
        self.run(|names, work| eliminate(prefix, matrix, names, work))
    }

    /// A formula with the names of its variables.
    pub fn display<'a>(&'a self, formula: &'a Formula) -> impl Display + 'a {
        formula.display(&self.names)
    }
}

pub(crate) fn cells(
    names: &[String],
    polynomials: &[Polynomial],
    work: &mut Work,
) -> Metered<Vec<Cell>> {
    let used = polynomials.iter().flat_map(Polynomial::powers).map(|power| power.0.index() + 1);
    let height = used.fold(names.len(), usize::max);
    let order = Order::new((0..height).map(Variable::new).collect());
    let mut decomposition = Decomposition::new(order, names);
    let tracked = polynomials.iter().map(|polynomial| decomposition.track(polynomial, work));
    let tracked = tracked.collect::<Metered<Vec<_>>>()?;
    decomposition.project(work)?;
    let (mut walk, mut cells) = (Walk::new(&decomposition), Vec::new());
    loop {
        while walk.depth() < height {
            walk.descend(work)?;
        }
        let signs = tracked.iter().map(|it| walk.sign(it, work)).collect::<Metered<_>>()?;
        let index = walk.cells().map(|cell| cell + 1).collect();
        cells.push(Cell { index, sample: real::export(&mut walk.point, work)?, signs });
        if !walk.move_on(work)? {
            cells.sort_by(|a, b| a.index.cmp(&b.index));
            return Ok(cells);
        }
    }
}
