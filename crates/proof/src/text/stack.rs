//! What a script asserts, as its scopes open and close.

use quilt_smtlib::{Attribute, AttributeValue, Command, RecursiveDefinition};
use quilt_term::{Op, Term, TermStore};

#[derive(Default)]
pub(super) struct Stack {
    assertions: Vec<Term>,
    /// The axioms of the recursive functions that no `pop` forgets. Each lasts as long as its name.
    definitions: Vec<Term>,
    /// For each `push` with levels still open, their number and that of the assertions outside.
    scopes: Vec<(u64, usize)>,
    has_global_declarations: bool,
    reset_keeps_declarations: bool,
}

impl Stack {
    pub(super) fn formulas(&self) -> impl Iterator<Item = &Term> {
        self.definitions.iter().chain(&self.assertions)
    }

    /// Follows a command that the parser has accepted.
    pub(super) fn run(&mut self, terms: &mut TermStore, command: Command) {
        match command {
            Command::Assert(assertion) => self.assertions.push(assertion.term),
            Command::DefineFunsRec(group) => {
                let is_lasting = self.has_global_declarations || self.scopes.is_empty();
                let list = if is_lasting { &mut self.definitions } else { &mut self.assertions };
                list.extend(group.iter().map(|each| axiom(terms, each)));
            }
            Command::Push(levels @ 1..) => self.scopes.push((levels, self.assertions.len())),
            Command::Pop(mut levels) => {
                while levels > 0
                    && let Some((open, outside)) = self.scopes.pop()
                {
                    self.assertions.truncate(outside);
                    self.scopes.extend((open > levels).then(|| (open - levels, outside)));
                    levels = levels.saturating_sub(open);
                }
            }
            Command::ResetAssertions => {
                (self.assertions, self.scopes) = Default::default();
                if !self.has_global_declarations && !self.reset_keeps_declarations {
                    self.definitions.clear();
                }
            }
            Command::Reset => *self = Stack::default(),
            Command::SetOption(Attribute { keyword, value: Some(AttributeValue::Bool(flag)) }) => {
                match keyword.as_str() {
                    ":global-declarations" => self.has_global_declarations = flag,
                    ":reset-keeps-declarations" => self.reset_keeps_declarations = flag,
                    _ => {}
                }
            }
            _ => {}
        }
    }
}

fn axiom(terms: &mut TermStore, definition: &RecursiveDefinition) -> Term {
    let call = terms.build(Op::Apply(definition.function), &definition.parameters);
    let equation = terms.build(Op::Eq, &[call, definition.body]);
    terms.forall(&definition.parameters, equation)
}
