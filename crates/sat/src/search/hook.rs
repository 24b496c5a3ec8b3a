//! The traffic between the search and its theory.

use std::convert::Infallible;
use std::hash::{BuildHasher, BuildHasherDefault, DefaultHasher};

use quilt_theory::{Context, Effort, Explanation, Lit, Reason, Retention, Theory, Var, Verdict};

use super::{Halt, NAME, Search, Settings, TheoryCheck};
use crate::event::{Event, emit, names};

fn always(_: &mut Context) -> Result<(), Infallible> {
    Ok(())
}

impl<T: Theory> Search<T> {
    /// Takes the context's new atoms and clauses, which frees the memory that they wait in.
    /// Solving does so too. The last model is lost.
    pub fn absorb(&mut self, cx: &mut Context) {
        let Ok(()) = self.absorb_while(cx, always);
    }

    /// As [`absorb`](Self::absorb), but if the budget runs out the rest waits for the next call.
    pub fn try_absorb(&mut self, cx: &mut Context) -> Result<(), Reason> {
        self.absorb_while(cx, |cx| cx.monitor.budget.heed(1))
    }

    fn absorb_while<E>(
        &mut self,
        cx: &mut Context,
        go_on: impl Fn(&mut Context) -> Result<(), E> + Copy,
    ) -> Result<(), E> {
        self.cdcl.backtrack(0);
        self.catch_up(cx);
        self.register_atoms(cx, go_on)?;
        self.add_clauses(cx, false, go_on)
    }

    /// Alternates unit and theory propagation until neither has more to say.
    pub(super) fn propagate(&mut self, cx: &mut Context) -> Result<(), Halt> {
        while !self.cdcl.is_refuted {
            if !self.cdcl.propagate(&mut self.conflict) {
                return Err(Halt::Conflict { by_theory: false });
            }
            self.trace_propagations(cx);
            self.assert_atoms(cx);
            let has_news = if self.is_unchecked && self.settings.theory_check != TheoryCheck::Lazy {
                self.check(cx, Effort::Cheap)?
            } else {
                self.take_requests(cx)?
            };
            if !has_news && self.cdcl.trail.asserted == self.cdcl.trail.literals().len() {
                break;
            }
        }
        Ok(())
    }

    fn assert_atoms(&mut self, cx: &mut Context) {
        let trail = &mut self.cdcl.trail;
        while let Some(&lit) = trail.literals().get(trail.asserted) {
            trail.asserted += 1;
            if self.is_atom[lit.var().index()] {
                self.theory.assert(cx, lit);
                self.is_unchecked = true;
                if self.settings.theory_check == TheoryCheck::Eager {
                    break;
                }
            }
        }
    }

    /// Checks the theory, and says whether it gave the search more to do.
    pub(super) fn check(&mut self, cx: &mut Context, effort: Effort) -> Result<bool, Halt> {
        self.is_unchecked = false;
        if effort == Effort::Final {
            self.cdcl.eliminated.extend_model(&self.cdcl.trail);
            cx.record_assignment(|lit| self.holds(lit));
        }
        match self.theory.check(cx, effort) {
            Verdict::Consistent => self.take_requests(cx),
            Verdict::Conflict(conflict) => Err(self.theory_conflict(conflict, None)),
            Verdict::Unknown(reason) => Err(Halt::Unknown(reason)),
        }
    }

    fn theory_conflict(&mut self, explanation: Explanation, implied: Option<Lit>) -> Halt {
        self.conflict.clear();
        self.conflict.extend(explanation.literals.iter().map(|&lit| !lit).chain(implied));
        self.cdcl.record_conflict(&self.conflict, explanation.certificate);
        Halt::Conflict { by_theory: true }
    }

    /// Clauses come last, since they may backtrack, which would outdate the propagations.
    fn take_requests(&mut self, cx: &mut Context) -> Result<bool, Halt> {
        let has_additions = cx.has_additions() || cx.var_count() > self.cdcl.var_count();
        if has_additions {
            let Ok(()) = self.register_atoms(cx, always);
        }
        let mut has_news = has_additions;
        while let Some((lit, cause)) = cx.next_propagation() {
            if self.cdcl.is_open(lit) {
                if self.cdcl.proof.is_on() && self.cdcl.trail.level() == 0 {
                    self.record_theory_fact(cx, lit, cause);
                }
                self.cdcl.trail.assign_by_theory(lit, cause);
                self.theory_propagations += 1;
                has_news = true;
            } else if self.cdcl.trail.is_false(lit) {
                let mut explanation = Explanation::default();
                self.theory.explain(cx, lit, cause, &mut explanation);
                return Err(self.theory_conflict(explanation, Some(lit)));
            }
        }
        while let Some(lit) = cx.next_split() {
            self.splits.push(lit);
            has_news = true;
        }
        if has_additions {
            let Ok(()) = self.add_clauses(cx, true, always);
        }
        Ok(has_news)
    }

    fn register_atoms<E>(
        &mut self,
        cx: &mut Context,
        go_on: impl Fn(&mut Context) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some((atom, lit)) = cx.next_atom() {
            let result = self.theory.register(cx, atom, lit);
            self.is_atom.resize(cx.var_count(), false);
            self.is_atom[lit.var().index()] = result.is_ok() && self.theory.observes(lit);
            if self.is_atom[lit.var().index()] {
                self.first_atom.get_or_insert(lit.var());
                self.cdcl.is_plain = false;
            }
            self.is_unchecked = true;
            if self.unsupported.is_none() {
                self.unsupported = result.err();
            }
            go_on(cx)?;
        }
        let known = self.cdcl.var_count();
        self.is_atom.resize(cx.var_count(), false);
        self.cdcl.resize(cx.var_count());
        let Settings { seed, newest_first, .. } = self.settings;
        if seed != 0 || newest_first {
            let hasher = BuildHasherDefault::<DefaultHasher>::default();
            for index in known..cx.var_count() {
                let key =
                    if seed == 0 { index as u64 } else { hasher.hash_one((seed, index as u64)) };
                self.cdcl.order.activities.scatter(Var::from_index(index), key as u32);
            }
        }
        Ok(())
    }

    fn add_clauses<E>(
        &mut self,
        cx: &mut Context,
        are_lemmas: bool,
        go_on: impl Fn(&mut Context) -> Result<(), E>,
    ) -> Result<(), E> {
        while let Some(retention) = cx.next_clause(&mut self.conflict) {
            if are_lemmas {
                emit(cx, NAME, |cx| Event::Lemma { clause: names(cx, &self.conflict) });
            }
            if let (Some(relevance), Retention::Permanent) = (&mut self.relevance, retention) {
                relevance.add(&self.conflict);
                self.conflict.iter().for_each(|lit| self.cdcl.order.insert(lit.var()));
            }
            self.cdcl.add_clause(&mut self.conflict, retention);
            go_on(cx)?;
        }
        self.catch_up(cx);
        Ok(())
    }

    /// Makes the theory follow the search, if that has backtracked.
    pub(super) fn catch_up(&mut self, cx: &mut Context) {
        let level = self.cdcl.trail.level();
        if self.theory_levels > level {
            self.theory.pop((self.theory_levels - level) as usize);
            self.theory_levels = level;
            while let Some(var) = self.relevance.as_mut().and_then(|it| it.revive(level)) {
                self.cdcl.order.insert(var);
            }
            self.is_unchecked = true;
            self.splits.clear();
            cx.discard_consequences();
        }
    }
}
