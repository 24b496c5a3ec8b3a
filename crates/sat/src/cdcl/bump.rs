//! Which variables a conflict favours: those that its analysis met and those in the known
//! reasons of the learned literals (Liang, Ganesh, Poupart and Czarnecki).

use super::Cdcl;
use super::analyze::Mark;

impl Cdcl {
    /// It comes between resolution and minimisation, and leaves the marks as it found them.
    pub(super) fn bump(&mut self) {
        let Cdcl { analysis, arena, trail, order, .. } = self;
        for at in 0..analysis.learned.len() {
            let reason = trail.antecedent(analysis.learned[at].var()).clause();
            for &lit in reason.map_or(&[][..], |reason| arena.literals(reason)) {
                if analysis.marks[lit.var().index()] == Mark::None && trail.level_of(lit) > 0 {
                    analysis.mark(lit.var(), Mark::Near);
                }
            }
        }
        order.bump(&mut analysis.marked);
        analysis.marked.retain(|var| {
            let mark = &mut analysis.marks[var.index()];
            if *mark == Mark::Near {
                *mark = Mark::None;
            }
            *mark != Mark::None
        });
    }
}
