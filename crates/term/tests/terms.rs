//! Building, printing, evaluating and freeing terms.

use quilt_term::{
    Enclosure, LinearSum, Model, Op, Rational, Sort, Term, TermStore, Value, quote_symbol,
};

fn number(value: i32) -> Value {
    Value::Number(value.into())
}

#[test]
fn ill_sorted_applications_name_the_argument() {
    let mut terms = TermStore::new();
    let x = terms.declare_constant("x", Sort::REAL);
    let error = terms.apply(Op::And, &[Term::TRUE, x]).unwrap_err();
    assert_eq!(error.to_string(), "and needs sort Bool as argument 2, but is given Real");
    assert_eq!(error.argument(), Some(1));
    assert_eq!(terms.apply(Op::Not, &[]).unwrap_err().to_string(), "not takes 1 argument, not 0");
    assert!(terms.apply(Op::Mod, &[x, x]).is_err());
    assert!(terms.apply(Op::Ite, &[Term::TRUE, x, Term::TRUE]).is_err());
}

#[test]
fn truncation_frees_only_later_terms() {
    let mut terms = TermStore::new();
    let x = terms.declare_constant("x", Sort::INT);
    let kept = terms.build(Op::Add, &[x, x]);
    let (mark, count) = (terms.mark(), terms.term_count());
    let y = terms.declare_constant("y", Sort::INT);
    let seven = terms.integer(7);
    terms.build(Op::Mul, &[y, seven]);
    terms.truncate(mark);
    assert_eq!(terms.term_count(), count);
    assert_eq!(terms.build(Op::Add, &[x, x]), kept);
    let (seven, z) = (terms.integer(7), terms.declare_constant("z", Sort::INT));
    let product = terms.build(Op::Mul, &[seven, z]);
    assert_eq!(terms.display(product).to_string(), "(* 7 z)");
}

#[test]
fn division_is_euclidean_and_open_at_zero() {
    let mut terms = TermStore::new();
    let mut model = Model::new();
    model.define(Op::IntDiv, vec![number(7), number(0)], number(42));
    for (a, b, quotient, remainder) in
        [(7, 2, 3, 1), (-7, 2, -4, 1), (7, -2, -3, 1), (-7, -2, 4, 1), (7, 0, 42, 0)]
    {
        let args = [terms.integer(a), terms.integer(b)];
        let (div, rem) = (terms.build(Op::IntDiv, &args), terms.build(Op::Mod, &args));
        assert_eq!(model.evaluate(&terms, div), number(quotient));
        assert_eq!(model.evaluate(&terms, rem), number(remainder));
    }
    model.define(Op::Div, vec![number(3), number(0)], number(10));
    let args = [6, 2, 0, 5].map(|each| terms.real(each));
    let chain = terms.build(Op::Div, &args);
    assert_eq!(model.evaluate(&terms, chain), number(2));
}

#[test]
fn deep_and_exponential_terms_stay_cheap() {
    let mut terms = TermStore::new();
    let (x, one) = (terms.declare_constant("x", Sort::INT), terms.integer(1));
    let deep = (0..50_000).fold(x, |sum, _| terms.build(Op::Add, &[sum, one]));
    assert_eq!(Model::new().evaluate(&terms, deep), number(50_000));
    assert_eq!(terms.display(deep).to_string().len(), 1 + 50_000 * "(+  1)".len());

    let doubled = (0..60).fold(x, |sum, _| terms.build(Op::Add, &[sum, sum]));
    assert!(terms.display(doubled).to_string().len() < 3000);
    assert_eq!(LinearSum::of(&terms, doubled).monomials(), [(x, Rational::from(1i64 << 60))]);
    let at_one = terms.substitute(doubled, &[(x, one)]);
    assert_eq!(Model::new().evaluate(&terms, at_one), Value::Number((1i64 << 60).into()));
}

#[test]
fn linear_sums_fold_numbers_and_keep_products_as_leaves() {
    let mut terms = TermStore::new();
    let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, Sort::REAL));
    let [one, three] = [1, 3].map(|value| terms.integer(value));
    let minus_two = terms.build(Op::Sub, &[one, three]);
    let shifted = terms.build(Op::Sub, &[x, one]);
    let scaled = terms.build(Op::Div, &[shifted, minus_two]);
    let product = terms.build(Op::Mul, &[x, y]);
    let mut sum = LinearSum::difference(&terms, scaled, product);
    assert_eq!(sum.make_primitive(), (-2).into());
    let canonical = sum.to_term(&mut terms);
    assert_eq!(terms.display(canonical).to_string(), "(+ x (* 2 (* x y)) (- 1))");
}

#[test]
fn symbols_are_quoted_only_when_needed() {
    let quoted = ["x", "a b", "1x", "let", "", "-5", "é"].map(quote_symbol);
    assert_eq!(quoted, ["x", "|a b|", "|1x|", "|let|", "||", "|-5|", "|é|"]);
}

#[test]
fn decimals_are_cut_in_values_and_rounded_outward_in_bounds() {
    let terms = TermStore::new();
    let show = |numerator: i32, denominator: i32, places: usize| {
        let value = Value::Number(Rational::new(numerator, denominator));
        format!("{:.places$}", terms.display_value(&value, Sort::REAL))
    };
    assert_eq!(show(2, 3, 3), "0.666?");
    assert_eq!(show(-1, 3000, 2), "(- 0.00?)");
    assert_eq!(show(-5, 4, 6), "(- 1.25)");
    assert_eq!(show(20, 1, 0), "20.0");
    assert_eq!(show(1, 8, u16::MAX.into()), "0.125");

    let third = Some(Rational::new(-1, 3));
    assert_eq!(
        Enclosure { lower: third.clone(), upper: third }.to_string(),
        "(interval (- 0.3333333333333334) (- 0.3333333333333333))"
    );
}
