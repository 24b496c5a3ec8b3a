//! Nonlinear arithmetic behind the theory trait. The simplex takes each monomial for a variable, and
//! a final check refutes or repairs its model where that multiplies wrongly.

mod atoms;
mod complete;
mod event;
mod lemmas;
mod narrow;
mod point;
mod products;
mod propagation;
mod range;
mod refine;
mod repair;
mod schedule;
mod tightest;

use quilt_lia::Lia;
use quilt_num::Algebraic;
use quilt_term::{LinearSum, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Statistics, Theory, Unsupported, Verdict,
};

use atoms::Atoms;
pub use narrow::Narrowing;
use products::Products;
use schedule::{Counts, Schedule};

const NAME: &str = "linearization";

/// The theory of polynomial arithmetic. It is complete over the reals, and sound over the integers.
///
/// Its atoms are `<=`, `<`, `>=`, `>` and `=` between sums of monomials. A monomial is a `*` of terms
/// that are foreign to arithmetic, as [`LinearSum::times`] makes them.
#[derive(Debug)]
pub struct Nra {
    linear: Lia,
    atoms: Atoms,
    /// The literals of the auxiliary atoms of lemmas.
    auxiliary: TermMap<Lit>,
    products: Products,
    shared: TermMap<LinearSum>,
    /// The lengths of `atoms`, `auxiliary`, `products` and `shared` at each scope.
    scopes: Vec<(atoms::Mark, [usize; 3])>,
    /// The values of the variables at the last final check that succeeded.
    solution: TermMap<Algebraic>,
    method: Method,
    schedule: Schedule,
    counts: Counts,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Method {
    Linearization,
    Coverings,
    Decomposition,
}

impl Default for Nra {
    fn default() -> Nra {
        let (atoms, auxiliary, products, shared, scopes, solution, schedule, counts) =
            Default::default();
        let (linear, method) = (Lia::over_monomials(), Method::Linearization);
        Nra {
            linear,
            atoms,
            auxiliary,
            products,
            shared,
            scopes,
            solution,
            method,
            schedule,
            counts,
        }
    }
}

impl Nra {
    /// The theory that goes from the simplex straight to cylindrical coverings.
    pub fn by_coverings() -> Nra {
        Nra { method: Method::Coverings, ..Nra::default() }
    }

    /// The theory that goes from the simplex straight to a full decomposition.
    pub fn by_decomposition() -> Nra {
        Nra { method: Method::Decomposition, ..Nra::default() }
    }

    fn meet(&mut self, cx: &mut Context, term: Term, sum: &LinearSum) -> Result<(), Unsupported> {
        let why = "it is not a sum of monomials";
        let is_polynomial = self.products.add_all(&mut cx.terms, sum);
        is_polynomial.then_some(()).ok_or_else(|| Unsupported::new(NAME, &cx.terms, term, why))
    }

    fn exact_value(&self, terms: &TermStore, sum: &LinearSum) -> Algebraic {
        let zero = Algebraic::from(quilt_num::Rational::ZERO);
        let value = |&leaf: &Term| self.solution.get(leaf).unwrap_or(&zero);
        sum.monomials().iter().fold(sum.constant().clone().into(), |total, (monomial, factor)| {
            let variables = terms.factors(monomial).iter().map(value);
            &total + &variables.fold(factor.clone().into(), |product, each| &product * each)
        })
    }
}

impl Theory for Nra {
    fn name(&self) -> &'static str {
        match self.method {
            Method::Linearization => NAME,
            Method::Coverings => "coverings",
            Method::Decomposition => "cad",
        }
    }

    fn properties(&self) -> Properties {
        Properties::default().stably_infinite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.linear.claims(terms, term)
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort.is_numeric()
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        let comparison = atoms::Comparison::of(&cx.terms, atom);
        if let Some(comparison) = &comparison {
            self.meet(cx, atom, &comparison.sum)?;
        }
        self.linear.register(cx, atom, lit)?;
        self.atoms.add(lit, comparison.filter(|_| !cx.is_auxiliary(lit.var())));
        Ok(())
    }

    fn observes(&self, lit: Lit) -> bool {
        self.linear.observes(lit)
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        if cx.terms.sort(term).is_numeric() && !self.shared.contains(term) {
            let sum = LinearSum::of(&cx.terms, term);
            self.meet(cx, term, &sum)?;
            self.shared.insert(term, sum);
        }
        self.linear.share(cx, term)
    }

    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        self.atoms.assert(lit);
        self.linear.assert(cx, lit);
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        let verdict = self.linear.check(cx, effort);
        if effort != Effort::Final || verdict != Verdict::Consistent || cx.has_requests() {
            return verdict;
        }
        self.refine(cx).unwrap_or_else(Verdict::Unknown)
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        self.linear.explain(cx, lit, cause, explanation);
    }

    fn push(&mut self) {
        self.atoms.push();
        self.linear.push();
    }

    fn pop(&mut self, levels: usize) {
        self.atoms.pop(levels);
        self.linear.pop(levels);
    }

    fn open_scope(&mut self) {
        let lengths = [self.auxiliary.keys().len(), self.products.len(), self.shared.keys().len()];
        self.scopes.push((self.atoms.mark(), lengths));
        self.linear.open_scope();
    }

    fn close_scope(&mut self) {
        let (atoms, [auxiliary, products, shared]) = self.scopes.pop().expect("a scope is open");
        self.atoms.truncate(atoms);
        self.auxiliary.truncate(auxiliary);
        self.products.truncate(products);
        self.shared.truncate(shared);
        self.solution.truncate(0);
        self.linear.close_scope();
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        for &variable in self.solution.keys() {
            values.insert(variable, self.solution[variable].clone().into());
        }
        for &term in self.shared.keys() {
            values.insert(term, self.exact_value(&cx.terms, &self.shared[term]).into());
        }
    }

    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        self.linear.polarity(lit)
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.linear.statistics(statistics);
        self.counts.report(statistics);
    }
}
