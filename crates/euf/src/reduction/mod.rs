//! What the one-shot reductions share: their result, polarities, and formulas with truths folded.

pub(crate) mod fold;
pub(crate) mod polarity;

use quilt_term::{Model, Term, TermStore};

use crate::ackermann::Tables;
use crate::equality_graph::Partition;

/// Formulas reduced to a simpler logic by [`ackermann`](crate::ackermann()) or
/// [`equality_graph`](crate::equality_graph()).
///
/// The inputs are satisfiable exactly when their images and the constraints are. If some of the
/// images are unsatisfiable with the constraints, then their inputs are unsatisfiable.
///
/// A reduction looks at all of its inputs at once. To add a formula, reduce them all again.
#[derive(Clone, Debug)]
pub struct Reduction {
    pub(crate) formulas: Vec<Term>,
    pub(crate) constraints: Vec<Term>,
    pub(crate) partition: Partition,
    pub(crate) tables: Tables,
}

impl Reduction {
    /// The image of each input, in order.
    pub fn formulas(&self) -> &[Term] {
        &self.formulas
    }

    /// The side conditions, which must hold with the images.
    pub fn constraints(&self) -> &[Term] {
        &self.constraints
    }

    /// Turns a model of the images and the constraints into a model of the inputs.
    pub fn extend_model(&self, terms: &TermStore, model: &mut Model) {
        self.partition.extend_model(terms, model);
        self.tables.extend_model(terms, model);
    }
}
