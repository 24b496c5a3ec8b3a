//! Puts a script to the oracle and to variants of our solver, and judges the replies.

use super::fault::{Fault, Kind};
use super::fragment;
use super::oracle::{Opinion, Oracle};
use super::script::{Script, is_core_query};
use super::session::{Ending, Session};
use super::sexp::Sexp;
use super::tally::{Conduct, Tally};
use super::transcript::{self, Transcript};
use crate::answer::{Answer, first_contradiction};
use crate::peers::Peer;
use crate::variant::Variant;
use anyhow::Result;
use std::path::PathBuf;
use std::process::Command;
use std::time::Duration;

/// The peers and the theory-check modes get this fraction of the default's time.
const SHORT_LIMIT_DIVISOR: u32 = 10;
/// Some procedures are exponential on many scripts, and would take most of a run.
const FORCED_LIMIT_DIVISOR: u32 = 200;

/// Outside the decidable fragments, a longer run seldom ends.
const UNDECIDABLE_LIMIT: Duration = Duration::from_millis(300);

/// The programs of a run.
pub(super) struct Setup {
    pub(super) solver: PathBuf,
    pub(super) arguments: Vec<String>,
    pub(super) peers: Vec<Peer>,
    pub(super) limit: Duration,
}

pub(super) struct Trial {
    oracle: Oracle,
    entrants: Vec<Entrant>,
    pub(super) tally: Tally,
}

struct Entrant {
    variant: Variant,
    session: Session,
    limit: Duration,
}

#[derive(Debug)]
pub(super) struct Finding {
    pub(super) fault: Fault,
    /// The variants that it takes to see the fault. The last is the one to blame.
    pub(super) variants: Vec<Variant>,
    /// The oracle's answers.
    pub(super) expected: Vec<Answer>,
    /// Whether the oracle accepts every command.
    pub(super) well_formed: bool,
    /// All that the blamed process was sent.
    pub(super) history: String,
}

/// What is known about the script under trial.
struct Case<'a> {
    script: &'a Script,
    text: String,
    is_decidable: bool,
    opinion: Opinion,
    /// The answers of each entrant so far.
    answers: Vec<Vec<Answer>>,
    /// Variants mostly give the same cores, and the oracle need see each only once.
    confirmed: Vec<Script>,
}

impl Trial {
    pub(super) fn new(setup: &Setup, variants: &[Variant]) -> Self {
        let short_limit = setup.limit / SHORT_LIMIT_DIVISOR;
        let enter = |variant: &Variant| {
            let mut command = Command::new(&setup.solver);
            command.args(&variant.arguments).args(&setup.arguments);
            let limit = match (variant.is_default(), variant.may_give_up()) {
                (true, _) => setup.limit,
                (false, false) => short_limit,
                (false, true) => setup.limit / FORCED_LIMIT_DIVISOR,
            };
            Entrant { variant: variant.clone(), session: Session::new(command), limit }
        };
        Self {
            oracle: Oracle::new(&setup.peers, short_limit),
            entrants: variants.iter().map(enter).collect(),
            tally: Tally::new(variants.len()),
        }
    }

    /// The first fault that a variant shows on `script`.
    pub(super) fn examine(&mut self, script: &Script) -> Result<Option<Finding>> {
        let mut case = Case {
            script,
            text: transcript::with_questions(script),
            is_decidable: fragment::is_decidable(script),
            opinion: self.oracle.decide(script)?,
            answers: Vec::new(),
            confirmed: Vec::new(),
        };
        let mut finding = None;
        for index in 0..self.entrants.len() {
            let (conduct, fault) = self.hear(index, &mut case)?;
            let (fault, witness) = match (fault, case.contradicted_by()) {
                (None, Some(witness)) => {
                    let message = format!("it contradicts {}", self.entrants[witness].variant.name);
                    (Some(Fault::new(Kind::Contradiction, &message)), Some(witness))
                }
                (fault, _) => (fault, None),
            };
            self.tally.note_run(index, if fault.is_some() { Conduct::Failed } else { conduct });
            if let Some(fault) = fault {
                let involved = witness.into_iter().chain([index]);
                finding = Some(Finding {
                    fault,
                    variants: involved.map(|index| self.entrants[index].variant.clone()).collect(),
                    expected: case.opinion.answers.clone(),
                    well_formed: !case.opinion.refused,
                    history: self.entrants[index].session.history().to_owned(),
                });
                break;
            }
        }
        self.tally.note_script(&case.opinion, case.confirmed.len());
        Ok(finding)
    }

