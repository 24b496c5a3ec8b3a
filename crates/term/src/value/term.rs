//! The terms that denote values.

use crate::{Integer, Op, SetOp, Sort, SortKind, Term, TermStore, Value};

impl TermStore {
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
