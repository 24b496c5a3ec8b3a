//! `quilt-smt split FILE --parts N --out DIR`

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use quilt_smt::split_script;

use crate::{ERROR_REPLY, context, input};

const RUNNER: &str = include_str!("run.sh");

pub(crate) fn run(file: &Path, count: usize, folder: &Path) -> io::Result<ExitCode> {
    let cannot_write = || context(format!("cannot write to {}", folder.display()));
    // The log of other parts would answer for these.
    if folder.read_dir().is_ok_and(|mut entries| entries.next().is_some()) {
        return Err(cannot_write()(io::Error::other("it is not empty")));
    }
    let parts = match split_script(&input::read_whole(file)?, count) {
        Ok(parts) => parts,
        Err(error) => {
            writeln!(io::stderr(), "quilt-smt: {error}")?;
            return Ok(ExitCode::from(ERROR_REPLY));
        }
    };
    std::fs::create_dir_all(folder).map_err(cannot_write())?;
    let count = parts.len();
    for (number, part) in (1..).zip(parts) {
        std::fs::write(folder.join(format!("part-{number}.smt2")), part).map_err(cannot_write())?;
    }
    // It comes last, so that it is there only if all parts are.
    let runner = RUNNER.replace("@PARTS@", &count.to_string());
    std::fs::write(folder.join("run.sh"), runner).map_err(cannot_write())?;
    writeln!(io::stdout(), "{count} parts in {}", folder.display()).and(Ok(ExitCode::SUCCESS))
}
