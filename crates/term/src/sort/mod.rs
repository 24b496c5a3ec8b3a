//! Sorts.

mod complete;

use rustc_hash::{FxHashMap, FxHashSet};
use smallvec::SmallVec;

use crate::datatype::Instance;
use crate::{Rational, TermStore, Value};

/// A sort in a [`TermStore`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Sort(pub(crate) u32);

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

/// What the elements of a sort are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum SortKind {
    /// Truth values.
    Bool,
    /// Integers.
    Int,
    /// Reals.
    Real,
    /// Bit-vectors of this width.
    BitVec(u32),
    /// Total maps.
    Array {
        /// The sort that they map from.
        index: Sort,
        /// The sort that they map to.
        element: Sort,
    },
    /// Finite trees of [constructors](TermStore::constructors).
    Datatype,
    /// Elements with no structure.
    Uninterpreted,
    /// Finite sets of elements of this sort.
    Set(Sort),
    /// Finite bags (multisets) of elements of this sort.
    Bag(Sort),
}

/// A declared sort symbol, which may take sorts as arguments.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct SortConstructor(pub(crate) u32);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Head {
    Declared(SortConstructor),
    BitVec(u32),
    Array,
    Set,
    Bag,
}

type Key = (Head, SmallVec<[Sort; 2]>);

#[derive(Clone, Debug)]
pub(crate) struct Entry {
    pub key: Key,
    /// The number of its parts as a tree, up to the greatest `u32`.
    size: u32,
    pub kind: SortKind,
    pub cardinality: Option<u64>,
    pub default: Value,
    pub instance: Instance,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Sorts {
    pub names: Vec<String>,
    pub entries: Vec<Entry>,
    ids: FxHashMap<Key, Sort>,
}

impl Sorts {
    pub(crate) fn truncate(&mut self, names: usize, sorts: usize) {
        self.names.truncate(names);
        // Newest first, so that dropping a default value never drops a chain of them.
        for entry in self.entries.drain(sorts..).rev() {
            self.ids.remove(&entry.key);
        }
    }

    /// The sort with this key. A new one is uninterpreted until [`TermStore::complete_sorts`].
    pub(crate) fn intern(&mut self, head: Head, args: &[Sort]) -> Sort {
        *self.ids.entry((head, args.into())).or_insert_with_key(|key| {
            let sizes = args.iter().map(|arg| self.entries[arg.0 as usize].size);
            self.entries.push(Entry {
                size: sizes.fold(1, u32::saturating_add),
                key: key.clone(),
                kind: SortKind::Uninterpreted,
                cardinality: None,
                default: Value::Element(0),
                instance: Instance::default(),
            });
            Sort(self.entries.len() as u32 - 1)
        })
    }

    /// `sort` with the first of each pair replaced by the second. New sorts are left incomplete.
    pub(crate) fn substitute(&mut self, sort: Sort, replacements: &[(Sort, Sort)]) -> Sort {
        let mut images: FxHashMap<Sort, Sort> = replacements.iter().copied().collect();
        let mut pending = vec![sort];
        while let Some(next) = pending.pop() {
            if images.contains_key(&next) {
                continue;
            }
            let (head, args) = &self[next].key;
            match args.iter().map(|arg| images.get(arg).copied()).collect::<Option<Vec<_>>>() {
                Some(args) => _ = images.insert(next, self.intern(*head, &args)),
                None => pending.extend([next].iter().chain(args)),
            }
        }
        images[&sort]
    }

    /// `sort` and the sorts within it, each once.
    pub(crate) fn parts(&self, sort: Sort) -> Vec<Sort> {
        let (mut parts, mut next) = (vec![sort], 0);
        let mut seen: FxHashSet<Sort> = parts.iter().copied().collect();
        while let Some(&part) = parts.get(next) {
            parts.extend(self[part].key.1.iter().filter(|&&arg| seen.insert(arg)));
            next += 1;
        }
        parts
    }
}

impl std::ops::Index<Sort> for Sorts {
    type Output = Entry;

    #[inline]
    fn index(&self, sort: Sort) -> &Entry {
        &self.entries[sort.0 as usize]
    }
}

impl std::ops::IndexMut<Sort> for Sorts {
    fn index_mut(&mut self, sort: Sort) -> &mut Entry {
        &mut self.entries[sort.0 as usize]
    }
}

impl TermStore {
    /// The widest bit-vector sort.
    pub const WIDEST: u32 = 1 << 24;

    pub(crate) fn declare_built_in_sorts(&mut self) {
        let zero = Value::Number(Rational::ZERO);
        for (name, kind, cardinality, default) in [
            ("Bool", SortKind::Bool, Some(2), Value::Bool(false)),
            ("Int", SortKind::Int, None, zero.clone()),
            ("Real", SortKind::Real, None, zero),
        ] {
            let sort = self.declare_sort(name);
            let entry = &mut self.sorts[sort];
            (entry.kind, entry.cardinality, entry.default) = (kind, cardinality, default);
        }
    }

