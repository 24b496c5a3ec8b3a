//! `cargo xtask qe`: Z3 checks our quantifier elimination, and our answers on closed formulas.

mod batch;
mod generate;

use crate::peers::{Kind, Peer};
use crate::workspace::{self, Scratch, Subject};
use crate::{parallel, table};
use anyhow::{Context, Result, ensure};
use batch::Reply;
use clap::ValueEnum;
use generate::{Domain, Sample};
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitCode};
use std::time::Duration;

const FORMULAS_PER_BATCH: usize = 100;
/// Under a chosen procedure, one formula in this many is also closed and decided.
const FORMULAS_PER_CLOSURE: usize = 5;

/// What is tested: a procedure, or the default on one kind of variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq, ValueEnum)]
enum Target {
    FourierMotzkin,
    LoosWeispfenning,
    Cooper,
    Omega,
    Reals,
    Integers,
    Mixed,
    BitVectors,
}

#[derive(clap::Args)]
pub(crate) struct Options {
    #[command(flatten)]
    subject: Subject,
    /// Test this procedure, or the default one on this domain (repeatable); all by default
    #[arg(long = "procedure", value_name = "NAME")]
    targets: Vec<Target>,
    /// Formulas for each
    #[arg(long, value_name = "N", default_value_t = 1000)]
    count: usize,
    /// Picks the sequence of formulas
    #[arg(long, value_name = "N", default_value_t = 0)]
    seed: u64,
    /// Limit for one question to one solver
    #[arg(long, value_name = "SECONDS", default_value = "1", value_parser = workspace::parse_seconds)]
    timeout: Duration,
    /// Runs at once
    #[arg(long, value_name = "N", default_value = "1")]
    jobs: NonZeroUsize,
    /// Where failing scripts go [default: target/qe]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Task {
    Eliminate,
    Decide,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Verdict {
    Confirmed,
    PeerUndecided,
    Timeout,
    Failed,
}

impl Target {
    fn name(self) -> String {
        self.to_possible_value().expect("none is skipped").get_name().into()
    }

    fn is_procedure(self) -> bool {
        matches!(self, Self::FourierMotzkin | Self::LoosWeispfenning | Self::Cooper | Self::Omega)
    }

    fn domain(self, index: usize) -> Domain {
        match self {
            Self::FourierMotzkin | Self::LoosWeispfenning | Self::Reals => Domain::Reals,
            Self::Cooper | Self::Omega | Self::Integers => Domain::Integers,
            Self::Mixed => Domain::Mixed,
            Self::BitVectors => Domain::Words(2 + index as u32 % 3),
        }
    }
}

impl Task {
    fn question(self, sample: &Sample) -> String {
        match self {
            Task::Eliminate => format!("{}\n(get-qe {})", sample.declarations, sample.formula),
            Task::Decide => format!("(assert {})\n(check-sat)", sample.closed),
        }
    }

    /// Assertions that are unsatisfiable just if our `reply` is right, or else what is amiss.
    fn claim(self, sample: &Sample, reply: &Reply) -> Result<String, Verdict> {
        let Reply::Text(text) = reply else {
            return Err(if *reply == Reply::Timeout { Verdict::Timeout } else { Verdict::Failed });
        };
        let is_unfit =
            ["(error", "(forall", "(exists", "unsupported"].iter().any(|it| text.contains(it));
        match (self, text.as_str()) {
            (Task::Decide, "sat") => Ok(format!("(assert (not {}))", sample.closed)),
            (Task::Decide, "unsat") => Ok(format!("(assert {})", sample.closed)),
            _ if text.contains("timeout") => Err(Verdict::Timeout),
            (Task::Eliminate, _) if !is_unfit && !text.is_empty() => {
                Ok(format!("{}\n(assert (xor {} {text}))", sample.declarations, sample.formula))
            }
            _ => Err(Verdict::Failed),
        }
    }
}

struct Runner<'a> {
    options: &'a Options,
    solver: PathBuf,
    peer: Peer,
}

