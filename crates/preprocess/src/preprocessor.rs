//! The order of the steps, and what they remember from scope to scope.

use quilt_term::{Model, Op, Term, TermMap, TermStore};
use quilt_theory::{Budget, Monitor, Reason};
use rustc_hash::FxHashSet;

use crate::cases::{self, Analysed};
use crate::event::{self, Event};
use crate::lower::{Lowered, Lowering};
use crate::rewrite::{Rewriter, Rule};
use crate::substitution::{self, Solver};
use crate::{
    boolean, common_equalities, guarded_equations, small_domains, symmetry, unconstrained,
};

/// Each round of substitution costs a pass over the formulas, and finds less than the one before.
const MOST_ROUNDS: usize = 4;

/// A theory's step that needs to see all formulas, which are in normal form. It replaces them by
/// equivalent ones, and says whether any changed.
pub type Pass = fn(&mut TermStore, &mut Budget, &mut [Term]) -> Result<bool, Reason>;

/// How much a [`Preprocessor`] does.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Style {
    /// All that makes the search faster.
    Simplified,
    /// Only what the theories need, so that a procedure's trace shows the user's own atoms.
    AsWritten,
}

/// Formulas to prepare.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Input<'a> {
    /// Formulas that hold until the present scope closes.
    pub assertions: &'a [Term],
    /// Formulas that may or may not be assumed. Nothing is concluded from them.
    pub conditions: &'a [Term],
    /// Whether the assertions are the whole problem: nothing came before, and nothing will follow.
    pub is_whole: bool,
}

impl<'a> Input<'a> {
    /// Just assertions, which more may follow.
    pub fn new(assertions: &'a [Term]) -> Input<'a> {
        Input { assertions, conditions: &[], is_whole: false }
    }
}

/// Formulas whose atoms are binary relations, `distinct` or predicates, with no `ite` term in them but
/// of bit-vectors. Their arithmetic is sums of monomials.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Prepared {
    /// What to assert in place of the input's assertions.
    pub assertions: Vec<Term>,
    /// For each condition, one that is equivalent to it given the assertions.
    pub conditions: Vec<Term>,
    /// At least the atoms that no earlier call in an open scope has reported.
    pub atoms: Vec<Term>,
    /// Likewise, the terms in them that apply an operator which is neither Boolean nor arithmetic,
    /// except those that only take and give bit-vectors.
    pub applications: Vec<Term>,
    /// Whether it relied on [`Input::is_whole`], so that no formula may follow.
    pub is_final: bool,
}

/// The lengths of what closing a scope shortens.
#[derive(Debug)]
struct Scope {
    definitions: usize,
    rewritten: usize,
    analysed: usize,
    trees: usize,
    lowered: usize,
    names: usize,
    ranges: usize,
    undefined: usize,
    had_integers: bool,
}

/// Prepares formulas, a batch at a time. Every call takes the same store.
#[derive(Debug)]
pub struct Preprocessor {
    style: Style,
    /// The eliminated constants. No formula that went on to the search has one.
    definitions: TermMap<Term>,
    scratch: substitution::Scratch,
    rewriter: Rewriter,
    solvers: &'static [Solver],
    word_passes: &'static [Pass],
    analysed: Analysed,
    lowered: Lowered,
    scopes: Vec<Scope>,
}

impl Preprocessor {
    /// A preprocessor that has seen nothing.
    pub fn new(style: Style) -> Preprocessor {
        let (definitions, analysed, lowered, scopes) = Default::default();
        Preprocessor {
            style,
            definitions,
            scratch: Default::default(),
            rewriter: Rewriter::new(style),
            solvers: &[],
            word_passes: &[],
            analysed,
            lowered,
            scopes,
        }
    }

    /// This preprocessor, with the theories' own rewriting steps. [`Style::AsWritten`] takes none.
    pub fn with_rules(mut self, rules: &'static [Rule]) -> Preprocessor {
        self.rewriter.rules = rules;
        self
    }

    /// This preprocessor, with the theories' own ways to solve for a constant.
    pub fn with_solvers(self, solvers: &'static [Solver]) -> Preprocessor {
        Preprocessor { solvers, ..self }
    }

    /// This preprocessor, with steps for a first batch that has bit-vectors.
    pub fn with_word_passes(self, word_passes: &'static [Pass]) -> Preprocessor {
        Preprocessor { word_passes, ..self }
    }

