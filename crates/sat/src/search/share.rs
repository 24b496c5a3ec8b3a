//! Trading learned clauses with searches on other threads.

use quilt_theory::{Context, Theory};

use super::Search;

const LONGEST_SHARED: usize = 8;
/// Taking clauses costs a restart, so they wait this many conflicts.
const CONFLICTS_PER_IMPORT: u64 = 256;

impl<T: Theory> Search<T> {
    /// Offers the clause just learned, and now and then takes those of the others.
    pub(super) fn share(&mut self, cx: &mut Context) {
        let Some(exchange) = &mut cx.exchange else { return };
        if self.cdcl.learned().len() <= LONGEST_SHARED {
            exchange.offer(self.cdcl.learned());
        }
        if self.cdcl.conflicts.is_multiple_of(CONFLICTS_PER_IMPORT) {
            for mut clause in exchange.take() {
                self.imported += u64::from(self.cdcl.import(&mut clause));
            }
        }
    }
}
