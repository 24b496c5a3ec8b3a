//! From the assertion stack to the search: preprocess, choose an engine, make clauses, solve.
//!
//! A pipeline follows the stack lazily. At a check it takes the scopes and assertions that are new,
//! and if its engine cannot have them, the solver starts a new one on the whole stack.

use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use quilt_preprocess::{Input, Prepared, Preprocessor, Style};
use quilt_term::{Model, Term};
use quilt_theory::{Context, Lit, Outcome, Reason, Statistics};

use crate::engine::{Choice, Engine, Needs, Share, preprocessor};
use crate::plugin::Plugins;
use crate::reduction::Reduction;
use crate::solver::{Assertion, Scope};
use crate::{Core, Options};

/// Clauses go to the search in batches of this many formulas, so that few wait at once.
const FORMULAS_PER_BATCH: usize = 256;

pub(crate) struct Problem<'a> {
    pub assertions: &'a [Assertion],
    pub scopes: &'a mut [Scope],
    pub assumptions: &'a [Term],
    pub plugins: &'a Plugins,
    /// After one check, more are likely, and techniques that need the whole problem stop paying.
    pub is_first_check: bool,
}

/// The state of a pipeline that a scope restores.
#[derive(Clone, Debug, Default)]
struct Level {
    /// How many assertions of the stack are loaded.
    assertions: usize,
    tracked: usize,
    needs: Needs,
}

/// The new formulas of one scope.
struct Segment {
    prepared: Prepared,
    /// The tracked assertions. The prepared conditions are their images, then those of assumptions.
    tracked: Vec<Term>,
    is_empty: bool,
}

#[derive(Debug, Default)]
pub(crate) struct Pipeline {
    preprocessor: Option<Preprocessor>,
    reduction: Reduction,
    engine: Option<(Choice, Box<dyn Engine>)>,
    level: Level,
    outer_levels: Vec<Level>,
    tracked: Vec<(Term, Lit)>,
    assumed: Vec<(Term, Lit)>,
    /// It has relied on being given the whole problem.
    is_spent: bool,
    /// The user chose procedures, which get the formulas unsimplified, and must take every atom.
    is_as_written: bool,
    /// How far the present check has come, if it has products.
    #[cfg(feature = "nra")]
    narrowings: crate::engine::Narrowings,
}

impl Pipeline {
    /// Whether it can take no more formulas and no change of scope.
    pub(crate) fn is_spent(&self) -> bool {
        self.is_spent
    }

    /// Closes all but the first `depth` scopes.
    pub(crate) fn leave_scopes(&mut self, cx: &mut Context, depth: usize) {
        for level in self.outer_levels.drain(depth.min(self.outer_levels.len())..).rev() {
            self.engine.iter_mut().for_each(|(_, engine)| engine.close_scope(cx));
            self.preprocessor.iter_mut().for_each(Preprocessor::pop);
            self.tracked.truncate(level.tracked);
            self.level = level;
        }
    }

    /// Catches up with `problem`. If the result is not `Ok(true)`, this pipeline is of no further use.
    pub(crate) fn load(
        &mut self,
        cx: &mut Context,
        options: &Options,
        problem: Problem<'_>,
    ) -> Result<bool, Reason> {
        if self.is_spent {
            return Ok(false);
        }
        if !problem.plugins.is_empty() && !options.admit_other_theories() {
            let why = "the chosen procedure takes every declared function to be uninterpreted";
            return Err(Reason::Incomplete(why.into()));
        }
        #[cfg(feature = "nra")]
        self.narrowings.reset();
        self.is_spent = options.is_one_shot();
        self.is_as_written = !options.procedures.is_empty() || !problem.plugins.is_empty();
        let first_new = self.outer_levels.len();
        let new_scopes = if self.is_spent { &mut [] } else { &mut problem.scopes[first_new..] };
        let is_whole = self.engine.is_none() && new_scopes.is_empty() && problem.is_first_check;
        let mut segments = Vec::new();
        let mut tracked_count = self.tracked.len();
        for scope in new_scopes.iter() {
            let segment =
                self.prepare(cx, options, &problem.assertions[..scope.assertions], &[], false)?;
            tracked_count += segment.tracked.len();
            segments.push(segment);
            self.outer_levels.push(Level { tracked: tracked_count, ..self.level.clone() });
            self.preprocessor.iter_mut().for_each(Preprocessor::push);
        }
        let innermost =
            self.prepare(cx, options, problem.assertions, problem.assumptions, is_whole)?;

        let (choice, engine) = self.engine.get_or_insert_with(|| {
            let choice = Choice::new(&self.level.needs, options);
            (choice, choice.build(options, problem.plugins))
        });
        if !choice.still_serves(&self.level.needs, options) {
            return Ok(false);
        }
        let mut first_grown = None;
        for (depth, segment) in segments.iter().enumerate() {
            let with_guard_alone = (cx.terms.mark(), cx.var_count() + 1);
            encode(cx, engine.as_mut(), segment, &mut self.tracked)?;
            engine.open_scope(cx);
            // An outer lemma may make no term, yet give a variable to one that the scope wrote.
            if !segment.is_empty || (cx.terms.mark(), cx.var_count()) != with_guard_alone {
                first_grown.get_or_insert(depth);
            }
        }
        // What outer formulas now use is newer than these scopes, and must outlive them. The marks
        // move together or not at all, since an inner one must never precede an outer one.
        if let Some(depth) = first_grown {
            new_scopes[depth..].iter_mut().for_each(|scope| scope.terms = cx.terms.mark());
        }
        let literals = encode(cx, engine.as_mut(), &innermost, &mut self.tracked)?;
        self.assumed = problem.assumptions.iter().copied().zip(literals).collect();
        Ok(true)
    }

