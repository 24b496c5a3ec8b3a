//! Algebraic datatypes. Each instance of a parametric one has constructors and selectors of its own.

mod declare;

use std::ops::Range;

use crate::{Sort, SortConstructor, TermStore};
pub use declare::{DatatypeDeclaration, DatatypeError};

/// A constructor of a datatype sort.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Constructor(u32);

impl Constructor {
    /// A dense index. Those of one sort are consecutive, in order of declaration.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A field of a [`Constructor`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Selector(u32);

/// What a sort has by being a datatype.
#[derive(Clone, Debug, Default)]
pub(crate) struct Instance {
    constructors: Range<u32>,
    /// It has values of any depth.
    pub is_recursive: bool,
}

#[derive(Clone, Debug)]
struct ConstructorEntry {
    sort: Sort,
    declaration: usize,
    position: usize,
    selectors: Range<u32>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Datatypes {
    declarations: Vec<DatatypeDeclaration>,
    constructors: Vec<ConstructorEntry>,
    selectors: Vec<(Constructor, Sort)>,
}

impl Datatypes {
    pub(crate) fn mark(&self) -> [usize; 3] {
        [self.declarations.len(), self.constructors.len(), self.selectors.len()]
    }

    pub(crate) fn truncate(&mut self, [declarations, constructors, selectors]: [usize; 3]) {
        self.declarations.truncate(declarations);
        self.constructors.truncate(constructors);
        self.selectors.truncate(selectors);
    }
}

impl TermStore {
    /// Gives `sort`, which `symbol` made, its constructors, and says whether it is a datatype.
    pub(crate) fn instantiate(&mut self, sort: Sort, symbol: SortConstructor) -> bool {
        if !self.sorts[sort].instance.constructors.is_empty() {
            return true;
        }
        let Datatypes { declarations, constructors, selectors } = &mut self.datatypes;
        let Some(declaration) = declarations.iter().rposition(|each| each.symbol == symbol) else {
            return false;
        };
        let (declared, args) = (&declarations[declaration], self.sorts[sort].key.1.clone());
        assert_eq!(args.len(), declared.parameters.len(), "a sort for each parameter");
        let replacements: Vec<_> = declared.parameters.iter().copied().zip(args).collect();
        let first = constructors.len() as u32;
        for (position, (_, fields)) in declared.constructors.iter().enumerate() {
            let (owner, start) = (Constructor(constructors.len() as u32), selectors.len() as u32);
            let sorts = fields.iter().map(|field| self.sorts.substitute(field.1, &replacements));
            selectors.extend(sorts.map(|sort| (owner, sort)));
            let selectors = start..selectors.len() as u32;
            constructors.push(ConstructorEntry { sort, declaration, position, selectors });
        }
        self.sorts[sort].instance.constructors = first..constructors.len() as u32;
        true
    }

    /// The constructors of `sort`, in order of declaration: none unless it is a datatype.
    pub fn constructors(
        &self,
        sort: Sort,
    ) -> impl ExactSizeIterator<Item = Constructor> + Clone + use<> {
        self.sorts[sort].instance.constructors.clone().map(Constructor)
    }

    /// The fields of `constructor`, in order.
    #[inline]
    pub fn selectors(
        &self,
        constructor: Constructor,
    ) -> impl ExactSizeIterator<Item = Selector> + Clone + use<> {
        self.datatypes.constructors[constructor.index()].selectors.clone().map(Selector)
    }

    /// The sort that `constructor` makes.
    #[inline]
    pub fn datatype_of(&self, constructor: Constructor) -> Sort {
        self.datatypes.constructors[constructor.index()].sort
    }

    /// The constructor that has this field, and the field's position in it.
    #[inline]
    pub fn selector_place(&self, selector: Selector) -> (Constructor, usize) {
        let owner = self.datatypes.selectors[selector.0 as usize].0;
        (owner, (selector.0 - self.datatypes.constructors[owner.index()].selectors.start) as usize)
    }

    /// The sort of a field.
    #[inline]
    pub fn field_sort(&self, selector: Selector) -> Sort {
        self.datatypes.selectors[selector.0 as usize].1
    }

    pub(crate) fn field_sorts(&self, sort: Sort) -> impl Iterator<Item = Sort> {
        let selectors = self.constructors(sort).flat_map(|each| self.selectors(each));
        selectors.map(|selector| self.field_sort(selector))
    }

    /// How many values `constructor` makes, unless that is infinite or beyond 64 bits.
    pub(crate) fn constructor_cardinality(&self, constructor: Constructor) -> Option<u64> {
        let mut sorts = self.selectors(constructor).map(|selector| self.field_sort(selector));
        sorts.try_fold(1u64, |product, sort| product.checked_mul(self.cardinality(sort)?))
    }

    fn declared(&self, constructor: Constructor) -> (&DatatypeDeclaration, usize) {
        let entry = &self.datatypes.constructors[constructor.index()];
        (&self.datatypes.declarations[entry.declaration], entry.position)
    }

    /// The name that a constructor was declared with.
    pub fn constructor_name(&self, constructor: Constructor) -> &str {
        let (declaration, position) = self.declared(constructor);
        &declaration.constructors[position].0
    }

    /// The name that a field was declared with.
    pub fn selector_name(&self, selector: Selector) -> &str {
        let (owner, field) = self.selector_place(selector);
        let (declaration, position) = self.declared(owner);
        &declaration.constructors[position].1[field].0
    }

    /// Whether the sorts of the fields leave a parameter of the datatype open.
    pub(crate) fn is_ambiguous(&self, constructor: Constructor) -> bool {
        let (declaration, position) = self.declared(constructor);
        let fields = &declaration.constructors[position].1;
        let occurs = |sort| fields.iter().any(|field| self.sorts.parts(field.1).contains(sort));
        !declaration.parameters.iter().all(occurs)
    }
}
