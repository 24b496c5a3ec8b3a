//! Numbers as text.

use std::fmt::{self, Display, Formatter};

use quilt_num::{Algebraic, Integer, Rational};

use crate::Sort;

pub(crate) fn write_number(f: &mut Formatter<'_>, value: &Rational, sort: Sort) -> fmt::Result {
    let (open, close) = if value.is_negative() { ("(- ", ")") } else { ("", "") };
    let (numerator, denominator) = (value.numerator().abs(), value.denominator());
    match (denominator.is_one(), sort) {
        (true, Sort::INT) => write!(f, "{open}{numerator}{close}"),
        (true, _) => write!(f, "{open}{numerator}.0{close}"),
        (false, _) => write!(f, "{open}(/ {numerator}.0 {denominator}.0){close}"),
    }
}

/// The root at `index`, from 1, of a polynomial whose constant coefficient comes first.
pub(crate) fn write_root(
    f: &mut Formatter<'_>,
    coefficients: &[Integer],
    index: impl Display,
) -> fmt::Result {
    f.write_str("(root-obj (+")?;
    for (degree, coefficient) in coefficients.iter().enumerate().rev().filter(|it| !it.1.is_zero())
    {
        let factor = fmt::from_fn(|f| write_number(f, &coefficient.clone().into(), Sort::INT));
        let power = if degree == 1 { "x".into() } else { format!("(^ x {degree})") };
        match degree {
            0 => write!(f, " {factor}")?,
            _ if coefficient.is_one() => write!(f, " {power}")?,
            _ => write!(f, " (* {factor} {power})")?,
        }
    }
    write!(f, ") {index})")
}

/// `value` to at most `places` places, with `?` after the last if more would follow.
pub(crate) fn truncated(value: &Algebraic, places: usize) -> String {
    let is_negative = value.signum().is_lt();
    let scale = power_of_ten(places);
    let size = value * &(if is_negative { -scale } else { scale }).into();
    let is_cut = !size.as_rational().is_some_and(Rational::is_integer);
    decimal(&size.floor(), places, is_negative, is_cut)
}

/// `value` to about 16 significant digits.
pub(crate) fn rounded(value: &Rational, round: fn(&Rational) -> Integer) -> String {
    let length = |part: Integer| part.abs().to_string().len();
    let places = (16 + length(value.denominator())).saturating_sub(length(value.numerator()));
    let scaled = round(&(value * power_of_ten(places)));
    decimal(&scaled.abs(), places, scaled.is_negative(), false)
}

fn power_of_ten(exponent: usize) -> Rational {
    Rational::from(10).pow(exponent as u32)
}

/// The digits of `size` with a point before the last `places`. Only a cut number keeps its last zeros.
fn decimal(size: &Integer, places: usize, is_negative: bool, is_cut: bool) -> String {
    let digits = size.to_string();
    // A width in a format cannot pass 65,535.
    let digits = "0".repeat((places + 1).saturating_sub(digits.len())) + &digits;
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let text = match is_cut {
        true => format!("{whole}.{fraction}?"),
        false => format!("{whole}.{:0<1}", fraction.trim_end_matches('0')),
    };
    if is_negative { format!("(- {text})") } else { text }
}
