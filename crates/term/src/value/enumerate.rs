//! As many different values of a sort as are wanted, and the terms that denote them.

use crate::{
    ArrayValue, BagValue, BitVector, Constructor, DataValue, Integer, Op, Selector, SetOp, Sort,
    SortKind, Term, TermStore, Value,
};

/// Takes the lowest digit off `number`. A base that is unbounded takes all of it.
fn take_digit(number: &mut u64, base: Option<u64>) -> u64 {
    let (digit, rest) = base.map_or((*number, 0), |base| (*number % base, *number / base));
    *number = rest;
    digit
}

impl TermStore {
    /// A value of `sort` that differs from that of every other `n`, if `n` is below the
    /// [cardinality](Self::cardinality). For a recursive datatype its depth grows with `n`.
    pub fn nth_value(&self, sort: Sort, mut n: u64) -> Option<Value> {
        if self.cardinality(sort).is_some_and(|count| n >= count) {
            return None;
        }
        Some(match self.kind(sort) {
            SortKind::Bool => Value::Bool(n == 1),
            SortKind::Int | SortKind::Real => Value::Number(Integer::from(n).into()),
            SortKind::BitVec(width) => Value::BitVec(BitVector::from_words(width, [n])),
            SortKind::Uninterpreted => Value::Element(n.try_into().ok()?),
            SortKind::Array { index, element } => {
                let mut array = ArrayValue::constant(self.nth_value(element, 0)?);
                for place in 0.. {
                    if n == 0 {
                        break;
                    }
                    let digit = take_digit(&mut n, self.cardinality(element));
                    let (at, value) =
                        (self.nth_value(index, place)?, self.nth_value(element, digit)?);
                    array = array.with(self, index, &at, &value);
                }
                Value::Array(array)
            }
            SortKind::Set(element) => {
                let places = (0..u64::BITS.into()).filter(|place| n >> place & 1 == 1);
                let entry = |place| Some((self.nth_value(element, place)?, Integer::ONE));
                Value::Bag(places.map(entry).collect::<Option<_>>()?)
            }
            SortKind::Bag(element) => {
                Value::Bag(BagValue::default().with(self.default_value(element), n.into()))
            }
            SortKind::Datatype if self.is_deep(sort) => self.nth_deep_value(sort, n),
            SortKind::Datatype => self.nth_shallow_value(sort, n)?,
        })
    }

    fn is_deep(&self, sort: Sort) -> bool {
        self.sorts[sort].instance.is_recursive
    }

    fn nth_shallow_value(&self, sort: Sort, mut n: u64) -> Option<Value> {
        let constructor = self.constructors(sort).find(|&constructor| {
            let count = self.constructor_cardinality(constructor).filter(|&count| count <= n);
            count.inspect(|count| n -= count).is_none()
        })?;
        let sorts = self.selectors(constructor).map(|selector| self.field_sort(selector));
        let fields =
            sorts.map(|sort| self.nth_value(sort, take_digit(&mut n, self.cardinality(sort))));
        Some(Value::Data(DataValue::new(constructor, fields.collect::<Option<_>>()?)))
    }

    /// Follows recursive fields, and ends at the `n`th place where the default value goes another way.
    fn nth_deep_value(&self, mut sort: Sort, mut n: u64) -> Value {
        let mut path = Vec::new();
        loop {
            let mut selectors = self.constructors(sort).flat_map(|each| self.selectors(each));
            let deeper = selectors.find(|&selector| self.is_deep(self.field_sort(selector)));
            let deeper = deeper.expect("a recursive datatype has a recursive field");
            let default = self.default_value(sort).as_data().map(DataValue::constructor);
            if default != Some(self.selector_place(deeper).0) {
                if n == 0 {
                    break;
                }
                n -= 1;
            }
            path.push(deeper);
            sort = self.field_sort(deeper);
        }
        path.into_iter().rfold(self.default_value(sort).clone(), |value, selector| {
            self.with_default_fields(self.selector_place(selector).0, Some((selector, value)))
        })
    }

