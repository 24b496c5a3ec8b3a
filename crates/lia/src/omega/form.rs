//! Linear forms with integer coefficients.

use std::cmp::Ordering;

use quilt_lra::{Assignment, Constraint, Linear, Relation, Variable};
use quilt_num::Integer;

/// Sorted by variable, with no zero coefficient.
pub(super) type Monomials = Vec<(Variable, Integer)>;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Form {
    pub monomials: Monomials,
    pub constant: Integer,
}

pub(super) fn coefficient(monomials: &Monomials, variable: Variable) -> Option<&Integer> {
    let position = monomials.binary_search_by_key(&variable, |monomial| monomial.0).ok()?;
    Some(&monomials[position].1)
}

impl Form {
    /// A constraint on integer variables, cleared of fractions and never strict.
    pub(super) fn of(constraint: &Constraint) -> (Form, Relation) {
        let linear = constraint.expression();
        let coefficients = linear.monomials().iter().map(|monomial| &monomial.1);
        let scale = coefficients
            .fold(linear.constant().denominator(), |lcm, each| lcm.lcm(&each.denominator()));
        let scaled = linear * scale;
        let monomials = scaled.monomials().iter().map(|(x, a)| (*x, a.numerator())).collect();
        let form = Form { monomials, constant: scaled.constant().numerator() };
        match constraint.relation() {
            Relation::Lt => (form.plus(&Integer::ONE), Relation::Le),
            relation => (form, relation),
        }
    }

    pub(super) fn linear(&self) -> Linear {
        let monomials = self.monomials.iter().map(|(x, a)| (*x, a.into()));
        Linear::new(monomials, (&self.constant).into())
    }

    /// The coefficient of a variable that occurs.
    pub(super) fn coefficient(&self, variable: Variable) -> &Integer {
        coefficient(&self.monomials, variable).expect("the variable occurs")
    }

    pub(super) fn evaluate(&self, point: &Assignment) -> Integer {
        let products = self.monomials.iter().map(|(x, a)| a * point[*x].numerator());
        products.sum::<Integer>() + &self.constant
    }

    pub(super) fn plus(mut self, amount: &Integer) -> Form {
        self.constant += amount;
        self
    }

    pub(super) fn negated(mut self) -> Form {
        self.monomials.iter_mut().for_each(|(_, a)| *a = -&*a);
        Form { constant: -self.constant, ..self }
    }

    /// The form with `change` applied to each coefficient and to the constant.
    pub(super) fn map(&self, change: impl Fn(&Integer) -> Integer) -> Form {
        let changed = self.monomials.iter().map(|(x, a)| (*x, change(a)));
        let monomials = changed.filter(|(_, a)| !a.is_zero()).collect();
        Form { monomials, constant: change(&self.constant) }
    }

    /// The greatest common divisor of the coefficients, or 0 if there are none.
    pub(super) fn content(&self) -> Integer {
        let mut gcd = Integer::ZERO;
        for (_, a) in &self.monomials {
            gcd = gcd.gcd(a);
            if gcd.is_one() {
                break;
            }
        }
        gcd
    }

    /// `|p| · self ∓ a · pivot`, where `a` and `p` are the coefficients of `variable`, which cancels.
    pub(super) fn cancel(&self, variable: Variable, pivot: &Form) -> Form {
        let (a, p) = (self.coefficient(variable), pivot.coefficient(variable));
        let (own, other) = (p.abs(), if p.is_negative() { a.clone() } else { -a });
        let mut monomials = Vec::with_capacity(self.monomials.len() + pivot.monomials.len() - 2);
        let (mut left, mut right) =
            (self.monomials.iter().peekable(), pivot.monomials.iter().peekable());
        loop {
            let order = match (left.peek(), right.peek()) {
                (None, None) => break,
                (Some(l), Some(r)) => l.0.cmp(&r.0),
                (Some(_), None) => Ordering::Less,
                (None, Some(_)) => Ordering::Greater,
            };
            let from_left = left.next_if(|_| order.is_le()).map(|(x, a)| (*x, a * &own));
            let from_right = right.next_if(|_| order.is_ge()).map(|(x, a)| (*x, a * &other));
            let sum = from_left.into_iter().chain(from_right).reduce(|l, r| (l.0, l.1 + r.1));
            monomials.extend(sum.filter(|(_, a)| !a.is_zero()));
        }
        Form { monomials, constant: &self.constant * own + &pivot.constant * other }
    }
}

/// The remainder of least magnitude, in `-modulus/2 .. modulus/2`: Pugh's "mod hat".
pub(super) fn symmetric_remainder(value: &Integer, modulus: &Integer) -> Integer {
    let remainder = value.rem_euclid(modulus);
    if &remainder + &remainder < *modulus { remainder } else { remainder - modulus }
}
