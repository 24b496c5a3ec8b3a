//! Whether permuting constants leaves a set of formulas as it is, up to the rewriter's normal form.

use quilt_term::{Term, TermMap, TermStore};
use quilt_theory::{Budget, Monitor, Reason};
use rustc_hash::FxHashSet;

use crate::Style;
use crate::rewrite::Rewriter;

/// The tests may take this many steps for each term in the store, and a few more.
const STEPS_PER_TERM: u64 = 40;
const FEWEST_STEPS: u64 = 100_000;

/// The largest set of `constants` that was found to be interchangeable in `formulas`.
pub(super) fn interchangeable(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
    constants: &[Term],
) -> Result<Vec<Term>, Reason> {
    let mark = terms.mark();
    let steps = FEWEST_STEPS + STEPS_PER_TERM * terms.term_count() as u64;
    let mut rewriter = Rewriter::new(Style::Simplified);
    rewriter.flattens_all = true;
    let found = monitor.within_steps(steps, |monitor| {
        let (normal_forms, budget) = (FxHashSet::default(), &mut monitor.budget);
        Test { terms, rewriter, formulas, normal_forms, budget }.largest_class(constants)
    });
    terms.truncate(mark);
    match found {
        Err(Reason::Steps) => Ok(Vec::new()),
        found => found,
    }
}

struct Test<'a> {
    terms: &'a mut TermStore,
    rewriter: Rewriter,
    formulas: &'a [Term],
    normal_forms: FxHashSet<Term>,
    budget: &'a mut Budget,
}

impl Test<'_> {
    fn largest_class(&mut self, constants: &[Term]) -> Result<Vec<Term>, Reason> {
        for &formula in self.formulas {
            let normal_form = self.image(formula)?;
            self.normal_forms.insert(normal_form);
        }
        // One swap and one rotation generate all permutations.
        if self.allows_cycle(&constants[..2])? && self.allows_cycle(constants)? {
            return Ok(constants.to_vec());
        }
        let (mut rest, mut largest) = (constants.to_vec(), Vec::new());
        while rest.len() > largest.len() {
            let mut class = vec![rest.remove(0)];
            for other in std::mem::take(&mut rest) {
                if self.allows_cycle(&[class[0], other])? {
                    class.push(other);
                } else {
                    rest.push(other);
                }
            }
            largest = if class.len() > largest.len() { class } else { largest };
        }
        Ok(largest)
    }

    fn allows_cycle(&mut self, cycle: &[Term]) -> Result<bool, Reason> {
        self.rewriter.images.truncate(0);
        for (index, &constant) in cycle.iter().enumerate() {
            self.rewriter.images.insert(constant, cycle[(index + 1) % cycle.len()]);
        }
        for &formula in self.formulas {
            let image = self.image(formula)?;
            if !self.normal_forms.contains(&image) {
                return Ok(false);
            }
        }
        Ok(true)
    }

    fn image(&mut self, formula: Term) -> Result<Term, Reason> {
        let mut image = [formula];
        self.rewriter.rewrite(self.terms, &TermMap::default(), &mut image, self.budget)?;
        Ok(image[0])
    }
}
