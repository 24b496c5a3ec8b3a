//! From a record to a log with antecedents, by backward checking (Goldberg and Novikov; Heule, Hunt
//! and Wetzler).

use std::hash::BuildHasher;
use std::ops::Range;

use quilt_theory::{Budget, Lit, Reason};
use rustc_hash::{FxBuildHasher, FxHashMap};

use super::checker::{Checker, NO_REASON};
use super::{Change, ClauseLog, Record, Source};

enum Event {
    /// A clause came when there were so many facts.
    Came(u32, usize),
    Went(u32),
}

/// What the refutation needs.
#[derive(Clone, Copy)]
enum Claim {
    Clause(u32),
    Fact(Lit),
    Contradiction,
}

struct Elaboration<'a> {
    record: &'a Record,
    checker: Checker,
    events: Vec<Event>,
    /// By clause, its place in the record.
    places: Vec<usize>,
    /// By variable, whether its fact is needed as a unit clause.
    is_needed: Vec<bool>,
    is_seen: Vec<bool>,
    /// The last comes first. Each has its part of `antecedents`: a clause is its number there, and
    /// a fact is its variable's index beyond all clauses.
    claims: Vec<(Claim, Range<usize>)>,
    antecedents: Vec<u32>,
}

impl Record {
    /// The refutation in this record, whose variables are below `var_count`.
    pub(crate) fn elaborate(
        &self,
        var_count: usize,
        budget: &mut Budget,
    ) -> Result<ClauseLog, Reason> {
        let mut work = Elaboration {
            record: self,
            checker: Checker::new(var_count),
            events: Vec::new(),
            places: Vec::new(),
            is_needed: vec![false; var_count],
            is_seen: vec![false; var_count],
            claims: Vec::new(),
            antecedents: Vec::new(),
        };
        let conflict = work.replay(budget)?;
        work.justify(Claim::Contradiction, &[], conflict, work.checker.trail.len());
        work.rewind(budget)?;
        Ok(work.into_log())
    }
}

