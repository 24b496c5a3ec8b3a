//! Which value a decision tries first.

use quilt_theory::{Lit, Var};

#[derive(Debug, Default)]
pub(super) struct Phases {
    /// By variable, the value that it had last (Pipatsrisawat and Darwiche).
    saved: Vec<bool>,
    /// By variable, its value in the longest trail without a conflict (Biere and Fleury).
    targets: Vec<Option<bool>>,
    /// The length of that trail.
    record: usize,
}

impl Phases {
    #[inline]
    pub(super) fn var_count(&self) -> usize {
        self.saved.len()
    }

    pub(super) fn resize(&mut self, var_count: usize) {
        self.saved.resize(var_count, false);
        self.targets.resize(var_count, None);
    }

    #[inline]
    pub(super) fn save(&mut self, lit: Lit) {
        self.saved[lit.var().index()] = lit.is_positive();
    }

    /// Takes `consistent` as the target, if it beats the record.
    pub(super) fn aim_at(&mut self, consistent: &[Lit]) {
        if consistent.len() > self.record {
            self.record = consistent.len();
            consistent
                .iter()
                .for_each(|lit| self.targets[lit.var().index()] = Some(lit.is_positive()));
        }
    }

    pub(super) fn forget_record(&mut self) {
        self.record = 0;
    }

    #[inline]
    pub(super) fn choose(&self, var: Var, follows_target: bool) -> Lit {
        let target = if follows_target { self.targets[var.index()] } else { None };
        var.literal(target.unwrap_or(self.saved[var.index()]))
    }
}
