//! `sko_forall` as text. In memory it is one step about new constants. Alethe has a choice term for
//! each of those, and a subproof:
//!
//! ```text
//! (define-fun k () S (choice ((x S)) (not F)))
//! (anchor :step t :args ((:= (x S) k)))
//! (step t.1 (cl (= F G)) :rule refl)
//! (step t (cl (= (forall ((x S)) F) G)) :rule sko_forall)
//! ```

use std::fmt::{self, Write};

use quilt_term::{Op, Term, TermStore};

use super::lexer::Lexer;

/// The text of a `forall` in pieces, with a witness for each variable.
pub(super) struct Skolemization {
    /// The name and the sort of a variable, and the name of its witness.
    variables: Vec<[String; 3]>,
    pub body: String,
}

impl Skolemization {
    pub(super) fn new(forall: &str, witnesses: Vec<String>) -> Skolemization {
        let mut lexer = Lexer { text: forall.as_bytes(), at: "(forall (".len() };
        let mut piece = || String::from_utf8_lossy(lexer.expression()).into_owned();
        let variable = |witness| {
            let binding = piece();
            let mut parts = Lexer { text: binding.as_bytes(), at: 1 };
            let [name, sort] = [(); 2].map(|()| String::from_utf8_lossy(parts.expression()).into());
            [name, sort, witness]
        };
        let variables = witnesses.into_iter().map(variable).collect();
        piece();
        Skolemization { variables, body: piece() }
    }

    pub(super) fn write_definitions(&self, text: &mut String) -> fmt::Result {
        for (at, [name, sort, witness]) in self.variables.iter().enumerate() {
            let (earlier, later) = (&self.variables[..at], &self.variables[at + 1..]);
            let mut inner = self.body.clone();
            if !later.is_empty() {
                inner = format!("(forall ({}) {inner})", pairs(later, 1));
            }
            if !earlier.is_empty() {
                inner = format!("(let ({}) {inner})", pairs(earlier, 2));
            }
            let choice = format_args!("(choice (({name} {sort})) (not {inner}))");
            writeln!(text, "(define-fun {witness} () {sort} {choice})")?;
        }
        Ok(())
    }

    pub(super) fn write_anchor(&self, text: &mut String, step: usize) -> fmt::Result {
        let assignment =
            |[name, sort, witness]: &[String; 3]| format!("(:= ({name} {sort}) {witness})");
        let assignments: Vec<String> = self.variables.iter().map(assignment).collect();
        writeln!(text, "(anchor :step t{step} :args ({}))", assignments.join(" "))
    }
}

/// Each variable's name with another of its parts.
fn pairs(variables: &[[String; 3]], part: usize) -> String {
    Vec::from_iter(variables.iter().map(|it| format!("({} {})", it[0], it[part]))).join(" ")
}

/// What each of `witnesses` must be chosen by, with `exists` for `choice`.
pub(super) fn choices(
    terms: &mut TermStore,
    forall: Term,
    witnesses: &[Term],
) -> Option<Vec<Term>> {
    let parts = terms.quantifier(forall)?;
    let (variables, body) = (parts.variables.to_vec(), parts.body);
    let pairs: Vec<_> = variables.iter().copied().zip(witnesses.iter().copied()).collect();
    let fits = |pair: &(Term, Term)| terms.sort(pair.0) == terms.sort(pair.1);
    if variables.len() != witnesses.len() || !pairs.iter().all(fits) {
        return None;
    }
    let choice = |at: usize| {
        let (mut inner, later) = (terms.substitute(body, &pairs[..at]), &variables[at + 1..]);
        if !later.is_empty() {
            inner = terms.forall(later, inner);
        }
        let failure = terms.build(Op::Not, &[inner]);
        terms.exists(&variables[at..=at], failure)
    };
    Some((0..variables.len()).map(choice).collect())
}
