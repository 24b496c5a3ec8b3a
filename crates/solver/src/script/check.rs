//! The commands that check, and what becomes of an answer before it is a reply.

use quilt_smtlib::SourceTerm;
use quilt_term::Term;
use quilt_theory::Reason;

use super::session::Session;
use super::{Check, Reply, Response, State, dialect};
use crate::Answer;

impl Session<'_> {
    pub(super) fn check(&mut self, assumptions: Vec<SourceTerm>) -> Response {
        #[cfg(feature = "bitvec")]
        self.state.dump(&assumptions)?;
        let formulas: Vec<Term> = assumptions.iter().map(|each| each.term).collect();
        let (answer, proof) = self.state.within_settings(|state| state.answer(&formulas));
        let reply = self.conclude(answer, assumptions);
        self.state.deliver(proof).map_err(|error| format!("cannot write the proof: {error}"))?;
        let has_model = self.state.last_check.as_ref().is_some_and(|check| check.has_model);
        Ok(match reply {
            Reply::Text(answer) if has_model && self.state.settings.dumps_models => {
                Reply::Text(format!("{answer}\n{}", self.state.model_text(self.parser.functions())))
            }
            reply => reply,
        })
    }

    pub(super) fn check_using(&mut self, tactic: &[String]) -> Response {
        let usual = self.state.settings.timeout_millis;
        let limits = dialect::time_limit(tactic).into_iter().chain([usual]);
        self.state.settings.timeout_millis = limits.filter(|&limit| limit > 0).min().unwrap_or(0);
        let response = self.check(Vec::new());
        self.state.settings.timeout_millis = usual;
        response
    }

    /// Records a check, and gives its reply.
    pub(super) fn conclude(&mut self, mut answer: Answer, assumptions: Vec<SourceTerm>) -> Reply {
        if let (Answer::Sat, Some(error)) = (&answer, self.state.stack.refusal()) {
            let why = format!("an assertion may be missing, after the error at {error}");
            answer =
                Answer::Unknown(error.limit_reached().cloned().unwrap_or(Reason::Incomplete(why)));
        }
        self.state.make_room_after(&answer);
        // The steps are to be seen before the answer. A failed trace says so when its owner flushes.
        let _ = self.state.solver.monitor().tracer.flush();
        if let Answer::Unknown(reason) = &answer {
            self.diagnose(reason);
        }
        let reply = Reply::Text(answer.to_string());
        let has_model = self.state.solver.model().is_some() && self.state.stack.refusal().is_none();
        self.state.last_check = Some(Check { answer, has_model, assumptions, proof: None });
        reply
    }

    /// Says why the answer is unknown. Some clients mix diagnostics into the replies, so an ordinary
    /// run has none.
    fn diagnose(&mut self, reason: &Reason) {
        let State { solver, settings, .. } = &mut *self.state;
        let is_bug = matches!(reason, Reason::Internal(_));
        let is_outside_fragment =
            matches!(reason, Reason::Incomplete(_)) && !solver.options().procedures.is_empty();
        self.summary.errors += u64::from(is_bug);
        if is_bug || is_outside_fragment || settings.verbosity > 0 {
            let comment = format!("; {reason}").replace(['\n', '\r'], " ");
            // A lost diagnostic must not cost the answer.
            let _ = self.streams.send(&mut settings.diagnostic_channel, comment);
        }
    }
}