    /// Preprocesses those of `assertions` that are not loaded yet.
    fn prepare(
        &mut self,
        cx: &mut Context,
        options: &Options,
        assertions: &[Assertion],
        assumptions: &[Term],
        is_whole: bool,
    ) -> Result<Segment, Reason> {
        let new = &assertions[std::mem::replace(&mut self.level.assertions, assertions.len())..];
        let formulas = |tracked| {
            new.iter().filter(move |each| each.is_tracked == tracked).map(|each| each.formula)
        };
        let (mut asserted, tracked): (Vec<_>, Vec<_>) =
            (formulas(false).collect(), formulas(true).collect());
        let mut conditions = [&tracked, assumptions].concat();
        self.reduction = Reduction::apply(cx, options, &mut asserted, &mut conditions)?;

        let style = if self.is_as_written { Style::AsWritten } else { Style::Simplified };
        let preprocessor = self.preprocessor.get_or_insert_with(|| preprocessor(style));
        let mut input = Input::new(&asserted);
        (input.conditions, input.is_whole) = (&conditions, is_whole);
        let prepared = preprocessor.prepare(&mut cx.terms, &mut cx.monitor, input)?;
        self.is_spent |= prepared.is_final;
        let needs = &mut self.level.needs;
        prepared.atoms.iter().for_each(|&atom| needs.add_atom(&cx.terms, atom));
        prepared.applications.iter().for_each(|&term| needs.add_application(&cx.terms, term));
        Ok(Segment { prepared, tracked, is_empty: new.is_empty() })
    }

    pub(crate) fn solve(&mut self, cx: &mut Context) -> Outcome<Model, Core> {
        let (choice, engine) = self.engine.as_mut().expect("the problem is loaded");
        if cx.exchange.is_some() && engine.settle(cx).is_ok() {
            // From one start, loading is the same whatever the style, unless the theories differ.
            let hasher = BuildHasherDefault::<DefaultHasher>::default();
            let numbering = hasher.hash_one((*choice, cx.var_count(), cx.terms.term_count()));
            let var_count = cx.var_count();
            cx.exchange.iter_mut().for_each(|exchange| exchange.agree(numbering, var_count));
        }
        if let Some(unsupported) = engine.unsupported().filter(|_| self.is_as_written) {
            return Outcome::Unknown(unsupported.clone().into());
        }
        let literals: Vec<Lit> =
            self.tracked.iter().chain(&self.assumed).map(|condition| condition.1).collect();
        let outcome = match self.level.needs.products && !self.is_as_written {
            #[cfg(feature = "nra")]
            true => self.narrowings.solve_beside(engine.as_mut(), cx, &literals),
            _ => engine.solve(cx, &literals),
        };
        let model = |values| {
            let mut model = Model::from_values(&cx.terms, &values);
            self.preprocessor
                .iter()
                .for_each(|preprocessor| preprocessor.extend_model(&cx.terms, &mut model));
            self.reduction.extend_model(&cx.terms, &mut model);
            model
        };
        let core = |failed: Vec<Lit>| Core {
            assertions: select(&self.tracked, &failed),
            assumptions: select(&self.assumed, &failed),
        };
        outcome.map(model, core)
    }

    pub(crate) fn finder_shares(&self, options: &Options) -> Vec<Share> {
        let choice = self.engine.as_ref().map(|it| it.0).filter(|_| !self.is_as_written);
        choice.map_or_else(Vec::new, |choice| choice.finder_shares(&self.level.needs, options))
    }

    /// The formulas that the search has learned about, the most contested first.
    pub(crate) fn contested_formulas(&self, cx: &Context) -> Vec<Term> {
        let variables = self.engine.iter().flat_map(|(_, engine)| engine.contested_variables());
        variables.filter_map(|var| cx.formula(var)).collect()
    }

    /// Why a model of the engine need not be one of the problem.
    pub(crate) fn excuse(&self) -> Option<Reason> {
        let unsupported = self.engine.as_ref().and_then(|(_, engine)| engine.unsupported());
        unsupported.cloned().map(Reason::from)
    }

    pub(crate) fn statistics(&self, statistics: &mut Statistics) {
        self.engine.iter().for_each(|(_, engine)| engine.statistics(statistics));
    }
}

/// Gives a segment to the engine, adds its tracked assertions, and returns the assumptions' literals.
fn encode(
    cx: &mut Context,
    engine: &mut dyn Engine,
    segment: &Segment,
    tracked: &mut Vec<(Term, Lit)>,
) -> Result<Vec<Lit>, Reason> {
    for batch in segment.prepared.assertions.chunks(FORMULAS_PER_BATCH) {
        cx.monitor.budget.spend(batch.len() as u64)?;
        batch.iter().try_for_each(|&formula| engine.add_formula(cx, formula))?;
        engine.absorb(cx)?;
    }
    let mut literals: Vec<Lit> =
        segment.prepared.conditions.iter().map(|&formula| cx.literal(formula)).collect();
    tracked.extend(segment.tracked.iter().copied().zip(literals.drain(..segment.tracked.len())));
    engine.absorb(cx)?;
    Ok(literals)
}

/// One formula for each failed literal that has any, in the order of `conditions`.
fn select(conditions: &[(Term, Lit)], failed: &[Lit]) -> Vec<Term> {
    let mut wanted: std::collections::BTreeSet<Lit> = failed.iter().copied().collect();
    conditions
        .iter()
        .filter(|condition| wanted.remove(&condition.1))
        .map(|condition| condition.0)
        .collect()
}
