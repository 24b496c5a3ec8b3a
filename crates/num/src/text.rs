//! Numbers to and from text. They serialise as strings, which no JSON reader rounds.

use std::fmt::{self, Debug, Display, Formatter};
use std::str::FromStr;

use serde::{Serialize, Serializer};

use crate::big::Big;
use crate::integer::Repr;
use crate::{Integer, Rational};

/// The text is not a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct ParseNumberError;

impl Display for ParseNumberError {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str("expected a number such as -12, 0.25 or 1/3")
    }
}

impl std::error::Error for ParseNumberError {}

fn is_digits(text: &str) -> bool {
    !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit())
}

impl FromStr for Integer {
    type Err = ParseNumberError;

    /// Reads decimal digits after an optional minus sign.
    fn from_str(text: &str) -> Result<Integer, ParseNumberError> {
        if !is_digits(text.strip_prefix('-').unwrap_or(text)) {
            return Err(ParseNumberError);
        }
        match text.parse::<i64>() {
            Ok(word) => Ok(word.into()),
            Err(_) => text.parse::<Big>().map(Integer::from_big).map_err(|_| ParseNumberError),
        }
    }
}

impl FromStr for Rational {
    type Err = ParseNumberError;

    /// Reads an integer, a decimal such as `-0.25`, or a fraction such as `1/3`.
    fn from_str(text: &str) -> Result<Rational, ParseNumberError> {
        if let Some((numerator, denominator)) = text.split_once('/') {
            let denominator: Integer = denominator.parse()?;
            if !denominator.is_positive() {
                return Err(ParseNumberError);
            }
            return Ok(Rational::new(numerator.parse::<Integer>()?, denominator));
        }
        let Some((whole, fraction)) = text.split_once('.') else {
            return text.parse::<Integer>().map(Rational::from);
        };
        if !is_digits(fraction) {
            return Err(ParseNumberError);
        }
        let places = u32::try_from(fraction.len()).map_err(|_| ParseNumberError)?;
        let fraction = Rational::new(fraction.parse::<Integer>()?, Integer::from(10).pow(places));
        let whole = Rational::from(whole.parse::<Integer>()?);
        Ok(if text.starts_with('-') { whole - fraction } else { whole + fraction })
    }
}

impl Display for Integer {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match &self.0 {
            Repr::Word(value) => Display::fmt(value, f),
            Repr::Heap(value) => Display::fmt(value, f),
        }
    }
}

impl Display for Rational {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        if self.is_integer() {
            Display::fmt(&self.numerator(), f)
        } else {
            write!(f, "{}/{}", self.numerator(), self.denominator())
        }
    }
}

macro_rules! show_as_text {
    ($($number:ty),*) => {$(
        impl Debug for $number {
            fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Display::fmt(self, f)
            }
        }
        impl Serialize for $number {
            fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
                serializer.collect_str(self)
            }
        }
    )*};
}

show_as_text!(Integer, Rational);
