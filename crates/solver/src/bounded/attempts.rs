//! Each constant gets a few values, and more while that is too few.

use quilt_term::{Model, Term, TermStore};
use quilt_theory::{Context, Outcome, Reason, Subsolver};

use super::bounds::Bounds;
use super::words::Words;
use crate::Options;
use crate::finder::Finder;
use crate::nested::Nested;

/// The bits of a constant in each attempt.
const WIDTHS: [usize; 9] = [2, 3, 4, 6, 8, 12, 16, 32, 64];
/// A constant whose limits need no more bits than this gets all its values from the start.
const FEW_BITS: usize = 8;
/// Showing that a width is too small can be far harder than finding a model at the next.
const TURNS_PER_WIDTH: u32 = 2;
/// The first turns are short, so no width is given up in them.
const PATIENT_TURNS: u32 = 4;

/// The problem at one width.
#[derive(Debug)]
struct Attempt {
    words: Words,
    solver: Nested,
    /// No constant is denied a value that its limits allow.
    is_exact: bool,
    turns: u32,
}

#[derive(Debug)]
pub(crate) struct Attempts {
    formulas: Vec<Term>,
    options: Options,
    bounds: Bounds,
    /// The present width and the later ones.
    widths: &'static [usize],
    present: Option<Attempt>,
    turns: u32,
}

impl Attempts {
    pub(crate) fn new(terms: &TermStore, formulas: Vec<Term>, options: &Options) -> Attempts {
        let (bounds, options) =
            (Bounds::of(terms, &formulas), Options { procedures: Vec::new(), ..options.clone() });
        Attempts { formulas, options, bounds, widths: &WIDTHS, present: None, turns: 0 }
    }

    fn translate(&self, cx: &mut Context, bits: usize) -> Result<Attempt, Reason> {
        let (mut words, mut solver) = (Words::default(), Nested::new(self.options.clone()));
        let mut is_exact = true;
        let mut range_of = |constant| match self.bounds.whole(constant) {
            Some(range) if (&range.high - &range.low).bits() <= bits.max(FEW_BITS) => range,
            _ => {
                is_exact = false;
                self.bounds.window(constant, bits)
            }
        };
        for &formula in &self.formulas {
            let tools = (&mut cx.terms, &mut cx.monitor.budget);
            solver.assert(words.translate(tools, formula, &mut range_of)?);
        }
        words.limits.iter().for_each(|&limit| solver.assert(limit));
        Ok(Attempt { words, solver, is_exact, turns: 0 })
    }
}

impl Finder for Attempts {
    fn decide(&mut self, cx: &mut Context) -> Result<Option<Model>, Reason> {
        self.turns += 1;
        while let [bits, wider @ ..] = self.widths {
            let attempt = self.present.take().map_or_else(|| self.translate(cx, *bits), Ok)?;
            let attempt = self.present.insert(attempt);
            attempt.turns += 1;
            if attempt.is_exact || attempt.turns <= TURNS_PER_WIDTH || self.turns <= PATIENT_TURNS {
                match attempt.solver.check(&mut cx.terms, &mut cx.monitor, &[]) {
                    Outcome::Sat(mut model) => {
                        attempt.words.read_back(&cx.terms, &mut model);
                        return Ok(Some(model));
                    }
                    Outcome::Unsat(_) if attempt.is_exact => return Ok(None),
                    Outcome::Unsat(_) => {}
                    Outcome::Unknown(reason) => return Err(reason),
                }
            }
            (self.widths, self.present) = (wider, None);
        }
        Err(Reason::Incomplete("no model was found among integers of 64 bits".into()))
    }
}
