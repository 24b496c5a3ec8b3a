//! Real algebraic numbers, each kept as its minimal polynomial and its place among the roots.

mod arithmetic;
mod power_sums;

use std::cmp::Ordering;
use std::fmt::{self, Debug, Display};
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use serde::{Serialize, Serializer};

use crate::meter::{Meter, Stopped, unmetered};
use crate::univariate::{Bracket, Univariate};
use crate::{Integer, Rational};

/// A real root of a polynomial with integer coefficients. Each number has one form, so equality,
/// order and hashing go by value. Division by zero panics.
///
/// Arithmetic on two irrational numbers factors a polynomial whose degree is the product of theirs.
///
/// ```
/// use quilt_num::{Algebraic, Rational};
///
/// let [two, three] = [2, 3].map(|n| Algebraic::from(Rational::from(n)).root(2));
/// let sum = &two + &three;
/// assert_eq!(sum.to_string(), "root 4 of x^4 - 10x^2 + 1");
/// assert_eq!((&sum * &(&three - &two)).as_rational(), Some(&Rational::ONE));
/// ```
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Algebraic(Repr);

#[derive(Clone, PartialEq, Eq, Hash)]
enum Repr {
    Rational(Rational),
    Irrational(Arc<Root>),
}

#[derive(Clone)]
struct Root {
    /// Irreducible and primitive, of degree at least 2.
    polynomial: Univariate,
    index: usize,
    bracket: Bracket,
}

impl PartialEq for Root {
    fn eq(&self, other: &Root) -> bool {
        self.index == other.index && self.polynomial == other.polynomial
    }
}

impl Eq for Root {}

impl Hash for Root {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.index, &self.polynomial).hash(state);
    }
}

impl Root {
    /// No rational point is a root, so narrowing never stops early.
    fn narrow_to(&self, bracket: &mut Bracket, precision: i64) {
        unmetered(|meter| bracket.narrow(&self.polynomial, &[], precision, meter));
    }

    fn narrow(&self, bracket: &mut Bracket) {
        self.narrow_to(bracket, bracket.precision + bracket.precision.abs() / 2 + 2);
    }

    fn bracket_of(&self, precision: u32) -> Bracket {
        let mut bracket = self.bracket.clone();
        self.narrow_to(&mut bracket, precision.into());
        bracket
    }

    fn compare_with(&self, point: &Rational) -> Ordering {
        let within = || self.bracket.side(self.polynomial.sign_at(point));
        self.bracket.compare_with(point).unwrap_or_else(within)
    }
}

impl Algebraic {
    /// The distinct real roots, in ascending order, of the polynomial with these coefficients, the
    /// constant first. A constant polynomial has none, even if it is zero.
    pub fn roots(coefficients: &[Integer]) -> Vec<Algebraic> {
        let polynomial = Univariate::new(coefficients.to_vec());
        let mut roots = unmetered(|meter| unordered_roots(&polynomial, meter));
        roots.sort();
        roots
    }

    /// The value, if it is rational.
    pub fn as_rational(&self) -> Option<&Rational> {
        if let Repr::Rational(value) = &self.0 { Some(value) } else { None }
    }

    /// The degree of the minimal polynomial.
    pub fn degree(&self) -> usize {
        if let Repr::Irrational(root) = &self.0 { root.polynomial.degree() } else { 1 }
    }

    /// The coefficients of the minimal polynomial, the constant first. They are coprime, and the
    /// last is positive.
    pub fn coefficients(&self) -> Vec<Integer> {
        match &self.0 {
            Repr::Rational(value) => Univariate::vanishing_at(value).to_vec(),
            Repr::Irrational(root) => root.polynomial.to_vec(),
        }
    }

    /// Which real root of the minimal polynomial this is. The least is number 1.
    pub fn root_index(&self) -> usize {
        if let Repr::Irrational(root) = &self.0 { root.index } else { 1 }
    }

