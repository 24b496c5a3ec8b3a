//! Declaring datatypes, and what makes a declaration meaningful.

use std::fmt;

use crate::sort::Head;
use crate::{Sort, SortConstructor, SortKind, TermStore};

/// The constructors that a sort symbol is to have.
#[derive(Clone, Debug)]
pub struct DatatypeDeclaration {
    pub(super) symbol: SortConstructor,
    pub(super) parameters: Vec<Sort>,
    pub(super) constructors: Vec<(String, Vec<(String, Sort)>)>,
}

impl DatatypeDeclaration {
    /// A datatype with no constructor yet. `parameters` are uninterpreted sorts that stand for the
    /// arguments of `symbol` in the sorts of the fields.
    pub fn new(symbol: SortConstructor, parameters: &[Sort]) -> DatatypeDeclaration {
        DatatypeDeclaration { symbol, parameters: parameters.to_vec(), constructors: Vec::new() }
    }

    /// This datatype with one more constructor, whose fields have these names and sorts.
    pub fn constructor(mut self, name: &str, fields: &[(&str, Sort)]) -> DatatypeDeclaration {
        let fields = fields.iter().map(|&(name, sort)| (name.to_owned(), sort)).collect();
        self.constructors.push((name.to_owned(), fields));
        self
    }
}

/// A declaration that defines no datatype.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct DatatypeError(String);

impl fmt::Display for DatatypeError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for DatatypeError {}

impl TermStore {
    /// Makes datatypes of sort symbols, which may refer to each other. Until then the symbols must
    /// have served only to make sorts. After an error, they must not be used again.
    pub fn define_datatypes(
        &mut self,
        group: Vec<DatatypeDeclaration>,
    ) -> Result<(), DatatypeError> {
        let symbols: Vec<_> = group.iter().map(|each| each.symbol).collect();
        for declaration in &group {
            self.apply_sort(declaration.symbol, &declaration.parameters);
        }
        let is_defined = |head| matches!(head, Head::Declared(symbol) if symbols.contains(&symbol));
        for declaration in &group {
            let fields = declaration.constructors.iter().flat_map(|each| &each.1);
            for part in fields.flat_map(|field| self.sorts.parts(field.1)) {
                self.check_use(declaration, part, &group)?;
            }
        }
        let entries = &self.sorts.entries;
        let first = entries.iter().position(|each| is_defined(each.key.0)).unwrap_or(entries.len());
        self.datatypes.declarations.extend(group);
        self.complete_sorts(first)
            .map_err(|sort| self.datatype_error(sort, "has no finite value"))?;
        for sort in (first..self.sorts.entries.len()).map(|index| Sort(index as u32)) {
            if matches!(self.kind(sort), SortKind::Array { .. }) && self.holds_itself(sort) {
                return Err(self.datatype_error(sort, "is recursive through an array"));
            } else if self.member_sort(sort).is_some() && self.holds_itself(sort) {
                return Err(self.datatype_error(sort, "is recursive through a set or a bag"));
            }
        }
        Ok(())
    }

    /// Within its own group, a datatype takes only parameters and closed sorts. Otherwise it could
    /// have infinitely many instances.
    fn check_use(
        &self,
        user: &DatatypeDeclaration,
        part: Sort,
        group: &[DatatypeDeclaration],
    ) -> Result<(), DatatypeError> {
        let (symbol, args) = self.sort_application(part);
        let Some(used) = group.iter().find(|each| Some(each.symbol) == symbol) else {
            return Ok(());
        };
        let grows = |&arg: &Sort| {
            self.sorts.parts(arg)[1..].iter().any(|inner| user.parameters.contains(inner))
        };
        if args.len() != used.parameters.len() {
            Err(self.datatype_error(part, "has the wrong number of arguments"))
        } else if args.iter().any(grows) {
            Err(self.datatype_error(part, "nests a parameter within its own datatype"))
        } else {
            Ok(())
        }
    }

    fn holds_itself(&self, sort: Sort) -> bool {
        let (mut pending, mut seen) = (vec![sort], rustc_hash::FxHashSet::default());
        while let Some(next) = pending.pop() {
            let parts: Vec<Sort> = match self.kind(next) {
                SortKind::Array { index, element } => vec![index, element],
                SortKind::Set(element) | SortKind::Bag(element) => vec![element],
                _ => self.field_sorts(next).collect(),
            };
            pending.extend(parts.into_iter().filter(|&part| seen.insert(part)));
        }
        seen.contains(&sort)
    }

    fn datatype_error(&self, sort: Sort, complaint: &str) -> DatatypeError {
        DatatypeError(format!("the sort {} {complaint}", self.display_sort(sort)))
    }
}
