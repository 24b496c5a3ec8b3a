//! Real root isolation by Descartes' rule of signs and bisection (Collins and Akritas).
//!
//! The coefficients may be known only roughly, as those of a polynomial over algebraic numbers are.
//! Every transformation is linear with weights that are not negative, so it bounds the errors too.

use std::cmp::Ordering;

use super::bracket::dyadic;
use super::{Bracket, Univariate, taylor_shift};
use crate::meter::{Meter, Stopped};
use crate::{Integer, Rational};

/// What [`isolate`] found.
#[derive(Debug)]
pub enum Isolation {
    /// A bracket for each real root, in ascending order.
    Roots(Vec<Bracket>),
    /// The polynomial is within its error of zero at this point.
    Unsure(Rational),
}

/// A polynomial whose roots between 0 and 1 stand for those in an interval.
#[derive(Clone)]
struct Piece {
    centres: Vec<Integer>,
    errors: Vec<Integer>,
}

impl Piece {
    fn map(mut self, change: impl Fn(&mut [Integer])) -> Piece {
        change(&mut self.centres);
        change(&mut self.errors);
        self
    }

    fn shifted(mut self, meter: &mut dyn Meter) -> Result<Piece, Stopped> {
        meter.spend(20 + 4 * self.centres.len() as u64)?;
        taylor_shift(&mut self.centres, &Integer::ONE, meter)?;
        taylor_shift(&mut self.errors, &Integer::ONE, meter)?;
        Ok(self)
    }

    fn sign(&self, at: usize) -> Option<Ordering> {
        let centre = &self.centres[at];
        let is_sure =
            self.errors.get(at).is_none_or(|error| error.is_zero() || centre.abs() > *error);
        is_sure.then(|| centre.signum())
    }

    /// The most sign changes that the coefficients can have. The first has a known sign.
    fn most_variations(&self) -> usize {
        // The most changes so far, if the last sign is negative and if it is positive.
        let mut most = if self.centres[0].is_negative() { [0, -1] } else { [-1, 0] };
        for at in 1..self.centres.len() {
            let [negative, positive]: [i64; 2] = most;
            let next = [negative.max(positive + 1), positive.max(negative + 1)];
            most = match self.sign(at) {
                None => next,
                Some(Ordering::Less) => [next[0], -1],
                Some(Ordering::Greater) => [-1, next[1]],
                Some(Ordering::Equal) => most,
            };
        }
        most[0].max(most[1]) as usize
    }
}

/// Isolates the roots of a polynomial whose coefficients are within `errors` of `centres`. With no
/// errors it must be square-free. The leading coefficient must be more than twice its error.
pub fn isolate(
    centres: &[Integer],
    errors: &[Integer],
    meter: &mut dyn Meter,
) -> Result<Isolation, Stopped> {
    let reach = root_bound(centres, errors);
    let whole = Piece { centres: centres.to_vec(), errors: errors.to_vec() }.map(|coefficients| {
        coefficients.iter_mut().enumerate().for_each(|(power, c)| *c = &*c << (power * reach));
    });
    let mut mirrored = whole.clone();
    mirrored.centres.iter_mut().skip(1).step_by(2).for_each(|c| *c = -&*c);
    let mut roots = Vec::new();
    for (piece, is_mirrored) in [(mirrored, true), (whole, false)] {
        let mut pending = vec![(piece, Integer::ZERO, -(reach as i64))];
        while let Some((piece, low, precision)) = pending.pop() {
            // Its positive roots stand for those of the piece between 0 and 1.
            let test = piece.clone().map(<[Integer]>::reverse).shifted(meter)?;
            let high = &low + Integer::ONE;
            for (end, sign) in [(&low, piece.sign(0)), (&high, test.sign(0))] {
                if sign.is_none_or(Ordering::is_eq) {
                    let point = dyadic(end, precision);
                    return Ok(Isolation::Unsure(if is_mirrored { -point } else { point }));
                }
            }
            let is_rising = piece.centres[0].is_negative() != is_mirrored;
            match test.most_variations() {
                0 => {}
                1 => roots.push(Bracket {
                    low: if is_mirrored { -high } else { low },
                    precision,
                    is_rising,
                }),
                _ => {
                    let left = piece.map(|coefficients| {
                        let from_the_top = coefficients.iter_mut().rev().enumerate();
                        from_the_top.for_each(|(places, c)| *c = &*c << places);
                    });
                    let right = left.clone().shifted(meter)?;
                    pending.push((right, (&low << 1) + Integer::ONE, precision + 1));
                    pending.push((left, &low << 1, precision + 1));
                }
            }
        }
        if is_mirrored {
            roots.reverse();
        }
    }
    Ok(Isolation::Roots(roots))
}

/// A `k` such that every root is below `2^k` in absolute value, by Fujiwara's bound.
fn root_bound(centres: &[Integer], errors: &[Integer]) -> usize {
    let error = |at: usize| errors.get(at).cloned().unwrap_or_default();
    let degree = centres.len() - 1;
    let leading = (centres[degree].abs() - error(degree)).bits();
    let ratio = |at: usize| ((centres[at].abs() + error(at)).bits() + 1).saturating_sub(leading);
    1 + (0..degree).map(|at| ratio(at).div_ceil(degree - at)).max().unwrap_or(0)
}

impl Univariate {
    /// The real roots of a square-free polynomial: some rational ones, which are divided out of it,
    /// and ascending brackets for those of what is left.
    pub fn isolate(
        &mut self,
        meter: &mut dyn Meter,
    ) -> Result<(Vec<Rational>, Vec<Bracket>), Stopped> {
        let mut rationals = Vec::new();
        while self.degree() > 0 {
            let root = match self.evident_root() {
                Some(root) => root,
                None => match isolate(self, &[], meter)? {
                    Isolation::Roots(brackets) => return Ok((rationals, brackets)),
                    Isolation::Unsure(root) => root,
                },
            };
            *self = self.divide(&Univariate::vanishing_at(&root), meter)?.expect("it is a root");
            rationals.push(root);
        }
        Ok((rationals, Vec::new()))
    }

    /// A rational root, if it is zero or the degree is at most 2.
    pub(super) fn evident_root(&self) -> Option<Rational> {
        match &self[..] {
            [constant, ..] if constant.is_zero() => Some(Rational::ZERO),
            [b, a] => Some(Rational::new(-b, a.clone())),
            [c, b, a] => {
                let discriminant = Some(b * b - (&(a * c) << 2)).filter(|d| !d.is_negative())?;
                let root = discriminant.sqrt();
                (&root * &root == discriminant).then(|| Rational::new(root - b, a << 1))
            }
            _ => None,
        }
    }
}
