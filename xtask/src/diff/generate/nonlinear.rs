//! Polynomials of low degree in a few variables.

use super::Logic;
use super::builder::{Builder, apply, join};
use super::numbers::{INT, REAL};

pub(super) const QF_NRA: Logic = Logic {
    name: "QF_NRA",
    procedures: &[&["cad", "coverings"]],
    sorts: &[REAL],
    declare,
    atom,
    term,
    patterns: &[irrational, irrational, vanishing, touching, system, system, quotients],
};

pub(super) const QF_UFNRA: Logic = Logic {
    name: "QF_UFNRA",
    declare: |builder| {
        declare(builder);
        builder.declare_function(vec![REAL.into()], REAL);
    },
    patterns: &[irrational, vanishing, system, quotients, congruent_roots, congruent_roots],
    ..QF_NRA
};

pub(super) const QF_NIA: Logic = Logic {
    name: "QF_NIA",
    procedures: &[],
    sorts: &[INT],
    patterns: &[vanishing, system, boxed, boxed, quotients],
    ..QF_NRA
};

/// With more, too many scripts are beyond every solver.
const MOST_VARIABLES: usize = 4;

fn numbers(builder: &Builder) -> &'static str {
    builder.logic.sorts[0]
}

fn declare(builder: &mut Builder) {
    builder.disable("n-ary");
    let sort = numbers(builder);
    let room = MOST_VARIABLES.saturating_sub(builder.constants(sort).len());
    let count = builder.pick(&[1, 2, 2, 2, 3, 3, 4]).min(room);
    builder.declare_constants(count..=count, sort);
}

fn variable(builder: &mut Builder) -> String {
    let sort = numbers(builder);
    builder.application(sort, 1, 15).unwrap_or_else(|| builder.constant(sort))
}

fn small(builder: &mut Builder) -> String {
    let value = builder.rng.i128(-4..=4);
    builder.coefficient(value, numbers(builder))
}

fn power(builder: &mut Builder, base: &str, exponent: usize) -> String {
    if builder.sometimes("powers", 70) {
        format!("(^ {base} {exponent})")
    } else {
        join("*", &vec![base.to_owned(); exponent])
    }
}

fn monomial(builder: &mut Builder, degree: usize) -> String {
    if builder.chance(30) {
        let base = variable(builder);
        return power(builder, &base, degree);
    }
    join("*", &builder.several(degree..=degree, variable))
}

fn polynomial(builder: &mut Builder, degree: usize) -> String {
    let row = builder.several(1..=3, |builder| {
        let degree = builder.rng.usize(1..=degree);
        (builder.pick(&[1, 1, 1, -1, -1, 2, -2, 3, -5]), monomial(builder, degree))
    });
    let sum = builder.sum(&row, numbers(builder));
    if builder.chance(60) { apply("+", &[sum, small(builder)]) } else { sum }
}

fn quotient(builder: &mut Builder) -> String {
    let operator = if numbers(builder) == REAL { "/" } else { builder.pick(&["div", "mod"]) };
    let dividend = if builder.chance(30) { small(builder) } else { polynomial(builder, 1) };
    let divisor = if builder.chance(60) { variable(builder) } else { polynomial(builder, 1) };
    apply(operator, &[dividend, divisor])
}

fn term(builder: &mut Builder, sort: &str, depth: usize) -> String {
    if depth == 0 || builder.nesting > 2 {
        return builder.constant(sort);
    } else if builder.sometimes("division", 15) {
        return quotient(builder);
    }
    match builder.rng.u32(..20) {
        0 | 1 => apply("*", &[polynomial(builder, 1), polynomial(builder, 1)]),
        2 => {
            let base = polynomial(builder, 1);
            power(builder, &base, 2)
        }
        3 if builder.enabled("odd exponents") => {
            let exponents =
                if sort == REAL { &["0", "1", "(- 1)", "(- 2)"][..] } else { &["0", "1"] };
            format!("(^ {} {})", variable(builder), builder.pick(exponents))
        }
        4..=9 => polynomial(builder, 1),
        _ => {
            let degree = [2, 2, 2, 3][builder.setting("degree", 4)];
            polynomial(builder, degree)
        }
    }
}

fn atom(builder: &mut Builder, depth: usize) -> String {
    let (sort, relation) = (numbers(builder), builder.relation());
    let depth = if builder.nesting == 0 { 1 } else { depth.min(1) };
    let right = if builder.chance(70) { small(builder) } else { builder.term(sort, 0) };
    apply(relation, &[builder.term(sort, depth), right])
}

fn sign(builder: &mut Builder, polynomial: &str) -> String {
    let relation = builder.pick(&["<", ">", "<=", ">=", "=", "distinct"]);
    let zero = builder.spell(0, numbers(builder));
    builder.compare(relation, polynomial, &zero)
}

fn with_literals(builder: &mut Builder, mut formulas: Vec<String>) -> Vec<String> {
    formulas.extend(builder.several(0..=3, |builder| builder.literal(1)));
    formulas
}

