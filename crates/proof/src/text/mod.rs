//! Proofs as text.

mod alethe;
mod lexer;
mod outline;
mod read;
mod script;
mod skolem;
mod stack;

use std::fmt::{self, Display};

use quilt_term::TermStore;

use crate::check::check_named;
use crate::{Fault, Proof, Verdict};
use read::Reader;
use script::Script;

/// A way to print a proof.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// Alethe, for a checker.
    #[default]
    Alethe,
    /// Numbered steps, for a person.
    Steps,
    /// A graph in the language of Graphviz.
    Graphviz,
}

/// Starts the comment that says which check of a script a proof is of, counted from 1.
const HEADING: &str = "; quilt-smt proof, version 1, of check ";

impl Proof {
    /// The proof as text, without a final line break.
    pub fn display<'a>(&'a self, terms: &'a TermStore, format: Format) -> impl Display + 'a {
        fmt::from_fn(move |f| match format {
            Format::Alethe => alethe::write(f, terms, self),
            Format::Steps => outline::write_steps(f, terms, self),
            Format::Graphviz => outline::write_graph(f, terms, self),
        })
    }
}

impl Format {
    /// The line that tells [`check_text`], or a person, that the proof of a script's `check`-th check
    /// follows. The first is 1.
    pub fn heading(self, check: u64) -> String {
        format!("{}{HEADING}{check}", if self == Format::Graphviz { "//" } else { "" })
    }
}

/// Checks Alethe proofs against an SMT-LIB script. Each is of the check that its
/// [heading](Format::heading) names, or else of the last. The verdict is that of them all together.
pub fn check_text(script: &[u8], proofs: &[u8]) -> Verdict {
    let (mut script, mut reader, mut holes) = (Script::new(script), Reader::new(proofs), 0);
    loop {
        match check_next(&mut script, &mut reader) {
            Ok(Verdict::Valid) => {}
            Ok(Verdict::Holey(count)) => holes += count,
            Ok(invalid) => return invalid,
            Err(cause) => {
                return Verdict::Invalid(Fault { place: format!("line {}", reader.line()), cause });
            }
        }
        if reader.is_at_end() {
            return if holes == 0 { Verdict::Valid } else { Verdict::Holey(holes) };
        }
    }
}

fn check_next(script: &mut Script<'_>, reader: &mut Reader<'_>) -> Result<Verdict, String> {
    let assertions = script.assertions_at(reader.heading()?)?;
    let (proof, names) = reader.proof(script)?;
    let name = |id: crate::StepId| lexer::show(names[id.index()]);
    Ok(check_named(&mut script.terms, &assertions, &proof, name))
}
