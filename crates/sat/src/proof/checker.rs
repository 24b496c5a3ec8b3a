//! Unit propagation over the clauses of a record, with those that are known to be needed first.

use quilt_theory::Lit;

pub(super) const NO_REASON: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum State {
    Needed,
    Spare,
    Absent,
}

#[derive(Debug)]
struct Clause {
    start: usize,
    length: u32,
    state: State,
}

/// A clause is watched on its first two literals, in the lists of its state. Watches that it has
/// left in other lists are dropped when they are met.
#[derive(Debug, Default)]
pub(super) struct Checker {
    clauses: Vec<Clause>,
    literals: Vec<Lit>,
    /// By state and literal: a blocker and a clause.
    watches: [Vec<Vec<(Lit, u32)>>; 2],
    /// By state, how much of the trail has been propagated.
    heads: [usize; 2],
    /// By literal: 1 if true, -1 if false, else 0.
    values: Vec<i8>,
    /// By variable, its reason and its position on the trail.
    origins: Vec<(u32, u32)>,
    pub trail: Vec<Lit>,
}

impl Checker {
    pub(super) fn new(var_count: usize) -> Checker {
        Checker {
            watches: [(); 2].map(|()| vec![Vec::new(); 2 * var_count]),
            values: vec![0; 2 * var_count],
            origins: vec![(NO_REASON, 0); var_count],
            ..Checker::default()
        }
    }

    /// Stores a clause with no repeated literal. It is absent until it is attached.
    pub(super) fn store(&mut self, literals: &[Lit]) -> u32 {
        let (start, length) = (self.literals.len(), literals.len() as u32);
        self.literals.extend_from_slice(literals);
        self.clauses.push(Clause { start, length, state: State::Absent });
        self.clauses.len() as u32 - 1
    }

    pub(super) fn literals(&self, id: u32) -> &[Lit] {
        let clause = &self.clauses[id as usize];
        &self.literals[clause.start..][..clause.length as usize]
    }

    pub(super) fn value(&self, lit: Lit) -> i8 {
        self.values[lit.index()]
    }

    pub(super) fn reason(&self, lit: Lit) -> u32 {
        self.origins[lit.var().index()].0
    }

    pub(super) fn position(&self, lit: Lit) -> usize {
        self.origins[lit.var().index()].1 as usize
    }

    pub(super) fn assign(&mut self, lit: Lit, reason: u32) {
        (self.values[lit.index()], self.values[(!lit).index()]) = (1, -1);
        self.origins[lit.var().index()] = (reason, self.trail.len() as u32);
        self.trail.push(lit);
    }

    /// Goes back to a length at which the trail was fully propagated.
    pub(super) fn backtrack(&mut self, length: usize) {
        for lit in self.trail.drain(length..) {
            (self.values[lit.index()], self.values[(!lit).index()]) = (0, 0);
        }
        self.heads = [length; 2];
    }

    /// Watches the two literals that backtracking would free first.
    pub(super) fn attach(&mut self, id: u32) {
        let Clause { start, length, .. } = self.clauses[id as usize];
        for front in (start..start + length as usize).take(2) {
            let rank = |&at: &usize| match self.literals[at] {
                lit if self.value(lit) < 0 => self.position(lit),
                _ => usize::MAX,
            };
            let best = (front..start + length as usize).max_by_key(rank);
            self.literals.swap(front, best.unwrap_or(front));
        }
        self.enter(id, State::Spare);
    }

    /// Removes a spare clause so that it can be attached again.
    pub(super) fn detach(&mut self, id: u32) {
        for at in 0..2 {
            let lit = self.literals(id)[at];
            let list = &mut self.watches[State::Spare as usize][lit.index()];
            if let Some(found) = list.iter().rposition(|watch| watch.1 == id) {
                list.swap_remove(found);
            }
        }
        self.clauses[id as usize].state = State::Absent;
    }

    /// Removes a clause for good, and says whether it was needed.
    pub(super) fn retire(&mut self, id: u32) -> bool {
        std::mem::replace(&mut self.clauses[id as usize].state, State::Absent) == State::Needed
    }

    pub(super) fn need(&mut self, id: u32) {
        if self.clauses[id as usize].state == State::Spare {
            self.enter(id, State::Needed);
        }
    }

    fn enter(&mut self, id: u32, state: State) {
        self.clauses[id as usize].state = state;
        if let [first, second, ..] = *self.literals(id) {
            self.watches[state as usize][first.index()].push((second, id));
            self.watches[state as usize][second.index()].push((first, id));
        }
    }

    /// Propagates to a fixed point, or to a false clause.
    pub(super) fn propagate(&mut self) -> Option<u32> {
        loop {
            let is_behind = |state: &State| self.heads[*state as usize] < self.trail.len();
            let state = [State::Needed, State::Spare].into_iter().find(is_behind)?;
            self.heads[state as usize] += 1;
            if let Some(conflict) = self.follow(state, self.heads[state as usize] - 1) {
                return Some(conflict);
            }
        }
    }

    /// Propagates what was assumed since `facts`, but not what follows from it. That refutes the denial
    /// of a resolvent, which would else wait for all that the needed clauses imply.
    pub(super) fn propagate_briefly(&mut self, facts: usize) -> Option<u32> {
        let assumed = facts..self.trail.len();
        let pass = |state| assumed.clone().find_map(|position| self.follow(state, position));
        [State::Needed, State::Spare].into_iter().find_map(pass)
    }

    fn follow(&mut self, state: State, position: usize) -> Option<u32> {
        let (falsified, mut conflict) = (!self.trail[position], None);
        let mut list = std::mem::take(&mut self.watches[state as usize][falsified.index()]);
        list.retain_mut(|watch| {
            conflict.is_some()
                || self.value(watch.0) > 0
                || self.visit(state, falsified, watch, &mut conflict)
        });
        self.watches[state as usize][falsified.index()] = list;
        conflict
    }

    /// Says whether the watch stays where it is.
    fn visit(
        &mut self,
        state: State,
        falsified: Lit,
        (blocker, id): &mut (Lit, u32),
        conflict: &mut Option<u32>,
    ) -> bool {
        let clause = &self.clauses[*id as usize];
        if clause.state != state {
            return false;
        }
        let literals = &mut self.literals[clause.start..][..clause.length as usize];
        if literals[0] == falsified {
            literals.swap(0, 1);
        }
        *blocker = literals[0];
        let value = |lit: Lit| self.values[lit.index()];
        if value(*blocker) > 0 {
            return true;
        }
        if let Some(found) = (2..literals.len()).find(|&at| value(literals[at]) >= 0) {
            literals.swap(1, found);
            self.watches[state as usize][literals[1].index()].push((*blocker, *id));
            return false;
        }
        match value(*blocker) {
            0 => self.assign(*blocker, *id),
            _ => *conflict = Some(*id),
        }
        true
    }
}