fn system(builder: &mut Builder) -> Vec<String> {
    builder.several(2..=5, |builder| {
        let polynomial = polynomial(builder, 2);
        sign(builder, &polynomial)
    })
}

/// A tower of roots, and comparisons that only exact arithmetic on them decides.
fn irrational(builder: &mut Builder) -> Vec<String> {
    let names = builder.some_constants(1..=3, REAL);
    let mut formulas = Vec::new();
    for (at, name) in names.iter().enumerate() {
        let exponent = builder.pick(&[2, 2, 2, 3]);
        let radicand = builder.pick(&[2, 2, 3, 4, 6, 8]);
        let mut radicand = builder.spell(radicand, REAL);
        if at > 0 && builder.chance(40) {
            radicand = apply(builder.pick(&["+", "-", "*"]), &[radicand, names[at - 1].clone()]);
        }
        formulas.push(apply("=", &[power(builder, name, exponent), radicand]));
    }
    formulas.extend(builder.several(1..=2, |builder| {
        let sides = [builder.pick(&names), builder.pick(&names)];
        let left = apply(builder.pick(&["*", "*", "+", "-"]), &sides);
        let near = ["2.0", "4.0", "0.0", "1.4142135623", "2.8284271248", "2.4494897428"];
        let right = if builder.chance(30) { variable(builder) } else { builder.pick(&near).into() };
        apply(builder.pick(&["=", "<", ">", "<=", "distinct"]), &[left, right])
    }));
    with_literals(builder, formulas)
}

/// A polynomial whose coefficients are all zero at some point, which the rest steers towards.
fn vanishing(builder: &mut Builder) -> Vec<String> {
    let sort = numbers(builder);
    let mut names = builder.some_constants(4..=4, sort);
    let main = names.pop().expect("there is a variable");
    if names.is_empty() {
        names.push(builder.declare_constant(sort));
    }
    let coefficients = builder.several(2..=3, |builder| {
        let (name, offset) = (builder.pick(&names), builder.pick(&[0, 0, 1, 2]));
        let base = if builder.chance(30) { power(builder, &name, 2) } else { name };
        apply("-", &[base, builder.spell(offset, sort)])
    });
    let horner = |high: String, low: String| format!("(+ (* {high} {main}) {low})");
    let whole = coefficients.iter().cloned().reduce(horner).expect("there are coefficients");
    let mut formulas = vec![sign(builder, &whole)];
    for coefficient in &coefficients {
        let relation = builder.pick(&["=", "=", "<=", ">="]);
        let zero = builder.spell(0, sort);
        formulas.extend(builder.chance(70).then(|| format!("({relation} {coefficient} {zero})")));
    }
    with_literals(builder, formulas)
}

/// Two balls that overlap, touch in one point or miss each other.
fn touching(builder: &mut Builder) -> Vec<String> {
    let names = builder.some_constants(2..=3, REAL);
    let formulas = [0, 1].map(|ball| {
        let squares: Vec<_> = (names.iter())
            .map(|name| {
                let centre = ball * builder.rng.i128(0..=2);
                let offset = apply("-", &[name.clone(), builder.spell(centre, REAL)]);
                power(builder, &offset, 2)
            })
            .collect();
        let radius = builder.pick(&["0.0", "0.5", "1.0", "1.0", "2.0"]).into();
        apply(builder.pick(&["<", "<=", "<=", "="]), &[join("+", &squares), radius])
    });
    with_literals(builder, formulas.into())
}

/// Quotients whose divisors may be zero, where they are a function of the dividend.
fn quotients(builder: &mut Builder) -> Vec<String> {
    let mut formulas = builder.several(2..=3, |builder| {
        let right = if builder.rng.bool() { quotient(builder) } else { small(builder) };
        apply(builder.pick(&["=", "<", "distinct"]), &[quotient(builder), right])
    });
    formulas.extend(builder.several(0..=2, |builder| {
        let factor = monomial(builder, 2);
        apply("=", &[factor, builder.spell(0, numbers(builder))])
    }));
    with_literals(builder, formulas)
}

/// A function tells apart more roots of a polynomial than there may be.
fn congruent_roots(builder: &mut Builder) -> Vec<String> {
    let function = builder.declare_function(vec![REAL.into()], REAL);
    let (names, square) = (builder.declare_constants(2..=3, REAL), builder.pick(&["2.0", "4.0"]));
    let mut formulas: Vec<_> =
        names.iter().map(|name| format!("(= {} {square})", power(builder, name, 2))).collect();
    let images: Vec<_> = names.iter().map(|name| format!("({function} {name})")).collect();
    formulas.push(apply("distinct", &images));
    with_literals(builder, formulas)
}

/// A system within bounds, which makes it decidable over the integers.
fn boxed(builder: &mut Builder) -> Vec<String> {
    let (mut formulas, size) = (system(builder), builder.pick(&[2, 5, 20]));
    let names = builder.constants(INT);
    formulas.extend(names.iter().map(|name| builder.between(-size, name, size, INT)));
    formulas
}
