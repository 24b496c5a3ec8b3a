//! Variables and linear forms.

use std::cmp::Ordering;

use quilt_num::{Integer, Rational};

/// A variable of a [`System`](crate::System). Operators combine variables into [`Linear`] forms.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Variable(u32);

impl Variable {
    /// The variable with this [`index`](Self::index).
    #[inline]
    pub fn from_index(index: usize) -> Variable {
        Variable(u32::try_from(index).expect("there are fewer than 2^32 variables"))
    }

    /// A dense index, in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `Σ coefficient · variable + constant`, written with operators: `2 * x + y - 3`.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct Linear {
    /// Sorted by variable, each variable once, with no zero coefficient.
    monomials: Vec<(Variable, Rational)>,
    constant: Rational,
}

impl Linear {
    /// The sum of `monomials`, which may come in any order and repeat a variable, and `constant`.
    pub fn new(
        monomials: impl IntoIterator<Item = (Variable, Rational)>,
        constant: Rational,
    ) -> Linear {
        let mut monomials: Vec<_> = monomials.into_iter().collect();
        monomials.sort_by_key(|monomial| monomial.0);
        monomials.dedup_by(|(variable, coefficient), (first, total)| {
            let repeats = variable == first;
            if repeats {
                *total += &*coefficient;
            }
            repeats
        });
        monomials.retain(|(_, coefficient)| !coefficient.is_zero());
        Linear { monomials, constant }
    }

    /// The variables with their coefficients, in order. No coefficient is zero.
    #[inline]
    pub fn monomials(&self) -> &[(Variable, Rational)] {
        &self.monomials
    }

    /// The constant part.
    #[inline]
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// The coefficient of `variable`, if it occurs.
    pub fn coefficient(&self, variable: Variable) -> Option<&Rational> {
        let position = self.monomials.binary_search_by_key(&variable, |monomial| monomial.0);
        position.ok().map(|position| &self.monomials[position].1)
    }

    /// The least positive factor that makes all coefficients integers. They are then coprime.
    pub fn primitive_factor(&self) -> Rational {
        let (mut gcd, mut lcm) = (Integer::ZERO, Integer::ONE);
        for (_, coefficient) in &self.monomials {
            gcd = gcd.gcd(&coefficient.numerator());
            lcm = lcm.lcm(&coefficient.denominator());
        }
        if gcd.is_zero() { Rational::ONE } else { Rational::new(lcm, gcd) }
    }

    pub(crate) fn scaled(mut self, factor: &Rational) -> Linear {
        if factor.is_zero() {
            return Linear::default();
        }
        if !factor.is_one() {
            self.monomials.iter_mut().for_each(|(_, coefficient)| *coefficient *= factor);
            self.constant *= factor;
        }
        self
    }

    /// `self + factor · other`, by one merge.
    pub(crate) fn plus_multiple(&self, factor: &Rational, other: &Linear) -> Linear {
        let mut monomials = Vec::with_capacity(self.monomials.len() + other.monomials.len());
        let (mut left, mut right) = (&self.monomials[..], &other.monomials[..]);
        while let [(variable, added), rest @ ..] = right {
            let order = left.first().map_or(Ordering::Greater, |first| first.0.cmp(variable));
            let monomial = match order {
                Ordering::Less => left[0].clone(),
                Ordering::Equal => (*variable, &left[0].1 + factor * added),
                Ordering::Greater => (*variable, factor * added),
            };
            if order.is_le() {
                left = &left[1..];
            }
            if order.is_ge() {
                right = rest;
            }
            if !monomial.1.is_zero() {
                monomials.push(monomial);
            }
        }
        monomials.extend_from_slice(left);
        Linear { monomials, constant: &self.constant + factor * &other.constant }
    }
}

impl From<Variable> for Linear {
    fn from(variable: Variable) -> Linear {
        Linear { monomials: vec![(variable, Rational::ONE)], constant: Rational::ZERO }
    }
}

impl From<&Variable> for Linear {
    fn from(variable: &Variable) -> Linear {
        Linear::from(*variable)
    }
}

impl From<&Linear> for Linear {
    fn from(linear: &Linear) -> Linear {
        linear.clone()
    }
}

macro_rules! constant_from {
    ($($number:ty),*) => {$(
        impl From<$number> for Linear {
            fn from(constant: $number) -> Linear {
                Linear { monomials: Vec::new(), constant: constant.into() }
            }
        }
    )*};
}

constant_from!(i32, i64, Integer, Rational);