    /// The value of `constructor` at default fields, but for the one that is given.
    pub(crate) fn with_default_fields(
        &self,
        constructor: Constructor,
        mut given: Option<(Selector, Value)>,
    ) -> Value {
        let field = |selector| match given.take_if(|given| given.0 == selector) {
            Some((_, value)) => value,
            None => self.default_value(self.field_sort(selector)).clone(),
        };
        Value::Data(DataValue::new(constructor, self.selectors(constructor).map(field).collect()))
    }

    /// The term that has `value` in every model, unless there is an element of an uninterpreted sort
    /// in it.
    pub fn value_term(&mut self, value: &Value, sort: Sort) -> Option<Term> {
        self.value_term_with(value, sort, |_, _, _| None)
    }

    /// Like [`value_term`](Self::value_term), with the terms that `element` gives for the elements.
    pub fn value_term_with(
        &mut self,
        value: &Value,
        sort: Sort,
        mut element: impl FnMut(&mut TermStore, Sort, u32) -> Option<Term>,
    ) -> Option<Term> {
        // Parents come before their parts, so the terms are built from the end.
        let (mut parts, mut next) = (vec![(value, sort, 0)], 0);
        while let Some(&(value, sort, _)) = parts.get(next) {
            parts[next].2 = parts.len();
            match (value, self.kind(sort)) {
                (Value::Data(tree), _) => {
                    let fields = tree.fields().iter().zip(self.selectors(tree.constructor()));
                    parts.extend(fields.map(|(field, each)| (field, self.field_sort(each), 0)));
                }
                (Value::Array(array), SortKind::Array { index, element }) => {
                    parts.push((array.default(), element, 0));
                    parts.extend(
                        array.entries().flat_map(|(i, v)| [(i, index, 0), (v, element, 0)]),
                    );
                }
                (Value::Bag(bag), SortKind::Set(element) | SortKind::Bag(element)) => {
                    parts.extend(
                        bag.pairs().flat_map(|(e, n)| [(e, element, 0), (n, Sort::INT, 0)]),
                    );
                }
                _ => {}
            }
            next += 1;
        }
        let (mut built, mut end) = (vec![Term::TRUE; parts.len()], parts.len());
        for (at, (value, sort, start)) in parts.into_iter().enumerate().rev() {
            let args = &built[start..std::mem::replace(&mut end, start)];
            built[at] = match value {
                Value::Bool(value) => (*value).into(),
                Value::Number(value) => self.intern_number(value.clone(), sort),
                Value::Irrational(value) => {
                    let index = Integer::from(value.root_index() as u64);
                    let numbers = [index].into_iter().chain(value.coefficients());
                    let args: Vec<Term> = numbers.map(|each| self.integer(each)).collect();
                    self.build(Op::Root, &args)
                }
                Value::BitVec(value) => self.bit_vector(value.clone()),
                Value::Data(tree) => self.build(Op::Construct(tree.constructor()), args),
                Value::Array(_) => {
                    let constant = self.build(Op::ConstArray(sort), &args[..1]);
                    let store =
                        |array, pair: &[Term]| self.build(Op::Store, &[array, pair[0], pair[1]]);
                    args[1..].chunks(2).fold(constant, store)
                }
                Value::Bag(_) => self.collection_term(sort, args),
                Value::Element(number) => element(self, sort, *number)?,
            };
        }
        Some(built[0])
    }

    /// The set or bag whose elements and multiplicities alternate in `parts`.
    fn collection_term(&mut self, sort: Sort, parts: &[Term]) -> Term {
        let ([empty, one, union], arity) = self.collection_operators(sort);
        let pieces: Vec<Term> = parts.chunks(2).map(|it| self.build(one, &it[..arity])).collect();
        let whole =
            pieces.into_iter().rev().reduce(|rest, piece| self.build(union, &[piece, rest]));
        whole.unwrap_or_else(|| self.build(empty, &[]))
    }

    /// What the values of `sort` are written with: the operators for no element, one and more, and
    /// the arity of the second.
    pub(super) fn collection_operators(&self, sort: Sort) -> ([Op; 3], usize) {
        let (operators, arity) = match self.kind(sort) {
            SortKind::Set(_) => ([SetOp::Empty, SetOp::Singleton, SetOp::Union], 1),
            _ => ([SetOp::BagEmpty, SetOp::Bag, SetOp::UnionDisjoint], 2),
        };
        (operators.map(|op| Op::Set(op, sort)), arity)
    }
}
