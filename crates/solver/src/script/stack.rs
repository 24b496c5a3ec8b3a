//! The levels of a script, and what replies must know of its assertions.

use quilt_smtlib::{Assertion, Error};
use quilt_term::Term;

use crate::Solver;

#[derive(Debug)]
pub(super) struct NamedAssertion {
    pub name: String,
    pub formula: Term,
    pub is_tracked: bool,
}

/// The levels that one `push` opened. Only the innermost can hold anything, so they share one scope
/// of the solver.
#[derive(Clone, Copy, Debug)]
struct Frame {
    outer_depth: u64,
    named: usize,
    texts: usize,
    lacks_a_text: bool,
}

#[derive(Debug, Default)]
pub(super) struct Stack {
    frames: Vec<Frame>,
    depth: u64,
    named: Vec<NamedAssertion>,
    texts: Vec<String>,
    lacks_a_text: bool,
    /// The oldest live error that may have cost an assertion, and its depth.
    refusal: Option<(u64, Error)>,
    /// The axioms of global recursive functions, each with the depth at which it is asserted.
    global_axioms: Vec<(u64, Term)>,
    /// The axioms of the other recursive functions that are outside all scopes.
    first_axioms: Vec<Term>,
}

impl Stack {
    pub(super) fn depth(&self) -> u64 {
        self.depth
    }

    pub(super) fn named(&self) -> &[NamedAssertion] {
        &self.named
    }

    /// The assertions as written, if all were recorded.
    pub(super) fn texts(&self) -> Option<&[String]> {
        (!self.lacks_a_text).then_some(&self.texts)
    }

    /// Why the solver may hold fewer assertions than the script means it to.
    pub(super) fn refusal(&self) -> Option<&Error> {
        self.refusal.as_ref().map(|(_, error)| error)
    }

    pub(super) fn note_refusal(&mut self, error: &Error) {
        self.refusal.get_or_insert_with(|| (self.depth, error.clone()));
    }

    pub(super) fn assert(&mut self, solver: &mut Solver, assertion: Assertion, tracks_names: bool) {
        let Assertion { term: formula, names, text, .. } = assertion;
        let is_tracked = tracks_names && !names.is_empty();
        if is_tracked {
            solver.assert_tracked(formula);
        } else {
            solver.assert(formula);
        }
        if let Some(name) = names.into_iter().next() {
            self.named.push(NamedAssertion { name, formula, is_tracked });
        }
        self.lacks_a_text |= text.is_none();
        self.texts.extend(text);
    }

    /// Asserts the axiom of a recursive function. A global one outlives its level, as its name does.
    pub(super) fn define(&mut self, solver: &mut Solver, axiom: Term, is_global: bool) {
        solver.assert(axiom);
        self.global_axioms.extend(is_global.then_some((self.depth, axiom)));
        self.first_axioms.extend((!is_global && self.depth == 0).then_some(axiom));
    }

    /// The stack of a `solver` whose assertions were just reset, with the declarations kept that
    /// are global or outside all scopes.
    pub(super) fn restarted(&self, solver: &mut Solver) -> Stack {
        let mut stack = Stack::default();
        self.first_axioms.iter().for_each(|&axiom| stack.define(solver, axiom, false));
        self.global_axioms.iter().for_each(|&(_, axiom)| stack.define(solver, axiom, true));
        stack
    }

    pub(super) fn push(&mut self, solver: &mut Solver, levels: u64) {
        if levels > 0 {
            solver.push();
            self.frames.push(Frame {
                outer_depth: self.depth,
                named: self.named.len(),
                texts: self.texts.len(),
                lacks_a_text: self.lacks_a_text,
            });
            self.depth += levels;
        }
    }

    /// The parser has checked that so many levels are open.
    pub(super) fn pop(&mut self, solver: &mut Solver, levels: u64, keeps_terms: bool) {
        let depth = self.depth - levels;
        while self.depth > depth {
            let frame = self.frames.pop().expect("each open level is in a frame");
            if keeps_terms {
                solver.pop();
            } else {
                solver.pop_and_free();
            }
            self.named.truncate(frame.named);
            self.texts.truncate(frame.texts);
            (self.depth, self.lacks_a_text) = (frame.outer_depth, frame.lacks_a_text);
        }
        // The last frame may have had more levels than were asked for.
        self.push(solver, depth - self.depth);
        for (level, axiom) in self.global_axioms.iter_mut().filter(|each| each.0 > depth) {
            solver.assert(*axiom);
            *level = depth;
        }
        self.refusal.take_if(|(refused_at, _)| *refused_at > depth);
    }
}