    /// Declares an uninterpreted sort. Names are only for printing: each call makes a new sort.
    pub fn declare_sort(&mut self, name: &str) -> Sort {
        let constructor = self.declare_sort_constructor(name);
        self.apply_sort(constructor, &[])
    }

    /// Declares a sort symbol to use with [`apply_sort`](Self::apply_sort).
    pub fn declare_sort_constructor(&mut self, name: &str) -> SortConstructor {
        self.sorts.names.push(name.to_owned());
        SortConstructor(self.sorts.names.len() as u32 - 1)
    }

    /// The sort that `constructor` makes of `args`: uninterpreted, unless it was
    /// [defined](Self::define_datatypes) as a datatype.
    ///
    /// # Panics
    /// If a datatype is not given one argument for each parameter.
    pub fn apply_sort(&mut self, constructor: SortConstructor, args: &[Sort]) -> Sort {
        self.make_sort(|sorts| sorts.intern(Head::Declared(constructor), args))
    }

    /// `(_ BitVec width)`
    ///
    /// # Panics
    /// Unless the width is from 1 to [`WIDEST`](Self::WIDEST).
    pub fn bitvec_sort(&mut self, width: u32) -> Sort {
        assert!((1..=Self::WIDEST).contains(&width), "no bit-vector has {width} bits");
        self.make_sort(|sorts| sorts.intern(Head::BitVec(width), &[]))
    }

    /// `(Array index element)`
    pub fn array_sort(&mut self, index: Sort, element: Sort) -> Sort {
        self.make_sort(|sorts| sorts.intern(Head::Array, &[index, element]))
    }

    /// `sort` with the first of each pair replaced by the second, all at once.
    pub fn substitute_sort(&mut self, sort: Sort, replacements: &[(Sort, Sort)]) -> Sort {
        self.make_sort(|sorts| sorts.substitute(sort, replacements))
    }

    #[inline]
    pub(crate) fn make_sort(&mut self, make: impl FnOnce(&mut Sorts) -> Sort) -> Sort {
        let first_new = self.sorts.entries.len();
        let sort = make(&mut self.sorts);
        if self.sorts.entries.len() > first_new {
            self.complete_sorts(first_new).expect("an instance of a datatype has values");
        }
        sort
    }

    /// What the elements of `sort` are.
    #[inline]
    pub fn kind(&self, sort: Sort) -> SortKind {
        self.sorts[sort].kind
    }

    /// Whether the user declared this sort, so that its elements have no structure.
    #[inline]
    pub fn is_uninterpreted(&self, sort: Sort) -> bool {
        self.kind(sort) == SortKind::Uninterpreted
    }

    /// The width of a bit-vector sort.
    #[inline]
    pub fn width(&self, sort: Sort) -> Option<u32> {
        if let SortKind::BitVec(width) = self.kind(sort) { Some(width) } else { None }
    }

    /// How many values `sort` has, unless that is infinite or beyond 64 bits. An uninterpreted sort
    /// counts as infinite.
    pub fn cardinality(&self, sort: Sort) -> Option<u64> {
        self.sorts[sort].cardinality
    }

    /// `sort`, and then the sorts that its values are made of at any depth, each once: indices,
    /// elements and fields.
    pub fn component_sorts(&self, sort: Sort) -> Vec<Sort> {
        let (mut found, mut seen, mut next) = (vec![sort], FxHashSet::from_iter([sort]), 0);
        while let Some(&part) = found.get(next) {
            let fields = self.constructors(part).flat_map(|each| self.selectors(each));
            let inner: Vec<Sort> = match self.kind(part) {
                SortKind::Array { index, element } => vec![index, element],
                SortKind::Set(element) | SortKind::Bag(element) => vec![element],
                _ => fields.map(|field| self.field_sort(field)).collect(),
            };
            found.extend(inner.into_iter().filter(|&each| seen.insert(each)));
            next += 1;
        }
        found
    }

    /// How many symbols the text of `sort` has, up to the greatest `u32`.
    pub fn sort_size(&self, sort: Sort) -> u32 {
        self.sorts[sort].size
    }

    /// The value that a model gives to what it does not mention.
    pub fn default_value(&self, sort: Sort) -> &Value {
        &self.sorts[sort].default
    }

    /// The symbol that made `sort`, if a declared one did, with the arguments of either kind.
    pub fn sort_application(&self, sort: Sort) -> (Option<SortConstructor>, &[Sort]) {
        let (head, args) = &self.sorts[sort].key;
        (if let Head::Declared(constructor) = head { Some(*constructor) } else { None }, args)
    }
}
