//! Makes a theory of a procedure that starts afresh on each conjunction.

use quilt_term::{Sort, Term, TermMap, TermStore, Value};

use crate::{
    Context, Effort, Explanation, Lit, Outcome, Properties, Statistics, Theory, Unsupported,
    Verdict,
};

/// A decision procedure that keeps nothing between conjunctions. [`Batch`] makes a [`Theory`] of it.
pub trait Procedure {
    /// See [`Theory::name`].
    fn name(&self) -> &'static str;

    /// See [`Theory::properties`].
    fn properties(&self) -> Properties;

    /// See [`Theory::claims`].
    fn claims(&self, terms: &TermStore, term: Term) -> bool;

    /// See [`Theory::claims_sort`].
    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool;

    /// Accepts or refuses an atom. It may add clauses and atoms that the procedure relies on.
    fn admit(&mut self, cx: &mut Context, atom: Term) -> Result<(), Unsupported>;

    /// Decides a conjunction of admitted atoms, each with its truth value. A model has values as in
    /// [`Theory::model`]; a conflict has positions in `literals`.
    fn decide(
        &mut self,
        cx: &mut Context,
        literals: &[(Term, bool)],
    ) -> Outcome<Vec<(Term, Value)>, Vec<usize>>;
}

/// A [`Procedure`] as a [`Theory`]. It decides at final checks only, and propagates nothing.
#[derive(Debug, Default)]
pub struct Batch<P> {
    procedure: P,
    asserted: Vec<Lit>,
    /// `t = t` for each shared term `t`, so that the procedure sees it.
    shared: Vec<Term>,
    /// The lengths of `asserted` and `shared` at each open scope and level.
    marks: Vec<(usize, usize)>,
    model: Vec<(Term, Value)>,
    runs: u64,
}

impl<P> Batch<P> {
    /// The theory that runs `procedure`.
    pub fn new(procedure: P) -> Batch<P> {
        let (asserted, shared, marks, model) = Default::default();
        Batch { procedure, asserted, shared, marks, model, runs: 0 }
    }
}

impl<P: Procedure> Theory for Batch<P> {
    fn name(&self) -> &'static str {
        self.procedure.name()
    }

    fn properties(&self) -> Properties {
        self.procedure.properties()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.procedure.claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        self.procedure.claims_sort(terms, sort)
    }

    fn register(&mut self, cx: &mut Context, atom: Term, _lit: Lit) -> Result<(), Unsupported> {
        self.procedure.admit(cx, atom)
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        let tautology = cx.terms.equality(term, term);
        self.procedure.admit(cx, tautology)?;
        self.shared.push(tautology);
        Ok(())
    }

    fn assert(&mut self, _cx: &mut Context, lit: Lit) {
        self.asserted.push(lit);
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        if effort == Effort::Cheap {
            return Verdict::Consistent;
        }
        let atom_of = |lit: &Lit| cx.formula(lit.var()).expect("an asserted literal has an atom");
        let asserted = self.asserted.iter().map(|lit| (atom_of(lit), lit.is_positive()));
        let literals: Vec<_> =
            asserted.chain(self.shared.iter().map(|&atom| (atom, true))).collect();
        self.runs += 1;
        match self.procedure.decide(cx, &literals) {
            Outcome::Sat(model) => {
                self.model = model;
                Verdict::Consistent
            }
            Outcome::Unsat(positions) => {
                let conflict = positions.iter().filter_map(|&at| self.asserted.get(at).copied());
                Verdict::Conflict(conflict.collect::<Vec<_>>().into())
            }
            Outcome::Unknown(reason) => Verdict::Unknown(reason),
        }
    }

    fn explain(&mut self, _: &mut Context, lit: Lit, _: u32, _: &mut Explanation) {
        unreachable!("{lit:?} was not propagated");
    }

    fn push(&mut self) {
        self.marks.push((self.asserted.len(), self.shared.len()));
    }

    fn pop(&mut self, levels: usize) {
        if let Some((asserted, _)) = self.marks.drain(self.marks.len() - levels..).next() {
            self.asserted.truncate(asserted);
        }
    }

    fn open_scope(&mut self) {
        self.push();
    }

    fn close_scope(&mut self) {
        let (asserted, shared) = self.marks.pop().expect("a scope is open");
        self.asserted.truncate(asserted);
        self.shared.truncate(shared);
    }

    fn model(&mut self, _cx: &mut Context, values: &mut TermMap<Value>) {
        self.model.iter().for_each(|(term, value)| values.insert(*term, value.clone()));
    }

    fn statistics(&self, statistics: &mut Statistics) {
        statistics.add("conjunctions-decided", self.runs);
    }
}
