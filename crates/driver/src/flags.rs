//! The command line.

use std::io;
use std::path::{Path, PathBuf};
use std::time::Duration;

use clap::{CommandFactory, FromArgMatches, Parser, Subcommand, ValueEnum};
use quilt_smt::{Options, Procedure, Rational, TheoryCheck, TraceFormat};

use crate::dialect::{self, Dialect};

const AFTER_HELP: &str = "\
Examples:
  quilt-smt                       (a prompt, on a terminal)
  quilt-smt problem.smt2
  quilt-smt --timeout 2.5 --stats < problem.smt2
  quilt-smt --procedure fourier-motzkin --trace problem.smt2
  quilt-smt --proof problem.alethe problem.smt2
  quilt-smt check-proof problem.smt2 problem.alethe
  quilt-smt --threads 4 problem.smt2
  quilt-smt split problem.smt2 --parts 64 --out parts && sh parts/run.sh
  quilt-smt problem.cnf.xz
  quilt-smt -smt2 -in -T:60 smt.random_seed=7
  quilt-smt --completions bash > ~/.local/share/bash-completion/completions/quilt-smt

The usual flags of Z3, Yices and cvc5 are accepted, and a link under one of their names follows
that solver's dialect. Ctrl-C makes the running check answer unknown.

The exit code is 0, or 1 after an error reply, or 2 for a bad flag or a file that fails.
A DIMACS formula gives 10 if it is satisfiable and 20 if it is not.";

/// Runs an SMT-LIB 2 script, or decides a DIMACS formula
#[derive(Debug, Default, PartialEq, Parser)]
#[command(name = "quilt-smt", version, after_help = AFTER_HELP)]
#[command(args_conflicts_with_subcommands = true, disable_help_subcommand = true)]
#[command(args_override_self = true)]
pub(crate) struct Flags {
    #[command(subcommand)]
    pub task: Option<Task>,

    /// The script or formula; standard input if it is missing or -
    pub file: Option<PathBuf>,

    /// The language of the input [default: told by its name, or else its text]
    #[arg(long, value_name = "NAME")]
    pub language: Option<Language>,

    /// Behave as this solver does where solvers differ
    #[arg(long, value_name = "NAME", default_value = "standard")]
    pub dialect: Dialect,

    /// Do as (set-option :NAME VALUE) at the start and after each reset (repeatable)
    #[arg(long = "option", value_name = "NAME=VALUE", value_parser = assignment)]
    pub script_options: Vec<(String, String)>,

    /// Use this procedure in place of the default (repeatable)
    #[arg(long = "procedure", value_name = "NAME")]
    procedures: Vec<Procedure>,

    /// Print the procedures and exit
    #[arg(long)]
    pub list_procedures: bool,

    /// When the search asks the theory for a check [default: somewhat-lazy]
    #[arg(long, value_name = "MODE")]
    theory_check: Option<Mode>,

    /// Write each step to standard error, as text unless FORMAT says otherwise
    #[arg(long, value_name = "FORMAT", num_args = 0..=1, require_equals = true)]
    trace: Option<Option<Format>>,

    /// Write the trace to this file instead; implies --trace
    #[arg(long, value_name = "PATH")]
    pub trace_file: Option<PathBuf>,

    /// Answer unknown when a check takes this long; fractions are allowed
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub timeout: Option<Duration>,

    /// Print timeout and exit when the whole run takes this long
    #[arg(long, value_name = "SECONDS", value_parser = seconds, allow_negative_numbers = true)]
    pub total_timeout: Option<Duration>,

    /// Answer unknown when the process holds this much memory
    #[arg(long, value_name = "MB", value_parser = megabytes, allow_negative_numbers = true)]
    memory: Option<usize>,

    /// The width below which interval branch-and-prune splits no box [default: 0.000000001]
    #[arg(long, value_name = "WIDTH", value_parser = width, allow_negative_numbers = true)]
    precision: Option<Rational>,

    /// Vary the search; the same seed gives the same run
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,

    /// Race this many searches; the first answer wins, so runs may differ [default: 1]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..=1024))]
    threads: Option<u16>,

    /// Before each check, write its bit-blasted problem to this file in DIMACS format
    #[cfg(feature = "bitvec")]
    #[arg(long, value_name = "PATH")]
    pub dump_cnf: Option<PathBuf>,

    /// Write the proof of each unsat to this file
    #[arg(long, value_name = "PATH")]
    pub proof: Option<PathBuf>,

    /// The format of that file [default: alethe, or drat for DIMACS]
    #[arg(long, value_name = "FORMAT", requires = "proof")]
    pub proof_format: Option<Notation>,

    /// Answer unsat only once the independent checker has found its proof valid
    #[arg(long)]
    pub certify: bool,

