//! The native API: conjunctions of difference constraints, without terms or literals.

mod constraint;
mod graph;
mod search;

use std::fmt::{self, Display};
use std::ops::Index;

use petgraph::graph::EdgeIndex;
use quilt_num::Rational;
use quilt_theory::{Monitor, Outcome, Reason};

use constraint::Relation;
pub use constraint::{Constraint, ConstraintId, Difference, Variable};
use graph::ConstraintGraph;

#[derive(Clone, Debug)]
struct Declaration {
    name: String,
    is_real: bool,
}

#[derive(Clone, Debug)]
enum Entry {
    Comparison(Constraint),
    Distinct(Box<[Variable]>),
}

impl Entry {
    fn variables(&self) -> impl Iterator<Item = Variable> {
        let (pair, list): (_, &[Variable]) = match self {
            Entry::Comparison(constraint) => ([Some(constraint.plus), constraint.minus], &[]),
            Entry::Distinct(variables) => ([None; 2], variables),
        };
        pair.into_iter().flatten().chain(list.iter().copied())
    }
}

/// A conjunction of difference constraints.
#[derive(Clone, Debug, Default)]
pub struct System {
    variables: Vec<Declaration>,
    entries: Vec<Entry>,
}

impl System {
    /// A system without variables or constraints.
    pub fn new() -> System {
        System::default()
    }

    /// A new integer variable. The name is for display only.
    pub fn integer(&mut self, name: impl Into<String>) -> Variable {
        self.declare(Declaration { name: name.into(), is_real: false })
    }

    /// A new real variable. The name is for display only.
    pub fn real(&mut self, name: impl Into<String>) -> Variable {
        self.declare(Declaration { name: name.into(), is_real: true })
    }

    fn declare(&mut self, declaration: Declaration) -> Variable {
        self.variables.push(declaration);
        Variable(self.variables.len() as u32 - 1)
    }

    /// Adds a constraint on variables of one sort.
    pub fn add(&mut self, constraint: Constraint) -> ConstraintId {
        self.enter(Entry::Comparison(constraint))
    }

    /// Adds the constraint that `variables`, which are of one sort, all have different values.
    pub fn distinct(&mut self, variables: &[Variable]) -> ConstraintId {
        self.enter(Entry::Distinct(variables.into()))
    }

    fn enter(&mut self, entry: Entry) -> ConstraintId {
        self.entries.push(entry);
        ConstraintId(self.entries.len() as u32 - 1)
    }

    /// Keeps only the first `constraint_count` constraints. The variables stay.
    pub fn truncate(&mut self, constraint_count: usize) {
        self.entries.truncate(constraint_count);
    }

    /// Decides the system. The outcome is unknown, and names the constraint, if one mixes integers
    /// with reals or has a weight that does not fit a machine word.
    pub fn check(&self) -> Outcome<Solution, Conflict> {
        self.check_with(&mut Monitor::default())
    }

    /// Like [`check`](Self::check), within a budget and with a trace.
    pub fn check_with(&self, monitor: &mut Monitor) -> Outcome<Solution, Conflict> {
        search::decide(self, monitor).unwrap_or_else(Outcome::Unknown)
    }

    /// The constraint graph in the language of Graphviz, with the edges of `conflict` in red. The
    /// edge from `y` to `x` bounds `x - y`. A disequality has no edge.
    pub fn to_graphviz(&self, conflict: Option<&Conflict>) -> Result<String, Reason> {
        let marked = conflict.map_or(&[][..], |conflict| &conflict.edges);
        Ok(ConstraintGraph::of(self)?.to_graphviz(marked))
    }

    /// A constraint as it was written.
    pub fn display(&self, id: ConstraintId) -> impl Display + '_ {
        fmt::from_fn(move |f| match self.entries.get(id.index()) {
            Some(Entry::Comparison(constraint)) => self.display_comparison(constraint).fmt(f),
            Some(Entry::Distinct(variables)) => {
                let names: Vec<&str> = variables.iter().map(|&each| self.name(each)).collect();
                write!(f, "distinct({})", names.join(", "))
            }
            None => f.write_str("?"),
        })
    }

    fn display_comparison<'a>(&'a self, constraint: &'a Constraint) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            f.write_str(self.name(constraint.plus))?;
            if let Some(minus) = constraint.minus {
                write!(f, " - {}", self.name(minus))?;
            }
            write!(f, " {} {}", constraint.relation.symbol(), constraint.constant)
        })
    }

    fn name(&self, variable: Variable) -> &str {
        self.variables.get(variable.index()).map_or("?", |declaration| &declaration.name)
    }

    fn entries(&self) -> impl Iterator<Item = (ConstraintId, &Entry)> {
        (0..).map(ConstraintId).zip(&self.entries)
    }

    /// Such a constraint is a conflict by itself, though one of its edges may be on a longer cycle.
    fn equates_integer_and_fraction(&self, id: ConstraintId) -> bool {
        matches!(
            &self.entries[id.index()],
            Entry::Comparison(Constraint { plus, relation: Relation::Eq, constant, .. })
                if !constant.is_integer() && !self.variables[plus.index()].is_real
        )
    }

    fn refuse(&self, id: ConstraintId, why: &str) -> Reason {
        Reason::Incomplete(format!(
            "{} cannot decide {}: {why}",
            crate::PROCEDURE,
            self.display(id)
        ))
    }
}

/// Values that satisfy a [`System`]. Index it by [`Variable`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Solution(Vec<Rational>);

impl Solution {
    /// The values, by the [index](Variable::index) of their variables.
    pub fn values(&self) -> &[Rational] {
        &self.0
    }
}

impl Index<Variable> for Solution {
    type Output = Rational;

    fn index(&self, variable: Variable) -> &Rational {
        &self.0[variable.index()]
    }
}

/// Constraints that cannot all hold.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Conflict {
    constraints: Vec<ConstraintId>,
    edges: Vec<EdgeIndex>,
}

impl Conflict {
    /// The constraints, each once. Unless a disequality is among them, they are a simple negative
    /// cycle, in order, and none can be left out.
    pub fn constraints(&self) -> &[ConstraintId] {
        &self.constraints
    }
}