impl Runner<'_> {
    fn ours(&self, target: Target, file: &Path) -> Command {
        let mut command = Command::new(&self.solver);
        command.args(["--timeout", &self.options.timeout.as_secs_f64().to_string()]);
        command.args(target.is_procedure().then(|| format!("--procedure={}", target.name())));
        command.args(&self.options.subject.arguments).arg(file);
        command
    }

    /// Within a scope, Z3 uses its complete procedures for quantifiers only if it is asked to.
    fn peer_check(&self, target: Target) -> String {
        let millis = self.options.timeout.as_millis().div_ceil(2);
        let first = if target == Target::BitVectors { "bv" } else { "(then simplify qsat)" };
        let attempt = |tactic| format!("(try-for (then {tactic} fail-if-undecided) {millis})");
        format!("(check-sat-using (or-else {} {}))", attempt(first), attempt("(then qe smt)"))
    }

    fn batch(&self, target: Target, task: Task, indices: &[usize]) -> Result<Vec<Verdict>> {
        let Options { seed, timeout, out, .. } = self.options;
        let scratch = Scratch::new(&format!("qe-{}", indices[0]))?;
        let sample = |&index: &usize| {
            let seed = seed.rotate_left(40) ^ (target as u64) << 32 ^ index as u64;
            generate::sample(target.domain(index), seed)
        };
        let samples: Vec<Sample> = indices.iter().map(sample).collect();
        let questions: Vec<String> = samples.iter().map(|it| task.question(it)).collect();
        // A bare `unknown` would not tell a refusal from a timeout.
        let with_reason = |question: &String| match task {
            Task::Decide => format!("{question}\n(get-info :reason-unknown)"),
            Task::Eliminate => question.clone(),
        };
        let asked: Vec<String> = questions.iter().map(with_reason).collect();
        let mut replies = batch::ask(|file| self.ours(target, file), &asked, *timeout, &scratch)?;
        for reply in &mut replies {
            if let Reply::Text(text) = reply
                && let Some((answer @ ("sat" | "unsat"), _)) = text.split_once('\n')
            {
                *text = answer.into();
            }
        }
        let claims: Vec<_> =
            samples.iter().zip(&replies).map(|(it, reply)| task.claim(it, reply)).collect();
        let check = self.peer_check(target);
        let checks: Vec<_> =
            claims.iter().flatten().map(|claim| format!("{claim}\n{check}")).collect();
        let peer = |file: &Path| self.peer.on_file(file, true);
        let mut opinions = batch::ask(peer, &checks, *timeout, &scratch)?.into_iter();
        let mut verdicts = Vec::new();
        for (at, claim) in claims.iter().enumerate() {
            let verdict = match claim.as_ref().map(|_| opinions.next()) {
                Ok(Some(Reply::Text(text))) if text == "unsat" => Verdict::Confirmed,
                // An error reply means that the result is not well-formed.
                Ok(Some(Reply::Text(text))) if text.ends_with("sat") => Verdict::Failed,
                Ok(_) => Verdict::PeerUndecided,
                Err(&verdict) => verdict,
            };
            if verdict == Verdict::Failed {
                let folder = out.clone().unwrap_or_else(|| workspace::target().join("qe"));
                let path =
                    folder.join(format!("{}-{task:?}-{seed}-{}.smt2", target.name(), indices[at]));
                workspace::write(&path, format!("{}\n; {:?}\n", questions[at], replies[at]))?;
                println!("FAILED {}", path.display());
            }
            verdicts.push(verdict);
        }
        Ok(verdicts)
    }
}

pub(crate) fn run(options: &Options) -> Result<ExitCode> {
    let peer = Peer::find(Kind::Z3).context("this task needs z3")?;
    let runner = Runner { options, solver: options.subject.binary()?, peer };
    let targets =
        if options.targets.is_empty() { Target::value_variants() } else { &options.targets };
    let heads = ["procedure", "command", "confirmed", "peer undecided", "timed out", "failed"];
    let mut rows = vec![heads.map(String::from).to_vec()];
    let (mut has_failed, mut has_confirmed) = (false, false);
    for &target in targets {
        for (task, command) in [(Task::Eliminate, "get-qe"), (Task::Decide, "check-sat")] {
            let is_sparse = task == Task::Decide && target.is_procedure();
            let step = if is_sparse { FORMULAS_PER_CLOSURE } else { 1 };
            let indices: Vec<usize> = (0..options.count).step_by(step).collect();
            let batches: Vec<&[usize]> = indices.chunks(FORMULAS_PER_BATCH).collect();
            let label = format!("{} {command}", target.name());
            let work = |at: usize| runner.batch(target, task, batches[at]);
            let verdicts = parallel::map(&label, batches.len(), options.jobs, work)?.concat();
            has_failed |= verdicts.contains(&Verdict::Failed);
            has_confirmed |= verdicts.contains(&Verdict::Confirmed);
            let count = |wanted| verdicts.iter().filter(|&&it| it == wanted).count().to_string();
            let kinds =
                [Verdict::Confirmed, Verdict::PeerUndecided, Verdict::Timeout, Verdict::Failed];
            rows.push(
                [target.name(), command.into()].into_iter().chain(kinds.map(count)).collect(),
            );
        }
    }
    print!("{}", table::render(&rows));
    ensure!(has_failed || has_confirmed, "Z3 gave no verdict, so nothing was checked");
    Ok(if has_failed { ExitCode::FAILURE } else { ExitCode::SUCCESS })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_formula_without_quantifiers_is_put_to_the_peer() {
        let sample = generate::sample(Domain::Integers, 0);
        let claim = |text: &str| Task::Eliminate.claim(&sample, &Reply::Text(text.into()));
        assert!(claim("(< a b)").unwrap().ends_with(" (< a b)))"));
        assert_eq!(claim(&sample.formula), Err(Verdict::Failed));
        assert_eq!(claim("(error \"incomplete\")"), Err(Verdict::Failed));
        assert_eq!(claim("(error \"timeout\")"), Err(Verdict::Timeout));
        assert_eq!(Task::Decide.claim(&sample, &Reply::Crash), Err(Verdict::Failed));
    }
}
