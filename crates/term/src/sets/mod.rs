//! The sorts and the operators of finite sets and bags, which follow cvc5.

mod evaluate;

use crate::sort::Head;
use crate::sort_check::{Application, MANY};
use crate::{Op, Sort, SortError, SortKind, Term, TermStore};
pub(crate) use evaluate::evaluate;

/// A place in the signature of an operator.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Collection,
    Element,
    Int,
    Bool,
}

macro_rules! operators {
    ($($variant:ident $name:literal ($($parameter:ident)*) $result:ident, $summary:literal;)*) => {
        /// An operator of finite sets, or of bags (multisets).
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum SetOp {
            $(#[doc = concat!("`", $name, "`: ", $summary)] $variant,)*
        }

        impl SetOp {
            /// The name in SMT-LIB.
            pub fn name(self) -> &'static str {
                match self {
                    $(SetOp::$variant => $name,)*
                }
            }

            /// The operator that has this name in SMT-LIB.
            pub fn named(name: &str) -> Option<SetOp> {
                match name {
                    $($name => Some(SetOp::$variant),)*
                    _ => None,
                }
            }

            fn signature(self) -> (&'static [Place], Place) {
                match self {
                    $(SetOp::$variant => (&[$(Place::$parameter),*], Place::$result),)*
                }
            }
        }
    };
}

operators! {
    Empty "set.empty" () Collection, "the set of nothing.";
    Singleton "set.singleton" (Element) Collection, "the set of one element.";
    Insert "set.insert" (Element Collection) Collection, "one or more elements, then the set that they join.";
    Union "set.union" (Collection Collection) Collection, "what is in either set.";
    Inter "set.inter" (Collection Collection) Collection, "what is in both sets.";
    Minus "set.minus" (Collection Collection) Collection, "what is in the first set only.";
    Member "set.member" (Element Collection) Bool, "whether the element is in the set.";
    Subset "set.subset" (Collection Collection) Bool, "whether the second set has all of the first.";
    IsEmpty "set.is_empty" (Collection) Bool, "whether the set has no element.";
    IsSingleton "set.is_singleton" (Collection) Bool, "whether the set has exactly one element.";
    Card "set.card" (Collection) Int, "the number of elements.";
    Choose "set.choose" (Collection) Element, "an element that is up to the model, and is in the set unless that is empty.";
    BagEmpty "bag.empty" () Collection, "the bag of nothing.";
    Bag "bag" (Element Int) Collection, "so many copies of an element, or none if the number is negative.";
    UnionDisjoint "bag.union_disjoint" (Collection Collection) Collection, "the sum of the multiplicities.";
    UnionMax "bag.union_max" (Collection Collection) Collection, "the greater multiplicity.";
    InterMin "bag.inter_min" (Collection Collection) Collection, "the lesser multiplicity.";
    DifferenceSubtract "bag.difference_subtract" (Collection Collection) Collection, "the difference of the multiplicities, or 0.";
    DifferenceRemove "bag.difference_remove" (Collection Collection) Collection, "the first bag without any copy of what the second has.";
    Setof "bag.setof" (Collection) Collection, "the bag with one copy of each element.";
    Count "bag.count" (Element Collection) Int, "the multiplicity of the element.";
    BagMember "bag.member" (Element Collection) Bool, "whether the bag has a copy of the element.";
    Subbag "bag.subbag" (Collection Collection) Bool, "whether no multiplicity is greater in the first bag.";
    BagCard "bag.card" (Collection) Int, "the sum of all multiplicities.";
    BagChoose "bag.choose" (Collection) Element, "like `set.choose`.";
}

impl SetOp {
    /// Whether it is an operator of bags, and not of sets.
    fn is_for_bags(self) -> bool {
        self.name().starts_with("bag")
    }

    /// What it takes at position `at` of `count`.
    fn place(self, at: usize, count: usize) -> Option<Place> {
        let at = if self == SetOp::Insert { usize::from(at + 1 == count) } else { at };
        self.signature().0.get(at).copied()
    }
}

impl TermStore {
    /// `(Set element)`
    pub fn set_sort(&mut self, element: Sort) -> Sort {
        self.make_sort(|sorts| sorts.intern(Head::Set, &[element]))
    }

    /// `(Bag element)`
    pub fn bag_sort(&mut self, element: Sort) -> Sort {
        self.make_sort(|sorts| sorts.intern(Head::Bag, &[element]))
    }

    /// The sort of the elements, if `sort` is of sets or of bags.
    #[inline]
    pub fn member_sort(&self, sort: Sort) -> Option<Sort> {
        match self.kind(sort) {
            SortKind::Set(element) | SortKind::Bag(element) => Some(element),
            _ => None,
        }
    }

    /// The instance of `op` that arguments of the sorts `given` call for. They may still not fit it.
    /// There is none if they do not tell, as for an empty set.
    pub fn set_operator(&mut self, op: SetOp, given: &[Sort]) -> Option<Op> {
        let holds = |&at: &usize| op.place(at, given.len()) == Some(Place::Collection);
        let sort = match op {
            SetOp::Singleton => self.set_sort(*given.first()?),
            SetOp::Bag => self.bag_sort(*given.first()?),
            _ => given[(0..given.len()).find(holds).or(given.len().checked_sub(1))?],
        };
        Some(Op::Set(op, sort))
    }

    pub(crate) fn set_parameter(&self, op: SetOp, sort: Sort, args: &[Term], at: usize) -> Sort {
        self.sort_at(op.place(at, args.len()).expect("the arguments were counted"), sort)
    }

    fn sort_at(&self, place: Place, collection: Sort) -> Sort {
        match place {
            Place::Collection => collection,
            Place::Element => self.member_sort(collection).expect("the sort was checked first"),
            Place::Int => Sort::INT,
            Place::Bool => Sort::BOOL,
        }
    }
}

impl Application<'_> {
    pub(crate) fn set_result(&self, op: SetOp, sort: Sort) -> Result<Sort, SortError> {
        let ((parameters, result), count) = (op.signature(), self.args.len());
        self.count(parameters.len(), if op == SetOp::Insert { MANY } else { parameters.len() })?;
        let wanted = if op.is_for_bags() { "a bag" } else { "a set" };
        match (self.terms.kind(sort), op.is_for_bags()) {
            (SortKind::Set(_), false) | (SortKind::Bag(_), true) => {}
            _ => {
                let at = (0..count).find(|&at| op.place(at, count) == Some(Place::Collection));
                return Err(match at.filter(|&at| self.terms.sort(self.args[at]) == sort) {
                    Some(at) => self.mismatch(at, format_args!("{wanted}")),
                    None => self.error(None, format_args!("needs the sort of {wanted}")),
                });
            }
        }
        for at in 0..count {
            self.expect(at, self.terms.set_parameter(op, sort, self.args, at))?;
        }
        Ok(self.terms.sort_at(result, sort))
    }
}
