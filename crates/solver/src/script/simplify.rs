//! Z3's `simplify`.

use quilt_preprocess::Style;
use quilt_term::Term;

use super::{Reply, Response, State};
use crate::engine::preprocessor;

impl State {
    /// A term that equals `term` whatever is asserted. Leaves no term behind.
    pub(super) fn simplified(&mut self, term: Term) -> Response {
        let mark = self.solver.terms().mark();
        let result = self.within_settings(|state| {
            let cx = &mut state.solver.cx;
            preprocessor(Style::Simplified).rewrite(&mut cx.terms, &mut cx.monitor.budget, term)
        });
        let text = result.map(|result| self.solver.terms().display(result).to_string());
        self.solver.terms_mut().truncate(mark);
        text.map(Reply::Text).map_err(|reason| format!("the term stays as it is: {reason}"))
    }
}
