//! The procedures that reduce the whole problem to a simpler logic before the search.

use quilt_term::{Model, Term, TermStore};
use quilt_theory::{Context, Reason};

use crate::Options;

/// What is needed to map a model of the reduced problem back.
#[derive(Debug, Default)]
pub(crate) struct Reduction(#[cfg(feature = "euf")] Option<quilt_euf::Reduction>);

#[cfg(feature = "euf")]
impl Reduction {
    /// Replaces the formulas by their images, and adds the side conditions to the assertions.
    pub(crate) fn apply(
        cx: &mut Context,
        options: &Options,
        assertions: &mut Vec<Term>,
        conditions: &mut [Term],
    ) -> Result<Reduction, Reason> {
        let reduce = if options.procedures.contains(&crate::Procedure::EqualityGraph) {
            quilt_euf::equality_graph
        } else if options.procedures.contains(&crate::Procedure::Ackermann) {
            quilt_euf::ackermann
        } else {
            return Ok(Reduction(None));
        };
        let reduction =
            reduce(&mut cx.terms, &mut cx.monitor, &[&assertions[..], conditions].concat())?;
        let (asserted, assumed) = reduction.formulas().split_at(assertions.len());
        *assertions = [asserted, reduction.constraints()].concat();
        conditions.copy_from_slice(assumed);
        Ok(Reduction(Some(reduction)))
    }

    pub(crate) fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        self.0.iter().for_each(|reduction| reduction.extend_model(terms, model));
    }
}

#[cfg(not(feature = "euf"))]
impl Reduction {
    pub(crate) fn apply(
        _: &mut Context,
        _: &Options,
        _: &mut [Term],
        _: &mut [Term],
    ) -> Result<Reduction, Reason> {
        Ok(Reduction())
    }

    pub(crate) fn extend_model(&self, _: &TermStore, _: &mut Model) {}
}
