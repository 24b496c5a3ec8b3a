//! The simplex as the relaxation of integer arithmetic.

use quilt_term::Term;
use quilt_theory::{Context, Retention, Verdict};

use super::registration::halves;
use super::tableau::Tableau;
use super::theory::Lra;
use crate::Variable;

/// What `quilt-lia` needs of an [`Lra`] to branch and cut on it.
pub trait Relaxation {
    /// The theory that takes integer terms too. It rounds their bounds, but its models may be
    /// fractional, and it gives no certificate where it has rounded. Refusals go by `name`.
    fn relaxation(name: &'static str) -> Self;

    /// Makes it take each product of variables for an unknown of its own.
    fn take_monomials(&mut self);

    /// The tableau.
    fn tableau(&mut self) -> &mut Tableau;

    /// The term of an unknown.
    fn leaf(&self, unknown: Variable) -> Option<Term>;

    /// Ends a final check whose assignment satisfies all bounds and is integral: moves shared terms
    /// apart, and splits each false equality whose sides still coincide.
    fn separate(&mut self, cx: &mut Context) -> Verdict;
}

impl Relaxation for Lra {
    fn relaxation(name: &'static str) -> Lra {
        let mut lra = Lra::default();
        (lra.takes_integers, lra.name) = (true, name);
        lra
    }

    fn take_monomials(&mut self) {
        self.takes_monomials = true;
    }

    fn tableau(&mut self) -> &mut Tableau {
        &mut self.tableau
    }

    fn leaf(&self, unknown: Variable) -> Option<Term> {
        self.leaves.get(unknown.index()).copied().flatten()
    }

    fn separate(&mut self, cx: &mut Context) -> Verdict {
        if self.shared.len() == 0 {
            return Verdict::Consistent;
        } else if let Err(reason) = self.shared.spread(&mut self.tableau, &mut cx.monitor) {
            return Verdict::Unknown(reason);
        }
        for lit in self.equalities.violated(&self.tableau) {
            let [at_most, at_least] = halves(cx, cx.formula(lit.var()).expect("it has an atom"));
            cx.add_clause(&[lit, !at_most, !at_least], Retention::Permanent);
        }
        Verdict::Consistent
    }
}
