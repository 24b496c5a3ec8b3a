//! `quilt-smt check-proof PROBLEM PROOF`

use std::io::{self, Read, Write};
use std::path::Path;
use std::process::ExitCode;

use quilt_smt::{Verdict, check_proof_text};

use crate::input;

fn read(path: &Path) -> io::Result<Vec<u8>> {
    let mut text = Vec::new();
    input::open(Some(path))?.read_to_end(&mut text).map_err(input::cannot_read(Some(path)))?;
    Ok(text)
}

pub(crate) fn run(problem: &Path, proof: &Path) -> io::Result<ExitCode> {
    let verdict = check_proof_text(&read(problem)?, &read(proof)?);
    writeln!(io::stdout(), "{verdict}")?;
    Ok(if verdict == Verdict::Valid { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
