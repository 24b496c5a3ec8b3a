//! Case analysis: comparisons of `ite` trees that have numbers at their leaves become Boolean
//! structure (Kim, Somenzi and Jin).
//!
//! Every image is equivalent to its term given the definitions, so the pass needs no model of its own.

mod comparison;
mod tree;

use quilt_term::{LinearSum, Op, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::FxHashSet;

use crate::census::{self, Census};
use crate::rewrite::Rules;
use crate::walk::Walk;
use crate::{Style, arithmetic, boolean};
use tree::Tree;

/// The most values, cases and gates that one call may make. After that, atoms stay as they are.
const ROOM: usize = 4_000_000;
/// After this many sums that are too large to encode, one call tries no more.
const PATIENCE: u32 = 50;

/// What case analysis remembers between calls, scope by scope.
#[derive(Debug, Default)]
pub(crate) struct Analysed {
    pub images: TermMap<Term>,
    /// For the numeric `ite` terms that are not just a branch of another, and for defined constants.
    /// The box keeps the map small, since most terms have none.
    pub trees: TermMap<Box<Tree>>,
    census: Census,
}

/// One call's work.
pub(crate) struct Analysis<'a> {
    terms: &'a mut TermStore,
    monitor: &'a mut Monitor,
    known: &'a mut Analysed,
    /// The sums that are better left to the simplex.
    linear: &'a FxHashSet<Term>,
    room: usize,
    /// How many more sums may turn out to be too large before no more are tried.
    patience: u32,
}

/// Replaces each of `formulas`, which are in normal form, by its image. The constants in them that
/// have `definitions` are defined as trees of numbers.
pub(crate) fn analyse(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    known: &mut Analysed,
    (definitions, linear): (&TermMap<Term>, &FxHashSet<Term>),
    formulas: &mut [Term],
) -> Result<(), Reason> {
    let definition = |term| definitions.get(term).copied();
    let Analysed { images, census, .. } = known;
    census.take(terms, formulas.iter().copied(), definition, |term| images.contains(term));
    let mut this = Analysis { terms, monitor, known, linear, room: ROOM, patience: PATIENCE };
    let (mut walk, mut sums) = (Walk::default(), Vec::new());
    for formula in formulas {
        walk.restart(*formula);
        let denied = Some(this.terms.strip_negations(*formula)).filter(|root| !root.1);
        while let Some(term) = walk.next(
            &mut this.monitor.budget,
            |term| this.known.images.contains(term),
            |term, operands| {
                let sum = linear_form(this.terms, term);
                match &sum {
                    Some(sum) => operands.extend(sum.monomials().iter().map(|monomial| monomial.0)),
                    None => {
                        operands.extend(this.terms.args(term).iter().chain(definitions.get(term)));
                    }
                }
                sums.push(sum);
            },
        )? {
            this.monitor.budget.poll()?;
            this.plant_trees(term, walk.operands(), definition(term))?;
            let image = match (sums.pop().flatten(), definition(term)) {
                (_, Some(meaning)) => this.known.images[meaning],
                (Some(sum), _) if census::is_sum(this.terms.op(term)) => {
                    this.with_images(sum).to_term(this.terms)
                }
                (Some(sum), _) => this.resolve((term, denied != Some((term, false))), sum)?,
                (None, _) => this.rebuild(term)?,
            };
            this.known.images.insert(term, image);
        }
        *formula = this.known.images[*formula];
    }
    Ok(())
}

/// The linear form of a sum, or of the difference of a comparison's sides.
fn linear_form(terms: &TermStore, term: Term) -> Option<LinearSum> {
    if arithmetic::is_comparison(terms, term) {
        return Some(arithmetic::sides(terms, term));
    }
    let sum = census::is_sum(terms.op(term)).then(|| LinearSum::of(terms, term))?;
    (!arithmetic::is_own_leaf(&sum, term)).then_some(sum)
}

impl Analysis<'_> {
    /// Makes the trees that `term` is the first to need.
    fn plant_trees(
        &mut self,
        term: Term,
        operands: &[Term],
        meaning: Option<Term>,
    ) -> Result<(), Reason> {
        if let Some(meaning) = meaning {
            return self.plant(term, meaning);
        }
        let is_inner = arithmetic::is_choice(self.terms, term);
        for &operand in operands {
            if arithmetic::is_choice(self.terms, operand)
                && !self.known.trees.contains(operand)
                && !(is_inner && self.known.census.is_private(operand))
            {
                self.plant(operand, operand)?;
            }
        }
        Ok(())
    }

    fn with_images(&self, sum: LinearSum) -> LinearSum {
        arithmetic::replace_leaves(self.terms, sum, |leaf| self.known.images[leaf])
    }

    fn rebuild(&mut self, term: Term) -> Result<Term, Reason> {
        let (op, args) = (self.terms.op(term), self.terms.args(term));
        if args.iter().all(|&arg| self.known.images[arg] == arg) {
            return Ok(term);
        }
        let mut args = args.iter().map(|&arg| self.known.images[arg]).collect();
        if matches!(op, Op::And | Op::Or) {
            return Ok(boolean::junction(self.terms, op, &mut args));
        }
        let mut rules = Rules { terms: self.terms, style: Style::Simplified };
        rules.apply(op, &mut args, &mut self.monitor.budget)
    }

    /// Takes `amount` from the room that is left, if there is that much.
    fn reserve(&mut self, amount: usize) -> bool {
        self.room.checked_sub(amount).map(|rest| self.room = rest).is_some()
    }
}