    /// The normal form of a term of any sort.
    pub fn rewrite(
        &mut self,
        terms: &mut TermStore,
        budget: &mut Budget,
        term: Term,
    ) -> Result<Term, Reason> {
        let mut only = [term];
        self.rewriter.rewrite(terms, &self.definitions, &mut only, budget).and(Ok(only[0]))
    }

    /// Prepares one batch. If the budget runs out, this preprocessor is of no further use.
    pub fn prepare(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        input: Input<'_>,
    ) -> Result<Prepared, Reason> {
        let mut formulas = self.simplify(terms, monitor, input.assertions)?;
        self.run_word_passes(terms, monitor, &mut formulas)?;
        let is_alone =
            input.is_whole && input.conditions.is_empty() && self.style == Style::Simplified;
        let mut is_final = is_alone && self.remove_unconstrained(terms, monitor, &mut formulas)?;
        if formulas.contains(&Term::FALSE) {
            event::emit(monitor, || Event::Refute);
            formulas = vec![Term::FALSE];
        }
        is_final |= is_alone && symmetry::break_symmetry(terms, monitor, &mut formulas)?;
        let linear = self.define_small_domains(terms, monitor, &formulas)?;
        let count = formulas.len();
        formulas.extend(input.conditions);
        self.rewriter.rewrite(
            terms,
            &self.definitions,
            &mut formulas[count..],
            &mut monitor.budget,
        )?;
        if self.style == Style::Simplified && self.rewriter.has_seen_choices {
            let given = (&self.definitions, &linear);
            cases::analyse(terms, monitor, &mut self.analysed, given, &mut formulas)?;
        }
        let mut lowering = Lowering {
            terms,
            budget: &mut monitor.budget,
            lowered: &mut self.lowered,
            style: self.style,
            has_integers: self.rewriter.has_seen_integers,
            has_long_sums: self.rewriter.has_seen_long_sums,
            shares_numbers: self.rewriter.has_seen_shared_numbers,
            definitions: Vec::new(),
            atoms: Vec::new(),
            applications: Vec::new(),
        };
        lowering.lower(&mut formulas)?;
        let Lowering { definitions, atoms, applications, .. } = lowering;
        for &definition in &definitions {
            event::emit(monitor, || Event::Define {
                formula: terms.display(definition).to_string(),
            });
        }
        let conditions = formulas.split_off(count);
        formulas.extend(definitions);
        formulas.retain(|&formula| formula != Term::TRUE);
        Ok(Prepared { assertions: formulas, conditions, atoms, applications, is_final })
    }

    fn simplify(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        assertions: &[Term],
    ) -> Result<Vec<Term>, Reason> {
        let mut formulas = boolean::conjuncts(terms, assertions);
        let mut is_raw = true;
        for round in 0..MOST_ROUNDS {
            if !self.substitute(terms, monitor, &mut formulas, round > 0)? && !is_raw {
                break;
            }
            is_raw = false;
            self.rewriter.rewrite(terms, &self.definitions, &mut formulas, &mut monitor.budget)?;
            formulas = boolean::conjuncts(terms, &formulas);
            if round == 0 && self.style == Style::Simplified {
                self.learn_equalities(terms, monitor, &mut formulas)?;
                if self.rewriter.has_seen_long_sums {
                    let is_free = |constant| !self.lowered.images.contains(constant);
                    is_raw = guarded_equations::join(terms, monitor, &mut formulas, is_free)?;
                }
            }
        }
        Ok(formulas)
    }

    fn has_words(&self, terms: &TermStore) -> bool {
        self.rewriter.images.keys().iter().any(|&term| terms.width(terms.sort(term)).is_some())
    }

    /// Later batches share most of their terms with earlier ones, which a pass would walk again.
    fn run_word_passes(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formulas: &mut Vec<Term>,
    ) -> Result<(), Reason> {
        let is_first = self.style == Style::Simplified && self.lowered.images.keys().is_empty();
        for pass in if is_first && self.has_words(terms) { self.word_passes } else { &[] } {
            for _ in 0..MOST_ROUNDS {
                if !pass(terms, &mut monitor.budget, formulas)? {
                    break;
                }
                *formulas = self.simplify(terms, monitor, formulas)?;
            }
        }
        Ok(())
    }

