//! Removing unconstrained terms (Bruttomesso; Brummayer).
//!
//! If a constant occurs once, and lets its parent take every value, then a fresh constant can stand
//! for the parent. The old constant is defined by the new one, which maps models back. That only
//! keeps satisfiability, so it needs the whole problem.

mod inverse;

use quilt_term::{PostOrder, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};

use crate::event::{self, Event};
use inverse::Inversion;

/// By subterm of `formulas`, its uses, up to the greatest `u8`. Arguments come first among the keys.
fn census(terms: &TermStore, formulas: &[Term]) -> TermMap<u8> {
    let (mut uses, mut walk) = (TermMap::<u8>::default(), PostOrder::default());
    let count = |uses: &mut TermMap<u8>, term| uses.insert(term, uses[term].saturating_add(1));
    for &formula in formulas {
        walk.restart(formula);
        while let Some(term) = walk.next(terms, |term| uses.contains(term)) {
            terms.args(term).iter().for_each(|&arg| count(&mut uses, arg));
            uses.insert(term, 0);
        }
        count(&mut uses, formula);
    }
    uses
}

/// Replaces unconstrained terms in `formulas`, which are in normal form and have no defined constant.
/// Says whether there were any.
pub(crate) fn remove(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    definitions: &mut TermMap<Term>,
    formulas: &mut [Term],
) -> Result<bool, Reason> {
    let (uses, defined) = (census(terms, formulas), definitions.keys().len());
    let (mut images, mut args, mut free) = (TermMap::<Term>::default(), Vec::new(), Vec::new());
    for &term in uses.keys() {
        monitor.budget.poll()?;
        args.clear();
        args.extend(terms.args(term).iter().map(|&arg| *images.get(arg).unwrap_or(&arg)));
        free.clear();
        let originals = terms.args(term).iter().zip(&args);
        free.extend(originals.map(|(&arg, &image)| uses[arg] == 1 && terms.is_constant(image)));
        let (op, sort) = (terms.op(term), terms.sort(term));
        let mut inversion = Inversion { terms, definitions, args: &args, free: &free, sort };
        if let Some(replacement) = inversion.replacement(op) {
            event::emit(monitor, || Event::Unconstrained {
                term: terms.display(term).to_string(),
                replacement: terms.display(replacement).to_string(),
            });
            images.insert(term, replacement);
        } else if args != terms.args(term) {
            images.insert(term, terms.build(op, &args));
        }
    }
    formulas.iter_mut().for_each(|formula| *formula = *images.get(*formula).unwrap_or(formula));
    Ok(definitions.keys().len() > defined)
}
