//! The choice terms and the subproof of a [Skolemisation](crate::text::skolem).

use quilt_term::{Op, Term};

use super::{Reader, Result, unexpected};
use crate::check::quantifiers::are_alike;
use crate::text::lexer::show;
use crate::text::script::Script;
use crate::text::skolem::choices;

impl<'a> Reader<'a> {
    /// Reads the rest of a `define-fun`, which must be of a constant by a `choice`.
    pub(super) fn choice(&mut self, script: &mut Script<'_>, name: &'a [u8]) -> Result<()> {
        self.expect_all(&["(", ")"])?;
        let sort = script.sort(self.lexer.expression())?;
        self.expect_all(&["(", "choice"])?;
        let start = self.lexer.at;
        self.lexer.leave_list();
        let text = [b"(exists", &self.lexer.text[start..self.lexer.at]].concat();
        let condition = self.parse_whole(script, &text)?;
        let witness = self.declare(script, name, sort);
        self.choices.insert(witness, condition);
        self.expect(")")
    }

    /// Reads from after `anchor :step` to the end of the subproof. It gives the name and the
    /// conclusion of the last step, and the witnesses.
    pub(super) fn skolemization(
        &mut self,
        script: &mut Script<'_>,
        witnesses: &mut Vec<Term>,
    ) -> Result<(&'a [u8], Term)> {
        let (name, mut bindings) = (self.name()?, Vec::new());
        self.expect_all(&[":args", "("])?;
        while self.lexer.peek() != b")" {
            self.expect_all(&["(", ":="])?;
            bindings.extend(self.lexer.expression());
            witnesses.push(self.term(script)?);
            self.expect(")")?;
        }
        self.expect_all(&[")", ")", "(", "step"])?;
        self.name()?;
        self.expect_all(&["(", "cl", "(", "="])?;
        let text = [b"(forall (", &bindings[..], b") ", self.lexer.expression(), b")"].concat();
        let (opened, instance) = (self.parse_whole(script, &text)?, self.term(script)?);
        self.expect_all(&[")", ")", ":rule", "refl", ")", "(", "step"])?;
        match self.name()? {
            last if last == name => self.expect_all(&["(", "cl"])?,
            other => return unexpected(&show(name), other),
        }
        let conclusion = self.term(script)?;
        self.expect_all(&[")", ":rule", "sko_forall", ")"])?;

        let terms = &mut script.terms;
        let is_of_subproof = |sides: &[Term]| matches!(*sides, [a, b] if are_alike(terms, a, opened) && are_alike(terms, b, instance));
        if terms.op(conclusion) != Op::Eq || !is_of_subproof(terms.args(conclusion)) {
            return Err(format!("{} does not conclude what its subproof shows", show(name)));
        }
        let is_chosen = choices(terms, opened, witnesses).is_some_and(|wanted| {
            let found = witnesses.iter().map(|witness| self.choices.get(witness));
            found.zip(wanted).all(|(a, b)| a.is_some_and(|&a| are_alike(terms, a, b)))
        });
        let fault =
            || format!("a witness of {} is not the choice that its formula needs", show(name));
        is_chosen.then_some((name, conclusion)).ok_or_else(fault)
    }

    fn expect_all(&mut self, tokens: &[&str]) -> Result<()> {
        tokens.iter().try_for_each(|token| self.expect(token))
    }
}
