//! The SAT solver as a theory, whose atoms are propositional formulas.

use quilt_term::{Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Outcome, Properties, Statistics, Theory, Unsupported,
    Verdict,
};

use crate::{NoTheory, Search, Settings};

/// Decides conjunctions of propositional formulas, which it gets whole through [`Context::atom`].
/// The asserted literals are assumptions, so what it learns outlives backtracking.
#[derive(Debug)]
pub struct Propositional {
    search: Search<NoTheory>,
    /// Numbers the inner variables. It borrows the caller's terms and monitor for each call.
    inner: Context,
    /// By outer variable, the inner literal.
    images: Vec<Lit>,
    asserted: Vec<Lit>,
    marks: Vec<usize>,
}

impl Default for Propositional {
    fn default() -> Self {
        let (inner, images, asserted, marks) = Default::default();
        Propositional {
            search: Search::new(NoTheory, Settings::default()),
            inner,
            images,
            asserted,
            marks,
        }
    }
}

impl Propositional {
    fn within<R>(
        &mut self,
        cx: &mut Context,
        action: impl FnOnce(&mut Search<NoTheory>, &mut Context) -> R,
    ) -> R {
        let mut swap = |inner: &mut Context| {
            std::mem::swap(&mut inner.terms, &mut cx.terms);
            std::mem::swap(&mut inner.monitor, &mut cx.monitor);
        };
        swap(&mut self.inner);
        let result = action(&mut self.search, &mut self.inner);
        swap(&mut self.inner);
        result
    }

    fn encode(&mut self, cx: &mut Context, formula: Term) -> Result<Lit, Unsupported> {
        let mut seen = TermMap::default();
        let mut walk = quilt_term::PostOrder::new(formula);
        while let Some(part) = walk.next(&cx.terms, |part| seen.contains(part)) {
            let is_variable = cx.terms.is_constant(part) && cx.terms.sort(part) == Sort::BOOL;
            if !is_variable && !cx.terms.is_connective(part) {
                return Err(Unsupported::new(self.name(), &cx.terms, formula, "it needs a theory"));
            }
            seen.insert(part, ());
        }
        Ok(self.within(cx, |_, inner| inner.literal(formula)))
    }

    fn image(&self, lit: Lit) -> Lit {
        self.images[lit.var().index()].signed(lit.is_positive())
    }
}

impl Theory for Propositional {
    fn name(&self) -> &'static str {
        "cdcl"
    }

    fn properties(&self) -> Properties {
        Properties::default()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        terms.is_connective(term)
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort == Sort::BOOL
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        self.images.resize(cx.var_count(), Lit::TRUE);
        self.images[lit.var().index()] = self.encode(cx, atom)?;
        Ok(())
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.encode(cx, term).map(drop)
    }

    fn assert(&mut self, _: &mut Context, lit: Lit) {
        self.asserted.push(lit);
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        if effort == Effort::Cheap {
            return Verdict::Consistent;
        }
        let assumptions: Vec<Lit> = self.asserted.iter().map(|&lit| self.image(lit)).collect();
        match self.within(cx, |search, inner| search.solve(inner, &assumptions)) {
            Outcome::Sat(()) => Verdict::Consistent,
            Outcome::Unknown(reason) => Verdict::Unknown(reason),
            Outcome::Unsat(mut core) => {
                core.sort_unstable();
                let mut conflict = self.asserted.clone();
                conflict.retain(|&lit| core.binary_search(&self.image(lit)).is_ok());
                Verdict::Conflict(conflict.into())
            }
        }
    }

    fn explain(&mut self, _: &mut Context, lit: Lit, _: u32, _: &mut Explanation) {
        unreachable!("{lit:?} was not propagated");
    }

    fn push(&mut self) {
        self.marks.push(self.asserted.len());
    }

    fn pop(&mut self, levels: usize) {
        if let Some(length) = self.marks.drain(self.marks.len() - levels..).next() {
            self.asserted.truncate(length);
        }
    }

    fn open_scope(&mut self) {
        self.push();
        self.search.open_scope(&mut self.inner);
    }

    fn close_scope(&mut self) {
        self.pop(1);
        self.search.close_scope(&mut self.inner);
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        let found = self.within(cx, Search::model);
        found.keys().iter().for_each(|&constant| values.insert(constant, found[constant].clone()));
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.search.statistics(statistics);
    }
}
