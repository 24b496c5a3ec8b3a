//! One ground solver with its instances, and what a round does.

use std::ops::Range;

use quilt_term::{Model, Sort, Term};
use quilt_theory::{Outcome, Reason, Statistics, Subsolver};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Answer;
use super::bounds::Bounds;
use super::instances::{Instance, Record};
use super::lookahead::Lookahead;
use super::matches::Scope;
use crate::Env;
use crate::axiom::Axiom;
use crate::axiom::termination::Sound;
use crate::event::Source;
use crate::ground::Ground;
use crate::matching::{Graph, History, expand_trees, propagate_reads};
use crate::model::Completion;
use crate::relevance::Relevance;
use crate::survey::Survey;

pub(super) const FIRST_HORIZON: u32 = 4;
pub(super) const FIRST_ALLOWANCE: usize = 2_000;
/// About what it costs to check an axiom in a model.
const STEPS_PER_AXIOM: u64 = 20;

pub(super) struct Run<'s> {
    pub survey: &'s Survey,
    pub is_bounded: bool,
    pub is_refuted: bool,
    pub inputs: Vec<Term>,
    /// The ground forms of the inputs. The assumptions come last.
    pub roots: Vec<Term>,
    assumed: usize,
    pub ground: Ground,
    pub bounds: Bounds,

    pub axioms: Vec<Axiom>,
    /// By axiom.
    pub records: Vec<Record>,
    /// By proxy, its axioms.
    pub splits: FxHashMap<Term, Range<usize>>,
    pub instances: Vec<Instance>,
    /// The definitions that hold in every model and have a solution, each with its axiom.
    pub definitions: Option<Vec<(usize, Sound)>>,
    /// For a quantified sort that has no relevant term, a constant.
    seeds: FxHashMap<Sort, Term>,

    pub round: u32,
    pub relevance: Relevance,
    /// How many of the relevant terms the formulas called for. Later ones may be made up.
    pub justified: u32,
    pub history: History,
    pub lookahead: Lookahead,
    /// The axioms that the model must satisfy. The first `primary` suffice: the rest are within instances.
    pub active: Vec<usize>,
    pub primary: usize,
    /// The relevant proxies and the witnesses that they call for, outside all instances.
    pub obligations: Vec<(Term, Option<Term>)>,
    /// Whether an old instance has become relevant since the graph was made.
    pub has_revived: bool,

    /// Matches are taken only of earlier generations.
    pub horizon: u32,
    /// At this many instances, the other techniques get a turn even if matching has more.
    allowance: usize,

    pub checks: usize,
    pub corrections: usize,
    /// The nonlinear terms that have their lemmas, each with the operation at the values of that time.
    pub corrected: FxHashSet<(Term, Term)>,
    steps_in_checks: u64,
    pub counts: [u64; Source::ALL.len()],
}

