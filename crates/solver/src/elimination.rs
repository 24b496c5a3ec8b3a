//! Quantifiers over arithmetic and bit-vectors alone.

use quilt_elimination::{Elimination, Method, admit};
use quilt_term::{Model, Term};
use quilt_theory::{Outcome, Reason};

use crate::formulas::Formulas;
use crate::nested::Nested;
use crate::{Bool, Core, Expr, Options, Procedure, Solver};

fn method(options: &Options) -> Method {
    let chosen = options.procedures.iter().find_map(|procedure| match procedure {
        Procedure::FourierMotzkin => Some(Method::FourierMotzkin),
        Procedure::LoosWeispfenning => Some(Method::LoosWeispfenning),
        Procedure::Cooper => Some(Method::Cooper),
        Procedure::Omega => Some(Method::Omega),
        _ => None,
    });
    chosen.unwrap_or_default()
}

impl Solver {
    /// A formula without quantifiers that is equivalent to `formula`, whatever is asserted. Its bound
    /// variables may occur in linear arithmetic, real polynomials, bit-vector operations and
    /// connectives. Among the [options](Options::procedures), Fourier-Motzkin, Loos-Weispfenning,
    /// Cooper, Omega or CAD chooses the method. The limits of a check apply.
    ///
    /// ```
    /// use quilt_smt::{Op, Solver, Sort};
    ///
    /// let mut solver = Solver::new();
    /// let terms = solver.terms_mut();
    /// let [n, half] = ["n", "half"].map(|name| terms.declare_constant(name, Sort::INT));
    /// let twice = terms.build(Op::Add, &[half, half]);
    /// let equation = terms.build(Op::Eq, &[n, twice]);
    /// let is_even = terms.exists(&[half], equation);
    ///
    /// let result = solver.eliminate(is_even)?;
    /// assert_eq!(solver.terms().display(result).to_string(), "(= (mod n 2) 0)");
    /// # Ok::<(), quilt_smt::Reason>(())
    /// ```
    ///
    /// # Panics
    /// If `formula` is not of sort `Bool`.
    #[track_caller]
    pub fn eliminate(&mut self, formula: impl Into<Expr<Bool>>) -> Result<Term, Reason> {
        let formula = self.define::<Bool>(formula.into()).into();
        if !self.plugins.is_empty() {
            return Err(Reason::Incomplete("elimination cannot use an added theory".into()));
        }
        self.cx.monitor.budget.restart();
        #[cfg(feature = "nra")]
        if !self.is_for_elimination(&[formula])
            && crate::decomposition::are_polynomial(&self.cx.terms, &[formula])
        {
            return quilt_nra::eliminate(&mut self.cx.terms, &mut self.cx.monitor, formula);
        }
        // The chosen procedures are for the elimination, and not for tidying its result.
        let helper = Nested::new(Options { procedures: Vec::new(), ..self.options().clone() });
        let mut engine = Elimination::new(Box::new(helper), method(self.options()));
        let result = engine.eliminate(&mut self.cx.terms, &mut self.cx.monitor, formula);
        self.statistics.merge(engine.statistics());
        result
    }

    /// Decides the assertions and `assumptions`, of which some are quantified.
    pub(crate) fn decide_quantified(&mut self, assumptions: &[Term]) -> Outcome<Model, Core> {
        let formulas = Formulas::new(self, assumptions);
        let outcome = self.decide_by_elimination(&formulas);
        #[cfg(feature = "nra")]
        let outcome = outcome.or_else(|| self.decide_by_decomposition(&formulas));
        #[cfg(feature = "nra")]
        let outcome = outcome.or_else(|| self.decide_without_theorems(&formulas));
        outcome.unwrap_or_else(|| self.decide_by_instantiation(&formulas, u64::MAX))
    }

    /// Decides `formulas`, unless a bound variable is within another theory.
    fn decide_by_elimination(&mut self, formulas: &Formulas) -> Option<Outcome<Model, Core>> {
        let (terms, Formulas { asserted, conditions, .. }) = (&self.cx.terms, formulas);
        if !self.plugins.is_empty() || !self.is_for_elimination(&formulas.all()) {
            return None;
        }
        let (mark, helper) = (terms.mark(), Nested::new(self.options().clone()));
        let method = method(self.options());
        let mut engine = Elimination::new(Box::new(helper), method);
        let outcome = engine.decide(&mut self.cx.terms, &mut self.cx.monitor, asserted, conditions);
        self.statistics.merge(engine.statistics());
        // A model has values for the engine's own constants, so their ids must not be used again.
        if !outcome.is_sat() {
            self.cx.terms.truncate(mark);
        }
        // Other engines may do without the part that the arithmetic refused.
        if matches!(outcome, Outcome::Unknown(Reason::Incomplete(_)))
            && method == Method::Projection
        {
            return None;
        }
        Some(outcome.map(|model| model, |failed| formulas.core(failed)))
    }

    fn is_for_elimination(&self, formulas: &[Term]) -> bool {
        !self.options().procedures.contains(&Procedure::Cad)
            && admit(&self.cx.terms, formulas).is_ok()
    }
}
