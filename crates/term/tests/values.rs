//! Sorts with structure, and their values.

use std::collections::{BTreeMap, BTreeSet};

use quilt_term::{
    ArrayValue, BitVector, BvOp, DatatypeDeclaration, Evaluator, Integer, LispOp, Model, Op, Sort,
    TermStore, Value,
};

fn list_of(terms: &mut TermStore, element: Sort) -> Sort {
    let (symbol, parameter) = (terms.declare_sort_constructor("List"), terms.declare_sort("T"));
    let itself = terms.apply_sort(symbol, &[parameter]);
    let list = DatatypeDeclaration::new(symbol, &[parameter])
        .constructor("cons", &[("head", parameter), ("tail", itself)])
        .constructor("nil", &[]);
    terms.define_datatypes(vec![list]).unwrap();
    terms.apply_sort(symbol, &[element])
}

fn option_of(terms: &mut TermStore, field: Sort) -> Sort {
    let symbol = terms.declare_sort_constructor("Option");
    let option = DatatypeDeclaration::new(symbol, &[])
        .constructor("none", &[])
        .constructor("some", &[("it", field)]);
    terms.define_datatypes(vec![option]).unwrap();
    terms.apply_sort(symbol, &[])
}

#[test]
fn enumerated_values_differ_and_end_at_the_cardinality() {
    let mut terms = TermStore::new();
    let (two_bits, list) = (terms.bitvec_sort(2), list_of(&mut terms, Sort::BOOL));
    let option = option_of(&mut terms, two_bits);
    let lists = terms.array_sort(Sort::BOOL, list);
    let cases = [
        (option, Some(5)),
        (terms.array_sort(Sort::BOOL, option), Some(25)),
        (terms.array_sort(option, Sort::BOOL), Some(32)),
        (terms.array_sort(Sort::INT, Sort::BOOL), None),
        (list, None),
        (option_of(&mut terms, list), None),
        (option_of(&mut terms, lists), None),
        (terms.set_sort(option), Some(32)),
        (terms.set_sort(list), None),
        (terms.bag_sort(Sort::BOOL), None),
    ];
    for (sort, cardinality) in cases {
        assert_eq!(terms.cardinality(sort), cardinality);
        let values: BTreeSet<Value> = (0..50).filter_map(|n| terms.nth_value(sort, n)).collect();
        assert_eq!(values.len() as u64, cardinality.unwrap_or(50));
        for value in values {
            let term = terms.value_term(&value, sort).unwrap();
            assert_eq!(Model::new().evaluate(&terms, term), value);
            assert_eq!(
                terms.display(term).to_string(),
                terms.display_value(&value, sort).to_string()
            );
        }
    }
}

#[test]
fn arrays_are_equal_exactly_if_they_are_as_functions() {
    let mut terms = TermStore::new();
    let (sort, mut random) = (terms.bitvec_sort(2), fastrand::Rng::with_seed(1));
    let number = |n: u64| Value::Number(Integer::from(n).into());
    let mut forms = BTreeMap::new();
    for _ in 0..2000 {
        let mut table = [random.u64(..3); 4];
        let mut array = ArrayValue::constant(number(table[0]));
        for _ in 0..random.usize(..8) {
            let (at, value) = (random.u64(..4), random.u64(..3));
            table[at as usize] = value;
            array = array.with(&terms, sort, &terms.nth_value(sort, at).unwrap(), &number(value));
        }
        for at in 0..4 {
            assert_eq!(array.get(&terms.nth_value(sort, at).unwrap()), &number(table[at as usize]));
        }
        assert_eq!(forms.entry(table).or_insert(array.clone()), &array);
    }
    assert_eq!(forms.values().collect::<BTreeSet<_>>().len(), 81);
}

#[test]
fn a_deep_value_is_compared_printed_and_dropped_without_recursion() {
    let mut terms = TermStore::new();
    let list = list_of(&mut terms, Sort::BOOL);
    let [a, b] = [(); 2].map(|()| terms.nth_value(list, 200_000).unwrap());
    assert_eq!(a, b);
    assert_eq!(terms.display_value(&a, list).to_string().matches("cons").count(), 200_000);
}

