//! The digits of an expression, and what they prove. By Liouville's inequality an expression that is
//! not zero is not very small, so finitely many digits show that it equals a rational.

use super::expression::Expression;
use crate::{Integer, Rational};

/// Beyond this many bits, minimal polynomials are the quicker proof, unless their degrees are high.
const MOST_BITS: [usize; 2] = [1 << 17, 1 << 23];
const HIGH_DEGREE: usize = 12;

pub(super) enum Nature {
    Irrational,
    Rational(Rational),
    /// It is close to a rational, and too many digits would be needed to tell.
    TooClose,
}

/// An expression times `scale`, which makes its coefficients whole.
struct Whole<'a> {
    expression: &'a Expression,
    scale: Integer,
    coefficients: Vec<Integer>,
    /// The sum of their absolute values.
    length: Integer,
    /// By leaf.
    degrees: Vec<u32>,
}

impl Whole<'_> {
    fn new(expression: &Expression) -> Whole<'_> {
        let terms = || expression.terms.iter();
        let scale = terms().fold(Integer::ONE, |scale, term| scale.lcm(&term.1.denominator()));
        let coefficients: Vec<_> =
            terms().map(|it| (&it.1 * Rational::from(&scale)).numerator()).collect();
        let degree = |at: usize| terms().map(|term| term.0[at]).max().unwrap_or(0);
        let degrees = (0..expression.leaves.len()).map(degree).collect();
        let length = coefficients.iter().map(Integer::abs).sum();
        Whole { expression, scale, coefficients, length, degrees }
    }

    /// An integer that is within 2 of the value times `2^bits`.
    fn digits(&self, bits: usize) -> Integer {
        // A product of `n` leaves is off by at most `2n` units times the product of bounds on them.
        let leaves = self.expression.leaves.iter();
        let bounds = leaves.clone().map(|leaf| {
            let bracket = &leaf.bracket;
            (bracket.low.bits() as i64 - bracket.precision).max(0) as usize + 1
        });
        let growth: usize =
            bounds.zip(&self.degrees).map(|(bits, &it)| (bits + 1) * it as usize).sum();
        let guard = self.length.bits() + growth + 1;
        let places = bits + guard;
        let floors = leaves.map(|leaf| {
            let bracket = leaf.bracket_of(places as u32);
            &bracket.low >> (bracket.precision as usize - places)
        });
        let (floors, mut sum): (Vec<_>, _) = (floors.collect(), Integer::ZERO);
        for ((exponents, _), coefficient) in self.expression.terms.iter().zip(&self.coefficients) {
            let factors = floors
                .iter()
                .zip(exponents)
                .flat_map(|(it, &n)| std::iter::repeat_n(it, n as usize));
            let product =
                factors.fold(&Integer::ONE << places, |product, it| &(product * it) >> places);
            sum.add_product(&product, coefficient);
        }
        &sum >> guard
    }
}

/// Bounds that are at most `2^-bits` apart.
pub(super) fn enclosure(expression: &Expression, bits: u32) -> (Rational, Rational) {
    let (whole, places) = (Whole::new(expression), bits as usize + 2);
    let digits = whole.digits(places);
    [-2, 2]
        .map(|error| Rational::new(&digits + Integer::from(error), &whole.scale << places))
        .into()
}

pub(super) fn nature(expression: &Expression) -> Nature {
    let whole = Whole::new(expression);
    let polynomials = || expression.leaves.iter().map(|leaf| &leaf.polynomial).zip(&whole.degrees);
    // Times `unit` the value is an algebraic integer, so there is one rational that it can be.
    let unit =
        polynomials().fold(Integer::ONE, |unit, (it, &degree)| unit * it.leading().pow(degree));
    let mut bits = unit.bits() + 32;
    let mut digits = whole.digits(bits);
    let nearest = &((&(&digits * &unit) >> (bits - 1)) + Integer::ONE) >> 1;
    let candidate = Rational::new(nearest, unit);
    let (numerator, denominator) = (candidate.numerator(), candidate.denominator());
    // The logarithms of the Mahler measures, each over its degree.
    let heights = polynomials().map(|(it, &degree)| {
        ((it.height() + it.len().ilog2() as usize + 1) * degree as usize).div_ceil(it.degree())
    });
    let per_conjugate =
        (&whole.length * &denominator + numerator.abs()).bits() + heights.sum::<usize>();
    let enough = polynomials().fold(per_conjugate, |bits, it| bits.saturating_mul(it.0.degree()));
    let enough = enough.saturating_add(denominator.bits() + 3);
    let most = MOST_BITS[usize::from(polynomials().any(|it| it.0.degree() > HIGH_DEGREE))];
    for next in [bits + 512, enough, 0] {
        if (&digits * &denominator - (&numerator << bits)).abs() > &denominator << 1 {
            return Nature::Irrational;
        } else if bits >= enough {
            return Nature::Rational(candidate / Rational::from(&whole.scale));
        } else if next > most.max(bits + 512) {
            break;
        }
        bits = next.min(enough);
        digits = whole.digits(bits);
    }
    Nature::TooClose
}
