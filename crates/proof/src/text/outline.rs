//! Proofs for a person to read, with every term written out.

use std::fmt::{self, Formatter};

use quilt_term::{Op, Term, TermStore};

use crate::{Proof, Step};

fn clause(terms: &TermStore, literals: &[Term]) -> String {
    let literal = |&literal: &Term| match terms.op(literal) {
        Op::Not => format!("¬{}", terms.display(terms.args(literal)[0])),
        _ => terms.display(literal).to_string(),
    };
    match literals {
        [] => "⊥".into(),
        _ => literals.iter().map(literal).collect::<Vec<_>>().join(" ∨ "),
    }
}

fn rule(terms: &TermStore, step: Step<'_>) -> String {
    let arg = |&arg: &Term| match terms.number(arg) {
        Some(value) => value.to_string(),
        None => terms.display(arg).to_string(),
    };
    match step.args {
        [] => step.rule.to_string(),
        args => {
            format!("{} with {}", step.rule, args.iter().map(arg).collect::<Vec<_>>().join(", "))
        }
    }
}

pub(super) fn write_steps(f: &mut Formatter<'_>, terms: &TermStore, proof: &Proof) -> fmt::Result {
    let width = proof.steps().len().to_string().len();
    for (id, step) in proof.steps() {
        f.write_str(if id.index() == 0 { "" } else { "\n" })?;
        write!(
            f,
            "{:width$}. {}   [{}",
            id.index() + 1,
            clause(terms, step.clause),
            rule(terms, step)
        )?;
        for (at, premise) in step.premises.iter().enumerate() {
            write!(f, "{} {}", if at == 0 { " of" } else { "," }, premise.index() + 1)?;
        }
        f.write_str("]")?;
    }
    Ok(())
}

pub(super) fn write_graph(f: &mut Formatter<'_>, terms: &TermStore, proof: &Proof) -> fmt::Result {
    let escape = |text: String| {
        text.replace('&', "&amp;").replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n")
    };
    f.write_str("digraph proof {\n  node [shape=box];\n")?;
    for (id, step) in proof.steps() {
        let (number, label) = (id.index() + 1, [clause(terms, step.clause), rule(terms, step)]);
        writeln!(f, "  t{number} [label=\"{}\"];", escape(label.join("\n")))?;
        for premise in step.premises {
            writeln!(f, "  t{} -> t{number};", premise.index() + 1)?;
        }
    }
    f.write_str("}")
}
