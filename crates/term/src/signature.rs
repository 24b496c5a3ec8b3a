//! Sorts and declared functions.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::{Op, Term, TermStore};

/// A sort in a [`TermStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(u32);

impl Sort {
    /// `Bool`
    pub const BOOL: Sort = Sort(0);
    /// `Int`. An integer term may stand wherever a real one may.
    pub const INT: Sort = Sort(1);
    /// `Real`
    pub const REAL: Sort = Sort(2);

    /// Whether this is `Int` or `Real`.
    #[inline]
    pub fn is_numeric(self) -> bool {
        self == Sort::INT || self == Sort::REAL
    }
}

/// A declared sort symbol, which may take sorts as arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortConstructor(u32);

/// A declared function or constant in a [`TermStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Function(u32);

impl Function {
    /// A dense index, in order of declaration.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

type SortKey = (SortConstructor, SmallVec<[Sort; 2]>);

#[derive(Clone, Debug)]
struct Declaration {
    /// The name is `names[name_start..]`, up to the start of the next one.
    name_start: usize,
    domain: SmallVec<[Sort; 4]>,
    range: Sort,
    /// The term of a function without arguments.
    constant: Option<Term>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Signature {
    sort_names: Vec<String>,
    sorts: Vec<SortKey>,
    sort_ids: FxHashMap<SortKey, Sort>,
    functions: Vec<Declaration>,
    names: String,
    fresh_count: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct SignatureMark {
    sort_names: usize,
    sorts: usize,
    functions: usize,
    fresh_count: u32,
}

impl Signature {
    pub(crate) fn mark(&self) -> SignatureMark {
        SignatureMark {
            sort_names: self.sort_names.len(),
            sorts: self.sorts.len(),
            functions: self.functions.len(),
            fresh_count: self.fresh_count,
        }
    }

    pub(crate) fn truncate(&mut self, mark: SignatureMark) {
        self.sort_names.truncate(mark.sort_names);
        for key in self.sorts.drain(mark.sorts..) {
            self.sort_ids.remove(&key);
        }
        if let Some(first_dropped) = self.functions.get(mark.functions) {
            self.names.truncate(first_dropped.name_start);
        }
        self.functions.truncate(mark.functions);
        self.fresh_count = mark.fresh_count;
    }
}

impl TermStore {
    /// Declares an uninterpreted sort. Names are only for printing: each call makes a new sort.
    pub fn declare_sort(&mut self, name: &str) -> Sort {
        let constructor = self.declare_sort_constructor(name);
        self.apply_sort(constructor, &[])
    }

    /// Declares a sort symbol to use with [`apply_sort`](Self::apply_sort).
    pub fn declare_sort_constructor(&mut self, name: &str) -> SortConstructor {
        self.signature.sort_names.push(name.to_owned());
        SortConstructor(self.signature.sort_names.len() as u32 - 1)
    }

    /// The uninterpreted sort that `constructor` makes of `args`.
    pub fn apply_sort(&mut self, constructor: SortConstructor, args: &[Sort]) -> Sort {
        let Signature { sorts, sort_ids, .. } = &mut self.signature;
        *sort_ids.entry((constructor, args.into())).or_insert_with_key(|key| {
            sorts.push(key.clone());
            Sort(sorts.len() as u32 - 1)
        })
    }

    /// `sort` with the first of each pair replaced by the second, all at once.
    pub fn substitute_sort(&mut self, sort: Sort, replacements: &[(Sort, Sort)]) -> Sort {
        let mut images: FxHashMap<Sort, Sort> = replacements.iter().copied().collect();
        let mut pending = vec![sort];
        while let Some(next) = pending.pop() {
            if images.contains_key(&next) {
                continue;
            }
            let (constructor, args) = &self.signature.sorts[next.0 as usize];
            match args.iter().map(|arg| images.get(arg).copied()).collect::<Option<Vec<_>>>() {
                Some(args) => _ = images.insert(next, self.apply_sort(*constructor, &args)),
                None => pending.extend([next].iter().chain(args)),
            }
        }
        images[&sort]
    }

    /// Whether the user declared this sort, so that its elements have no structure.
    #[inline]
    pub fn is_uninterpreted(&self, sort: Sort) -> bool {
        sort > Sort::REAL
    }

    pub(crate) fn sort_parts(&self, sort: Sort) -> (&str, &[Sort]) {
        let (constructor, args) = &self.signature.sorts[sort.0 as usize];
        (&self.signature.sort_names[constructor.0 as usize], args)
    }

    /// Declares a function. Names are only for printing: each call makes a new function.
    pub fn declare_function(&mut self, name: &str, domain: &[Sort], range: Sort) -> Function {
        let function = Function(self.signature.functions.len() as u32);
        let constant = domain.is_empty().then(|| self.push_node(Op::Apply(function), range, &[]));
        let name_start = self.signature.names.len();
        self.signature.names.push_str(name);
        self.signature.functions.push(Declaration {
            name_start,
            domain: SmallVec::from_slice(domain),
            range,
            constant,
        });
        function
    }

    /// Declares a constant and returns its term.
    pub fn declare_constant(&mut self, name: &str, sort: Sort) -> Term {
        let function = self.declare_function(name, &[], sort);
        self.build(Op::Apply(function), &[])
    }

    /// Declares a constant for a procedure's own use, named `prefix!n`.
    pub fn fresh_constant(&mut self, prefix: &str, sort: Sort) -> Term {
        self.signature.fresh_count += 1;
        self.declare_constant(&format!("{prefix}!{}", self.signature.fresh_count), sort)
    }

    /// The name that a function was declared with.
    pub fn name(&self, function: Function) -> &str {
        let Signature { functions, names, .. } = &self.signature;
        let end = functions.get(function.index() + 1).map_or(names.len(), |next| next.name_start);
        &names[functions[function.index()].name_start..end]
    }

    /// The sorts of a function's arguments.
    #[inline]
    pub fn domain(&self, function: Function) -> &[Sort] {
        &self.signature.functions[function.index()].domain
    }

    /// The sort of a function's result.
    #[inline]
    pub fn range(&self, function: Function) -> Sort {
        self.signature.functions[function.index()].range
    }

    #[inline]
    pub(crate) fn constant_term(&self, function: Function) -> Option<Term> {
        self.signature.functions[function.index()].constant
    }
}
