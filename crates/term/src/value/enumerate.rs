//! As many different values of a sort as are wanted.

use crate::{
    ArrayValue, BagValue, BitVector, Constructor, DataValue, Integer, Selector, Sort, SortKind,
    TermStore, Value,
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
}
