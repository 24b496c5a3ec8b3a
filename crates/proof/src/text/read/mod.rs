//! Reading Alethe.
//!
//! What a symbol means is the problem's business. Its parser is asked once for each symbol and each
//! list of argument sorts.

mod subproof;

use std::collections::BTreeMap;

use quilt_term::{Op, Rational, Sort, Term};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::HEADING;
use super::lexer::{Lexer, show};
use super::script::Script;
use crate::axioms::{bit_of, vector_of};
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

    /// Reads terms up to a closing parenthesis.
    fn terms(&mut self, script: &mut Script<'_>, terms: &mut Vec<Term>) -> Result<()> {
        loop {
            match self.lexer.next() {
                b")" => return Ok(()),
                token => terms.push(self.term_from(script, token)?),
            }
        }
    }

    fn term(&mut self, script: &mut Script<'_>) -> Result<Term> {
        let token = self.lexer.next();
        self.term_from(script, token)
    }

    fn term_from(&mut self, script: &mut Script<'_>, mut token: &'a [u8]) -> Result<Term> {
        loop {
            let finished = match token {
                b"(" => self.open(script)?,
                b")" => match self.frames.pop() {
                    Some((head, first)) => Some(self.apply(script, head, first)?),
                    None => return unexpected("a term", token),
                },
                b":named"
                    if self.frames.last() == Some(&(b"!", self.operands.len().wrapping_sub(1))) =>
                {
                    let name = self.name()?;
                    self.leaves.insert(name, self.operands[self.operands.len() - 1]);
                    None
                }
                b"" => return unexpected("a term", token),
                _ => Some(self.leaf(script, token)?),
            };
            match finished {
                Some(term) if self.frames.is_empty() => return Ok(term),
                _ => self.operands.extend(finished),
            }
            token = self.lexer.next();
        }
    }

    /// Reads the head of a list, or all of it if it is not an application.
    fn open(&mut self, script: &mut Script<'_>) -> Result<Option<Term>> {
        let start = self.lexer.at - 1;
        match self.lexer.expression() {
            b"_" | b"as" | b"forall" | b"exists" | b"let" | b"match" => {
                self.lexer.leave_list();
                self.leaf(script, &self.lexer.text[start..self.lexer.at]).map(Some)
            }
            head @ (b"" | b")") => unexpected("a function", head),
            head => {
                self.frames.push((head, self.operands.len()));
                Ok(None)
            }
        }
    }

    fn leaf(&mut self, script: &mut Script<'_>, text: &'a [u8]) -> Result<Term> {
        if let Some(&term) = self.leaves.get(text) {
            return Ok(term);
        }
        let name = text.strip_prefix(b"|").and_then(|rest| rest.strip_suffix(b"|")).unwrap_or(text);
        let term = match (parse::<Rational>(text), self.declared.get(name)) {
            (Some(value), _) if text.contains(&b'.') || text.contains(&b'/') => {
                script.terms.real(value)
            }
            (Some(value), _) => script.terms.integer(value.numerator()),
            (None, Some(&Some(constant))) => constant,
            _ => self.parse_whole(script, text)?,
        };
        self.leaves.insert(text, term);
        Ok(term)
    }

    /// Has the problem's parser read `text`, with a parameter for each witness in it.
    fn parse_whole(&self, script: &mut Script<'_>, text: &[u8]) -> Result<Term> {
        let mut lexer = Lexer { text, at: 0 };
        let tokens = std::iter::from_fn(|| Some(lexer.next()).filter(|token| !token.is_empty()));
        let used: BTreeMap<&[u8], Term> =
            tokens.filter_map(|name| Some((name, *self.witnesses.get(name)?))).collect();
        if used.is_empty() {
            return Ok(script.term(text, &[])?.0);
        }
        let mut wrapped = b"(let (".to_vec();
        for (at, name) in used.keys().enumerate() {
            wrapped.extend([b"(", *name, format!(" .{at})").as_bytes()].concat());
        }
        wrapped.extend([b") ", text, b")"].concat());
        let sorts: Vec<Sort> = used.values().map(|&each| script.terms.sort(each)).collect();
        let (body, parameters) = template(script, &wrapped, &sorts)?;
        let pairs: Vec<_> = parameters.into_iter().zip(used.into_values()).collect();
        Ok(script.terms.substitute(body, &pairs))
    }

    fn apply(&mut self, script: &mut Script<'_>, head: &'a [u8], first: usize) -> Result<Term> {
        let (args, terms) = (&self.operands[first..], &mut script.terms);
        let mut core = |op| terms.apply(op, args).map_err(|error| error.to_string());
        let term = match (head, args) {
            (b"!", &[term]) => term,
            (b"not", _) => core(Op::Not)?,
            (b"=", _) => core(Op::Eq)?,
            (b"and", _) => core(Op::And)?,
            (b"or", _) => core(Op::Or)?,
            (b"@bbterm", _) => vector_of(terms, args).ok_or("@bbterm takes formulas")?,
            (_, &[vector]) if let Some(index) = head.strip_prefix(b"(_ @bit_of ") => {
                let index = index.strip_suffix(b")").and_then(parse);
                index.and_then(|at| bit_of(terms, vector, at)).ok_or("there is no such bit")?
            }
            _ => {
                let key = (head, args.iter().map(|&arg| terms.sort(arg)).collect());
                if !self.templates.contains_key(&key) {
                    let parameters: String = (0..args.len()).map(|at| format!(" .{at}")).collect();
                    let text = [b"(", head, parameters.as_bytes(), b")"].concat();
                    self.templates.insert(key.clone(), template(script, &text, &key.1)?);
                }
                let ((body, parameters), terms) = (&self.templates[&key], &mut script.terms);
                if terms.args(*body) == parameters {
                    terms.apply(terms.op(*body), args).map_err(|error| error.to_string())?
                } else {
                    let pairs: Vec<_> = parameters.iter().copied().zip(args.to_vec()).collect();
                    terms.substitute(*body, &pairs)
                }
            }
        };
        self.operands.truncate(first);
        Ok(term)
    }
}

/// The term `text`, over parameters `.0`, `.1` and so on of these sorts.
fn template(script: &mut Script<'_>, text: &[u8], sorts: &[Sort]) -> Result<Template> {
    let names = sorts.iter().map(|&sort| script.terms.display_sort(sort).to_string());
    let names: Vec<String> = names.collect();
    let template = script.term(text, &names.iter().map(String::as_bytes).collect::<Vec<_>>())?;
    let fits = template.1.iter().map(|&each| script.terms.sort(each)).eq(sorts.iter().copied());
    if fits { Ok(template) } else { Err(format!("the sorts of {} are ambiguous", show(text))) }
}
