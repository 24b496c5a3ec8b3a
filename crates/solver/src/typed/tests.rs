use crate::{Answer, BitVec, Bool, Expr, Int, Integer, Set, Solver, Validity};

/// A solver with a model, in which any closed expression has a value.
fn calculator() -> Solver {
    let mut solver = Solver::new();
    assert_eq!(solver.check(), Answer::Sat);
    solver
}

#[test]
fn bit_vector_operators_agree_with_those_of_rust() {
    let mut solver = calculator();
    for (a, b) in [(0xB5_u8, 3_u8), (7, 0xF9), (0x80, 0xFF), (6, 6)] {
        let [x, y] = [a, b].map(|byte| solver.define::<BitVec<8>>(i64::from(byte)));
        let (s, t, shift) = (a.cast_signed(), b.cast_signed(), u32::from(b));
        for (place, (expr, value)) in [
            (!x, !a),
            (-x, a.wrapping_neg()),
            (x & y, a & b),
            (x | y, a | b),
            (x ^ -1, !a),
            (x - y + 1, a.wrapping_sub(b).wrapping_add(1)),
            ([x, y, y].into_iter().sum(), a.wrapping_add(b).wrapping_add(b)),
            (x * y, a.wrapping_mul(b)),
            (x << y, a.unbounded_shl(shift)),
            (x.lshr(y), a.unbounded_shr(shift)),
            (x.ashr(y), s.unbounded_shr(shift).cast_unsigned()),
            (x.udiv(y), a / b),
            (x.urem(y), a % b),
            (x.sdiv(y), s.wrapping_div(t).cast_unsigned()),
            (x.srem(y), s.wrapping_rem(t).cast_unsigned()),
            (x.concat::<8, 16>(y).extract::<4, 8>(), a << 4 | b >> 4),
            ((x.into_unsigned() + 256).into_bits(), a),
        ]
        .into_iter()
        .enumerate()
        {
            assert_eq!(solver.value(expr).unwrap().words(), [u64::from(value)], "case {place}");
        }
        let orders =
            [x.ult(y), x.ule(y), x.ugt(y), x.uge(y), x.slt(y), x.sle(y), x.sgt(y), x.sge(y)];
        let expected = [a < b, a <= b, a > b, a >= b, s < t, s <= t, s > t, s >= t];
        assert_eq!(orders.map(|order| solver.value(order).unwrap()), expected);
        assert_eq!(solver.value(x.sign_extend::<70>().into_signed()), Some(i64::from(s).into()));
        assert_eq!(solver.value(x.zero_extend::<70>().into_signed()), Some(i64::from(a).into()));
    }
}

#[test]
fn a_nested_array_reads_back_as_tables() {
    let mut solver = calculator();
    let row = solver.array_sort(Int::SORT, Bool::SORT);
    let grid = solver.array_sort(Int::SORT, row);
    let marked = grid.filled(row.filled(false)).store(1, row.filled(false).store(2, true));
    let table = solver.value(marked.clone()).unwrap();
    assert_eq!(table.get(&1.into()).entries, [(Integer::from(2), true)]);
    assert_eq!(table.get(&5.into()).entries, []);
    assert_eq!(solver.value(marked.select(1).select(2)), Some(true));
}

#[test]
fn sets_and_bags_read_back_as_lists() {
    let mut solver = calculator();
    let (sets, bags) = (solver.set_sort(Int::SORT), solver.bag_sort(Bool::SORT));
    let [a, b] = [[1, 2, 3], [2, 3, 4]].map(|elements| solver.define(sets.of(elements)));
    let mut list = |set: Expr<_>| -> Vec<i64> {
        let elements: Vec<Integer> = solver.value::<Set<Int>>(set).unwrap();
        elements.iter().map(|element| element.to_i64().unwrap()).collect()
    };
    assert_eq!(list(a.union(b)), [1, 2, 3, 4]);
    assert_eq!(list(a.intersection(b)), [2, 3]);
    assert_eq!(list(a.difference(b).insert(7)), [1, 7]);
    assert_eq!(solver.value(a.contains(1) & !a.is_subset(b) & sets.empty().is_empty()), Some(true));
    assert_eq!(solver.value(sets.singleton(9).choose() + a.size()), Some(12.into()));

    let c = solver.define(bags.copies(true, 5).disjoint_union(bags.copies(false, 1)));
    let d = solver.define(bags.copies(true, 2));
    assert_eq!(solver.value(c), Some(vec![(false, 1.into()), (true, 5.into())]));
    let results = [c.union(d), c.intersection(d), c.difference(d), c.without(d), c.support()];
    let counts = results.map(|bag| solver.value(bag.multiplicity(true)).unwrap());
    assert_eq!(counts, [5, 2, 3, 0, 1].map(Integer::from));
    assert_eq!(solver.value(d.is_subset(c) & !d.contains(false) & c.size().equals(6)), Some(true));
}

#[test]
fn mutual_datatypes_are_built_tested_and_read() {
    let mut solver = calculator();
    let (mut tree, mut forest) = (solver.begin_datatype("Tree"), solver.begin_datatype("Forest"));
    let node = tree.variant("node", (Int::SORT, forest.sort()));
    let none = forest.variant("none", ());
    let more = forest.variant("more", (tree.sort(), forest.sort()));
    solver.define_datatypes([tree, forest]).unwrap();

    let one = solver.define(more.call(node.call(7, none.call()), none.call()));
    assert_eq!(solver.value(more.is(one) & !none.is(one)), Some(true));
    assert_eq!(solver.value(node.fields(more.fields(one).0).0), Some(7.into()));
    let value = solver.value(one).unwrap();
    let (first, rest) = more.read(&solver, &value).unwrap();
    assert_eq!(node.read(&solver, &first).unwrap().0, 7.into());
    assert_eq!(more.read(&solver, &rest), None);
}

#[test]
fn a_datatype_needs_a_finite_value() {
    let mut solver = Solver::new();
    let mut stream = solver.begin_datatype("Stream");
    stream.variant("next", (stream.sort(),));
    let error = solver.define_datatypes([stream]).unwrap_err();
    assert_eq!(error.to_string(), "the sort Stream has no finite value");
}

#[test]
fn a_counterexample_has_bit_vectors() {
    let mut solver = Solver::new();
    let byte = solver.bitvec_sort::<8>();
    let x = solver.declare("x", byte);
    assert_eq!(solver.prove((!x + 1).equals(-x)), Validity::Valid);
    let Validity::Invalid(example) = solver.prove(Expr::any([x.sge(0), (-x).sgt(0)])) else {
        panic!("the least number is its own negation");
    };
    assert_eq!(example.value(x).unwrap().signed(), (-128).into());
}

#[test]
#[cfg(feature = "intervals")]
fn a_counterexample_gives_bounds_for_what_is_not_known_exactly() {
    let mut solver = Solver::new();
    let x = solver.declare("x", crate::Real::SORT);
    let cosine = crate::Op::Elementary(quilt_term::Elementary::Cos);
    let cosine = solver.terms_mut().build(cosine, &[x.into()]);
    let Validity::Invalid(example) = solver.prove(x.differs_from(cosine)) else { panic!() };
    assert_eq!(example.value(x), None);
    assert!(example.to_string().starts_with("x = (interval 0.73908513321"), "{example}");
}