impl<'s> Run<'s> {
    pub(super) fn new(
        env: &mut Env<'_>,
        solver: Box<dyn Subsolver>,
        survey: &'s Survey,
        [assertions, assumptions]: [&[Term]; 2],
        is_bounded: bool,
    ) -> Run<'s> {
        let (mut ground, mut bounds) = (Ground::new(env.terms, solver), Bounds::default());
        let inputs = [assertions, assumptions].concat();
        let roots: Vec<Term> = inputs.iter().map(|&each| ground.admit(env, each, 0)).collect();
        roots[..assertions.len()].iter().for_each(|&root| ground.assert(root));
        survey.finite_sorts.iter().filter(|_| is_bounded).for_each(|&sort| bounds.add(env, sort));
        Run {
            survey,
            is_bounded,
            is_refuted: false,
            inputs,
            roots,
            assumed: assertions.len(),
            ground,
            bounds,
            axioms: Vec::new(),
            records: Vec::new(),
            splits: FxHashMap::default(),
            instances: Vec::new(),
            definitions: None,
            seeds: FxHashMap::default(),
            round: 0,
            relevance: Relevance::default(),
            justified: 0,
            history: History::default(),
            lookahead: Lookahead::default(),
            active: Vec::new(),
            primary: 0,
            obligations: Vec::new(),
            has_revived: false,
            horizon: FIRST_HORIZON,
            allowance: FIRST_ALLOWANCE,

            checks: 0,
            corrections: 0,
            corrected: FxHashSet::default(),
            steps_in_checks: 0,
            counts: Default::default(),
        }
    }

    /// Solves the ground problem within `steps`, and unless that settles it, adds to it.
    pub(super) fn round(
        &mut self,
        env: &mut Env<'_>,
        steps: u64,
    ) -> Result<Option<Answer>, Reason> {
        self.check_limits(env)?;
        let own = self.bounds.assumptions();
        let assumptions: Vec<Term> =
            self.roots[self.assumed..].iter().copied().chain(own).collect();
        let solver = &mut self.ground.solver;
        let outcome =
            env.monitor.within_steps(steps, |it| solver.check(env.terms, it, &assumptions));
        self.ground.has_news = false;
        match outcome {
            Outcome::Sat(model) => self.follow(env, model)?,
            Outcome::Unsat(core) if self.bounds.relax(env, &core) => return Ok(None),
            Outcome::Unsat(core) => {
                self.is_refuted = true;
                let pairs = self.inputs.iter().zip(&self.roots).skip(self.assumed);
                let mut core: FxHashSet<Term> = core.into_iter().collect();
                let used = pairs.filter(|pair| core.remove(pair.1)).map(|pair| *pair.0);
                return Ok(Some(Outcome::Unsat(used.collect())));
            }
            Outcome::Unknown(reason) => return Err(reason),
        }
        let mut failures = 0;
        loop {
            let horizon = self.horizon;
            self.has_revived = false;
            if let Some(model) = self.extend(env, failures > 0)? {
                return Ok(Some(Outcome::Sat(model)));
            } else if self.ground.has_news {
                return Ok(None);
            }
            self.check_limits(env)?;
            failures += usize::from(!self.has_revived && self.horizon == horizon);
            if failures > Completion::ALL.len() {
                let why = self.survey.obstacle.unwrap_or("no candidate model could be confirmed");
                return Err(Reason::Incomplete(format!("no instance is left, and {why}")));
            }
        }
    }

    fn graph(&mut self, env: &mut Env<'_>, is_coarse: bool) -> Result<Graph, Reason> {
        let Run { relevance, ground, history, .. } = self;
        let mut graph =
            Graph::new(env.terms, (relevance, |it| ground.generation(it)), history, is_coarse);
        let mut triggers = self.active.iter().flat_map(|&id| &self.axioms[id].triggers);
        if !is_coarse
            && triggers.any(|trigger| trigger.reads_arrays())
            && propagate_reads(env.terms, &graph, (relevance, ground))
        {
            graph =
                Graph::new(env.terms, (relevance, |it| ground.generation(it)), history, is_coarse);
        }
        env.monitor.budget.spend(1 + graph.nodes.len() as u64 / 2)?;
        Ok(graph)
    }

    /// Adds what the ground model lacks, or else shows that it lacks nothing.
    fn extend(&mut self, env: &mut Env<'_>, is_pressed: bool) -> Result<Option<Model>, Reason> {
        self.settle(env)?;
        let (made, mut has_deferred) = (self.instances.len(), false);
        let has_progressed = |run: &Run<'_>| run.instances.len() > made || run.has_revived;
        if !self.is_bounded {
            let mut graph = self.graph(env, false)?;
            graph.compare(&mut self.history);
            self.match_triggers(env, &graph, Scope::News)?;
            if !has_progressed(self) {
                has_deferred = self.match_triggers(env, &graph, Scope::All)?;
            }
            if has_progressed(self) && self.instances.len() < self.allowance {
                return Ok(None);
            }
        }

        self.allowance = self.allowance.max(2 * self.instances.len());
        if !self.complete_terms(env) {
            return Ok(None);
        }
        let graph = self.graph(env, true)?;
        if !self.is_bounded {
            has_deferred |= self.match_triggers(env, &graph, Scope::Reserve)?;
        }
        if has_deferred {
            self.horizon += 1 + self.horizon / 8;
        }
        let is_last_resort = is_pressed || !has_deferred && !has_progressed(self);
        let (before, share) =
            (env.monitor.budget.steps(), if self.survey.has_patterns { 16 } else { 4 });
        let expected = STEPS_PER_AXIOM * self.primary as u64;
        if !is_last_resort && (self.steps_in_checks + expected) * share > before {
            return Ok(None);
        }
        let model = self.check_model(env, &graph, is_last_resort)?;
        self.steps_in_checks += env.monitor.budget.steps() - before;
        Ok(model)
    }

    /// Gives a term to each element that a model will have. Says whether those are within the bounds.
    fn complete_terms(&mut self, env: &mut Env<'_>) -> bool {
        expand_trees(env.terms, (&mut self.relevance, &mut self.ground));
        if self.is_bounded {
            return self.bounds.enforce(env.terms, &mut self.relevance, &mut self.ground);
        }
        let sorts = self.relevance.places.keys().iter().map(|&term| env.terms.sort(term));
        let inhabited: FxHashSet<Sort> = sorts.collect();
        for &sort in self.survey.finite_sorts.iter().filter(|sort| !inhabited.contains(sort)) {
            let seed =
                self.seeds.entry(sort).or_insert_with(|| env.terms.fresh_constant("any", sort));
            self.relevance.mark(env.terms, *seed);
        }
        true
    }

    pub(super) fn statistics(&self, statistics: &mut Statistics) {
        self.ground.solver.statistics(statistics);
        let rounds = if self.is_bounded { "bounded-rounds" } else { "instantiation-rounds" };
        statistics.add(rounds, self.round.into());
        statistics.add("candidate-models", self.checks as u64);
        statistics.add("witnesses", self.ground.witness_count() as u64);
        for (source, count) in Source::ALL.into_iter().zip(self.counts) {
            statistics.add(&format!("{}-instances", source.name()), count);
        }
    }
}
