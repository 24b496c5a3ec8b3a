//! The instances that the ground solver has been given.
//!
//! They stay for good, but one is relevant only while the terms that it was matched with are. So what
//! one branch of the problem called for feeds no matching in another.

use quilt_term::{Op, Sort, Term, TermStore};
use quilt_theory::Reason;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::run::Run;
use crate::Env;
use crate::axiom::definition::Hint;
use crate::axiom::name_of;
use crate::event::{Event, Source};

/// One instance unfolds at most so many calls whose arguments are values.
const MOST_UNFOLDINGS: usize = 20_000;

pub(super) type Tuple = SmallVec<[Term; 4]>;

pub(super) struct Instance {
    axiom: usize,
    /// Its ground form, without the guard.
    body: Term,
    pub generation: u32,
    witnesses: SmallVec<[Term; 2]>,
    /// The last round in which it was relevant.
    pub active_in: u32,
}

/// What a run knows of an axiom.
#[derive(Default)]
pub(super) struct Record {
    /// That of its formula.
    pub generation: u32,
    pub instances: FxHashMap<Tuple, usize>,
    pub active_in: u32,
    /// The last graph in which all its matches were taken.
    pub matched_in: Option<u32>,
    /// How many counterexamples it may be given at once.
    pub appetite: usize,
    /// Its place among the definitions.
    pub definition: Option<usize>,
    pub hints: Option<Vec<Hint>>,
}

impl Record {
    pub(super) fn new(generation: u32) -> Record {
        Record { generation, appetite: 2, ..Record::default() }
    }
}

fn is_value(terms: &TermStore, term: Term) -> bool {
    let is_part =
        |&part: &Term| terms.is_literal(part) || matches!(terms.op(part), Op::Construct(_));
    is_part(&term) && terms.subterms(&[term]).iter().all(is_part)
}

impl Run<'_> {
    /// Whether this instance of an axiom is there and relevant.
    pub(super) fn has_instance(&self, axiom: usize, bindings: &[Term]) -> bool {
        let known = self.records[axiom].instances.get(bindings);
        known.is_some_and(|&id| self.instances[id].active_in >= self.round)
    }

    /// Makes the old instances relevant whose axioms and witnesses are.
    pub(super) fn resume_instances(&mut self, env: &mut Env<'_>) -> Result<(), Reason> {
        let mut waiting: Vec<usize> = (0..self.instances.len()).collect();
        waiting.retain(|&id| self.instances[id].active_in < self.round);
        loop {
            let mut rest = Vec::new();
            for &id in &waiting {
                let Instance { axiom, body, ref witnesses, .. } = self.instances[id];
                if self.records[axiom].active_in == self.round
                    && witnesses.iter().all(|&term| self.relevance.places.contains(term))
                {
                    self.instances[id].active_in = self.round;
                    env.monitor.budget.heed(self.axioms[axiom].outline.size())?;
                    self.relevance.mark(env.terms, body);
                    self.settle(env)?;
                } else {
                    rest.push(id);
                }
            }
            env.monitor.budget.spend(waiting.len() as u64 / 8)?;
            if rest.len() == waiting.len() {
                return Ok(());
            }
            waiting = rest;
        }
    }

    /// Asserts an instance, or makes it relevant again. A call of a function that terminates, at values,
    /// is unfolded to its end.
    pub(super) fn add_instance(
        &mut self,
        env: &mut Env<'_>,
        axiom: usize,
        bindings: &[Term],
        generation: u32,
        source: Source,
        witnesses: &[Term],
    ) {
        let mut bodies =
            Vec::from_iter(self.add_one(env, (axiom, bindings), generation, source, witnesses));
        let (is_definition, mut room) =
            (self.records[axiom].definition.is_some(), 0..MOST_UNFOLDINGS);
        while let Some(body) = bodies.pop().filter(|_| is_definition && room.next().is_some()) {
            for call in env.terms.subterms(&[body]) {
                if let Some((axiom, bindings)) = self.unfolding(env.terms, call) {
                    let instance = (axiom, &bindings[..]);
                    bodies.extend(self.add_one(
                        env,
                        instance,
                        generation,
                        Source::Unfolding,
                        &[call],
                    ));
                }
            }
        }
    }

    /// The instance that defines `call`, if that is a recursive function at values and it is new.
    fn unfolding(&self, terms: &TermStore, call: Term) -> Option<(usize, Tuple)> {
        let Op::Apply(function) = terms.op(call) else { return None };
        let mut recursive = self.definitions.iter().flatten().filter(|it| it.1.base_case.is_some());
        let &(axiom, _) = recursive.find(|it| it.1.definition.function == function)?;
        let bindings = self.bindings_at(axiom, terms.args(call));
        let is_new = !self.records[axiom].instances.contains_key(&bindings);
        (is_new && bindings.iter().all(|&arg| is_value(terms, arg))).then_some((axiom, bindings))
    }

    /// The bindings of a definition's variables, in their order, for a call with `args`.
    pub(super) fn bindings_at(&self, axiom: usize, args: &[Term]) -> Tuple {
        let definitions = self.definitions.as_deref().unwrap_or_default();
        let at = self.records[axiom].definition.expect("the axiom is a definition");
        let parameters = &definitions[at].1.definition.parameters;
        let place = |variable| parameters.iter().position(|each| each == variable);
        self.axioms[axiom].variables.iter().filter_map(place).map(|at| args[at]).collect()
    }

    /// Returns the body of the instance, if it is new.
    fn add_one(
        &mut self,
        env: &mut Env<'_>,
        (id, bindings): (usize, &[Term]),
        generation: u32,
        source: Source,
        witnesses: &[Term],
    ) -> Option<Term> {
        let (axiom, record) = (&self.axioms[id], &mut self.records[id]);
        // A real in place of an integer would be well formed, and unsound.
        let fits = |(&variable, &term): (&Term, &Term)| {
            let sorts = (env.terms.sort(variable), env.terms.sort(term));
            sorts.0 == sorts.1 || sorts == (Sort::REAL, Sort::INT)
        };
        if !axiom.variables.iter().zip(bindings).all(fits) {
            return None;
        }
        if let Some(&known) = record.instances.get(bindings) {
            let instance = &mut self.instances[known];
            if instance.active_in < self.round {
                (instance.active_in, instance.witnesses) = (self.round, witnesses.into());
                self.relevance.mark(env.terms, instance.body);
                self.has_revived = true;
            }
            return None;
        }
        let formula = axiom.apply(env.terms, axiom.body, bindings);
        env.emit(|terms| Event::Instance {
            quantifier: name_of(terms, axiom.origin),
            source,
            generation,
            formula: terms.display(formula).to_string(),
        });
        let body = self.ground.admit(env, formula, generation);
        self.ground.assert_if(env.terms, axiom.guard, body);
        let definition = record.definition.zip(self.definitions.as_ref());
        if let Some(base_case) = definition.and_then(|(at, all)| all[at].1.base_case) {
            let base_case = axiom.apply(env.terms, base_case, bindings);
            if !env.terms.is_literal(base_case) {
                let base_case = self.ground.lower(env.terms, base_case, generation);
                self.bounds.wishes.push((base_case, generation));
            }
        }
        record.instances.insert(bindings.into(), self.instances.len());
        let (witnesses, active_in) = (witnesses.into(), self.round);
        self.instances.push(Instance { axiom: id, body, generation, witnesses, active_in });
        self.counts[source as usize] += 1;
        self.has_revived |= body == Term::TRUE;
        Some(body)
    }
}
