//! The peers' verdicts: the first peer decides, and the second is heard when that is in doubt.

use super::dialect;
use super::script::Script;
use super::session::Session;
use crate::answer::Answer;
use crate::peers::Peer;
use anyhow::Result;
use std::time::Duration;

pub(super) struct Oracle {
    first: Session,
    second: Option<Session>,
    limit: Duration,
}

pub(super) struct Opinion {
    /// One to a check; `unknown` where there is no verdict.
    pub(super) answers: Vec<Answer>,
    /// Whether the first peer refused a command.
    pub(super) refused: bool,
    /// Whether the peers contradict each other.
    pub(super) disputed: bool,
}

impl Oracle {
    /// There must be a peer.
    pub(super) fn new(peers: &[Peer], limit: Duration) -> Self {
        let session = |peer: &Peer| Session::new(peer.interactive());
        Self { first: session(&peers[0]), second: peers.get(1).map(session), limit }
    }

    pub(super) fn decide(&mut self, script: &Script) -> Result<Opinion> {
        let mut opinion = ask(&mut self.first, script, self.limit)?;
        if opinion.answers.contains(&Answer::Unknown) && !opinion.refused {
            self.reconsider(script, &mut opinion)?;
        }
        Ok(opinion)
    }

    /// Lets the second peer fill the gaps of `opinion`, and void the verdicts that it contradicts.
    pub(super) fn reconsider(&mut self, script: &Script, opinion: &mut Opinion) -> Result<()> {
        let Some(session) = self.second.as_mut().filter(|_| !opinion.disputed) else {
            return Ok(());
        };
        let second = ask(session, script, self.limit)?;
        for (answer, other) in opinion.answers.iter_mut().zip(second.answers) {
            if answer.contradicts(other) {
                (*answer, opinion.disputed) = (Answer::Unknown, true);
            } else if other.is_verdict() {
                *answer = other;
            }
        }
        Ok(())
    }
}

fn ask(session: &mut Session, script: &Script, limit: Duration) -> Result<Opinion> {
    let lines = session.run(&dialect::plain(script), limit)?.lines;
    // After an error a peer may have dropped an assertion.
    let error = lines.iter().position(|line| line.starts_with("(error"));
    let trusted = &lines[..error.unwrap_or(lines.len())];
    let mut answers: Vec<_> = trusted.iter().filter_map(|line| Answer::parse(line)).collect();
    answers.resize(script.check_count(), Answer::Unknown);
    Ok(Opinion { answers, refused: error.is_some(), disputed: false })
}

#[cfg(test)]
mod tests {
    use super::*;
    use Answer::{Sat, Unknown, Unsat};
    use std::process::Command;

    /// The opinion, on three checks, of two peers that print these words.
    fn opinion(first: &str, second: &str) -> Opinion {
        let session = |words| {
            let mut command = Command::new("sh");
            command.args(["-c", &format!("printf '%s\\n' {words} @done; cat >/dev/null")]);
            Session::new(command)
        };
        let limit = Duration::from_secs(60);
        let mut oracle = Oracle { first: session(first), second: Some(session(second)), limit };
        oracle.decide(&Script::parse("(check-sat)(check-sat)(check-sat)")).unwrap()
    }

    #[test]
    fn an_error_is_no_verdict() {
        let opinion = opinion("unsat '(error)' sat sat", "");
        assert_eq!(opinion.answers, [Unsat, Unknown, Unknown]);
        assert!(opinion.refused);
    }

    #[test]
    fn the_second_peer_fills_gaps_and_voids_disputes() {
        let opinion = opinion("sat unknown sat", "unknown unsat unsat");
        assert_eq!(opinion.answers, [Sat, Unsat, Unknown]);
        assert!(opinion.disputed);
    }
}
