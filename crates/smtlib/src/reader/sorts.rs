//! Sorts, on an explicit stack.

use quilt_term::{Sort, SortConstructor, SortKind};
use rustc_hash::FxHashMap;

use super::{Name, Reader};
use crate::error::{Position, Result};
use crate::lexer::Token;
use crate::spelling::Role;
use crate::symbols::{SortMeaning, Symbol};
use crate::vocabulary::{BuiltInSort, Owner};
use crate::{Error, unsupported, vocabulary};

/// Bounds on the arrays and datatypes within a sort, counted as a tree. Values are as deep as their
/// sorts, and a few definitions could make a sort of any size.
const DEEPEST: u32 = 100;
const LARGEST: u32 = 10_000;
/// Sorts have no `let`, so any sort must be short enough to be printed as a tree.
const LONGEST: u32 = 1 << 24;

/// The sort names that are local to the declaration that is being read.
#[derive(Default)]
pub(super) struct SortScope {
    pub parameters: Vec<Sort>,
    bound: FxHashMap<Symbol, Sort>,
    /// Within the older `declare-datatypes`, the datatypes that were mentioned so far.
    pub older_group: Option<Vec<(Name, SortConstructor)>>,
}

impl SortScope {
    pub(super) fn member(&self, symbol: Symbol) -> Option<SortConstructor> {
        let mut members = self.older_group.iter().flatten();
        members.find(|member| member.0.symbol == symbol).map(|member| member.1)
    }
}

impl Reader<'_, '_> {
    pub(super) fn sort(&mut self) -> Result<Sort> {
        self.sort_in(&mut SortScope::default())
    }

    pub(super) fn next_sort(&mut self) -> Result<Sort> {
        self.advance();
        self.sort()
    }

    pub(super) fn next_sort_parameters(&mut self) -> Result<SortScope> {
        self.expect(Token::Open, "a list of sort parameters")?;
        self.advance();
        self.rest_of_sort_parameters()
    }

    pub(super) fn rest_of_sort_parameters(&mut self) -> Result<SortScope> {
        let mut bound = FxHashMap::default();
        let parameters = self.rest_of_list(|reader| {
            let name = reader.name("the name of a sort parameter")?;
            let hides = reader.sort_owner(name.symbol) != Owner::Nobody;
            let sort =
                reader.terms.declare_sort(&reader.parameter_name(name.symbol, hides, bound.len()));
            bound.insert(name.symbol, sort);
            Ok(sort)
        })?;
        Ok(SortScope { parameters, bound, older_group: None })
    }

    pub(super) fn sort_in(&mut self, scope: &mut SortScope) -> Result<Sort> {
        // Each unfinished application, with the place in `args` of its first argument.
        let mut open: Vec<(Name, usize)> = Vec::new();
        let mut args = Vec::new();
        loop {
            let sort = match (self.lexer.token, open.last()) {
                (Token::Open, _) => {
                    self.advance();
                    if self.lexer.text() != b"_" {
                        open.push((self.name("the name of a sort")?, args.len()));
                        self.advance();
                        continue;
                    }
                    self.indexed_sort()?
                }
                (Token::Close, Some(&(name, first))) if args.len() > first => {
                    open.pop();
                    let sort = self.apply_sort(name, &args.split_off(first), scope)?;
                    self.check_size(sort, name.position)?;
                    if scope.parameters.is_empty() {
                        self.note_instance(sort);
                    }
                    sort
                }
                _ => {
                    let name = self.name("a sort")?;
                    self.apply_sort(name, &[], scope)?
                }
            };
            if open.is_empty() {
                return Ok(sort);
            }
            args.push(sort);
            self.advance();
        }
    }

    /// Reads the rest of `(_ BitVec width)`.
    fn indexed_sort(&mut self) -> Result<Sort> {
        let name = self.next_name("the name of an indexed sort")?;
        if self.lexer.content() != b"BitVec" {
            let feature = unsupported::sort(self.lexer.content());
            return Err(self.unknown(name, feature.or(Some("indexed sorts")), "is not a sort"));
        }
        let width = self.next_width()?;
        self.expect_close()?;
        Ok(self.terms.bitvec_sort(width))
    }

