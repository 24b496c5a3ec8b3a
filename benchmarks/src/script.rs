//! Assembles the text of an instance.

use crate::Instance;

/// The answer that a construction guarantees.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Status {
    Sat,
    Unsat,
    Unknown,
}

/// A script with one `check-sat`, under construction.
pub(crate) struct Script {
    logic: &'static str,
    body: String,
}

impl Script {
    pub(crate) fn new(logic: &'static str) -> Self {
        Self { logic, body: String::new() }
    }

    pub(crate) fn command(&mut self, text: &str) {
        self.body.push_str(text);
        self.body.push('\n');
    }

    /// Declares a constant and hands its name back.
    pub(crate) fn declare(&mut self, name: String, sort: &str) -> String {
        self.command(&format!("(declare-fun {name} () {sort})"));
        name
    }

    /// Declares `count` constants, numbered from zero after `prefix`.
    pub(crate) fn declare_many(&mut self, prefix: &str, count: usize, sort: &str) -> Vec<String> {
        (0..count).map(|index| self.declare(format!("{prefix}{index}"), sort)).collect()
    }

    pub(crate) fn assert(&mut self, formula: String) {
        self.command(&format!("(assert {formula})"));
    }

    pub(crate) fn finish(self, family: &'static str, name: String, status: Status) -> Instance {
        let Self { logic, body } = self;
        let status = match status {
            Status::Sat => "sat",
            Status::Unsat => "unsat",
            Status::Unknown => "unknown",
        };
        let text = format!("(set-logic {logic})\n(set-info :status {status})\n{body}(check-sat)\n");
        Instance { logic, family, name, text }
    }
}

/// Applies an associative operator to one or more operands.
pub(crate) fn join(operator: &str, operands: impl IntoIterator<Item = String>) -> String {
    match operands.into_iter().collect::<Vec<_>>().as_slice() {
        [only] => only.clone(),
        all => format!("({operator} {})", all.join(" ")),
    }
}

/// Says that `term` equals one of `values`.
pub(crate) fn one_of(term: &str, values: &[String]) -> String {
    join("or", values.iter().map(|value| format!("(= {term} {value})")))
}

pub(crate) fn number(value: i64) -> String {
    if value < 0 { format!("(- {})", -value) } else { value.to_string() }
}

/// The sum of coefficients times variables. Some coefficient must not be zero.
pub(crate) fn linear(coefficients: &[i64], variables: &[String]) -> String {
    let terms = coefficients.iter().zip(variables).filter(|(factor, _)| **factor != 0);
    join("+", terms.map(|(factor, variable)| format!("(* {} {variable})", number(*factor))))
}

pub(crate) fn dot(left: &[i64], right: &[i64]) -> i64 {
    left.iter().zip(right).map(|(a, b)| a * b).sum()
}
