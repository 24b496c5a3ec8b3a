//! The elementary functions to some sixty digits, in fixed point. They share no code with the crate.

use quilt_num::{Integer, Rational};

fn unit() -> Integer {
    Integer::from_limbs(&[0, 0, 0, 0, 1])
}

/// A number times 2²⁵⁶.
type Fixed = Integer;

fn fixed(value: &Rational) -> Fixed {
    (value * Rational::from(unit())).floor()
}

fn rational(value: Fixed) -> Rational {
    Rational::new(value, unit())
}

fn times(a: &Fixed, b: &Fixed) -> Fixed {
    (a * b).div_trunc(&unit())
}

/// The value of a float, by doubling it until it is whole.
pub(crate) fn exactly(mut float: f64) -> Rational {
    let mut doublings = 0;
    while float.fract() != 0.0 {
        (float, doublings) = (float * 2.0, doublings + 1);
    }
    let whole: Integer = format!("{float:.0}").parse().unwrap();
    Rational::new(whole, Integer::from(2).pow(doublings))
}

/// The sum of `signⁱ xⁿ / n!` for `n = first + i·step`.
fn taylor(x: &Fixed, first: i32, step: i32, sign: i32) -> Fixed {
    let (mut term, mut sum, mut factor) = (unit(), Integer::ZERO, 1);
    for n in 0.. {
        if n >= first && (n - first) % step == 0 {
            (sum, factor) = (sum + &term * Integer::from(factor), factor * sign);
        }
        term = times(&term, x).div_trunc(&(n + 1).into());
        if term.is_zero() {
            break;
        }
    }
    sum
}

/// Euler's series, whose terms at least halve for `|x| ≤ 1`.
pub(crate) fn arctan(x: &Rational) -> Rational {
    if x.abs() > Rational::ONE {
        return pi() / Rational::from(if x.is_negative() { -2 } else { 2 }) - arctan(&x.recip());
    }
    let divisor = Rational::ONE + x * x;
    let (ratio, mut term, mut sum) =
        (fixed(&(x * x / &divisor)), fixed(&(x / &divisor)), Integer::ZERO);
    for n in 1.. {
        sum += &term;
        term = (times(&term, &ratio) * Integer::from(2 * n)).div_trunc(&(2 * n + 1).into());
        if term.is_zero() {
            break;
        }
    }
    rational(sum)
}

/// Machin's formula.
pub(crate) fn pi() -> Rational {
    static PI: std::sync::LazyLock<Rational> = std::sync::LazyLock::new(|| {
        let part = |weight: i32, n: i32| Rational::from(weight) * arctan(&Rational::new(1, n));
        part(16, 5) - part(4, 239)
    });
    PI.clone()
}

pub(crate) fn exp(x: &Rational) -> Rational {
    if x.is_negative() {
        return exp(&-x).recip();
    }
    let small = taylor(&fixed(&(x / Rational::from(1024))), 0, 1, 1);
    rational((0..10).fold(small, |value, _| times(&value, &value)))
}

fn within_a_turn(x: &Rational) -> Fixed {
    let turn = pi() * Rational::from(2);
    fixed(&(x - Rational::from((x / &turn + Rational::new(1, 2)).floor()) * turn))
}

pub(crate) fn sin(x: &Rational) -> Rational {
    rational(taylor(&within_a_turn(x), 1, 2, -1))
}

pub(crate) fn cos(x: &Rational) -> Rational {
    rational(taylor(&within_a_turn(x), 0, 2, -1))
}
