//! Unions of conjunctions, simplified for a reader.

use std::fmt::{self, Display};

use quilt_theory::Reason;

use crate::{Assignment, Constraint, Relation, System};

/// A union of conjunctions of constraints. With no case it is false; an empty case is true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Projection {
    cases: Vec<Vec<Constraint>>,
}

impl Projection {
    /// The union of `cases`, without empty cases and implied constraints, and with two cases merged
    /// where some of their constraints describe their union. `is_satisfiable` decides conjunctions,
    /// and so chooses the domain in which the result is equivalent.
    #[doc(hidden)]
    pub fn simplified(
        cases: Vec<Vec<Constraint>>,
        is_satisfiable: impl FnMut(&[Constraint]) -> Result<bool, Reason>,
    ) -> Result<Projection, Reason> {
        let mut oracle = Oracle(is_satisfiable);
        let mut kept: Vec<Vec<Constraint>> = Vec::new();
        for case in cases {
            if !oracle.0(&case)? {
                continue;
            }
            let (mut case, mut position) = (oracle.irredundant(case)?, 0);
            while position < kept.len() {
                match oracle.union(&kept[position], &case)? {
                    Some(union) => {
                        kept.remove(position);
                        (case, position) = (oracle.irredundant(union)?, 0);
                    }
                    None => position += 1,
                }
            }
            kept.push(case);
        }
        Ok(Projection { cases: kept })
    }

    /// The conjunctions. They may overlap.
    pub fn cases(&self) -> &[Vec<Constraint>] {
        &self.cases
    }

    /// Whether `point` satisfies one of the cases.
    pub fn contains(&self, point: &Assignment) -> bool {
        self.cases.iter().any(|case| case.iter().all(|constraint| point.satisfies(constraint)))
    }

    /// The formula with the names of `system`, such as `x < 0 or x >= 1 and y = 2`.
    pub fn display<'a>(&'a self, system: &'a System) -> impl Display + 'a {
        let show_case = |case: &Vec<Constraint>| {
            let parts: Vec<_> =
                case.iter().map(|each| system.display_constraint(each).to_string()).collect();
            if parts.is_empty() { "true".into() } else { parts.join(" and ") }
        };
        fmt::from_fn(move |f| match self.cases.is_empty() {
            true => f.write_str("false"),
            false => {
                f.write_str(&self.cases.iter().map(show_case).collect::<Vec<_>>().join(" or "))
            }
        })
    }
}

struct Oracle<F>(F);

impl<F: FnMut(&[Constraint]) -> Result<bool, Reason>> Oracle<F> {
    fn implies(&mut self, case: &[Constraint], goal: &Constraint) -> Result<bool, Reason> {
        Ok(case.contains(goal) || !self.0(&[case, &[!goal.clone()]].concat())?)
    }

    fn irredundant(&mut self, case: Vec<Constraint>) -> Result<Vec<Constraint>, Reason> {
        let mut case = join_equations(case);
        for position in (0..case.len()).rev() {
            let constraint = case.remove(position);
            if !self.implies(&case, &constraint)? {
                case.insert(position, constraint);
            }
        }
        Ok(case)
    }

    /// The constraints of each case that hold in the other make an envelope of both (Bemporad,
    /// Fukuda and Torrisi). It is their union unless it has a point outside both.
    fn union(
        &mut self,
        a: &[Constraint],
        b: &[Constraint],
    ) -> Result<Option<Vec<Constraint>>, Reason> {
        let (mut envelope, mut exits) = (Vec::new(), [Vec::new(), Vec::new()]);
        for ((case, other), exits) in [(a, b), (b, a)].into_iter().zip(&mut exits) {
            for constraint in case.iter().flat_map(split_equation) {
                match self.implies(other, &constraint)? {
                    true => envelope.push(constraint),
                    false => exits.push(!constraint),
                }
            }
        }
        for outside_a in &exits[0] {
            for outside_b in &exits[1] {
                if self.0(&[&envelope[..], &[outside_a.clone(), outside_b.clone()]].concat())? {
                    return Ok(None);
                }
            }
        }
        Ok(Some(envelope))
    }
}

fn split_equation(constraint: &Constraint) -> Vec<Constraint> {
    let form = constraint.expression();
    match constraint.relation() {
        Relation::Eq => vec![form.le(0), form.ge(0)],
        _ => vec![constraint.clone()],
    }
}

fn join_equations(case: Vec<Constraint>) -> Vec<Constraint> {
    let mut joined: Vec<Constraint> = Vec::new();
    for constraint in case {
        let form = constraint.expression();
        let converse = (constraint.relation() == Relation::Le).then(|| form.ge(0));
        match joined.iter_mut().find(|earlier| Some(&**earlier) == converse.as_ref()) {
            Some(earlier) => *earlier = form.equals(0),
            None => joined.push(constraint),
        }
    }
    joined
}
