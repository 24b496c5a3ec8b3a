//! The handle that the two native interfaces have in common.

use quilt_term::Term;

/// An expression of the solver that made it. It stays valid across `pop`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Expr(pub(crate) Term);

pub(crate) fn terms_of(exprs: &[Expr]) -> Vec<Term> {
    exprs.iter().map(|expr| expr.0).collect()
}
