//! Reading the terms of a proof.
//!
//! What a symbol means is the problem's business. Its parser is asked once for each symbol and each
//! list of argument sorts.

use std::collections::BTreeMap;

use quilt_term::{Op, Rational, Sort, Term};

use super::{Reader, Result, Template, parse, unexpected};
use crate::axioms::{bit_of, vector_of};
use crate::text::lexer::{Lexer, show};
use crate::text::script::Script;

impl<'a> Reader<'a> {
    /// Reads terms up to a closing parenthesis.
    pub(super) fn terms(&mut self, script: &mut Script<'_>, terms: &mut Vec<Term>) -> Result<()> {
        loop {
            match self.lexer.next() {
                b")" => return Ok(()),
                token => terms.push(self.term_from(script, token)?),
            }
        }
    }

    pub(super) fn term(&mut self, script: &mut Script<'_>) -> Result<Term> {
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
        let head = self.lexer.expression();
        let is_syntax = match head {
            b"_" | b"as" | b"forall" | b"exists" | b"let" => true,
            b"match" | b"root-obj" => !self.declared.contains_key(head),
            _ => false,
        };
        match head {
            _ if is_syntax => {
                self.lexer.leave_list();
                self.leaf(script, &self.lexer.text[start..self.lexer.at]).map(Some)
            }
            b"" | b")" => unexpected("a function", head),
            _ => {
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
    pub(super) fn parse_whole(&self, script: &mut Script<'_>, text: &[u8]) -> Result<Term> {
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