    /// Only among bit-vectors does this pay for having to start afresh at a later check.
    fn remove_unconstrained(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formulas: &mut Vec<Term>,
    ) -> Result<bool, Reason> {
        let has_words = self.has_words(terms);
        let mut rounds = 0;
        while has_words
            && rounds < MOST_ROUNDS
            && unconstrained::remove(terms, monitor, &mut self.definitions, formulas)?
        {
            rounds += 1;
            *formulas = self.simplify(terms, monitor, formulas)?;
        }
        Ok(rounds > 0)
    }

    fn substitute(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formulas: &mut Vec<Term>,
        are_normal: bool,
    ) -> Result<bool, Reason> {
        let maps = (&mut self.definitions, &mut self.scratch);
        let solvers = if are_normal { self.solvers } else { &[] };
        let is_frozen = |constant| self.lowered.images.contains(constant);
        let found = self.style == Style::Simplified
            && substitution::extract(terms, monitor, maps, formulas, solvers, is_frozen)?;
        if found {
            self.forget_rewriting();
        }
        Ok(found)
    }

    /// Drops the images that may have a constant which has just been defined.
    fn forget_rewriting(&mut self) {
        self.rewriter.images.truncate(0);
        // The lengths never fall from outer to inner scopes, so those before a zero are zero.
        let inner = self.scopes.iter_mut().rev().take_while(|scope| scope.rewritten > 0);
        inner.for_each(|scope| scope.rewritten = 0);
    }

    /// Returns the sums that case analysis should leave alone.
    fn define_small_domains(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formulas: &[Term],
    ) -> Result<FxHashSet<Term>, Reason> {
        if self.style != Style::Simplified {
            return Ok(FxHashSet::default());
        }
        let (count, input) =
            (self.definitions.keys().len(), (formulas, self.rewriter.has_seen_choices));
        let is_frozen = |constant| self.lowered.images.contains(constant);
        let linear =
            small_domains::define(terms, monitor, &mut self.definitions, input, is_frozen)?;
        if self.definitions.keys().len() > count {
            self.rewriter.has_seen_choices = true;
            self.forget_rewriting();
            // These constants are still in the formulas, and case analysis is what replaces them.
            self.analysed.images.truncate(0);
            self.analysed.trees.truncate(0);
            self.scopes.iter_mut().for_each(|scope| (scope.analysed, scope.trees) = (0, 0));
        }
        Ok(linear)
    }

    fn learn_equalities(
        &mut self,
        terms: &mut TermStore,
        monitor: &mut Monitor,
        formulas: &mut Vec<Term>,
    ) -> Result<(), Reason> {
        let count = formulas.len();
        for at in 0..count {
            monitor.budget.poll()?;
            for (left, right) in common_equalities::learn(terms, formulas[at]) {
                let equality = terms.build(Op::Eq, &[left, right]);
                event::emit(monitor, || Event::CommonEquality {
                    equality: terms.display(equality).to_string(),
                });
                formulas.push(equality);
            }
        }
        self.rewriter.rewrite(terms, &self.definitions, &mut formulas[count..], &mut monitor.budget)
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.scopes.push(Scope {
            definitions: self.definitions.keys().len(),
            rewritten: self.rewriter.images.keys().len(),
            analysed: self.analysed.images.keys().len(),
            trees: self.analysed.trees.keys().len(),
            ranges: self.lowered.ranges.keys().len(),
            lowered: self.lowered.images.keys().len(),
            names: self.lowered.names.keys().len(),
            undefined: self.lowered.undefined.len(),
            had_integers: self.rewriter.has_seen_integers,
        });
    }

    /// Forgets all since the matching [`push`](Self::push), with every term made since.
    ///
    /// # Panics
    /// If there is no open scope.
    pub fn pop(&mut self) {
        let scope = self.scopes.pop().expect("a scope is open");
        self.definitions.truncate(scope.definitions);
        self.rewriter.images.truncate(scope.rewritten);
        self.rewriter.has_seen_integers = scope.had_integers;
        self.analysed.images.truncate(scope.analysed);
        self.analysed.trees.truncate(scope.trees);
        self.lowered.ranges.truncate(scope.ranges);
        self.lowered.images.truncate(scope.lowered);
        self.lowered.names.truncate(scope.names);
        self.lowered.undefined.truncate(scope.undefined);
    }

    /// Turns a model of the prepared assertions into one of the input.
    pub fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        self.lowered.undefined.iter().for_each(|each| each.extend_model(terms, model));
        substitution::extend_model(terms, &self.definitions, model);
    }
}
