//! Facts without those that a bound on the same sum implies, which would only burden the coverings.

use quilt_num::Rational;
use quilt_term::{LinearSum, TermStore};
use quilt_theory::Lit;
use rustc_hash::FxHashMap;

use super::atoms::Fact;
use crate::Relation;

/// `sum relation 0`, because of the literals.
pub(super) type Claim = (LinearSum, Relation, Vec<Lit>);

/// An upper bound on a sum or on its negation. Tighter ones compare less.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Bound {
    limit: Rational,
    is_weak: bool,
    lit: Lit,
}

/// The tightest bounds on each sum, as an equation if they meet, and the disequations.
pub(super) fn tightest(terms: &TermStore, facts: &[Fact<'_>]) -> Vec<Claim> {
    let (mut claims, mut places) = (Vec::new(), FxHashMap::default());
    let mut bounded: Vec<(LinearSum, [Option<Bound>; 2])> = Vec::new();
    for fact in facts {
        if fact.relation == Relation::Ne {
            claims.push((fact.sum.clone(), Relation::Ne, vec![fact.lit]));
            continue;
        }
        let (mut sum, mut signs) = (fact.sum.clone(), fact.signs());
        if sum.make_primitive().is_negative() {
            signs.reverse();
        }
        let ([may_be_below, is_weak, may_be_above], constant) = (signs, sum.take_constant());
        let is_integral = sum.is_integral(terms);
        let at = *places.entry(sum.clone()).or_insert(bounded.len());
        bounded.extend((at == bounded.len()).then_some((sum, [None, None])));
        let sides = [(may_be_below, constant.clone()), (may_be_above, -constant)];
        for (slot, (is_free, limit)) in bounded[at].1.iter_mut().zip(sides) {
            let limit = match is_integral {
                true if is_weak => limit.floor().into(),
                true => Rational::from(limit.ceil()) - Rational::ONE,
                false => limit,
            };
            let bound = Bound { limit, is_weak: is_weak || is_integral, lit: fact.lit };
            if !is_free && slot.as_ref().is_none_or(|known| bound < *known) {
                *slot = Some(bound);
            }
        }
    }
    for (sum, bounds) in bounded {
        let less = |limit: Rational| sum.minus(&limit.into());
        match bounds {
            [Some(low), Some(high)] if low.is_weak && high.is_weak && -&low.limit == high.limit => {
                claims.push((less(high.limit), Relation::Eq, vec![low.lit, high.lit]));
            }
            [low, high] => {
                claims.extend(low.map(|Bound { limit, is_weak, lit }| {
                    (less(-limit), if is_weak { Relation::Ge } else { Relation::Gt }, vec![lit])
                }));
                claims.extend(high.map(|Bound { limit, is_weak, lit }| {
                    (less(limit), if is_weak { Relation::Le } else { Relation::Lt }, vec![lit])
                }));
            }
        }
    }
    claims
}
