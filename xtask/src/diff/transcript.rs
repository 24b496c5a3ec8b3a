//! Asks a solver for the reasons and cores behind its answers, and sorts out what it prints.
//!
//! The questions are asked whatever the answer, between echoed markers, so the errors that they
//! get when they do not apply can be told from errors in the script.

use super::script::{Script, is_check, is_core_query};
use super::session::{echo, is_echo_of};
use crate::answer::Answer;

const REASON: &str = "@reason";
const CORE: &str = "@core";
const RESUME: &str = "@resume";

/// The text to send for `script`.
pub(super) fn with_questions(script: &Script) -> String {
    let mut text = String::new();
    for command in &script.commands {
        text += &if is_check(command) {
            format!("{command}\n{}(get-info :reason-unknown)\n{}", echo(REASON), echo(RESUME))
        } else if is_core_query(command) {
            format!("{}{command}\n{}", echo(CORE), echo(RESUME))
        } else {
            format!("{command}\n")
        };
    }
    text
}

#[derive(Debug, Default)]
pub(super) struct Transcript {
    pub(super) answers: Vec<Answer>,
    /// The reason given for the first `unknown`.
    pub(super) reason: Option<String>,
    /// For each core query, its reply if it followed `unsat`.
    pub(super) cores: Vec<Option<String>>,
    /// The first refusal of a command of the script.
    pub(super) error: Option<String>,
    /// Whatever else was printed since the last marker: after a crash, its message.
    pub(super) last_words: String,
}

impl Transcript {
    pub(super) fn read(lines: &[String]) -> Self {
        let mut transcript = Self::default();
        let mut section = RESUME;
        for line in lines {
            if let Some(next) = [REASON, CORE, RESUME].into_iter().find(|m| is_echo_of(line, m)) {
                transcript.close(std::mem::replace(&mut section, next));
            } else if let Some(answer) = Answer::parse(line) {
                transcript.answers.push(answer);
            } else if section == RESUME && (line.starts_with("(error") || line == "unsupported") {
                transcript.error.get_or_insert_with(|| line.clone());
            } else {
                transcript.last_words += &format!("{line}\n");
            }
        }
        transcript
    }

    fn close(&mut self, section: &str) {
        let reply = std::mem::take(&mut self.last_words);
        match (section, self.answers.last()) {
            (REASON, Some(Answer::Unknown)) if self.reason.is_none() => self.reason = Some(reply),
            (CORE, answer) => self.cores.push((answer == Some(&Answer::Unsat)).then_some(reply)),
            _ => {}
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_questions_that_apply_are_heard() {
        let printed = "sat,@reason,(error a),@resume,@core,(error b),@resume,\
                       unsat,\"@core\",(,n1),\"@resume\",(error c),unknown,@reason,tired,@resume,ouch";
        let transcript =
            Transcript::read(&printed.split(',').map(String::from).collect::<Vec<_>>());
        assert_eq!(transcript.answers, [Answer::Sat, Answer::Unsat, Answer::Unknown]);
        assert_eq!(transcript.cores, [None, Some("(\nn1)\n".into())]);
        assert_eq!(transcript.error.as_deref(), Some("(error c)"));
        assert_eq!(transcript.reason.as_deref(), Some("tired\n"));
        assert_eq!(transcript.last_words, "ouch\n");
    }
}
