//! Checks a Farkas certificate by adding it up.

use quilt_term::{LinearSum, Op, Rational, Term, TermStore};

/// Whether the literals, weighted by `multipliers`, add up to a false statement about a constant.
pub(super) fn refutes(
    terms: &TermStore,
    literals: &[(Term, bool)],
    multipliers: &[Rational],
) -> bool {
    let (mut monomials, mut constant) = (Vec::new(), Rational::ZERO);
    let (mut is_strict, mut is_equation) = (false, true);
    for (&(atom, holds), multiplier) in literals.iter().zip(multipliers) {
        let (op, &[left, right]) = (terms.op(atom), terms.args(atom)) else { return false };
        let mut sum = LinearSum::difference(terms, left, right);
        match op {
            Op::Eq if holds => {}
            Op::Le | Op::Lt | Op::Ge | Op::Gt if !multiplier.is_negative() => {
                if matches!(op, Op::Ge | Op::Gt) == holds {
                    sum.scale(&-Rational::ONE);
                }
                is_strict |= multiplier.is_positive() && matches!(op, Op::Lt | Op::Gt) == holds;
                is_equation = false;
            }
            _ => return false,
        }
        sum.scale(multiplier);
        constant += sum.constant();
        monomials.extend_from_slice(sum.monomials());
    }
    let is_false =
        constant.is_positive() || if constant.is_zero() { is_strict } else { is_equation };
    literals.len() == multipliers.len()
        && LinearSum::new(monomials, constant).monomials().is_empty()
        && is_false
}
