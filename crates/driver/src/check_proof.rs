//! `quilt-smt check-proof PROBLEM PROOF`

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use quilt_smt::{Verdict, check_proof_text};

use crate::input::read_whole;

pub(crate) fn run(problem: &Path, proof: &Path) -> io::Result<ExitCode> {
    let verdict = check_proof_text(&read_whole(problem)?, &read_whole(proof)?);
    writeln!(io::stdout(), "{verdict}")?;
    Ok(if verdict == Verdict::Valid { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