    /// Give unsat cores from which nothing can be dropped
    #[arg(long)]
    pub minimize_core: bool,

    /// Print counters and the time to standard error at the end
    #[arg(long)]
    pub stats: bool,

    /// Read a terminal as if it were a pipe
    #[arg(long)]
    pub no_prompt: bool,

    /// Print a script that completes these flags in a shell, and exit
    #[arg(long, value_name = "SHELL")]
    pub completions: Option<clap_complete::Shell>,
}

#[derive(Debug, PartialEq, Subcommand)]
pub(crate) enum Task {
    /// Print valid, holey or invalid for an Alethe proof, and exit with 0 only for valid
    CheckProof {
        /// The SMT-LIB script
        problem: PathBuf,
        /// Its proof; standard input if it is -
        proof: PathBuf,
    },
    /// Write scripts whose cases cover a problem, and run.sh to solve them under GNU parallel
    Split {
        /// The SMT-LIB script, with one check; standard input if it is -
        file: PathBuf,
        /// How many scripts to write, if the problem has the atoms for so many
        #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
        parts: u16,
        /// A new or empty folder for them
        #[arg(long, value_name = "DIR")]
        out: PathBuf,
    },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
pub(crate) enum Language {
    Smt2,
    Dimacs,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
pub(crate) enum Notation {
    Alethe,
    Steps,
    Graphviz,
    Drat,
    Lrat,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Mode {
    Eager,
    SomewhatLazy,
    Lazy,
}

#[derive(Clone, Copy, Debug, PartialEq, ValueEnum)]
enum Format {
    Text,
    Json,
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    let seconds = text.parse::<f64>().ok().filter(|&seconds| seconds > 0.0);
    let seconds = seconds.ok_or("expected a positive number of seconds, such as 10 or 0.5")?;
    Ok(Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX))
}

fn megabytes(text: &str) -> Result<usize, &'static str> {
    let megabytes = text.parse().ok().filter(|&megabytes| megabytes > 0);
    megabytes.ok_or("expected a positive whole number of megabytes")
}

fn width(text: &str) -> Result<Rational, &'static str> {
    let width = text.parse().ok().filter(Rational::is_positive);
    width.ok_or("expected a positive number such as 0.001 or 1/64")
}

fn assignment(text: &str) -> Result<(String, String), &'static str> {
    let (name, value) = text.split_once('=').ok_or("expected NAME=VALUE")?;
    Ok((name.trim_start_matches(':').into(), value.into()))
}

impl Flags {
    /// Those of this process. Exits after `--help`, `--version` or a bad flag.
    pub(crate) fn read() -> Flags {
        let arguments: Vec<_> = std::env::args_os().collect();
        // Building the parser of flags would take longer than a small script does.
        if let Some(file) = dialect::lone_script(&arguments) {
            return Flags { file: Some(file.into()), ..Flags::default() };
        }
        let (command, arguments) = dialect::translate(Flags::command(), arguments);
        let mut matches = command.get_matches_from(arguments);
        Flags::from_arg_matches_mut(&mut matches).unwrap_or_else(|error| error.exit())
    }

    pub(crate) fn options(&self) -> Options {
        let mut options = Options::default();
        options.procedures.clone_from(&self.procedures);
        (options.seed, options.threads) = (self.seed, self.threads.unwrap_or(1).into());
        options.precision.clone_from(&self.precision);
        if let Some(mode) = self.theory_check {
            options.theory_check = match mode {
                Mode::Eager => TheoryCheck::Eager,
                Mode::SomewhatLazy => TheoryCheck::SomewhatLazy,
                Mode::Lazy => TheoryCheck::Lazy,
            };
        }
        options
    }

    /// Refuses an output file that would replace the input.
    pub(crate) fn spare_script(&self, output: &Path) -> io::Result<()> {
        let script = self.file.as_ref().and_then(|script| script.canonicalize().ok());
        let is_script = script.is_some() && script == output.canonicalize().ok();
        if is_script { Err(io::Error::other("it is the script")) } else { Ok(()) }
    }

    /// In bytes.
    pub(crate) fn memory_limit(&self) -> Option<usize> {
        self.memory.map(|megabytes| megabytes.saturating_mul(1 << 20))
    }

    pub(crate) fn trace_format(&self) -> Option<TraceFormat> {
        match self.trace {
            Some(Some(Format::Json)) => Some(TraceFormat::Json),
            None if self.trace_file.is_none() => None,
            _ => Some(TraceFormat::Text),
        }
    }
}

#[test]
fn the_defaults_are_those_of_the_parser() {
    assert_eq!(Flags::default(), Flags::parse_from(["quilt-smt"]));
}
