//! Constants that have only a few values, such as 0 and 1, are defined as choices between those
//! values by fresh Booleans. Case analysis then takes the atoms about them out of arithmetic.
//!
//! Half a translation would cost the simplex its relaxation and give the search little, so constants
//! that share sums all go, or all stay.

mod bounds;
mod groups;
mod verdict;

use quilt_term::{Op, Rational, Sort, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::FxHashSet;

use crate::event::{self, Event};
use crate::{arithmetic, census};

/// Adds to `definitions` the constants of `formulas`, not `frozen`, that suit the search, and returns
/// the sums that suit the simplex. The flag says whether there may be numeric `ite` terms.
pub(crate) fn define(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    definitions: &mut TermMap<Term>,
    (formulas, has_choices): (&[Term], bool),
    is_frozen: impl Fn(Term) -> bool,
) -> Result<FxHashSet<Term>, Reason> {
    let domains = bounds::find(terms, formulas, |constant| !is_frozen(constant));
    let mut linear = FxHashSet::default();
    let bounds_sum = |&formula: &Term| {
        let (atom, _) = terms.strip_negations(formula);
        arithmetic::is_comparison(terms, atom) && census::is_sum(terms.op(terms.args(atom)[0]))
    };
    if domains.is_empty() && !(has_choices && formulas.iter().any(bounds_sum)) {
        return Ok(linear);
    }
    let asserted = formulas.iter().map(|&formula| terms.strip_negations(formula)).collect();
    for group in groups::find(terms, &mut monitor.budget, formulas, &asserted)? {
        if let Some(oversized) =
            group.suits_search(terms, &mut monitor.budget, &asserted, &domains)?
        {
            linear.extend(oversized);
            for constant in group.leaves {
                let meaning = choice_among(terms, &domains[&constant]);
                definitions.insert(constant, meaning);
                event::emit(monitor, || Event::Substitute {
                    constant: terms.display(constant).to_string(),
                    meaning: terms.display(meaning).to_string(),
                });
            }
        } else if group.is_flow(terms, &asserted) {
            linear.extend(group.atoms.iter().map(|atom| terms.args(atom.0)[0]));
        }
    }
    Ok(linear)
}

/// A term that can be any of `values`, and is the first while its Booleans are false.
fn choice_among(terms: &mut TermStore, values: &[Rational]) -> Term {
    let mut choice = arithmetic::number(terms, values[0].clone());
    for value in &values[1..] {
        let picks = terms.fresh_constant("pick", Sort::BOOL);
        let number = arithmetic::number(terms, value.clone());
        choice = terms.build(Op::Ite, &[picks, number, choice]);
    }
    choice
}
