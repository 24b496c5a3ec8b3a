//! Textbook notation, with the user's names.

use std::fmt::{self, Display, Formatter};

use quilt_num::Rational;

use super::{Assignment, Constraint, Linear, Relation, System, Variable};

impl System {
    /// A linear form such as `2x - (1/2)y + 3`.
    pub fn display_linear<'a>(&'a self, linear: &'a Linear) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            let constant = linear.constant();
            if linear.monomials().is_empty() {
                return write!(f, "{constant}");
            }
            self.write_monomials(f, linear.monomials(), false)?;
            if constant.is_zero() {
                return Ok(());
            }
            write!(f, " {} {}", if constant.is_negative() { '-' } else { '+' }, constant.abs())
        })
    }

    /// A constraint such as `2x + y <= 3`: the variables on the left, the first of them positive.
    pub fn display_constraint<'a>(&'a self, constraint: &'a Constraint) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            let (monomials, constant) =
                (constraint.expression().monomials(), constraint.expression().constant());
            let mirrored = monomials.first().is_some_and(|first| first.1.is_negative());
            let relation = match (constraint.relation(), mirrored) {
                (Relation::Le, false) => "<=",
                (Relation::Le, true) => ">=",
                (Relation::Lt, false) => "<",
                (Relation::Lt, true) => ">",
                (Relation::Eq, _) => "=",
                (Relation::Ne, _) => "!=",
            };
            if monomials.is_empty() {
                f.write_str("0")?;
            }
            self.write_monomials(f, monomials, mirrored)?;
            write!(f, " {relation} {}", if mirrored { constant.clone() } else { -constant })
        })
    }

    /// An assignment such as `x = 1, y = 3/2`.
    pub fn display_assignment<'a>(&'a self, assignment: &'a Assignment) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            for (variable, value) in self.variables().zip(assignment.values()) {
                let separator = if variable.index() == 0 { "" } else { ", " };
                write!(f, "{separator}{} = {value}", self.name(variable))?;
            }
            Ok(())
        })
    }

    fn write_monomials(
        &self,
        f: &mut Formatter<'_>,
        monomials: &[(Variable, Rational)],
        negated: bool,
    ) -> fmt::Result {
        for (position, (variable, coefficient)) in monomials.iter().enumerate() {
            f.write_str(match (position, coefficient.is_negative() != negated) {
                (0, false) => "",
                (0, true) => "-",
                (_, false) => " + ",
                (_, true) => " - ",
            })?;
            match coefficient.abs() {
                size if size.is_one() => {}
                size if size.is_integer() => write!(f, "{size}")?,
                size => write!(f, "({size})")?,
            }
            f.write_str(self.name(*variable))?;
        }
        Ok(())
    }
}

/// The constraints, one to a line.
impl Display for System {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.constraints()
            .iter()
            .try_for_each(|each| writeln!(f, "{}", self.display_constraint(each)))
    }
}
