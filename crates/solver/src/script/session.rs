//! The loop over commands, and those that change the state.

use std::io::{self, Read};

use quilt_smtlib::{Attribute, Command, Error, Parser, quote_string};
use quilt_term::TermStore;
use quilt_theory::Reason;

use super::channels::Streams;
use super::settings::Settings;
use super::{Notice, Reply, Response, State, Summary, dialect};

/// One run of an interpreter.
pub(super) struct Session<'a> {
    pub parser: Parser<&'a mut dyn Read>,
    pub state: &'a mut State,
    pub streams: Streams<'a>,
    pub summary: Summary,
}

impl Session<'_> {
    pub(super) fn run(&mut self) -> io::Result<()> {
        self.state.reading_time = None;
        while !self.summary.has_exited
            && let Some(parsed) = self.next_command()
        {
            // A client that awaits `success` does so after `reset` too, which turns the option off.
            let is_awaited =
                self.state.settings.prints_success && matches!(parsed, Ok(Command::Reset));
            let response = match parsed {
                Ok(Command::CheckAllSat(projection)) => Ok(self.check_all(&projection)?),
                // The next check tells of it.
                Err(error) if error.limit_reached().is_some() => {
                    self.note_cut(&error);
                    Ok(Ok(Reply::Success))
                }
                parsed => parsed.map(|command| self.execute(command)),
            };
            let response = response.and_then(|it| it.map_err(|why| self.parser.refuse(why)));
            let text = match response {
                Ok(Reply::Success) if is_awaited || self.state.settings.prints_success => {
                    "success".into()
                }
                Ok(Reply::Success) => continue,
                Ok(Reply::Unsupported) => "unsupported".into(),
                Ok(Reply::Text(text)) => text,
                Err(error) => {
                    self.send_error(&error)?;
                    continue;
                }
            };
            self.streams.send(&mut self.state.settings.regular_channel, text)?;
        }
        Ok(())
    }

    fn next_command(&mut self) -> Option<Result<Command, Error>> {
        if self.state.reading_time.is_none() {
            let budget = &self.state.solver.monitor().budget;
            self.parser.set_limits(budget.time_limit(), budget.memory_limit());
        }
        let parsed = self.parser.next_command(self.state.solver.terms_mut());
        self.state.reading_time = Some(self.parser.reading_time());
        parsed
    }

    fn note_cut(&mut self, error: &Error) {
        if self.state.stack.refusal().is_none() && error.limit_reached() == Some(&Reason::Memory) {
            self.state.solver.terms_mut().shrink_to_fit();
        }
        self.state.stack.note_refusal(error);
        self.state.last_check = None;
    }

    fn send_error(&mut self, error: &Error) -> io::Result<()> {
        self.summary.errors += 1;
        if error.may_be_assertion() {
            self.state.stack.note_refusal(error);
        }
        // The fault may be a definition that was dropped.
        let text = match self.state.stack.refusal().filter(|it| it.limit_reached().is_some()) {
            Some(cut) => format!("(error \"{error}, after {cut}\")"),
            None => format!("(error \"{error}\")"),
        };
        self.streams.send(&mut self.state.settings.regular_channel, text)?;
        let (line, column, near_name) = (error.line(), error.column(), error.near_name());
        self.state.host.tell(Notice::Refused { line, column, near_name });
        Ok(())
    }

    fn execute(&mut self, command: Command) -> Response {
        let State { solver, settings, stack, agenda, last_check, .. } = &mut *self.state;
        match command {
            Command::Assert(assertion) => {
                stack.assert(solver, assertion, settings.produces_unsat_cores);
                *last_check = None;
            }
            Command::AssertSoft(soft) => self.state.assert_soft(soft),
            Command::Minimize(objective) => self.state.add_objective(objective, false),
            Command::Maximize(objective) => self.state.add_objective(objective, true),
            Command::Push(0) | Command::Pop(0) => {}
            Command::Push(levels) => {
                stack.push(solver, levels);
                *last_check = None;
            }
            Command::Pop(levels) => {
                stack.pop(solver, levels, settings.has_global_declarations);
                agenda.leave_levels(stack.depth());
                *last_check = None;
            }
            Command::Reset => {
                *settings = Settings::default();
                self.state.reset_assertions();
                for option in self.state.host.defaults.clone() {
                    self.state.set_option(&mut self.parser, &option)?;
                }
            }
            Command::ResetAssertions => self.state.reset_assertions(),
            Command::Exit => self.summary.has_exited = true,
            Command::CheckSat => return self.check(Vec::new()),
            Command::CheckSatAssuming(assumptions) => return self.check(assumptions),
            Command::CheckSatUsing(tactic) => return self.check_using(&tactic),
            Command::SetOption(option) => return self.state.set_option(&mut self.parser, &option),
            Command::GetOption(keyword) => {
                return Ok(settings.get(dialect::alias(&keyword).unwrap_or(&keyword)));
            }
            Command::Echo(text) => {
                return Ok(Reply::Text(if settings.quotes_echo {
                    quote_string(&text)
                } else {
                    text
                }));
            }
            // Nothing is ever labelled: `:lblpos` and `:lblneg` are dropped.
            Command::Labels => return Ok(Reply::Text("(labels)".into())),
            Command::Eval(item) => return self.state.value(&item),
            Command::Simplify(term) => return self.state.simplified(term),
            Command::GetAssertions => return self.state.assertions(),
            Command::GetAssignment => return self.state.assignment(self.parser.named_terms()),
            Command::GetInfo(keyword) => return self.state.info(&keyword),
            Command::GetModel => return self.state.definitions(self.parser.functions()),
            Command::GetObjectives => return self.state.objectives(),
            Command::GetProof => return self.state.proof(),
            Command::GetUnsatAssumptions => return self.state.unsat_assumptions(),
            Command::GetUnsatCore => return self.state.unsat_core(),
            Command::GetValue(items) => return self.state.values(&items),
            Command::DefineFunsRec(group) => return self.state.define_recursive(group),
            Command::GetQe(formula) => return self.state.eliminated(formula),
            Command::Apply(tactic) => return self.state.goals(&tactic),
            // The parser has done all that these ask.
            Command::DeclareDatatypes(_)
            | Command::DeclareFun(_)
            | Command::DeclareSort { .. }
            | Command::DefineFun { .. }
            | Command::DefineSort { .. }
            | Command::SetInfo(_)
            | Command::SetLogic(_) => {}
            _ => return Ok(Reply::Unsupported),
        }
        Ok(Reply::Success)
    }
}

impl State {
    fn reset_assertions(&mut self) {
        let Settings { has_global_declarations, reset_keeps_declarations, .. } = self.settings;
        self.solver.reset_assertions();
        self.stack = if has_global_declarations || reset_keeps_declarations {
            self.stack.restarted(&mut self.solver)
        } else {
            *self.solver.terms_mut() = TermStore::new();
            Default::default()
        };
        (self.agenda, self.last_check, self.reading_time) = Default::default();
    }

    /// Sets one of our options, or those that another solver's option stands for.
    pub(super) fn set_option(
        &mut self,
        parser: &mut Parser<impl Read>,
        option: &Attribute,
    ) -> Response {
        let ours = match self.settings.has(&option.keyword) {
            true => Some(vec![option.clone()]),
            false => dialect::translate(option),
        };
        let Some(ours) = ours else { return Ok(Reply::Unsupported) };
        for option in ours {
            parser.set_option(&option).map_err(|error| error.message().to_owned())?;
            self.settings.set(&option)?;
        }
        Ok(Reply::Success)
    }
}
