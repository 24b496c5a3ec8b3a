//! Symbols that a script declares more than once, with different sorts, as other solvers allow.

use quilt_term::{Op, Sort, Term};

use super::terms::Frame;
use super::{Name, Reader};
use crate::Error;
use crate::error::Result;
use crate::symbols::Meaning;

impl Reader<'_, '_> {
    /// Adds `meaning` to those of a symbol that the script has already declared.
    pub(super) fn overload(&mut self, name: Name, meaning: Meaning) -> Result<()> {
        let rank = self.rank(meaning);
        if self.symbols.meanings(name.symbol).any(|older| self.rank(older) == rank) {
            return Err(self.misused(name, "is already declared"));
        }
        self.symbols.overload(name.symbol, meaning);
        Ok(())
    }

    /// The sorts of the arguments and the result of a single meaning that the script gave.
    fn rank(&self, meaning: Meaning) -> Option<(Vec<Sort>, Sort)> {
        match meaning {
            Meaning::Term(term) => Some((Vec::new(), self.terms.sort(term))),
            Meaning::Operator(Op::Apply(function)) => {
                Some((self.terms.domain(function).into(), self.terms.range(function)))
            }
            Meaning::Macro(index) => {
                let definition = &self.symbols.macros[index as usize];
                Some((self.sorts_of(&definition.parameters), self.terms.sort(definition.body)))
            }
            _ => None,
        }
    }

    fn sorts_of(&self, terms: &[Term]) -> Vec<Sort> {
        terms.iter().map(|&term| self.terms.sort(term)).collect()
    }

    /// Applies an overloaded symbol to the operands from `first` on.
    #[cold]
    pub(super) fn apply_overloaded(&mut self, name: Name, first: usize) -> Result<Term> {
        let range = match self.stacks.frames.last() {
            Some(&Frame::Ascription { sort, .. }) => Some(sort),
            _ => None,
        };
        if first == self.stacks.operands.len() {
            return Err(self.unexpected("a term"));
        }
        self.resolve(name, first, range)
    }

    /// The term of an overloaded symbol without arguments.
    #[cold]
    pub(super) fn overloaded_constant(&mut self, name: Name, range: Option<Sort>) -> Result<Term> {
        self.resolve(name, self.stacks.operands.len(), range)
    }

    /// Applies the one meaning that fits exactly, or else the one that fits with `Int` for `Real`.
    fn resolve(&mut self, name: Name, first: usize, wanted: Option<Sort>) -> Result<Term> {
        let given = self.sorts_of(&self.stacks.operands[first..]);
        let fitting = |converts: bool| {
            let fits =
                |(a, b): (&Sort, &Sort)| a == b || converts && *a == Sort::INT && b.is_numeric();
            let takes = |(domain, range): (Vec<Sort>, Sort)| {
                given.len() == domain.len()
                    && given.iter().zip(&domain).all(fits)
                    && wanted.is_none_or(|wanted| wanted == range)
            };
            let meanings = self.symbols.meanings(name.symbol);
            meanings.filter(|&meaning| self.rank(meaning).is_some_and(takes)).collect::<Vec<_>>()
        };
        let exact = fitting(false);
        let complaint = match *if exact.is_empty() { fitting(true) } else { exact } {
            [Meaning::Term(term)] => return Ok(term),
            [Meaning::Operator(op)] => {
                return Ok(self.terms.build(op, &self.stacks.operands[first..]));
            }
            [Meaning::Macro(index)] => return self.expand(index, first, name.position),
            [] => "has no declaration that fits these sorts",
            _ => "has several declarations that fit, so give its sort with as",
        };
        Err(Error::ill_sorted(name.position, format!("{} {complaint}", self.show(name.symbol))))
    }
}
