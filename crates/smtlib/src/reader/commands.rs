//! Commands, other than declarations and definitions.

use quilt_term::{Sort, Term};

use super::Reader;
use crate::error::Result;
use crate::lexer::Token;
use crate::spelling::Role;
use crate::{Assertion, Command, Error, SourceTerm, unsupported};

impl Reader<'_, '_> {
    pub(crate) fn command(&mut self) -> Result<Command> {
        let position = self.lexer.position;
        if self.lexer.token != Token::Open {
            let may_be_assertion = self.lexer.token != Token::Close;
            return Err(self.unexpected("a command").with_assertion(may_be_assertion));
        }
        self.expect(Token::Symbol, "the name of a command").map_err(in_assertion)?;
        let command = self.command_body()?;
        self.context
            .apply(&command, self.symbols)
            .map_err(|why| Error::malformed(position, why))?;
        Ok(command)
    }

    /// Reads from the name of a command to its closing parenthesis.
    fn command_body(&mut self) -> Result<Command> {
        self.lexer.meter().is_armed =
            matches!(self.lexer.text(), b"assert" | b"define-fun" | b"define-const");
        self.lexer.spend(1)?;
        let command = match self.lexer.text() {
            b"assert" => return self.assertion().map(Command::Assert).map_err(in_assertion),
            b"assert-soft" => return self.soft_assertion(),
            b"apply" => return self.tactic(&[Token::Symbol]).map(Command::Apply),
            b"minimize" => return self.objective().map(Command::Minimize),
            b"maximize" => return self.objective().map(Command::Maximize),
            b"declare-fun" => self.declare_fun()?,
            b"declare-const" => self.declare_const()?,
            b"declare-datatype" => self.declare_datatype()?,
            b"declare-datatypes" => self.declare_datatypes()?,
            b"declare-sort" => return self.declare_sort(),
            b"define-fun" => self.define_fun()?,
            b"define-fun-rec" => self.define_fun_rec().map_err(in_assertion)?,
            b"define-funs-rec" => self.define_funs_rec().map_err(in_assertion)?,
            b"define-const" => self.define_const()?,
            b"define-sort" => self.define_sort()?,
            b"check-allsat" => self.check_allsat()?,
            b"check-sat" => return self.check_sat(),
            b"check-sat-using" => {
                return self.tactic(&[Token::Symbol, Token::Number]).map(Command::CheckSatUsing);
            }
            b"check-sat-assuming" => self.check_sat_assuming()?,
            b"echo" => Command::Echo(self.next_content(Token::String, "a string")?),
            b"eval" => return self.eval(),
            b"exit" => Command::Exit,
            b"get-assertions" => Command::GetAssertions,
            b"get-assignment" => Command::GetAssignment,
            b"get-info" => Command::GetInfo(self.next_content(Token::Keyword, "a keyword")?),
            b"get-model" => Command::GetModel,
            b"get-objectives" => Command::GetObjectives,
            b"get-option" => Command::GetOption(self.next_content(Token::Keyword, "a keyword")?),
            b"get-proof" => Command::GetProof,
            b"get-qe" => {
                self.advance();
                Command::GetQe(self.formula()?)
            }
            b"get-unsat-assumptions" => Command::GetUnsatAssumptions,
            b"get-unsat-core" => Command::GetUnsatCore,
            b"get-value" => self.get_value()?,
            b"labels" => Command::Labels,
            b"pop" => return self.final_count(1).map(Command::Pop),
            b"push" => return self.final_count(1).map(Command::Push),
            b"reset" => Command::Reset,
            b"reset-assertions" => Command::ResetAssertions,
            b"set-info" => return self.final_attribute().map(Command::SetInfo),
            b"set-logic" => self.set_logic()?,
            b"set-option" => return self.final_attribute().map(Command::SetOption),
            b"simplify" => return self.simplify(),
            b"benchmark" => {
                let feature = "SMT-LIB 1; convert the file to SMT-LIB 2";
                return Err(in_assertion(Error::unsupported(self.lexer.position, feature)));
            }
            _ => return Err(self.unknown_command()),
        };
        self.expect_close()?;
        Ok(command)
    }

