//! Real algebraic numbers. A root is kept as its minimal polynomial and its place among the roots of
//! that, and the result of arithmetic as a polynomial in such roots.

mod arithmetic;
mod expression;
mod liouville;
mod minimal;
mod power_sums;
mod print;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

use crate::meter::{Meter, Stopped, unmetered};
use crate::univariate::{Bracket, Univariate};
use crate::{Integer, Rational};
use expression::Expression;

/// A real root of a polynomial with integer coefficients. Equality, order and hashing go by value.
/// Division by zero panics.
///
/// Sums, products and comparisons are cheap. To show a result, to divide by it or to ask for its
/// minimal polynomial may take factoring one whose degree is the product of the operands' degrees.
///
/// ```
/// use quilt_num::{Algebraic, Rational};
///
/// let [two, three] = [2, 3].map(|n| Algebraic::from(Rational::from(n)).root(2));
/// let sum = &two + &three;
/// assert_eq!(sum.to_string(), "root 4 of x^4 - 10x^2 + 1");
/// assert_eq!((&sum * &(&three - &two)).as_rational(), Some(&Rational::ONE));
/// ```
#[derive(Clone)]
pub struct Algebraic(Repr);

#[derive(Clone)]
enum Repr {
    Rational(Rational),
    Irrational(Arc<Root>),
    /// Irrational, with its minimal polynomial not yet found.
    Deferred(Arc<Expression>),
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

    /// The minimal polynomial, and the place among its roots.
    fn minimal(&self) -> (Univariate, usize) {
        match &self.0 {
            Repr::Rational(value) => (Univariate::vanishing_at(value), 1),
            Repr::Irrational(root) => (root.polynomial.clone(), root.index),
            Repr::Deferred(expression) => expression.settle().minimal(),
        }
    }

    /// The degree of the minimal polynomial.
    pub fn degree(&self) -> usize {
        self.minimal().0.degree()
    }

    /// The coefficients of the minimal polynomial, the constant first. They are coprime, and the
    /// last is positive.
    pub fn coefficients(&self) -> Vec<Integer> {
        self.minimal().0.to_vec()
    }

    /// Which real root of the minimal polynomial this is. The least is number 1.
    pub fn root_index(&self) -> usize {
        self.minimal().1
    }

    /// How this compares with 0.
    pub fn signum(&self) -> Ordering {
        self.compare_with(&Rational::ZERO)
    }

    /// The greatest integer that is not above this number.
    pub fn floor(&self) -> Integer {
        self.scaled_floor(&Rational::ONE)
    }

    fn scaled_floor(&self, scale: &Rational) -> Integer {
        self.by_enclosures(|low, high| {
            Some((low * scale).floor()).filter(|it| *it == (high * scale).floor())
        })
    }

    /// What `answer` says of the first of ever closer bounds that it has an answer for.
    fn by_enclosures<T>(&self, answer: impl Fn(Rational, Rational) -> Option<T>) -> T {
        let mut bounds = (5..32).map(|doublings| self.enclosure(1 << doublings));
        bounds.find_map(|(low, high)| answer(low, high)).expect("billions of bits are enough")
    }

    /// A lower and an upper bound, at most `2^-bits` apart. They are equal if this is rational.
    pub fn enclosure(&self, bits: u32) -> (Rational, Rational) {
        match &self.0 {
            Repr::Rational(value) => (value.clone(), value.clone()),
            Repr::Irrational(root) => {
                let bracket = root.bracket_of(bits);
                (bracket.lower(), bracket.upper())
            }
            Repr::Deferred(expression) => liouville::enclosure(expression, bits),
        }
    }

    fn compare_with(&self, point: &Rational) -> Ordering {
        match &self.0 {
            Repr::Rational(value) => value.cmp(point),
            Repr::Irrational(root) => root.compare_with(point),
            Repr::Deferred(_) => self.by_enclosures(|low, high| {
                Some(low.cmp(point)).filter(|order| *order == high.cmp(point))
            }),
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
            _ => return (self - other).signum(),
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

impl PartialEq for Algebraic {
    fn eq(&self, other: &Algebraic) -> bool {
        match (&self.0, &other.0) {
            (Repr::Irrational(a), Repr::Irrational(b)) => a == b,
            (Repr::Rational(_), _) | (_, Repr::Rational(_)) => {
                self.as_rational() == other.as_rational()
            }
            _ => self.cmp(other).is_eq(),
        }
    }
}

impl Eq for Algebraic {}

impl Hash for Algebraic {
    fn hash<H: Hasher>(&self, state: &mut H) {
        match &self.0 {
            Repr::Rational(value) => value.hash(state),
            _ => self.scaled_floor(&Rational::from(1 << 20)).hash(state),
        }
    }
}

impl PartialOrd for Algebraic {
    fn partial_cmp(&self, other: &Algebraic) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