    fn hear(&mut self, index: usize, case: &mut Case) -> Result<(Conduct, Option<Fault>)> {
        let Entrant { variant, session, limit } = &mut self.entrants[index];
        let is_decidable = case.is_decidable;
        let time = if is_decidable { *limit } else { (*limit).min(UNDECIDABLE_LIMIT) };
        let output = session.run(&case.text, time)?;
        let transcript = Transcript::read(&output.lines);
        let (answers, timed_out) = (&transcript.answers, output.ending == Ending::Timeout);
        case.answers.push(answers.clone());

        let mut fault = Fault::evident(&output, &transcript, case.opinion.answers.len(), variant);
        fault.take_if(|fault| fault.kind == Kind::Unknown && !is_decidable);
        if transcript.error.is_none()
            && first_contradiction(answers, &case.opinion.answers).is_some()
        {
            self.oracle.reconsider(case.script, &mut case.opinion)?;
            let message = first_contradiction(answers, &case.opinion.answers);
            fault = message.map(|message| Fault::new(Kind::WrongAnswer, &message)).or(fault);
        }
        let peers_got_further = case.opinion.answers.get(answers.len()) != Some(&Answer::Unknown);
        if fault.is_none() && timed_out && is_decidable && variant.is_default() && peers_got_further
        {
            fault = Some(Fault::new(Kind::Timeout, &format!("no answer within {limit:?}")));
        }
        if fault.is_none() {
            fault = self.check_cores(&transcript, case)?;
        }
        let conduct = match transcript.reason {
            _ if timed_out => Conduct::TimedOut,
            Some(_) => Conduct::GaveUp,
            None => Conduct::Decided,
        };
        Ok((conduct, fault))
    }

    fn check_cores(&mut self, transcript: &Transcript, case: &mut Case) -> Result<Option<Fault>> {
        let queries = case.script.commands.iter().enumerate().filter(|(_, c)| is_core_query(c));
        for ((position, query), reply) in queries.zip(&transcript.cores) {
            let Some(reply) = reply else { continue };
            let wrong =
                |why: &str| Ok(Some(Fault::new(Kind::WrongCore, &format!("{why}: {reply}"))));
            let parsed = Sexp::parse_all(reply).unwrap_or_default();
            let core = match parsed.as_slice() {
                [list @ Sexp::List(items)] if list.head() != "error" => items,
                _ => return wrong(&format!("{query} was not answered with a list")),
            };
            let Ok(narrowed) = case.script.narrowed(position, core) else {
                return wrong(&format!("the reply to {query} has an item that is not in force"));
            };
            if !case.confirmed.contains(&narrowed) {
                let mut opinion = self.oracle.decide(&narrowed)?;
                if opinion.answers == [Answer::Sat] {
                    self.oracle.reconsider(&narrowed, &mut opinion)?;
                }
                match opinion.answers[0] {
                    Answer::Sat => {
                        return wrong(&format!(
                            "the oracle satisfies all that {query} blames for unsat"
                        ));
                    }
                    Answer::Unsat => case.confirmed.push(narrowed),
                    Answer::Unknown => {}
                }
            }
        }
        Ok(None)
    }
}

impl Case<'_> {
    /// An earlier entrant that the latest one contradicts.
    fn contradicted_by(&self) -> Option<usize> {
        let (latest, earlier) = self.answers.split_last()?;
        earlier.iter().position(|answers| first_contradiction(latest, answers).is_some())
    }
}
