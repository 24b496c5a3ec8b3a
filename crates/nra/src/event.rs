//! The steps that the traces of `coverings` and `cad` show.

use std::fmt;

use serde::Serialize;

#[derive(Serialize)]
#[serde(tag = "event", rename_all = "kebab-case")]
pub(crate) enum Event {
    Solve { variable: String, equation: String },
    Order { variables: Vec<String> },
    Sample { variable: String, value: String },
    Violate { constraint: String },
    Imply { equation: String },
    Characterize { variable: String, polynomials: Vec<String> },
    Exclude { variable: String, interval: String },
    Factors { variable: String, polynomials: Vec<String> },
    Lift { index: Vec<usize>, variable: String, value: String },
    Truth { index: Vec<usize>, truth: bool },
}

impl fmt::Display for Event {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Event::Solve { variable, equation } => write!(f, "solve {equation} for {variable}"),
            Event::Order { variables } => write!(f, "order the variables {}", variables.join(", ")),
            Event::Sample { variable, value } => write!(f, "sample {variable} = {value}"),
            Event::Violate { constraint } => write!(f, "the sample violates {constraint}"),
            Event::Imply { equation } => write!(f, "two equations imply {equation}"),
            Event::Characterize { variable, polynomials } => {
                write!(f, "{variable} is covered, as {{{}}} characterize", polynomials.join(", "))
            }
            Event::Exclude { variable, interval } => write!(f, "exclude {variable} in {interval}"),
            Event::Factors { variable, polynomials } => {
                write!(f, "the projection factors in {variable} are {}", polynomials.join(", "))
            }
            Event::Lift { index, variable, value } => {
                write!(f, "cell {index:?} has {variable} = {value}")
            }
            Event::Truth { index, truth } => write!(f, "the formula is {truth} on cell {index:?}"),
        }
    }
}
