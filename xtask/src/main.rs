//! The project's chores, run as `cargo xtask COMMAND`. `docs/tooling.md` is the manual.
//!
//! Every solver, ours included, is a black box that reads SMT-LIB.

mod answer;
mod bench;
mod corpus;
mod measure;
mod parallel;
mod peers;
mod problem;
mod reply;
mod table;
mod workspace;

use clap::Parser;
use std::process::ExitCode;

#[derive(Parser)]
#[command(
    bin_name = "cargo xtask",
    about = "Benchmarks and tests of quilt-smt beside other solvers"
)]
enum Task {
    /// Race the solver against its peers, and check every answer
    Bench(bench::Options),
    #[command(hide = true)]
    Launch(measure::Launch),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Bench(options) => bench::run(&options),
        Task::Launch(launch) => launch.run(),
    };
    match result {
        Ok(()) => ExitCode::SUCCESS,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
