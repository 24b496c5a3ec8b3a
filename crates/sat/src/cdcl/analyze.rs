//! Conflict analysis: learning the first-UIP clause, and finding the assumptions at fault.

use quilt_theory::{Certificate, Explanation, Lit, Var};

use super::arena::ClauseRef;
use super::{Antecedent, Cdcl, Explain};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Mark {
    None,
    /// In the clause being learned, or implied by it.
    Seen,
    /// Known not to be implied by the clause being learned.
    Needed,
    /// On the level that is being shrunk, and to be resolved away.
    Open,
    /// In the reason of a literal of the clause. It lasts only while variables are bumped.
    Near,
}

/// Scratch space. Between analyses no variable is marked.
#[derive(Debug, Default)]
pub(super) struct Analysis {
    pub marks: Vec<Mark>,
    pub marked: Vec<Var>,
    pub learned: Vec<Lit>,
    pub stack: Vec<(Var, ClauseRef, u32)>,
    /// By level, the last count of levels that met it.
    level_stamps: Vec<u64>,
    stamp: u64,
    explanation: Explanation,
}

impl Analysis {
    pub(super) fn resize(&mut self, var_count: usize) {
        self.marks.resize(var_count, Mark::None);
    }

    #[inline]
    pub(super) fn mark(&mut self, var: Var, mark: Mark) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    pub(super) fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|var| self.marks[var.index()] = Mark::None);
    }

    /// The number of different `levels`, none of which is above `highest`.
    #[inline]
    pub(super) fn count_levels(&mut self, highest: u32, levels: impl Iterator<Item = u32>) -> u32 {
        if self.level_stamps.len() <= highest as usize {
            self.level_stamps.resize(highest as usize + 1, 0);
        }
        self.stamp += 1;
        let is_new =
            |level| std::mem::replace(&mut self.level_stamps[level], self.stamp) != self.stamp;
        levels.map(|level| level as usize).map(is_new).map(u32::from).sum()
    }

    /// Whether the last count of levels met `level`.
    #[inline]
    pub(super) fn has_level(&self, level: u32) -> bool {
        self.level_stamps[level as usize] == self.stamp
    }
}

impl Cdcl {
    /// Derives a clause from the false clause `conflict`, whose highest level is the present one.
    pub(crate) fn analyze(&mut self, conflict: &[Lit], explain: &mut Explain<'_>) {
        if self.restarts.is_stable() {
            self.phases
                .aim_at(&self.trail.literals()[..self.trail.level_start(self.trail.level())]);
        }
        self.analysis.learned.clear();
        self.analysis.learned.push(Lit::FALSE);
        let mut open: u32 = conflict.iter().map(|&lit| self.visit(lit)).sum();
        let mut position = self.trail.literals().len();
        loop {
            position -= 1;
            let lit = self.trail.literals()[position];
            if self.analysis.marks[lit.var().index()] == Mark::None {
                continue;
            }
            open -= 1;
            if open == 0 {
                self.analysis.learned[0] = !lit;
                break;
            }
            let reason =
                self.reason(lit, explain).expect("only the last open literal is a decision");
            self.note_use(reason);
            for at in 0..self.arena.literals(reason).len() {
                open += self.visit(self.arena.literals(reason)[at]);
            }
        }
        self.bump();
        self.minimize();
        self.shrink();
        self.analysis.clear_marks();
        self.proof.derive(&self.analysis.learned);
    }

    /// Takes a literal into the resolvent. Returns 1 if it is new and has yet to be resolved away.
    #[inline]
    fn visit(&mut self, lit: Lit) -> u32 {
        if self.analysis.marks[lit.var().index()] != Mark::None {
            return 0;
        }
        let level = self.trail.level_of(lit);
        if level == 0 {
            return 0;
        }
        self.analysis.mark(lit.var(), Mark::Seen);
        if level < self.trail.level() {
            self.analysis.learned.push(lit);
        }
        u32::from(level == self.trail.level())
    }

