//! A search with its theory, behind one interface. Only whole calls go through that interface: within
//! a check, the theory is dispatched statically.

mod assemble;
#[cfg(feature = "bitvec")]
mod bitvec;
mod choice;
mod needs;
#[cfg(feature = "nra")]
mod nonlinear;

use std::fmt;

use quilt_sat::{Search, solve_offline};
use quilt_term::{Term, TermMap, Value};
use quilt_theory::{Context, Lit, Outcome, Reason, Statistics, Theory, Unsupported, Var};

pub(crate) use assemble::preprocessor;
pub(crate) use choice::{Choice, Share};
pub(crate) use needs::Needs;
#[cfg(feature = "nra")]
pub(crate) use nonlinear::Narrowings;

pub(crate) trait Engine: Send {
    /// Makes `formula` hold until the innermost scope closes.
    fn add_formula(&mut self, cx: &mut Context, formula: Term) -> Result<(), Reason>;
    fn absorb(&mut self, cx: &mut Context) -> Result<(), Reason>;
    fn open_scope(&mut self, cx: &mut Context);
    fn close_scope(&mut self, cx: &mut Context);
    fn solve(&mut self, cx: &mut Context, assumptions: &[Lit])
    -> Outcome<TermMap<Value>, Vec<Lit>>;
    fn unsupported(&self) -> Option<&Unsupported>;
    fn statistics(&self, statistics: &mut Statistics);

    /// Gives variables to all that it has been given, if it puts that off.
    fn settle(&mut self, _: &mut Context) -> Result<(), Reason> {
        Ok(())
    }

    fn contested_variables(&self) -> Vec<Var> {
        Vec::new()
    }
}

impl fmt::Debug for dyn Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine").finish_non_exhaustive()
    }
}

impl<T: Theory + Send> Engine for Search<T> {
    fn add_formula(&mut self, cx: &mut Context, formula: Term) -> Result<(), Reason> {
        cx.try_add_formula(self.guard(), formula)
    }

    fn absorb(&mut self, cx: &mut Context) -> Result<(), Reason> {
        self.try_absorb(cx)
    }

    fn open_scope(&mut self, cx: &mut Context) {
        self.open_scope(cx);
    }

    fn close_scope(&mut self, cx: &mut Context) {
        self.close_scope(cx);
    }

    fn solve(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Outcome<TermMap<Value>, Vec<Lit>> {
        self.solve(cx, assumptions).map(|()| self.model(cx), |core| core)
    }

    fn unsupported(&self) -> Option<&Unsupported> {
        self.unsupported()
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.statistics(statistics);
    }

    fn contested_variables(&self) -> Vec<Var> {
        self.contested_variables()
    }
}

/// The offline loop. It serves one check, which is given no scopes.
struct Offline<T>(T);

impl<T: Theory + Send> Engine for Offline<T> {
    fn add_formula(&mut self, cx: &mut Context, formula: Term) -> Result<(), Reason> {
        cx.try_add_formula(Lit::TRUE, formula)
    }

    fn absorb(&mut self, _: &mut Context) -> Result<(), Reason> {
        Ok(())
    }

    fn open_scope(&mut self, _: &mut Context) {
        unreachable!("the offline loop is given no scopes");
    }

    fn close_scope(&mut self, _: &mut Context) {
        unreachable!("the offline loop is given no scopes");
    }

    fn solve(
        &mut self,
        cx: &mut Context,
        assumptions: &[Lit],
    ) -> Outcome<TermMap<Value>, Vec<Lit>> {
        solve_offline(&mut self.0, cx, assumptions)
    }

    fn unsupported(&self) -> Option<&Unsupported> {
        None
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.0.statistics(statistics);
    }
}
