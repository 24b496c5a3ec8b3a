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

pub(crate) fn write_decimal(
    f: &mut Formatter<'_>,
    value: &Algebraic,
    places: usize,
) -> fmt::Result {
    let is_negative = value.signum().is_lt();
    let scale = Integer::from(10).pow(places as u32);
    let scaled = value * &Rational::from(if is_negative { -scale } else { scale }).into();
    let digits = format!("{:0>1$}", scaled.floor().to_string(), places + 1);
    let (whole, fraction) = digits.split_at(digits.len() - places);
    let is_exact = scaled.as_rational().is_some_and(Rational::is_integer);
    let (fraction, mark) =
        if is_exact { (fraction.trim_end_matches('0'), "") } else { (fraction, "?") };
    let padding = if is_exact && fraction.is_empty() { "0" } else { "" };
    let (open, close) = if is_negative { ("(- ", ")") } else { ("", "") };
    write!(f, "{open}{whole}.{fraction}{padding}{mark}{close}")
}
