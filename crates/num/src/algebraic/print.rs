//! Algebraic numbers as text.

use std::fmt::{self, Debug, Display};

use serde::{Serialize, Serializer};

use super::{Algebraic, Repr};

impl Display for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = match &self.0 {
            Repr::Rational(value) => return Display::fmt(value, f),
            Repr::Irrational(root) => root,
            Repr::Deferred(expression) => return Display::fmt(&expression.settle(), f),
        };
        write!(f, "root {} of ", root.index)?;
        for (power, c) in root.polynomial.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            if power < root.polynomial.degree() {
                f.write_str(if c.is_negative() { " - " } else { " + " })?;
            }
            if power == 0 || !c.abs().is_one() {
                write!(f, "{}", c.abs())?;
            }
            match power {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{power}")?,
            }
        }
        Ok(())
    }
}

impl Debug for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Serialize for Algebraic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
