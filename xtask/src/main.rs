//! The project's chores, run as `cargo xtask COMMAND`. `docs/tooling.md` is the manual.
//!
//! Every solver, ours included, is a black box that reads SMT-LIB or DIMACS.

mod answer;
mod bench;
mod clients;
mod conformance;
mod corpus;
mod diff;
mod features;
mod measure;
mod package;
mod parallel;
mod peers;
mod problem;
mod qe;
mod reply;
mod table;
mod variant;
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
    /// Compare every procedure with the peers on random scripts
    Diff(diff::Options),
    /// Hold the solver to the expected answers of a folder of scripts
    Conformance(conformance::Options),
    /// Have a peer confirm the elimination of quantifiers from random formulas
    Qe(qe::Options),
    /// Run pySMT, yosys-smtbmc and Why3 on our solver, and on Z3 if it is there
    Clients(clients::Options),
    /// Count the goals of Why3's examples that our solver and Z3 prove
    Why3(clients::examples::Options),
    /// Package every crate, and try each way to install the binary
    Package(package::Options),
    #[command(hide = true)]
    Launch(measure::Launch),
}

fn main() -> ExitCode {
    let result = match Task::parse() {
        Task::Bench(options) => bench::run(&options).map(|()| ExitCode::SUCCESS),
        Task::Diff(options) => diff::run(&options),
        Task::Conformance(options) => conformance::run(&options),
        Task::Qe(options) => qe::run(&options),
        Task::Package(options) => package::run(&options).map(|()| ExitCode::SUCCESS),
        Task::Clients(options) => clients::run(&options),
        Task::Why3(options) => clients::examples::run(&options),
        Task::Launch(launch) => launch.run().map(|()| ExitCode::SUCCESS),
    };
    match result {
        Ok(code) => code,
        Err(error) => {
            eprintln!("error: {error:#}");
            ExitCode::FAILURE
        }
    }
}
