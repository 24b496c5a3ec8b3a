//! Reading the commands of Alethe.

mod subproof;
mod terms;

use quilt_term::{Sort, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::HEADING;
use super::lexer::{Lexer, show};
use super::script::Script;
use crate::{Proof, Rule, Step, StepId};

type Result<T> = std::result::Result<T, String>;

/// A term over constants that stand for the arguments, and those.
type Template = (Term, Vec<Term>);

pub(super) struct Reader<'a> {
    lexer: Lexer<'a>,
    declared: FxHashMap<Box<[u8]>, Option<Term>>,
    /// The terms that have no arguments or have a name, by their text.
    leaves: FxHashMap<&'a [u8], Term>,
    /// The constants that the proof declares.
    witnesses: FxHashMap<&'a [u8], Term>,
    /// By witness, the `choice` that defines it, as an `exists`.
    choices: FxHashMap<Term, Term>,
    templates: FxHashMap<(&'a [u8], SmallVec<[Sort; 4]>), Template>,
    /// The heads of the open lists, each with the place of its first operand.
    frames: Vec<(&'a [u8], usize)>,
    operands: Vec<Term>,
}

fn unexpected<T>(wanted: &str, found: &[u8]) -> Result<T> {
    Err(format!("expected {wanted}, but found {}", show(found)))
}

fn parse<T: std::str::FromStr>(text: &[u8]) -> Option<T> {
    str::from_utf8(text).ok()?.parse().ok()
}

impl<'a> Reader<'a> {
    pub(super) fn new(text: &'a [u8]) -> Reader<'a> {
        let (declared, leaves, witnesses, templates, frames, operands) = Default::default();
        Reader {
            lexer: Lexer { text, at: 0 },
            declared,
            leaves,
            witnesses,
            choices: FxHashMap::default(),
            templates,
            frames,
            operands,
        }
    }

    pub(super) fn line(&self) -> usize {
        1 + self.lexer.text[..self.lexer.at].iter().filter(|&&byte| byte == b'\n').count()
    }

    pub(super) fn is_at_end(&self) -> bool {
        self.lexer.peek().is_empty()
    }

    /// The check that the comments before a proof name.
    pub(super) fn heading(&mut self) -> Result<Option<u64>> {
        let mut check = None;
        while let Some(comment) = self.lexer.comment() {
            if let Some(number) = comment.strip_prefix(HEADING.as_bytes()) {
                check = Some(parse(number.trim_ascii()).ok_or("the heading names no check")?);
            }
        }
        Ok(check)
    }

    fn expect(&mut self, wanted: &str) -> Result<()> {
        let token = self.lexer.next();
        if token == wanted.as_bytes() { Ok(()) } else { unexpected(wanted, token) }
    }

    fn name(&mut self) -> Result<&'a [u8]> {
        match self.lexer.next() {
            token @ (b"" | b"(" | b")") => unexpected("a name", token),
            name => Ok(name),
        }
    }

    /// A proof and the names of its steps. The answer may come first, and parentheses round the rest.
    pub(super) fn proof(&mut self, script: &mut Script<'_>) -> Result<(Proof, Vec<&'a [u8]>)> {
        self.declared = script.constants();
        (self.leaves, self.witnesses, self.choices, self.templates) = Default::default();
        if self.lexer.peek() == b"unsat" {
            self.lexer.next();
        }
        let mut ahead = self.lexer.clone();
        let is_wrapped = ahead.next() == b"(" && matches!(ahead.next(), b"(" | b")");
        if is_wrapped {
            self.lexer.next();
        }
        let (mut proof, mut names, mut ids) = (Proof::new(), Vec::new(), FxHashMap::default());
        let (mut clause, mut premises, mut args) = (Vec::new(), Vec::new(), Vec::new());
        loop {
            match self.lexer.next() {
                b"(" => {}
                b")" if is_wrapped => return Ok((proof, names)),
                b"" if !is_wrapped => return Ok((proof, names)),
                token => return unexpected("a command", token),
            }
            let (command, mut name) = (self.lexer.next(), self.name()?);
            clause.clear();
            premises.clear();
            args.clear();
            let rule = match command {
                b"assume" => {
                    clause.push(self.term(script)?);
                    self.expect(")").and(Ok(Rule::Assume))?
                }
                b"step" => {
                    self.expect("(")?;
                    self.expect("cl")?;
                    self.terms(script, &mut clause)?;
                    self.justification(script, &ids, &mut premises, &mut args)?
                }
                b"declare-const" => {
                    let sort = script.sort(self.lexer.expression())?;
                    self.declare(script, name, sort);
                    self.expect(")")?;
                    continue;
                }
                b"define-fun" => {
                    self.choice(script, name)?;
                    continue;
                }
                b"anchor" if name == b":step" => {
                    let conclusion;
                    (name, conclusion) = self.skolemization(script, &mut args)?;
                    clause.push(conclusion);
                    Rule::SkoForall
                }
                _ => {
                    return unexpected(
                        "assume, step, anchor, define-fun or declare-const",
                        command,
                    );
                }
            };
            let id = proof.push(Step { rule, clause: &clause, premises: &premises, args: &args });
            names.push(name);
            if ids.insert(name, id).is_some() {
                return Err(format!("two steps are named {}", show(name)));
            }
        }
    }

    fn declare(&mut self, script: &mut Script<'_>, name: &'a [u8], sort: Sort) -> Term {
        let witness = script.terms.declare_constant(&show(name), sort);
        self.leaves.insert(name, witness);
        self.witnesses.insert(name, witness);
        witness
    }

    /// Reads the rest of a step, after its clause.
    fn justification(
        &mut self,
        script: &mut Script<'_>,
        ids: &FxHashMap<&[u8], StepId>,
        premises: &mut Vec<StepId>,
        args: &mut Vec<Term>,
    ) -> Result<Rule> {
        self.expect(":rule")?;
        let name = self.name()?;
        let rule = str::from_utf8(name).ok().and_then(Rule::named);
        let rule = rule.ok_or_else(|| format!("the checker has no rule {}", show(name)))?;
        if rule == Rule::SkoForall {
            return Err("sko_forall must end a subproof".into());
        }
        loop {
            match self.lexer.next() {
                b")" => return Ok(rule),
                b":premises" => {
                    self.expect("(")?;
                    loop {
                        match self.lexer.next() {
                            b")" => break,
                            name => match ids.get(name) {
                                Some(&id) => premises.push(id),
                                None => return unexpected("an earlier step", name),
                            },
                        }
                    }
                }
                b":args" => self.expect("(").and_then(|()| self.terms(script, args))?,
                token => return unexpected(":premises or :args", token),
            }
        }
    }
}