    fn apply_sort(&mut self, name: Name, args: &[Sort], scope: &mut SortScope) -> Result<Sort> {
        if let Some(&parameter) = scope.bound.get(&name.symbol) {
            return self.check_arity(name, 0, args.len()).and(Ok(parameter));
        }
        match self.symbols.sort_meaning(name.symbol) {
            Some(&SortMeaning::Declared { constructor, arity }) => {
                let is_implicit = args.is_empty() && scope.member(name.symbol).is_some();
                let args = if is_implicit { &scope.parameters } else { args };
                self.check_arity(name, arity as usize, args.len())?;
                Ok(self.terms.apply_sort(constructor, args))
            }
            Some(SortMeaning::Defined { parameters, body }) => {
                self.check_arity(name, parameters.len(), args.len())?;
                let pairs: Vec<_> = parameters.iter().copied().zip(args.iter().copied()).collect();
                Ok(if pairs.is_empty() { *body } else { self.terms.substitute_sort(*body, &pairs) })
            }
            None => self.apply_undeclared_sort(name, args, scope),
        }
    }

    fn apply_undeclared_sort(
        &mut self,
        name: Name,
        args: &[Sort],
        scope: &mut SortScope,
    ) -> Result<Sort> {
        let text = self.symbols.bytes(name.symbol);
        let may_be_member =
            scope.older_group.is_some() && (args.is_empty() || args == scope.parameters);
        match vocabulary::sort(text) {
            Some((BuiltInSort::Plain(sort), _)) => {
                return self.check_arity(name, 0, args.len()).and(Ok(sort));
            }
            Some((BuiltInSort::Array, _)) => {
                self.check_arity(name, 2, args.len())?;
                return Ok(self.terms.array_sort(args[0], args[1]));
            }
            // No standard reserves the names of sets and bags.
            _ if may_be_member && (args.is_empty() || vocabulary::sort(text).is_none()) => {
                self.join_older_group(name, scope)?;
            }
            Some((BuiltInSort::Set, _)) => {
                return self
                    .check_arity(name, 1, args.len())
                    .map(|()| self.terms.set_sort(args[0]));
            }
            Some((BuiltInSort::Bag, _)) => {
                return self
                    .check_arity(name, 1, args.len())
                    .map(|()| self.terms.bag_sort(args[0]));
            }
            None if text == b"List" && !self.context.is_logic_set => {
                self.declare_built_in_list(name)?;
            }
            None => return Err(self.unknown_sort(name)),
        }
        // The name has a meaning now.
        self.apply_sort(name, args, scope)
    }

    pub(super) fn join_older_group(
        &mut self,
        name: Name,
        scope: &mut SortScope,
    ) -> Result<SortConstructor> {
        self.check_is_free(name, self.sort_owner(name.symbol))?;
        let symbol = self.declare_sort_symbol(name.symbol, scope.parameters.len() as u32);
        scope.older_group.get_or_insert_default().push((name, symbol));
        Ok(symbol)
    }

    fn note_instance(&mut self, sort: Sort) {
        if self.terms.kind(sort) == SortKind::Datatype && !self.symbols.instances.contains(&sort) {
            self.symbols.instances.push(sort);
        }
    }

    pub(super) fn check_size(&self, sort: Sort, position: Position) -> Result<()> {
        if self.terms.sort_size(sort) > LONGEST {
            return Err(Error::unsupported(
                position,
                format_args!("sorts of over {LONGEST} symbols"),
            ));
        }
        let (mut pending, mut size) = (vec![(sort, 0)], 0);
        while let Some((part, depth)) = pending.pop() {
            size += 1;
            if depth > DEEPEST || size > LARGEST {
                let feature = format_args!("sorts over {DEEPEST} deep or of over {LARGEST} parts");
                return Err(Error::unsupported(position, feature));
            }
            if !self.terms.is_uninterpreted(part) {
                pending.extend(
                    self.terms.sort_application(part).1.iter().map(|&arg| (arg, depth + 1)),
                );
            }
        }
        Ok(())
    }

    pub(super) fn unknown_sort(&self, name: Name) -> Error {
        let feature = unsupported::sort(self.symbols.bytes(name.symbol));
        self.unknown(name, feature, "is not a declared sort")
            .with_unknown_name(&self.symbols.name(name.symbol), Role::Sort)
    }
}