    #[cold]
    fn unknown_command(&mut self) -> Error {
        let (feature, constrains) = unsupported::command(self.lexer.text()).unzip();
        let name = self.current_name();
        // An unknown word may be a misspelt `assert`.
        self.unknown(name, feature, "is not a command")
            .with_unknown_name(&self.symbols.name(name.symbol), Role::Command)
            .with_assertion(constrains.unwrap_or(true))
    }

    pub(super) fn next_content(&mut self, token: Token, wanted: &str) -> Result<String> {
        self.expect(token, wanted)?;
        Ok(self.lexer.owned_content())
    }

    fn set_logic(&mut self) -> Result<Command> {
        self.next_name("the name of a logic")?;
        Ok(Command::SetLogic(self.lexer.owned_content()))
    }

    fn assertion(&mut self) -> Result<Assertion> {
        let older_names = self.symbols.named_terms.len();
        self.advance();
        let (term, text) = if self.context.keeps_assertion_text {
            self.source_term(Self::formula).map(|source| (source.term, Some(source.text)))?
        } else {
            (self.formula()?, None)
        };
        self.expect_close()?;
        let whole = self.symbols.named_terms[older_names..].iter().filter(|new| new.term == term);
        Ok(Assertion { term, names: whole.map(|new| new.name.clone()).collect(), text })
    }

    /// Reads the rest of `check-sat`, which takes assumptions in Z3.
    fn check_sat(&mut self) -> Result<Command> {
        if self.advance() == Token::End {
            return Err(self.unexpected("a closing parenthesis"));
        }
        let assumed = self.rest_of_list(|reader| reader.source_term(Self::formula))?;
        Ok(if assumed.is_empty() { Command::CheckSat } else { Command::CheckSatAssuming(assumed) })
    }

    fn check_sat_assuming(&mut self) -> Result<Command> {
        self.next_list("a list of assumptions", |reader| reader.source_term(Self::formula))
            .map(Command::CheckSatAssuming)
    }

    fn check_allsat(&mut self) -> Result<Command> {
        self.next_list("a list of terms", |reader| reader.source_term(Self::term))
            .map(Command::CheckAllSat)
    }

    /// Reads the rest of `apply` or `check-sat-using`, and gives those of its tokens that are `kept`.
    fn tactic(&mut self, kept: &[Token]) -> Result<Vec<String>> {
        let mut words = Vec::new();
        let outside = self.lexer.depth - 1;
        loop {
            match self.advance() {
                Token::Close if self.lexer.depth == outside && !words.is_empty() => {
                    return Ok(words);
                }
                Token::Close if self.lexer.depth > outside => {}
                Token::Close | Token::End | Token::Unterminated | Token::Stray => {
                    return Err(self.unexpected("a tactic"));
                }
                token if kept.contains(&token) => words.push(self.lexer.owned_content()),
                _ => {}
            }
        }
    }

    fn get_value(&mut self) -> Result<Command> {
        let items = self.next_list("a list of terms", Self::term_in_model)?;
        if items.is_empty() { Err(self.unexpected("a term")) } else { Ok(Command::GetValue(items)) }
    }

    fn term_in_model(&mut self) -> Result<SourceTerm> {
        self.stacks.elements = Some(Vec::new());
        self.source_term(Self::term)
    }

    fn eval(&mut self) -> Result<Command> {
        self.advance();
        let term = self.term_in_model()?;
        self.skip_final_attributes().and(Ok(Command::Eval(term)))
    }

    fn simplify(&mut self) -> Result<Command> {
        self.advance();
        let term = self.term()?;
        self.skip_final_attributes().and(Ok(Command::Simplify(term)))
    }

    pub(super) fn formula(&mut self) -> Result<Term> {
        let position = self.lexer.position;
        let term = self.term()?;
        self.ascribe(term, Sort::BOOL, position)
    }

    pub(super) fn source_term(
        &mut self,
        read: fn(&mut Self) -> Result<Term>,
    ) -> Result<SourceTerm> {
        self.lexer.start_recording();
        let term = read(self)?;
        let elements = self.stacks.elements.take().unwrap_or_default();
        Ok(SourceTerm { term, text: self.lexer.finish_recording(), elements })
    }
}

fn in_assertion(error: Error) -> Error {
    error.with_assertion(true)
}
