//! Closed intervals with rational or infinite ends.

use quilt_num::{Integer, Rational};

/// An end is rounded outward to a multiple of `2^-PRECISION` once its denominator is longer than that.
const PRECISION: u32 = 24;
/// An end with more bits than this before the point is given up.
const MOST_BITS: usize = 128;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum End {
    Below,
    At(Rational),
    Above,
}

use End::{Above, At, Below};

pub(super) const ZERO: End = At(Rational::ZERO);

impl End {
    pub(super) fn times(&self, other: &End) -> End {
        match (self, other) {
            (At(a), At(b)) => At(a * b),
            _ if *self == ZERO || *other == ZERO => ZERO,
            _ if (*self > ZERO) == (*other > ZERO) => Above,
            _ => Below,
        }
    }

    /// Of two lower ends, or two upper ones.
    pub(super) fn plus(&self, other: &End) -> End {
        match (self, other) {
            (At(a), At(b)) => At(a + b),
            (At(_), infinite) | (infinite, _) => infinite.clone(),
        }
    }

    /// A short end that is no tighter, or for an integer as tight as it can be.
    pub(super) fn rounded(self, is_upper: bool, is_integer: bool) -> End {
        let At(value) = self else { return self };
        let round = |value: Rational, is_up| if is_up { value.ceil() } else { value.floor() };
        if value.floor().bits() > MOST_BITS {
            if is_upper { Above } else { Below }
        } else if is_integer {
            At(round(value, !is_upper).into())
        } else if value.denominator().bits() > PRECISION as usize {
            let scale = Integer::from(2).pow(PRECISION);
            At(Rational::new(round(value * Rational::from(scale.clone()), is_upper), scale))
        } else {
            At(value)
        }
    }
}

/// The lower end and the upper.
pub(super) type Range = [End; 2];

pub(super) fn product(a: &Range, b: &Range) -> Range {
    let mut corners = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(i, j)| a[i].times(&b[j]));
    corners.sort();
    let [low, _, _, high] = corners;
    [low, high]
}

pub(super) fn power(base: &Range, exponent: usize) -> Range {
    let raise = |end: &End| (1..exponent).fold(end.clone(), |power, _| power.times(end));
    let mut ends = base.each_ref().map(raise);
    ends.sort();
    if exponent.is_multiple_of(2) && base[0] < ZERO && ZERO < base[1] {
        ends[0] = ZERO;
    }
    ends
}

/// The reciprocals, if zero is not in `range`.
pub(super) fn inverse(range: &Range) -> Option<Range> {
    let invert = |end: &End| if let At(value) = end { At(value.recip()) } else { ZERO };
    (ZERO < range[0] || range[1] < ZERO).then(|| [invert(&range[1]), invert(&range[0])])
}

/// A range of the numbers whose square is at most `limit`. A float guesses it, and squaring confirms.
pub(super) fn roots(limit: &End) -> Option<Range> {
    let At(limit) = limit else { return None };
    let scale = 1_i64 << (PRECISION / 2);
    let guess = (limit.to_f64().sqrt() * scale as f64).ceil() as i64;
    let mut candidates =
        [guess, guess.checked_add(1)?].into_iter().map(|it| Rational::new(it, scale));
    candidates.find(|root| root * root >= *limit).map(|root| [At(-&root), At(root)])
}
