//! The signs with which subterms would occur in negation normal form.

use quilt_term::{Op, PostOrder, Sort, Term, TermMap, TermStore};
use quilt_theory::{Budget, Reason};

/// The signs of a formula. Any other term has those of the equations that it is a side of,
/// directly or as a branch of an `ite`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Polarity {
    pub positive: bool,
    pub negative: bool,
}

impl Polarity {
    const POSITIVE: Polarity = Polarity { positive: true, negative: false };
    const BOTH: Polarity = Polarity { positive: true, negative: true };

    fn flipped(self) -> Polarity {
        Polarity { positive: self.negative, negative: self.positive }
    }

    fn or(self, other: Polarity) -> Polarity {
        Polarity {
            positive: self.positive || other.positive,
            negative: self.negative || other.negative,
        }
    }
}

/// The polarity of each subterm of `formulas`. The keys list arguments before their terms.
pub(crate) fn polarities(
    terms: &TermStore,
    budget: &mut Budget,
    formulas: &[Term],
) -> Result<TermMap<Polarity>, Reason> {
    let mut polarities = TermMap::default();
    let mut walk = PostOrder::default();
    for &formula in formulas {
        walk.restart(formula);
        while let Some(term) = walk.next(terms, |term| polarities.contains(term)) {
            budget.poll()?;
            polarities.insert(term, Polarity::default());
        }
        polarities.insert(formula, Polarity::POSITIVE);
    }
    for position in (0..polarities.keys().len()).rev() {
        budget.poll()?;
        let term = polarities.keys()[position];
        let (own, args) = (polarities[term], terms.args(term));
        for (index, &arg) in args.iter().enumerate() {
            let inherited = match terms.op(term) {
                Op::Not => own.flipped(),
                Op::Implies if index + 1 < args.len() => own.flipped(),
                Op::And | Op::Or | Op::Implies => own,
                Op::Ite if index > 0 => own,
                _ if terms.sort(arg) == Sort::BOOL => Polarity::BOTH,
                Op::Eq => own,
                Op::Distinct => own.flipped(),
                _ => Polarity::default(),
            };
            polarities.insert(arg, polarities[arg].or(inherited));
        }
    }
    Ok(polarities)
}
