//! Writing Alethe. A term that occurs twice gets a name, so the text is linear in the proof.

use std::borrow::Cow;
use std::fmt::{self, Formatter, Write};

use quilt_term::{Op, PostOrder, Sort, Term, TermMap, TermStore};
use rustc_hash::FxHashSet;

use super::skolem::Skolemization;
use crate::axioms::{as_bit, as_bits};
use crate::{Proof, Rule, Step};

/// The text goes to the formatter in pieces of about this many bytes.
const PIECE: usize = 1 << 14;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Use {
    Never,
    Once,
    Often,
    Named(u32),
    Witness(u32),
}

enum Task {
    Term(Term),
    Close(Term),
}

struct Printer<'a> {
    terms: &'a TermStore,
    /// The parts of the assumptions, which must be written as the problem has them.
    given: TermMap<()>,
    /// By term.
    uses: Vec<Use>,
    names: u32,
    tasks: Vec<Task>,
    text: String,
}

/// Whether the text of a term is no plain application, so that its parts get no names.
fn is_written_whole(op: Op) -> bool {
    matches!(op, Op::Forall(_) | Op::Exists(_) | Op::Root)
}

pub(super) fn write(f: &mut Formatter<'_>, terms: &TermStore, proof: &Proof) -> fmt::Result {
    let mut printer = Printer::new(terms, proof);
    printer.text.push_str("(\n");
    printer.introduce_witnesses(proof)?;
    for (id, mut step) in proof.steps() {
        if let Some((parts, instance)) = printer.skolemization(step) {
            parts.write_anchor(&mut printer.text, id.index() + 1)?;
            write!(printer.text, "(step t{}.1 (cl (= {}", id.index() + 1, parts.body)?;
            printer.term(instance)?;
            printer.text.push_str(")) :rule refl)\n");
            step.args = &[];
        }
        let is_assumed = step.rule == Rule::Assume;
        printer.word(if is_assumed { "(assume t" } else { "(step t" }, id.index() + 1);
        printer.text.push_str(if is_assumed { "" } else { " (cl" });
        step.clause.iter().try_for_each(|&literal| printer.term(literal))?;
        if !is_assumed {
            printer.text.extend([") :rule ", step.rule.name()]);
        }
        for (at, premise) in step.premises.iter().enumerate() {
            printer.word(if at == 0 { " :premises (t" } else { " t" }, premise.index() + 1);
        }
        printer.text.push_str(if step.premises.is_empty() { "" } else { ")" });
        if !step.args.is_empty() {
            printer.text.push_str(" :args ");
            let start = printer.text.len();
            step.args.iter().try_for_each(|&arg| printer.term(arg))?;
            printer.text.replace_range(start..=start, "(");
            printer.text.push(')');
        }
        printer.text.push_str(")\n");
        if printer.text.len() > PIECE {
            f.write_str(&printer.text)?;
            printer.text.clear();
        }
    }
    write!(f, "{})", printer.text)
}