    /// The clause that implies the true literal `lit`. A theory's explanation is fetched once, and
    /// kept as an unwatched clause until the next compaction.
    #[inline]
    fn reason(&mut self, lit: Lit, explain: &mut Explain<'_>) -> Option<ClauseRef> {
        if self.trail.antecedent(lit.var()) == Antecedent::THEORY {
            let explanation = &mut self.analysis.explanation;
            explanation.literals.clear();
            explain(lit, self.trail.cause(lit.var()), explanation);
            debug_assert!(explanation.literals.iter().all(|&cause| self.trail.is_true(cause)));
            explanation.literals.iter_mut().for_each(|cause| *cause = !*cause);
            explanation.literals.push(lit);
            self.proof.take_from_theory(&explanation.literals, explanation.certificate.take());
            let clause = self.arena.push(&explanation.literals, None);
            self.arena.discard(clause);
            self.trail.set_antecedent(lit.var(), clause.into());
        }
        self.trail.antecedent(lit.var()).clause()
    }

    /// Puts a theory's clause in the proof, until the next compaction.
    pub(crate) fn record_conflict(&mut self, clause: &[Lit], certificate: Option<Certificate>) {
        if self.proof.is_on() {
            self.proof.take_from_theory(clause, certificate);
            let copy = self.arena.push(clause, None);
            self.arena.discard(copy);
        }
    }

    pub(crate) fn learned(&self) -> &[Lit] {
        &self.analysis.learned
    }

    /// Stores the clause just derived, jumps back to where it is unit, and propagates it. The
    /// `lemma` that it came from, if it is given one, is stored too.
    pub(crate) fn learn(&mut self, lemma: Option<&mut Vec<Lit>>) {
        let mut learned = std::mem::take(&mut self.analysis.learned);
        let glue = self.glue_of(&learned);
        self.restarts.record(glue);
        if let Some(lemma) = lemma {
            self.keep_lemma(lemma);
        }
        if let [unit] = learned[..] {
            self.backtrack(0);
            self.trail.assign(unit, Antecedent::NONE);
        } else {
            self.choose_watches(&mut learned);
            self.backtrack(self.trail.level_of(learned[1]));
            let clause = self.attach(&learned, None);
            self.rate(clause, glue);
            self.trail.assign(learned[0], clause.into());
        }
        self.analysis.learned = learned;
    }

    /// With fewer than two literals at this level, the lemma would be no better than what is learned.
    fn keep_lemma(&mut self, lemma: &mut Vec<Lit>) {
        lemma.retain(|&lit| self.trail.level_of(lit) > 0);
        lemma.sort_unstable();
        lemma.dedup();
        let is_latest = |lit: &&Lit| self.trail.level_of(**lit) == self.trail.level();
        if lemma.iter().filter(is_latest).count() >= 2 {
            self.proof.derive(lemma);
            self.choose_watches(lemma);
            let (clause, glue) = (self.attach(lemma, None), self.glue_of(lemma));
            self.rate(clause, glue);
        }
    }

    fn glue_of(&mut self, clause: &[Lit]) -> u32 {
        let levels = clause.iter().map(|&lit| self.trail.level_of(lit));
        self.analysis.count_levels(self.trail.level(), levels)
    }

    /// The decisions, all of them assumptions, that make the assumption `failed` false, and itself.
    pub(crate) fn failed_assumptions(
        &mut self,
        failed: Lit,
        explain: &mut Explain<'_>,
    ) -> Vec<Lit> {
        let mut core = vec![failed];
        self.analysis.mark(failed.var(), Mark::Seen);
        for position in (self.trail.fact_count()..self.trail.literals().len()).rev() {
            let lit = self.trail.literals()[position];
            if self.analysis.marks[lit.var().index()] == Mark::None {
                continue;
            }
            match self.reason(lit, explain) {
                None => core.push(lit),
                Some(reason) => {
                    for cause in self.arena.literals(reason) {
                        self.analysis.mark(cause.var(), Mark::Seen);
                    }
                }
            }
        }
        self.analysis.clear_marks();
        core.reverse();
        core
    }
}
