//! `cargo xtask clients`: real tools drive our solver, and Z3 if it is there, to known verdicts.

pub(crate) mod examples;
mod install;
mod pysmt;
mod stage;
mod why3;
mod yosys;

use crate::{table, workspace};
use anyhow::Result;
use clap::ValueEnum;
use stage::Stage;
use std::process::ExitCode;

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Run only these
    #[arg(value_name = "CLIENT")]
    clients: Vec<Client>,
    #[command(flatten)]
    subject: workspace::Subject,
}

#[derive(Clone, Copy, ValueEnum)]
enum Client {
    Pysmt,
    Yosys,
    Why3,
}

/// One thing that a client was asked, and what it concluded.
struct Finding {
    name: String,
    wanted: &'static str,
    found: String,
}

impl Client {
    fn install(self) -> Result<()> {
        match self {
            Self::Pysmt => install::python_package(pysmt::PACKAGE),
            Self::Yosys => install::debian_package("yosys", install::runs("yosys", "-V")),
            Self::Why3 => why3::install(),
        }
    }

    fn findings(self, stage: &Stage) -> Result<Vec<Finding>> {
        match self {
            Self::Pysmt => pysmt::findings(stage),
            Self::Yosys => yosys::findings(stage),
            Self::Why3 => why3::findings(stage),
        }
    }
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let clients = match options.clients.is_empty() {
        true => Client::value_variants(),
        false => &options.clients,
    };
    clients.iter().try_for_each(|client| client.install())?;
    let (ours, z3) = (Stage::ours(&options.subject)?, Stage::z3()?);
    let mut rows = vec![["", "wanted", "quilt-smt", "z3"].map(String::from).to_vec()];
    let mut failures = 0;
    for client in clients {
        let theirs = z3.as_ref().map(|z3| client.findings(z3)).transpose()?.unwrap_or_default();
        for Finding { name, wanted, found } in client.findings(&ours)? {
            let theirs = theirs.iter().find(|each| each.name == name).map(|each| &*each.found);
            failures += usize::from(found != wanted || theirs.is_some_and(|it| it != found));
            rows.push(vec![name, wanted.into(), found, theirs.unwrap_or("-").into()]);
        }
    }
    print!("{}", table::render(&rows));
    println!("{failures} of {} verdicts differ", rows.len() - 1);
    Ok(if failures == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}
