//! A boxed theory is a theory.

use quilt_term::{Sort, Term, TermMap, TermStore, Value};

use crate::{
    Context, Effort, Explanation, Lit, Properties, Statistics, Theory, Unsupported, Verdict,
};

impl<T: Theory + ?Sized> Theory for Box<T> {
    fn name(&self) -> &'static str {
        T::name(self)
    }

    fn properties(&self) -> Properties {
        T::properties(self)
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        T::claims(self, terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        T::claims_sort(self, terms, sort)
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        T::register(self, cx, atom, lit)
    }

    fn observes(&self, lit: Lit) -> bool {
        T::observes(self, lit)
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        T::share(self, cx, term)
    }

    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        T::assert(self, cx, lit);
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        T::check(self, cx, effort)
    }

    fn check_against(&mut self, cx: &mut Context, values: &TermMap<Value>) -> Option<Verdict> {
        T::check_against(self, cx, values)
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        T::explain(self, cx, lit, cause, explanation);
    }

    fn push(&mut self) {
        T::push(self);
    }

    fn pop(&mut self, levels: usize) {
        T::pop(self, levels);
    }

    fn open_scope(&mut self) {
        T::open_scope(self);
    }

    fn close_scope(&mut self) {
        T::close_scope(self);
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        T::model(self, cx, values);
    }

    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        T::polarity(self, lit)
    }

    fn statistics(&self, statistics: &mut Statistics) {
        T::statistics(self, statistics);
    }
}
