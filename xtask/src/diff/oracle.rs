//! The peers' verdicts: the quickest peer that reads a script decides, and the others are heard
//! when that is in doubt.

use super::dialect::{self, Plain};
use super::script::Script;
use super::session::Session;
use crate::answer::Answer;
use crate::peers::{Kind, Peer};
use anyhow::Result;
use std::time::Duration;

/// How a peer gets a script.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Manner {
    /// Between `push` and `pop`.
    Scoped,
    AfterReset,
    /// Each check as a script of its own, and only if a verdict is in doubt.
    CheckByCheck,
}

/// The turns: a peer, its manner, and by what its time is divided. Yices is the quickest, but can lose
/// its way in integers. A `reset` costs Z3 more than most scripts do, but it then uses other procedures.
/// Only cvc5 reads sets, and an earlier check can make it answer wrongly about them.
const TURNS: [(Kind, Manner, u32); 7] = [
    (Kind::Yices, Manner::AfterReset, 25),
    (Kind::Z3, Manner::Scoped, 5),
    (Kind::Bitwuzla, Manner::AfterReset, 1),
    (Kind::Z3, Manner::AfterReset, 1),
    (Kind::Yices, Manner::AfterReset, 1),
    (Kind::Cvc5, Manner::AfterReset, 1),
    (Kind::Cvc5, Manner::CheckByCheck, 1),
];

pub(super) struct Oracle {
    witnesses: Vec<Witness>,
}

struct Witness {
    kind: Kind,
    manner: Manner,
    session: Session,
    limit: Duration,
}

pub(super) struct Opinion {
    /// One to a check; `unknown` where there is no verdict.
    pub(super) answers: Vec<Answer>,
    /// Whether every peer that was heard refused a command.
    pub(super) refused: bool,
    /// Whether the peers contradict each other.
    pub(super) disputed: bool,
    /// The witnesses before this one have had their turn.
    next_witness: usize,
}

impl Oracle {
    pub(super) fn new(peers: &[Peer], limit: Duration) -> Self {
        let witness = |(kind, manner, divisor)| {
            let command = peers.iter().find(|peer| peer.kind == kind)?.interactive();
            let separator = if manner == Manner::Scoped { "" } else { "(reset)\n" };
            let session = Session::separated_by(command, separator);
            Some(Witness { kind, manner, session, limit: limit / divisor })
        };
        Self { witnesses: TURNS.into_iter().filter_map(witness).collect() }
    }

    /// Asks until every check has a verdict.
    pub(super) fn decide(&mut self, script: &Script) -> Result<Opinion> {
        let answers = vec![Answer::Unknown; script.check_count()];
        let mut opinion = Opinion { answers, refused: true, disputed: false, next_witness: 0 };
        self.hear_until(script, &mut opinion, |it, next| {
            next == Manner::CheckByCheck || !it.refused && !it.answers.contains(&Answer::Unknown)
        })?;
        Ok(opinion)
    }

    /// Lets the other peers void the verdicts of `opinion` that they contradict.
    pub(super) fn reconsider(&mut self, script: &Script, opinion: &mut Opinion) -> Result<()> {
        self.hear_until(script, opinion, |_, _| false)
    }

    fn hear_until(
        &mut self,
        script: &Script,
        opinion: &mut Opinion,
        is_enough: fn(&Opinion, Manner) -> bool,
    ) -> Result<()> {
        let plain = dialect::plain(script);
        for witness in &mut self.witnesses[opinion.next_witness..] {
            if opinion.disputed || is_enough(opinion, witness.manner) {
                break;
            }
            opinion.next_witness += 1;
            match witness.manner {
                _ if !plain.is_readable_by(witness.kind) => {}
                Manner::CheckByCheck => {
                    for (at, check) in script.checks_alone().enumerate() {
                        witness.testify(&dialect::plain(&check), at, opinion)?;
                    }
                }
                _ => witness.testify(&plain, 0, opinion)?,
            }
        }
        Ok(())
    }
}

impl Witness {
    /// The checks of `script` are those of `opinion` from the `first` on.
    fn testify(&mut self, script: &Plain, first: usize, opinion: &mut Opinion) -> Result<()> {
        let is_scoped = self.manner == Manner::Scoped;
        let text = if is_scoped { script.scoped() } else { script.alone() };
        let lines = self.session.run(&text, self.limit)?.lines;
        // After an error a peer may have dropped an assertion, or a `push`.
        let error = lines.iter().position(|line| line.starts_with("(error"));
        if error.is_some() && is_scoped {
            self.session.restart();
        }
        opinion.refused &= error.is_some();
        let trusted =
            lines[..error.unwrap_or(lines.len())].iter().filter_map(|line| Answer::parse(line));
        for (answer, other) in opinion.answers[first..].iter_mut().zip(trusted) {
            if answer.contradicts(other) {
                (*answer, opinion.disputed) = (Answer::Unknown, true);
            } else if other.is_verdict() {
                *answer = other;
            }
        }
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use Answer::{Sat, Unknown, Unsat};
    use std::process::Command;

    /// The opinion, on three checks, of two peers that print these words.
    fn opinion(first: &str, second: &str) -> Opinion {
        let limit = Duration::from_secs(60);
        let witness = |words| {
            let mut command = Command::new("sh");
            command.args(["-c", &format!("printf '%s\\n' {words} @done; cat >/dev/null")]);
            Witness {
                kind: Kind::Z3,
                manner: Manner::AfterReset,
                session: Session::new(command),
                limit,
            }
        };
        let mut oracle = Oracle { witnesses: [first, second].map(witness).into() };
        oracle.decide(&Script::parse("(check-sat)(check-sat)(check-sat)")).unwrap()
    }

    #[test]
    fn a_peer_that_an_earlier_check_misleads_is_asked_again_only_in_doubt() {
        let program = "while read -r line; do case $line in '(reset)') seen=;;
            '(check-sat)') echo ${seen:-sat}; seen=unsat;; '(echo'*) echo @done;; esac; done";
        let witness = |manner| {
            let mut command = Command::new("sh");
            command.args(["-c", program]);
            let limit = Duration::from_secs(60);
            Witness { kind: Kind::Cvc5, manner, session: Session::new(command), limit }
        };
        let witnesses = [Manner::AfterReset, Manner::CheckByCheck].map(witness).into();
        let (mut oracle, script) = (Oracle { witnesses }, Script::parse("(check-sat)(check-sat)"));
        let mut opinion = oracle.decide(&script).unwrap();
        assert_eq!((&opinion.answers[..], opinion.disputed), (&[Sat, Unsat][..], false));
        oracle.reconsider(&script, &mut opinion).unwrap();
        assert_eq!((&opinion.answers[..], opinion.disputed), (&[Sat, Unknown][..], true));
    }

    #[test]
    fn an_error_is_no_verdict() {
        let opinion = opinion("unsat '(error)' sat sat", "'(error)'");
        assert_eq!(opinion.answers, [Unsat, Unknown, Unknown]);
        assert!(opinion.refused);
    }

    #[test]
    fn unknown_with_a_reason_keeps_its_place() {
        let opinion = opinion("'unknown (INCOMPLETE)' unsat sat", "'(error)'");
        assert_eq!(opinion.answers, [Unknown, Unsat, Sat]);
    }

    #[test]
    fn the_second_peer_fills_gaps_and_voids_disputes() {
        let opinion = opinion("sat unknown sat", "unknown unsat unsat");
        assert_eq!(opinion.answers, [Sat, Unsat, Unknown]);
        assert!(opinion.disputed);
    }
}
