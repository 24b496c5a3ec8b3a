//! The steps of the Omega test, as a trace shows them.

use std::fmt::{self, Display};

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(super) enum Event {
    Normalize { constraint: String, gcd: String, result: String },
    GcdTest { constraint: String, gcd: String },
    Solve { variable: String, equation: String },
    SymmetricRemainder { equation: String, modulus: String, result: String },
    Substitute { constraint: String, result: String },
    Unbounded { variable: String },
    ExactProjection { variable: String },
    RealShadow { variable: String },
    DarkShadow { variable: String },
    Combine { lower: String, upper: String, result: String },
    Splinter { equation: String },
    Enumerate { bounds: Vec<String> },
    Case { constraint: String },
    Contradiction { constraints: Vec<String> },
    Assign { variable: String, value: String },
    NoInteger { variable: String },
}

impl Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        use Event::*;
        match self {
            Normalize { constraint, gcd, result } => {
                write!(f, "  {constraint} divided by {gcd} is {result}")
            }
            GcdTest { constraint, gcd } => {
                write!(f, "contradiction: in {constraint}, {gcd} divides only the left side")
            }
            Solve { variable, equation } => write!(f, "solve {equation} for {variable}"),
            SymmetricRemainder { equation, modulus, result } => {
                write!(f, "the symmetric remainders of {equation} by {modulus} give {result}")
            }
            Substitute { constraint, result } => write!(f, "  {constraint} becomes {result}"),
            Unbounded { variable } => write!(f, "{variable} is unbounded: drop its constraints"),
            ExactProjection { variable } => write!(f, "eliminate {variable} by exact projection"),
            RealShadow { variable } => write!(f, "eliminate {variable} by the real shadow"),
            DarkShadow { variable } => write!(f, "eliminate {variable} by the dark shadow"),
            Combine { lower, upper, result } => write!(f, "  {lower} and {upper} give {result}"),
            Splinter { equation } => write!(f, "splinter {equation}"),
            Enumerate { bounds } => write!(f, "try each value with {}", bounds.join(" and ")),
            Case { constraint } => write!(f, "case {constraint}"),
            Contradiction { constraints } => write!(f, "contradiction: {}", constraints.join(", ")),
            Assign { variable, value } => write!(f, "choose {variable} = {value}"),
            NoInteger { variable } => write!(f, "no integer lies between the bounds of {variable}"),
        }
    }
}