impl<'a> Printer<'a> {
    fn new(terms: &'a TermStore, proof: &Proof) -> Printer<'a> {
        let (mut given, mut walk) = (TermMap::default(), PostOrder::default());
        for assumption in proof.assumptions() {
            walk.restart(assumption);
            while let Some(part) = walk.next(terms, |part| given.contains(part)) {
                given.insert(part, ());
            }
        }
        let uses = vec![Use::Never; terms.term_count()];
        let mut printer =
            Printer { terms, given, uses, names: 0, tasks: Vec::new(), text: String::new() };
        let mut pending = Vec::new();
        for (_, step) in proof.steps() {
            pending.extend(step.clause.iter().chain(step.args));
            while let Some(term) = pending.pop() {
                printer.count(term, &mut pending);
            }
        }
        printer
    }

    /// Defines the Skolem constants, after declaring the other witnesses, which they may mention.
    fn introduce_witnesses(&mut self, proof: &Proof) -> fmt::Result {
        let steps = || proof.steps().map(|each| each.1).filter(|it| it.rule == Rule::SkoForall);
        let chosen: FxHashSet<Term> = steps().flat_map(|step| step.args).copied().collect();
        for (number, &witness) in (1..).zip(proof.witnesses()) {
            let uses = std::mem::replace(&mut self.uses[witness.index()], Use::Witness(number));
            if uses != Use::Never && !chosen.contains(&witness) {
                let sort = self.terms.display_sort(self.terms.sort(witness));
                writeln!(self.text, "(declare-const @w{number} {sort})")?;
            }
        }
        steps().try_for_each(|step| match self.skolemization(step) {
            Some((parts, _)) => parts.write_definitions(&mut self.text),
            None => Ok(()),
        })
    }

    /// The pieces and the instance of a step that has the form of `sko_forall`.
    fn skolemization(&self, step: Step<'_>) -> Option<(Skolemization, Term)> {
        let (Rule::SkoForall, &[equation]) = (step.rule, step.clause) else { return None };
        let &[forall, instance] = self.terms.args(equation) else { return None };
        self.terms.quantifier(forall).filter(|it| it.variables.len() == step.args.len())?;
        let witnesses = step.args.iter().map(|&it| self.alias(it)).collect::<Option<_>>()?;
        Some((Skolemization::new(&self.whole(forall), witnesses), instance))
    }

    fn alias(&self, constant: Term) -> Option<String> {
        let Use::Witness(number) = self.uses[constant.index()] else { return None };
        Some(format!("@w{number}"))
    }

    fn whole(&self, term: Term) -> String {
        self.terms.display_renamed(term, &|constant| self.alias(constant)).to_string()
    }

    fn count(&mut self, mut term: Term, pending: &mut Vec<Term>) {
        // A lone negation is too short to need a name.
        if self.terms.op(term) == Op::Not && self.terms.op(self.terms.args(term)[0]) != Op::Not {
            term = self.terms.args(term)[0];
        }
        if std::mem::replace(&mut self.uses[term.index()], Use::Often) == Use::Never {
            self.uses[term.index()] = Use::Once;
            pending.extend_from_slice(&self.shape(term).1);
            if self.terms.quantifier(term).is_some() {
                self.count_constants(term);
            }
        }
    }

    /// Nothing within a quantifier gets a name, but a witness there must be declared.
    fn count_constants(&mut self, formula: Term) {
        for part in self.terms.subterms(&[formula]) {
            if self.terms.is_constant(part) {
                self.uses[part.index()] = Use::Often;
            }
        }
    }

    /// The head, where it is not the term's own operator, and the arguments that are written.
    fn shape(&self, term: Term) -> (Option<String>, Cow<'a, [Term]>) {
        let (terms, is_ours) = (self.terms, !self.given.contains(term));
        if is_ours && let Some((vector, at)) = as_bit(terms, term) {
            return (Some(format!("(_ @bit_of {at})")), vec![vector].into());
        } else if is_ours && let Some(formulas) = as_bits(terms, term) {
            return (Some("@bbterm".into()), formulas.into());
        }
        match (terms.op(term), terms.args(term)) {
            (op, _) if is_written_whole(op) => (None, Cow::default()),
            (Op::Divisible, [divisor, rest @ ..]) => {
                (Some(format!("(_ divisible {})", terms.display(*divisor))), rest.into())
            }
            (_, args) => (None, args.into()),
        }
    }

    /// Most of a proof is these, and the formatting machinery would take longer than finding it.
    fn word(&mut self, prefix: &str, mut number: usize) {
        let (mut digits, mut start) = ([b'0'; 20], 20);
        while number > 0 {
            start -= 1;
            (digits[start], number) = (b'0' + (number % 10) as u8, number / 10);
        }
        self.text.push_str(prefix);
        self.text.extend(digits[start..].iter().map(|&digit| char::from(digit)));
    }

    /// Writes a space and `root`.
    fn term(&mut self, root: Term) -> fmt::Result {
        self.open(root)?;
        while let Some(task) = self.tasks.pop() {
            match task {
                Task::Term(term) => self.open(term)?,
                Task::Close(term) => {
                    self.text.push(')');
                    self.name(term);
                }
            }
        }
        Ok(())
    }

    fn name(&mut self, term: Term) {
        if self.uses[term.index()] == Use::Often {
            self.names += 1;
            self.uses[term.index()] = Use::Named(self.names);
            self.word(" :named @p", self.names as usize);
            self.text.push(')');
        }
    }

    fn open(&mut self, term: Term) -> fmt::Result {
        let (terms, op) = (self.terms, self.terms.op(term));
        let opening = match self.uses[term.index()] {
            Use::Named(number) => {
                self.word(" @p", number as usize);
                return Ok(());
            }
            Use::Witness(number) => return write!(self.text, " @w{number}"),
            _ if terms.args(term).is_empty() && !matches!(op, Op::And | Op::Or) => {
                return self.leaf(term);
            }
            Use::Often => " (! ",
            _ => " ",
        };
        self.text.push_str(opening);
        if op == Op::Not {
            self.text.push_str("(not");
            self.tasks.extend([Task::Close(term), Task::Term(terms.args(term)[0])]);
            return Ok(());
        } else if is_written_whole(op) {
            self.text.push_str(&self.whole(term));
            self.name(term);
            return Ok(());
        }
        let (head, args) = self.shape(term);
        self.tasks.push(Task::Close(term));
        self.tasks.extend(args.iter().rev().copied().map(Task::Term));
        match head {
            Some(head) => write!(self.text, "({head}"),
            None => write!(self.text, "({}", terms.display_op(op)),
        }
    }

    /// A number is one of Alethe's literals, so that it reads back as a number and not as an operation.
    fn leaf(&mut self, term: Term) -> fmt::Result {
        match self.terms.number(term) {
            Some(value) if value.is_integer() && self.terms.sort(term) == Sort::REAL => {
                write!(self.text, " {value}.0")
            }
            Some(value) => write!(self.text, " {value}"),
            None if self.terms.bits(term).is_some() => {
                write!(self.text, " {}", self.terms.display(term))
            }
            None => write!(self.text, " {}", self.terms.display_op(self.terms.op(term))),
        }
    }
}
