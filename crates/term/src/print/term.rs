//! A term as text, with `let` for what is shared.
//!
//! The whole term and the body of each quantifier are regions. A region binds its own shared parts, so
//! no `let` is lifted past a variable that it mentions.

use std::fmt::{self, Formatter};

use rustc_hash::FxHashMap;

use super::binders::Binders;
use super::{write_number, write_root};
use crate::{Op, PostOrder, Quantifier, Term, TermStore};

/// A region with more nodes than this, counted as a tree, has its shared parts bound by `let`.
const LARGEST_TREE: u64 = 200;

/// What is still to be written.
enum Step {
    Text(&'static str),
    Term(Term),
    Region(Term),
    /// Opens the `let` of a term.
    Bind(Term),
    /// The term of a `let` is written, and goes by its name from here on.
    Name(Term, usize),
    /// Closes the `let` of a term.
    Unbind(Term),
    /// The variables of a quantifier go out of scope.
    Leave(Term),
}

struct Printer<'a> {
    terms: &'a TermStore,
    /// The next step is the last.
    steps: Vec<Step>,
    names: FxHashMap<Term, usize>,
    binders: Binders,
    alias: &'a dyn Fn(Term) -> Option<String>,
}

pub(super) fn write_term(
    f: &mut Formatter<'_>,
    terms: &TermStore,
    term: Term,
    alias: &dyn Fn(Term) -> Option<String>,
) -> fmt::Result {
    let (names, binders) = Default::default();
    let mut printer = Printer { terms, steps: vec![Step::Region(term)], names, binders, alias };
    while let Some(step) = printer.steps.pop() {
        printer.take(f, step)?;
    }
    Ok(())
}

impl Printer<'_> {
    fn take(&mut self, f: &mut Formatter<'_>, step: Step) -> fmt::Result {
        match step {
            Step::Text(text) => f.write_str(text),
            Step::Term(term) => self.open(f, term),
            Step::Region(root) => {
                let shared = self.worth_binding(root);
                self.steps.extend(shared.iter().map(|&part| Step::Unbind(part)));
                self.steps.push(Step::Term(root));
                self.steps.extend(shared.iter().rev().map(|&part| Step::Bind(part)));
                Ok(())
            }
            Step::Bind(part) => {
                self.steps.extend([Step::Name(part, self.names.len()), Step::Term(part)]);
                write!(f, "(let ((.t{} ", self.names.len())
            }
            Step::Name(part, name) => {
                self.names.insert(part, name);
                f.write_str(")) ")
            }
            Step::Unbind(part) => {
                self.names.remove(&part);
                f.write_str(")")
            }
            Step::Leave(formula) => {
                self.binders.leave(self.terms, formula);
                Ok(())
            }
        }
    }

    /// The compound parts of a region that occur twice, arguments first; none if it is small.
    fn worth_binding(&self, root: Term) -> Vec<Term> {
        let terms = self.terms;
        let mut sizes = FxHashMap::<Term, u64>::default();
        let mut occurrences = Vec::new();
        let mut walk = PostOrder::new(root);
        let is_leaf = |term| terms.quantifier(term).is_some() || self.names.contains_key(&term);
        while let Some(term) = walk.next(terms, |term| sizes.contains_key(&term) || is_leaf(term)) {
            let size_of = |arg| match sizes.get(arg) {
                None if !self.names.contains_key(arg) => LARGEST_TREE / 2,
                size => size.copied().unwrap_or(1),
            };
            let args = terms.args(term);
            sizes.insert(term, args.iter().map(size_of).fold(1, u64::saturating_add));
            let is_compound = |arg: &&Term| !terms.args(**arg).is_empty();
            occurrences.extend(args.iter().filter(is_compound));
        }
        if sizes.get(&root).is_none_or(|&size| size <= LARGEST_TREE) {
            return Vec::new();
        }
        occurrences.retain(|part| !self.names.contains_key(part));
        occurrences.sort_unstable();
        occurrences.chunk_by(Term::eq).filter(|run| run.len() > 1).map(|run| run[0]).collect()
    }

    /// Writes the head of `term`, and leaves the rest as steps.
    fn open(&mut self, f: &mut Formatter<'_>, term: Term) -> fmt::Result {
        let terms = self.terms;
        if let Some(name) = self.names.get(&term) {
            return write!(f, ".t{name}");
        } else if let Some(value) = terms.number(term) {
            return write_number(f, value, terms.sort(term));
        } else if let Some(value) = terms.bits(term) {
            return write!(f, "{value}");
        } else if let Some(quantifier) = terms.quantifier(term) {
            self.binders.enter(terms, term);
            self.steps.push(Step::Leave(term));
            return self.open_quantifier(f, quantifier);
        }
        match (terms.op(term), terms.args(term)) {
            (op @ (Op::And | Op::Or), []) => write!(f, "{}", op == Op::And),
            (_, []) => self.constant(f, term),
            (Op::Divisible, [divisor, rest @ ..]) => {
                self.list(rest);
                write!(f, "((_ divisible {}) ", terms.display(*divisor))
            }
            (Op::Root, [index, coefficients @ ..]) => {
                let numbers = coefficients.iter().filter_map(|&each| terms.number(each));
                let coefficients: Vec<_> = numbers.map(|each| each.floor()).collect();
                write_root(f, &coefficients, terms.display(*index))
            }
            (Op::Pattern, args) => {
                self.list(args);
                f.write_str(":pattern (")
            }
            (op, args) => {
                self.list(args);
                write!(f, "({} ", terms.display_op(op))
            }
        }
    }

    fn constant(&self, f: &mut Formatter<'_>, term: Term) -> fmt::Result {
        match self.binders.new_name(term).or_else(|| (self.alias)(term)) {
            Some(name) => f.write_str(&name),
            None => write!(f, "{}", self.terms.display_op(self.terms.op(term))),
        }
    }

    /// Leaves `items` and a closing parenthesis as the next steps.
    fn list(&mut self, items: &[Term]) {
        for (at, &item) in items.iter().rev().enumerate() {
            self.steps.extend([Step::Text(if at == 0 { ")" } else { " " }), Step::Term(item)]);
        }
    }

    fn open_quantifier(&mut self, f: &mut Formatter<'_>, parts: Quantifier<'_>) -> fmt::Result {
        let terms = self.terms;
        f.write_str(if parts.is_universal { "(forall (" } else { "(exists (" })?;
        for (at, &variable) in parts.variables.iter().enumerate() {
            f.write_str(if at == 0 { "(" } else { " (" })?;
            self.constant(f, variable)?;
            write!(f, " {})", terms.display_sort(terms.sort(variable)))?;
        }
        let is_annotated = !parts.annotations.is_empty();
        self.steps.push(Step::Text(if is_annotated { "))" } else { ")" }));
        for &annotation in parts.annotations.iter().rev() {
            let keyword = if terms.op(annotation) == Op::Pattern { " " } else { " :qid " };
            self.steps.extend([Step::Term(annotation), Step::Text(keyword)]);
        }
        self.steps.push(Step::Region(parts.body));
        f.write_str(if is_annotated { ") (! " } else { ") " })
    }
}
