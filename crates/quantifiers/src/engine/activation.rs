//! The axioms and the witnesses that a ground model calls for.

use quilt_term::{Model, Op, Term};
use quilt_theory::Reason;
use rustc_hash::FxHashSet;

use super::instances::Record;
use super::run::Run;
use crate::Env;
use crate::axiom::Axiom;
use crate::axiom::termination::{self, Sound};
use crate::event::Source;
use crate::simplify::signed;

impl Run<'_> {
    /// Finds what is relevant in a new ground model.
    pub(super) fn follow(&mut self, env: &mut Env<'_>, model: Model) -> Result<(), Reason> {
        self.round += 1;
        self.relevance.restart(model);
        self.active.clear();
        self.roots.iter().for_each(|&root| self.relevance.mark(env.terms, root));
        self.obligations = self.settle(env)?;
        self.primary = self.active.len();
        if self.definitions.is_none() {
            self.definitions = Some(self.find_definitions(env)?);
        }
        let ahead = self.lookahead.terms(env.terms, &self.roots, &self.relevance);
        self.resume_instances(env)?;
        if !ahead.is_empty() && !self.is_bounded {
            ahead.iter().for_each(|&term| self.relevance.mark(env.terms, term));
            self.resume_instances(env)?;
        }
        self.justified = self.relevance.places.keys().len() as u32;
        Ok(())
    }

    /// Follows the relevant proxies to their witnesses or their axioms, and returns them.
    pub(super) fn settle(
        &mut self,
        env: &mut Env<'_>,
    ) -> Result<Vec<(Term, Option<Term>)>, Reason> {
        let mut settled = Vec::new();
        while !self.relevance.obligations.is_empty() {
            for term in std::mem::take(&mut self.relevance.obligations) {
                let truth = self.relevance.holds(env.terms, term);
                let witness = match self.ground.formula(term) {
                    Some(formula) if truth == matches!(env.terms.op(formula), Op::Forall(_)) => {
                        self.activate(env, formula, term, truth)?;
                        None
                    }
                    Some(_) => Some(self.ground.witness(term).ok_or_else(|| {
                        Reason::Internal("a quantifier needs a witness, and has none".into())
                    })?),
                    None if !env.terms.is_constant(term) => self.ground.difference(env.terms, term),
                    None => continue,
                };
                witness.into_iter().for_each(|witness| self.relevance.mark(env.terms, witness));
                settled.push((term, witness));
            }
        }
        Ok(settled)
    }

    fn activate(
        &mut self,
        env: &mut Env<'_>,
        formula: Term,
        proxy: Term,
        truth: bool,
    ) -> Result<(), Reason> {
        let (first_new, generation) = (self.axioms.len(), self.ground.generation(proxy));
        if !self.splits.contains_key(&proxy) {
            let guard = signed(env.terms, proxy, truth);
            self.axioms.extend(Axiom::split(env, &self.ground.nonlinear, (formula, guard))?);
            self.records.resize_with(self.axioms.len(), || Record::new(generation));
            self.splits.insert(proxy, first_new..self.axioms.len());
        }
        for id in self.splits[&proxy].clone() {
            self.active.push(id);
            self.records[id].active_in = self.round;
            for &term in &self.axioms[id].ground_terms {
                let term = self.ground.lower(env.terms, term, generation);
                self.relevance.mark(env.terms, term);
            }
            if id >= first_new && self.axioms[id].variables.is_empty() {
                self.add_instance(env, id, &[], generation, Source::Enumeration, &[]);
            }
        }
        Ok(())
    }

    /// Reads definitions from the axioms that are conjuncts of the input.
    fn find_definitions(&mut self, env: &mut Env<'_>) -> Result<Vec<(usize, Sound)>, Reason> {
        let (mut facts, mut pending) = (FxHashSet::default(), self.roots.clone());
        while let Some(fact) = pending.pop() {
            if facts.insert(fact) && env.terms.op(fact) == Op::And {
                pending.extend(env.terms.args(fact));
            }
        }
        let (mut ids, mut definitions, mut defined) =
            (Vec::new(), Vec::new(), FxHashSet::default());
        for &id in self.active.iter().filter(|&&id| facts.contains(&self.axioms[id].guard)) {
            let mut readings = self.axioms[id].definitions(env.terms).into_iter();
            if let Some(definition) = readings.find(|each| defined.insert(each.function)) {
                ids.push(id);
                definitions.push(definition);
            }
        }
        let verdicts = termination::select(env, self.ground.solver.as_ref(), &definitions)?;
        let sound = ids.into_iter().zip(verdicts).filter_map(|(id, sound)| Some((id, sound?)));
        let sound: Vec<(usize, Sound)> = sound.collect();
        sound.iter().enumerate().for_each(|(at, it)| self.records[it.0].definition = Some(at));
        Ok(sound)
    }
}