#[test]
fn meaningless_datatypes_are_refused() {
    let refusal = |field: fn(&mut TermStore, Sort, Sort) -> Sort, has_leaf: bool| {
        let mut terms = TermStore::new();
        let (symbol, parameter) = (terms.declare_sort_constructor("D"), terms.declare_sort("T"));
        let itself = terms.apply_sort(symbol, &[parameter]);
        let field = field(&mut terms, itself, parameter);
        let node =
            DatatypeDeclaration::new(symbol, &[parameter]).constructor("node", &[("f", field)]);
        let declaration = if has_leaf { node.constructor("leaf", &[]) } else { node };
        terms.define_datatypes(vec![declaration]).unwrap_err().to_string()
    };
    assert_eq!(refusal(|_, itself, _| itself, false), "the sort (D T) has no finite value");
    assert_eq!(
        refusal(|terms, itself, _| terms.array_sort(Sort::INT, itself), true),
        "the sort (Array Int (D T)) is recursive through an array"
    );
    assert_eq!(
        refusal(|terms, itself, t| terms.substitute_sort(itself, &[(t, itself)]), true),
        "the sort (D (D T)) nests a parameter within its own datatype"
    );
}

#[test]
fn bit_vector_operators_agree_with_machine_words() {
    use BvOp::*;
    let mut terms = TermStore::new();
    let samples = [0u8, 1, 2, 7, 8, 127, 128, 129, 200, 255];
    for (a, b) in samples.into_iter().flat_map(|a| samples.map(|b| (a, b))) {
        let (x, y) = (a as i8, b as i8);
        let vector = |byte: u8| BitVector::from_words(8, [byte.into()]);
        let args = [a, b].map(|byte| terms.bit_vector(vector(byte)));
        let remainder = if y == 0 { x } else { x.wrapping_rem(y) };
        let words = [
            (Sub, a.wrapping_sub(b)),
            (Mul, a.wrapping_mul(b)),
            (Udiv, a.checked_div(b).unwrap_or(255)),
            (Urem, a.checked_rem(b).unwrap_or(a)),
            (Sdiv, if y == 0 { if x < 0 { 1 } else { 255 } } else { x.wrapping_div(y) as u8 }),
            (Srem, remainder as u8),
            (Smod, (remainder + if remainder != 0 && (x < 0) != (y < 0) { y } else { 0 }) as u8),
            (Shl, a.checked_shl(b.into()).unwrap_or(0)),
            (Lshr, a.checked_shr(b.into()).unwrap_or(0)),
            (Ashr, (x >> b.min(7)) as u8),
            (RotateLeftBy, a.rotate_left(b.into())),
            (RotateRightBy, a.rotate_right(b.into())),
        ];
        let truths = [
            (Slt, x < y),
            (Uge, a >= b),
            (Saddo, x.checked_add(y).is_none()),
            (Usubo, a.checked_sub(b).is_none()),
            (Smulo, x.checked_mul(y).is_none()),
            (Sdivo, y != 0 && x.checked_div(y).is_none()),
        ];
        let words = words.map(|(op, byte)| (op, Value::BitVec(vector(byte))));
        for (op, expected) in words.into_iter().chain(truths.map(|(op, t)| (op, Value::Bool(t)))) {
            let term = terms.build(Op::BitVec(op), &args);
            assert_eq!(Model::new().evaluate(&terms, term), expected, "{}", terms.display(term));
        }
    }
    let wide = -Integer::from(3).pow(100);
    assert_eq!(BitVector::from_integer(200, &wide).signed(), wide);
}

#[test]
fn lisp_cells_beyond_the_model_obey_the_axioms() {
    let mut terms = TermStore::new();
    let lisp = |op| Op::Lisp(op, Sort::INT);
    let [one, two] = [1, 2].map(|n| terms.integer(n));
    let cell = terms.build(lisp(LispOp::Cons), &[one, two]);
    let [cdr, atom] = [LispOp::Cdr, LispOp::Atom].map(|op| terms.build(lisp(op), &[cell]));
    let (mut model, mut evaluator) = (Model::new(), Evaluator::default());
    assert_eq!(evaluator.evaluate(&terms, &model, cdr), &Value::Number(2.into()));
    assert!(!evaluator.holds(&terms, &model, atom));

    assert!(model.obeys_lisp_axioms());
    model.define(lisp(LispOp::Atom), vec![Value::Number(1.into())], Value::Bool(false));
    assert!(!model.obeys_lisp_axioms());
}
