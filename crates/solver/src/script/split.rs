//! A script as several, whose cases cover it.

use std::cell::Cell;
use std::fmt;
use std::io::{self, Read};

use quilt_smtlib::{Attribute, Command, Parser};
use quilt_term::TermStore;

use super::{Interpreter, dialect};

/// Why a script cannot be split.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SplitError(String);

impl fmt::Display for SplitError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for SplitError {}

/// At most `count` scripts, each of which is `script` with one of its [cubes](crate::Solver::cubes)
/// asserted. Its check is satisfiable exactly if one of theirs is. The first reply of each is its answer.
///
/// # Errors
/// If the script has a bad command, an objective, or not exactly one check.
pub fn split_script(
    script: &[u8],
    count: usize,
) -> Result<impl ExactSizeIterator<Item = Vec<u8>> + use<>, SplitError> {
    let [before, after] = around_check(script)?;
    let (mut interpreter, mut replies) = (Interpreter::new(), Vec::new());
    if !interpreter.run(&before[..], &mut replies, io::sink()).is_ok_and(|it| it.errors == 0) {
        return Err(SplitError(String::from_utf8_lossy(&replies).trim_end().into()));
    }
    let mut solver = interpreter.state.solver;
    let cubes = solver.cubes(count);
    let count = cubes.len();
    Ok(cubes.into_iter().enumerate().map(move |(at, cube)| {
        let assert = |&literal| format!("(assert {})\n", solver.terms().display(literal));
        let case: String = cube.iter().map(assert).collect();
        let case = format!("\n; case {} of {count}\n{case}", at + 1);
        [&before, case.as_bytes(), after.trim_ascii_start()].concat()
    }))
}

/// The commands that lead to the check and print nothing, and all from the check on.
fn around_check(script: &[u8]) -> Result<[Vec<u8>; 2], SplitError> {
    let (end, mut start, mut terms) = (Cell::new(0), 0, TermStore::new());
    let mut parser = Parser::new(ByParenthesis { text: script, end: &end });
    let (mut before, mut check) = (Vec::new(), None);
    while let Some(command) = parser.next_command(&mut terms) {
        use Command::*;
        let mut refuse = |why: &str| Err(SplitError(parser.refuse(why.to_owned()).to_string()));
        match command.map_err(|error| SplitError(error.to_string()))? {
            Exit => break,
            CheckSat | CheckSatAssuming(_) | CheckSatUsing(_) if check.is_some() => {
                return refuse("only a script with one check can be split");
            }
            CheckSat | CheckSatAssuming(_) | CheckSatUsing(_) => check = Some(start),
            AssertSoft(_) | Minimize(_) | Maximize(_) | CheckAllSat(_) => {
                return refuse("an optimisation or an enumeration cannot be split");
            }
            _ if check.is_some() => {}
            SetOption(option) if is_redirecting(&option) => {}
            SetOption(_)
            | SetLogic(_)
            | Assert(_)
            | Push(_)
            | Pop(_)
            | Reset
            | ResetAssertions
            | DeclareDatatypes(_)
            | DeclareFun(_)
            | DeclareSort { .. }
            | DefineFun { .. }
            | DefineFunsRec(_)
            | DefineSort { .. } => before.extend(&script[start..end.get()]),
            // The status is that of the whole.
            SetInfo(info) if info.keyword != ":status" => before.extend(&script[start..end.get()]),
            _ => {}
        }
        start = end.get();
    }
    let check = check.ok_or_else(|| SplitError("the script has no check to split".into()))?;
    Ok([before, script[check..].to_vec()])
}

/// Whether `option` would keep the answer from being the first line of output.
fn is_redirecting(option: &Attribute) -> bool {
    let ours = dialect::translate(option).unwrap_or_default();
    let mut keywords = ours.iter().chain([option]).map(|each| each.keyword.as_str());
    keywords.any(|keyword| matches!(keyword, ":print-success" | ":regular-output-channel"))
}

/// The parser reads no further than it must. Given this, it is at `end` after each command.
struct ByParenthesis<'a> {
    text: &'a [u8],
    end: &'a Cell<usize>,
}

impl Read for ByParenthesis<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let rest = &self.text[self.end.get()..];
        let rest = &rest[..rest.len().min(buffer.len())];
        let count =
            rest.split_inclusive(|&byte| byte == b')').next().unwrap_or(rest).read(buffer)?;
        self.end.set(self.end.get() + count);
        Ok(count)
    }
}
