//! Sorts, on an explicit stack.

use quilt_term::Sort;
use rustc_hash::FxHashMap;

use super::{Name, Reader};
use crate::error::Result;
use crate::lexer::Token;
use crate::symbols::{SortMeaning, Symbol};
use crate::{Error, unsupported, vocabulary};

/// The parameters of the `define-sort` that is being read.
pub(super) type SortParameters = FxHashMap<Symbol, Sort>;

impl Reader<'_, '_> {
    pub(super) fn sort(&mut self) -> Result<Sort> {
        self.sort_with(&SortParameters::default())
    }

    pub(super) fn next_sort(&mut self) -> Result<Sort> {
        self.advance();
        self.sort()
    }

    pub(super) fn sort_with(&mut self, parameters: &SortParameters) -> Result<Sort> {
        // Each unfinished application, with the place in `args` of its first argument.
        let mut open: Vec<(Name, usize)> = Vec::new();
        let mut args = Vec::new();
        loop {
            let sort = match (self.lexer.token, open.last()) {
                (Token::Open, _) => {
                    open.push((self.next_sort_head()?, args.len()));
                    self.advance();
                    continue;
                }
                (Token::Close, Some(&(name, first))) if args.len() > first => {
                    open.pop();
                    self.apply_sort(name, &args.split_off(first), parameters)?
                }
                _ => {
                    let name = self.name("a sort")?;
                    self.apply_sort(name, &[], parameters)?
                }
            };
            if open.is_empty() {
                return Ok(sort);
            }
            args.push(sort);
            self.advance();
        }
    }

    fn next_sort_head(&mut self) -> Result<Name> {
        self.advance();
        if self.lexer.text() != b"_" {
            return self.name("the name of a sort");
        }
        let name = self.next_name("the name of an indexed sort")?;
        let feature = unsupported::sort(self.symbols.bytes(name.symbol));
        Err(self.unknown_sort(name, feature.or(Some("indexed sorts"))))
    }

    fn apply_sort(&mut self, name: Name, args: &[Sort], bound: &SortParameters) -> Result<Sort> {
        if let Some(&parameter) = bound.get(&name.symbol) {
            return self.check_arity(name, 0, args.len()).and(Ok(parameter));
        }
        match self.symbols.sort_meaning(name.symbol) {
            Some(&SortMeaning::Declared { constructor, arity }) => {
                self.check_arity(name, arity as usize, args.len())?;
                Ok(self.terms.apply_sort(constructor, args))
            }
            Some(SortMeaning::Defined { parameters, body }) => {
                self.check_arity(name, parameters.len(), args.len())?;
                let pairs: Vec<_> = parameters.iter().copied().zip(args.iter().copied()).collect();
                Ok(if pairs.is_empty() { *body } else { self.terms.substitute_sort(*body, &pairs) })
            }
            None => {
                let text = self.symbols.bytes(name.symbol);
                let (sort, _) = vocabulary::sort(text)
                    .ok_or_else(|| self.unknown_sort(name, unsupported::sort(text)))?;
                self.check_arity(name, 0, args.len()).and(Ok(sort))
            }
        }
    }

    fn unknown_sort(&self, name: Name, feature: Option<&str>) -> Error {
        self.unknown(name, feature, "is not a declared sort")
    }
}