impl Elaboration<'_> {
    /// Adds and deletes clauses until unit propagation makes one false.
    fn replay(&mut self, budget: &mut Budget) -> Result<u32, Reason> {
        // By the hash of its literals, a clause and its number of copies. On a collision the later
        // clause is merely never deleted.
        let mut present: FxHashMap<u64, (u32, u32)> = FxHashMap::default();
        let (checker, mut clause) = (&mut self.checker, Vec::new());
        for (place, (change, literals)) in self.record.changes().enumerate() {
            budget.poll()?;
            literals.clone_into(&mut clause);
            clause.sort_unstable();
            clause.dedup();
            if clause.windows(2).any(|pair| pair[0] == !pair[1]) {
                continue;
            }
            let hash = FxBuildHasher.hash_one(&clause);
            let is_same = |known: &[Lit]| {
                known.len() == clause.len()
                    && known.iter().all(|lit| clause.binary_search(lit).is_ok())
            };
            match (change, present.get_mut(&hash).filter(|it| is_same(checker.literals(it.0)))) {
                (Change::Deleted, Some(&mut (id, 1))) => {
                    let is_implied =
                        |&lit: &Lit| checker.value(lit) > 0 && checker.reason(lit) == id;
                    if clause.len() > 1 && !clause.iter().any(is_implied) {
                        present.remove(&hash);
                        checker.detach(id);
                        self.events.push(Event::Went(id));
                    }
                }
                (Change::Deleted, Some((_, copies))) => *copies -= 1,
                (Change::Deleted, None) => {}
                (_, Some((_, copies))) => *copies += 1,
                (_, None) => {
                    let id = checker.store(&clause);
                    present.entry(hash).or_insert((id, 1));
                    self.places.push(place);
                    self.events.push(Event::Came(id, checker.trail.len()));
                    if let Some(conflict) = add(checker, id) {
                        return Ok(conflict);
                    }
                }
            }
        }
        Err(Reason::Incomplete("the logged clauses have not been refuted".into()))
    }

    /// Undoes the events, and justifies whatever is needed as it goes.
    fn rewind(&mut self, budget: &mut Budget) -> Result<(), Reason> {
        while let Some(event) = self.events.pop() {
            budget.poll()?;
            let (id, facts) = match event {
                Event::Came(id, facts) => (id, facts),
                Event::Went(id) => {
                    self.checker.attach(id);
                    continue;
                }
            };
            for position in (facts..self.checker.trail.len()).rev() {
                let fact = self.checker.trail[position];
                if self.is_needed[fact.var().index()] {
                    self.justify(Claim::Fact(fact), &[fact], self.checker.reason(fact), position);
                }
            }
            self.checker.backtrack(facts);
            if self.checker.retire(id) {
                match self.record.get(self.places[id as usize]) {
                    (Change::Derived, literals) => self.check(id, literals)?,
                    _ => self.claims.push((Claim::Clause(id), 0..0)),
                }
            }
        }
        Ok(())
    }

    fn check(&mut self, id: u32, literals: &[Lit]) -> Result<(), Reason> {
        let facts = self.checker.trail.len();
        let deny = |checker: &mut Checker| {
            checker.backtrack(facts);
            for &lit in literals {
                if checker.value(lit) == 0 {
                    checker.assign(!lit, NO_REASON);
                }
            }
        };
        deny(&mut self.checker);
        let conflict = self.checker.propagate_briefly(facts).or_else(|| {
            deny(&mut self.checker);
            self.checker.propagate()
        });
        let fault = || Reason::Internal("a logged clause does not follow".into());
        let conflict = conflict.ok_or_else(fault)?;
        self.justify(Claim::Clause(id), literals, conflict, facts);
        self.checker.backtrack(facts);
        Ok(())
    }

    /// Lists what makes `conflict` false when `literals` are: first some of the `facts` at the start
    /// of the trail, and then reasons in the order of the trail.
    fn justify(&mut self, claim: Claim, literals: &[Lit], conflict: u32, facts: usize) {
        let Elaboration { checker, is_seen, antecedents, .. } = self;
        let mut met = literals.to_vec();
        met.iter().for_each(|lit| is_seen[lit.var().index()] = true);
        let (mut next, mut pending) = (Some(conflict), literals.len());
        while let Some(clause) = next {
            let is_new = |lit: &&Lit| !std::mem::replace(&mut is_seen[lit.var().index()], true);
            met.extend(checker.literals(clause).iter().filter(is_new));
            checker.need(clause);
            let found = met[pending..].iter().position(|&lit| checker.position(lit) >= facts);
            next = found.map(|skipped| {
                pending += skipped + 1;
                checker.reason(met[pending - 1])
            });
        }
        met.iter().for_each(|lit| is_seen[lit.var().index()] = false);

        let (start, causes) = (antecedents.len(), &mut met[literals.len()..]);
        causes.sort_unstable_by_key(|&lit| checker.position(lit));
        for &lit in &*causes {
            let is_fact = checker.position(lit) < facts;
            self.is_needed[lit.var().index()] |= is_fact;
            let unit = (self.places.len() + lit.var().index()) as u32;
            antecedents.push(if is_fact { unit } else { checker.reason(lit) });
        }
        antecedents.push(conflict);
        self.claims.push((claim, start..antecedents.len()));
    }

    fn into_log(self) -> ClauseLog {
        let mut log = ClauseLog { antecedents: self.antecedents, ..ClauseLog::default() };
        let mut ids = vec![0; self.places.len() + self.is_needed.len()];
        for (claim, range) in self.claims.into_iter().rev() {
            let antecedents = &mut log.antecedents[range.clone()];
            antecedents.iter_mut().for_each(|it| *it = ids[*it as usize]);
            match claim {
                Claim::Contradiction => _ = log.push(&[], Source::Derived(range)),
                Claim::Fact(fact) => {
                    ids[self.places.len() + fact.var().index()] = match *antecedents {
                        [unit] => unit,
                        _ => log.push(&[fact], Source::Derived(range)),
                    };
                }
                Claim::Clause(id) => {
                    let (change, literals) = self.record.get(self.places[id as usize]);
                    let source = match change {
                        Change::True => Source::True,
                        Change::Given(position) => Source::Given(*position),
                        Change::Theory(evidence) => Source::Theory(evidence.as_deref().cloned()),
                        Change::Derived | Change::Deleted => Source::Derived(range),
                    };
                    ids[id as usize] = log.push(literals, source);
                }
            }
        }
        log
    }
}

/// Attaches a clause and propagates. The result is a false clause.
fn add(checker: &mut Checker, id: u32) -> Option<u32> {
    checker.attach(id);
    let literals = checker.literals(id);
    let Some(&first) = literals.first().filter(|&&lit| checker.value(lit) >= 0) else {
        return Some(id);
    };
    if checker.value(first) == 0 && literals.get(1).is_none_or(|&lit| checker.value(lit) < 0) {
        checker.assign(first, id);
    }
    checker.propagate()
}
