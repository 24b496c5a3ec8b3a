//! Bounds on sums of terms that have few values, as Boolean formulas.
//!
//! Each formula is equivalent to its bound and has no fresh constant, so it may stand anywhere. It
//! propagates best when it is asserted, rather than denied.

mod diagram;
mod digits;
mod network;

use quilt_term::{LinearSum, Op, Rational, Term, TermStore};

use crate::boolean;
use diagram::Diagram;
pub(crate) use digits::Digits;

/// A bound whose formula needs more gates than this for each step stays with the simplex.
const GATES_PER_STEP: usize = 200;
/// Nor may a diagram of unequal weights have more in all, since giving it up wastes the work.
const LARGEST_DIAGRAM: usize = 100_000;
/// Up to this many steps that exclude each other are kept apart pair by pair.
const MOST_PAIRED: usize = 6;

/// A leaf passing one of its values, in the direction that raises the sum.
#[derive(Debug)]
pub(crate) struct Step {
    pub leaf: Term,
    /// The step is taken if the leaf is above this, or else if it is not.
    pub threshold: Rational,
    pub is_above: bool,
    /// What the leaf then adds, at least, to the least that the sum can be.
    weight: i64,
}

#[derive(Debug)]
enum Method {
    Constant(bool),
    NotAll,
    NotAny,
    NoPair,
    /// At most so many steps are taken.
    Network(usize),
    Diagram(Diagram),
}

/// How much arithmetic a bound has in it, from least to most.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Kind {
    /// One clause, or simpler still.
    Clause,
    /// No two leaves may both rise.
    AtMostOne,
    General,
}

/// How a bound will be written.
#[derive(Debug)]
pub(crate) struct Encoding {
    /// Those of one leaf are adjacent, and each implies the one before.
    pub steps: Vec<Step>,
    pub kind: Kind,
    method: Method,
}

impl Encoding {
    /// Plans the formula of the literal `sum op 0`, if each leaf has `values`, in ascending order,
    /// and the formula is small enough. `op` is `<=` or `>=`.
    pub(crate) fn plan<'a>(
        (op, positive): (Op, bool),
        sum: &LinearSum,
        values: impl Fn(Term) -> Option<&'a [Rational]>,
    ) -> Option<Encoding> {
        let oriented =
            |value: &Rational| if (op == Op::Le) == positive { value.clone() } else { -value };
        let (mut slack, mut steps) = (-oriented(sum.constant()), Vec::new());
        let mut leaves = Vec::with_capacity(sum.monomials().len());
        for (leaf, factor) in sum.monomials() {
            let (factor, values) = (oriented(factor), values(*leaf)?);
            leaves.push((factor.abs() * (values.last()? - &values[0]), *leaf, factor, values));
        }
        leaves.sort_by(|a, b| b.0.cmp(&a.0));
        let mut total = 0i64;
        for (span, leaf, factor, values) in &leaves {
            let (is_above, last) = (factor.is_positive(), values.len() - 1);
            let least = &values[if is_above { 0 } else { last }];
            slack -= factor * least;
            total = total.checked_add(span.to_i64()?)?;
            for at in 0..last {
                let below = if is_above { at } else { last - 1 - at };
                let weight =
                    (factor * (&values[below + usize::from(is_above)] - least)).to_i64()?;
                steps.push(Step {
                    leaf: *leaf,
                    threshold: values[below].clone(),
                    is_above,
                    weight,
                });
            }
        }
        let bound = if positive {
            slack.floor().into()
        } else {
            Rational::from(slack.ceil()) - Rational::ONE
        };
        let method = match bound.to_i64() {
            Some(bound) if (0..total).contains(&bound) => choose_method(&steps, total, bound)?,
            _ => Method::Constant(!bound.is_negative()),
        };
        let kind = match method {
            Method::Constant(_) | Method::NotAll | Method::NotAny => Kind::Clause,
            _ if steps.iter().all(|step| step.weight > bound.to_i64().unwrap_or(0) / 2) => {
                Kind::AtMostOne
            }
            _ => Kind::General,
        };
        Some(Encoding { steps, kind, method })
    }

    /// About how many gates the formula has, beyond what is proportional to the sum.
    pub(crate) fn size(&self) -> usize {
        match &self.method {
            Method::Network(_) => network::size(self.steps.len()),
            Method::Diagram(diagram) => diagram.size(),
            _ => 0,
        }
    }

    /// The formula, given for each step the formula that says that it is taken.
    pub(crate) fn formula(&self, terms: &mut TermStore, mut taken: Vec<Term>) -> Term {
        if let Method::Network(most) = self.method {
            network::sort(terms, &mut taken);
            return terms.negate(taken[most]);
        }
        let mut spared = taken;
        spared.iter_mut().for_each(|step| *step = terms.negate(*step));
        match &self.method {
            Method::Constant(holds) => Term::from(*holds),
            Method::NotAll => boolean::junction(terms, Op::Or, &mut spared),
            Method::NotAny => boolean::junction(terms, Op::And, &mut spared),
            Method::Diagram(diagram) => diagram.formula(terms, &spared),
            _ => {
                let pairs = (0..spared.len()).flat_map(|b| (0..b).map(move |a| (a, b)));
                let mut clauses =
                    pairs.map(|(a, b)| boolean::or(terms, spared[a], spared[b])).collect();
                boolean::junction(terms, Op::And, &mut clauses)
            }
        }
    }
}

/// The way to say that the weights, which can reach `total`, stay within `bound`.
fn choose_method(steps: &[Step], total: i64, bound: i64) -> Option<Method> {
    let (count, mut allowance) = (steps.len(), LARGEST_DIAGRAM.min(GATES_PER_STEP * steps.len()));
    if steps.windows(2).all(|pair| pair[0].leaf != pair[1].leaf) {
        let (heaviest, lightest) = (steps[0].weight, steps[count - 1].weight);
        if total - lightest <= bound {
            return Some(Method::NotAll);
        } else if lightest > bound {
            return Some(Method::NotAny);
        } else if count <= MOST_PAIRED && heaviest <= bound && lightest > bound / 2 {
            return Some(Method::NoPair);
        } else if heaviest == lightest {
            let most = (bound / lightest) as usize;
            allowance = 2 * (most + 1) * (count - most);
            if allowance > network::size(count) {
                return Some(Method::Network(most));
            }
        }
    }
    Diagram::new(steps, bound, allowance).map(Method::Diagram)
}