    /// How this compares with 0.
    pub fn signum(&self) -> Ordering {
        self.compare_with(&Rational::ZERO)
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Integer {
        self.enclosure(0).0.floor()
    }

    /// A lower and an upper bound, at most `2^-bits` apart. They are equal if this is rational.
    pub fn enclosure(&self, bits: u32) -> (Rational, Rational) {
        match &self.0 {
            Repr::Rational(value) => (value.clone(), value.clone()),
            Repr::Irrational(root) => {
                let bracket = root.bracket_of(bits);
                (bracket.lower(), bracket.upper())
            }
        }
    }

    fn compare_with(&self, point: &Rational) -> Ordering {
        match &self.0 {
            Repr::Rational(value) => value.cmp(point),
            Repr::Irrational(root) => root.compare_with(point),
        }
    }
}

fn unordered_roots(of: &Univariate, meter: &mut dyn Meter) -> Result<Vec<Algebraic>, Stopped> {
    let mut roots = Vec::new();
    for (factor, _) in of.factors(meter)? {
        roots.extend(conjugates(factor, meter)?);
    }
    Ok(roots)
}

/// The real roots of an irreducible, primitive polynomial.
fn conjugates(mut of: Univariate, meter: &mut dyn Meter) -> Result<Vec<Algebraic>, Stopped> {
    let (rationals, brackets) = of.isolate(meter)?;
    let root = |(bracket, index)| Arc::new(Root { polynomial: of.clone(), index, bracket });
    let irrationals = brackets.into_iter().zip(1..).map(root).map(Repr::Irrational);
    Ok(rationals.into_iter().map(Repr::Rational).chain(irrationals).map(Algebraic).collect())
}

/// The root of `polynomial` that lies between all the bounds that `enclose` gives, which close in
/// on it as the number of bits that is asked for grows.
pub fn select_root(
    polynomial: &Univariate,
    meter: &mut dyn Meter,
    enclose: impl FnMut(u32, &mut dyn Meter) -> Result<(Rational, Rational), Stopped>,
) -> Result<Algebraic, Stopped> {
    select(unordered_roots(polynomial, meter)?, meter, enclose)
}

fn select(
    mut candidates: Vec<Algebraic>,
    meter: &mut dyn Meter,
    mut enclose: impl FnMut(u32, &mut dyn Meter) -> Result<(Rational, Rational), Stopped>,
) -> Result<Algebraic, Stopped> {
    let mut bits = 4;
    while candidates.len() > 1 {
        let (low, high) = enclose(bits, meter)?;
        candidates.retain(|c| c.compare_with(&low).is_ge() && c.compare_with(&high).is_le());
        bits *= 2;
    }
    Ok(candidates.pop().expect("the number is among the candidates"))
}

impl From<Rational> for Algebraic {
    fn from(value: Rational) -> Algebraic {
        Algebraic(Repr::Rational(value))
    }
}

impl Ord for Algebraic {
    fn cmp(&self, other: &Algebraic) -> Ordering {
        let (a, b) = match (&self.0, &other.0) {
            (_, Repr::Rational(point)) => return self.compare_with(point),
            (Repr::Rational(point), _) => return other.compare_with(point).reverse(),
            (Repr::Irrational(a), Repr::Irrational(b)) => (a, b),
        };
        if a.polynomial == b.polynomial {
            return a.index.cmp(&b.index);
        }
        let (mut around_a, mut around_b) = (a.bracket.clone(), b.bracket.clone());
        loop {
            match around_a.compare(&around_b) {
                Some(order) => return order,
                None if around_a.precision < around_b.precision => a.narrow(&mut around_a),
                None => b.narrow(&mut around_b),
            }
        }
    }
}

impl PartialOrd for Algebraic {
    fn partial_cmp(&self, other: &Algebraic) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Display for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let root = match &self.0 {
            Repr::Rational(value) => return Display::fmt(value, f),
            Repr::Irrational(root) => root,
        };
        write!(f, "root {} of ", root.index)?;
        for (power, c) in root.polynomial.iter().enumerate().rev().filter(|(_, c)| !c.is_zero()) {
            if power < root.polynomial.degree() {
                f.write_str(if c.is_negative() { " - " } else { " + " })?;
            }
            if power == 0 || !c.abs().is_one() {
                write!(f, "{}", c.abs())?;
            }
            match power {
                0 => {}
                1 => f.write_str("x")?,
                _ => write!(f, "x^{power}")?,
            }
        }
        Ok(())
    }
}

impl Debug for Algebraic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Display::fmt(self, f)
    }
}

impl Serialize for Algebraic {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}
