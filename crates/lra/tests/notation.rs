//! Writing and printing linear constraints.

use quilt_lra::{Assignment, Linear, Rational, System};

#[test]
fn constraints_print_as_in_a_textbook() {
    let mut system = System::new();
    let (x, y) = (system.real("x"), system.integer("y"));
    for constraint in [
        (x * 2 + y - 3).le(0),
        (2 * x).gt(y),
        (1 - x).equals(y * Rational::new(1, 2)),
        !(-y).equals(4),
        !x.le(y),
        (x - x).lt(1),
        [x, y, x].into_iter().sum::<Linear>().ge(-1),
    ] {
        system.add(constraint);
    }
    insta::assert_snapshot!(system, @r"
    2x + y <= 3
    2x - y > 0
    x + (1/2)y = 1
    y != -4
    x - y > 0
    0 < 1
    2x + y >= -1
    ");
    assert_eq!(system.display_linear(&(3 * y - x - 1)).to_string(), "-x + 3y - 1");
    let point = Assignment::from(vec![Rational::new(3, 2), Rational::ONE]);
    assert_eq!(system.display_assignment(&point).to_string(), "x = 3/2, y = 1");
}

#[test]
fn a_constraint_holds_exactly_where_its_negation_does_not() {
    let x = System::new().real("x");
    let truths = [
        (x.le(0), [true, true, false]),
        (x.lt(0), [true, false, false]),
        (x.equals(0), [false, true, false]),
        (x.differs(0), [true, false, true]),
    ];
    for (constraint, expected) in truths {
        for (value, holds) in (-1..=1).zip(expected) {
            let point = Assignment::from(vec![value.into()]);
            assert_eq!(point.satisfies(&constraint), holds);
            assert_eq!(point.satisfies(&!constraint.clone()), !holds);
        }
    }
}

#[test]
#[should_panic(expected = "a variable of another system")]
fn a_foreign_variable_is_refused() {
    let x = System::new().real("x");
    System::new().add(x.le(0));
}
