//! The problem: the assertions at each check of a script, and the meaning of its symbols there.

use std::io;

use quilt_smtlib::{Command, Parser};
use quilt_term::{Op, Sort, Term, TermStore};
use rustc_hash::FxHashMap;

use super::lexer::{Lexer, show};
use super::stack::Stack;

pub(super) struct Script<'a> {
    pub terms: TermStore,
    /// The text is read up to the end of the last check.
    lexer: Lexer<'a>,
    /// Missing only while it reads.
    parser: Option<Parser<io::Empty>>,
    stack: Stack,
    checks: u64,
    /// What the last check assumed.
    assumed: Vec<Term>,
}

impl<'a> Script<'a> {
    pub(super) fn new(text: &'a [u8]) -> Script<'a> {
        let (terms, stack, assumed) = Default::default();
        let (lexer, parser) = (Lexer { text, at: 0 }, Some(Parser::new(io::empty())));
        Script { terms, lexer, parser, stack, checks: 0, assumed }
    }

    fn parse(&mut self, text: &[u8], mut take: impl FnMut(&mut Self, Option<Command>)) {
        let Some(mut parser) = self.parser.take().map(|it| it.continue_with(text)) else { return };
        while let Some(command) = parser.next_command(&mut self.terms) {
            take(self, command.ok());
        }
        self.parser = Some(parser.continue_with(io::empty()));
    }

    /// The text up to the end of the next check, if there is one.
    fn next_piece(&mut self) -> Option<&'a [u8]> {
        let (mut ahead, start) = (self.lexer.clone(), self.lexer.at);
        loop {
            match ahead.next() {
                b"" => return None,
                b"(" => {
                    let head = ahead.peek();
                    ahead.leave_list();
                    match head {
                        b"check-sat" | b"check-sat-assuming" | b"check-sat-using" => break,
                        b"exit" => return None,
                        _ => {}
                    }
                }
                _ => {}
            }
        }
        self.lexer.at = ahead.at;
        Some(&ahead.text[start..ahead.at])
    }

    /// What is asserted and assumed at a check that is not yet passed, by default the last.
    pub(super) fn assertions_at(&mut self, check: Option<u64>) -> Result<Vec<Term>, String> {
        while check.is_none_or(|check| self.checks < check)
            && let Some(piece) = self.next_piece()
        {
            // A solver refuses a bad command and goes on, so it asserts nothing here either.
            self.parse(piece, |script, command| command.into_iter().for_each(|it| script.run(it)));
        }
        match check {
            Some(check) if check < self.checks => Err("the proofs are out of order".into()),
            Some(check) if check > self.checks => Err(format!("the problem has no check {check}")),
            _ if self.checks == 0 => Err("the problem has no check-sat".into()),
            _ => Ok(self.stack.formulas().chain(&self.assumed).copied().collect()),
        }
    }

    fn run(&mut self, command: Command) {
        match command {
            Command::CheckSat | Command::CheckSatUsing(_) => {
                (self.checks, self.assumed) = (self.checks + 1, Vec::new());
            }
            Command::CheckSatAssuming(assumed) => {
                self.assumed = assumed.iter().map(|each| each.term).collect();
                self.checks += 1;
            }
            other => self.stack.run(&mut self.terms, other),
        }
    }

    /// The declared constants by name. An overloaded name has `None`.
    pub(super) fn constants(&mut self) -> FxHashMap<Box<[u8]>, Option<Term>> {
        let mut constants = FxHashMap::default();
        for &function in self.parser.iter().flat_map(Parser::functions) {
            let term = self.terms.apply(Op::Apply(function), &[]).ok();
            let name = self.terms.name(function).as_bytes().into();
            constants.entry(name).and_modify(|known| *known = None).or_insert(term);
        }
        constants
    }

    /// The term `text`, in which `.0`, `.1` and so on are new constants of these sorts, and those.
    pub(super) fn term(
        &mut self,
        text: &[u8],
        sorts: &[&[u8]],
    ) -> Result<(Term, Vec<Term>), String> {
        let mut command = b"(assert (exists ((.t Bool)".to_vec();
        for (at, sort) in sorts.iter().enumerate() {
            command.extend([format!("(.{at} ").as_bytes(), sort, b")"].concat());
        }
        command.extend([b") (let ((.t ", text, b")) (= .t .t))))"].concat());
        // The text must not give a name a meaning, which would change the rest of the problem.
        let names = |script: &Self| script.parser.as_ref().map(|it| it.named_terms().len());
        let (before, mut commands) = (names(self), Vec::new());
        self.parse(&command, |_, command| commands.push(command));
        let wrapper = match &commands[..] {
            [Some(Command::Assert(it))] if names(self) == before => self.terms.quantifier(it.term),
            _ => None,
        };
        let found = wrapper.and_then(|it| Some((*self.terms.args(it.body).first()?, it.variables)));
        let (term, variables) = found.ok_or_else(|| {
            let over: Vec<String> = sorts.iter().map(|sort| show(sort)).collect();
            match &over[..] {
                [] => format!("{} is not a term of the problem", show(text)),
                _ => {
                    format!("{} is not a term of the problem over {}", show(text), over.join(", "))
                }
            }
        })?;
        Ok((term, variables[1..].to_vec()))
    }

    pub(super) fn sort(&mut self, text: &[u8]) -> Result<Sort, String> {
        let found =
            self.term(b".0", &[text]).map_err(|_| format!("{} is not a sort", show(text)))?;
        Ok(self.terms.sort(found.0))
    }
}
