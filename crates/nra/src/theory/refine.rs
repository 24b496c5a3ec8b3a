//! The final check: the cheapest step that repairs or refutes the model of the simplex.

use quilt_term::{Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Reason, Theory, Verdict};

use super::atoms::Fact;
use super::complete::{self, Finding, Means};
use super::event::Event;
use super::lemmas::Lemmas;
use super::point::Point;
use super::products::Products;
use super::{Method, NAME, Nra, propagation};

impl Nra {
    pub(super) fn refine(&mut self, cx: &mut Context) -> Result<Verdict, Reason> {
        let mut point = Point(TermMap::default());
        self.linear.model(cx, &mut point.0);
        cx.monitor.budget.spend(1 + point.0.keys().len() as u64 / 4)?;
        let terms = &cx.terms;
        let is_broken = |fact: &Fact<'_>| {
            fact.sum.monomials().iter().any(|each| terms.op(each.0) == Op::Mul)
                && !fact.holds_at(&point.actual_sum(terms, fact.sum))
        };
        let broken: Vec<Fact<'_>> = self.atoms.facts().filter(is_broken).collect();
        let Some(first) = broken.first() else {
            return Ok(self.accept(&cx.terms, &point, Vec::new()));
        };
        if cx.monitor.tracer.is_on() {
            let literal = cx.display(first.lit).to_string();
            cx.monitor.tracer.emit(NAME, || Event::Spurious { literal });
        }
        self.counts.rounds += 1;
        let suspects = suspects(&cx.terms, &self.products, &point, &broken);
        if self.products.all().iter().any(|&each| has_integers(&cx.terms, each)) {
            self.schedule.count_integer_round()?;
        }
        let Some(finding) = self.examine(cx, &point, &suspects)? else {
            return Ok(Verdict::Consistent);
        };
        Ok(match finding {
            Finding::Conflict(literals) => Verdict::Conflict(literals.into()),
            Finding::Values(values) => self.accept(&cx.terms, &point, values),
            Finding::Branch(lit) => {
                cx.split(lit);
                Verdict::Consistent
            }
        })
    }

    /// What follows from the facts around `suspects`, or `None` if lemmas now exclude `point`. The
    /// coverings run with no limit but the budget once no lemma is left.
    fn examine(
        &mut self,
        cx: &mut Context,
        point: &Point,
        suspects: &[Term],
    ) -> Result<Option<Finding>, Reason> {
        let Nra { atoms, auxiliary, products, method, schedule, counts, .. } = self;
        let is_layered = *method == Method::Linearization;
        let mut lemmas = Lemmas { cx, auxiliary, products, point, count: 0 };
        if is_layered && lemmas.add_signs(suspects) {
            counts.lemmas += lemmas.count;
            return Ok(None);
        }
        let terms = &lemmas.cx.terms;
        let seeds = suspects.iter().flat_map(|each| terms.factors(each)).copied().collect();
        let facts = connected(terms, atoms.facts().collect(), seeds);
        if is_layered {
            if let Some(finding) = schedule.try_briefly(lemmas.cx, &facts, point, counts)? {
                return Ok(Some(finding));
            } else if lemmas.add_planes(suspects, &propagation::asserted_bounds(&facts)) {
                counts.lemmas += lemmas.count;
                return Ok(None);
            }
        }
        counts.coverings += 1;
        let means = match method {
            Method::Decomposition => Means::Decomposition,
            _ => Means::Coverings { effort: u64::MAX },
        };
        complete::decide(cx, &facts, point, means)?.ok_or(Reason::Steps).map(Some)
    }

    /// Makes the solution that of `point`, but for `changes`.
    fn accept(&mut self, terms: &TermStore, point: &Point, changes: complete::Values) -> Verdict {
        self.schedule.integer_rounds = 0;
        self.solution.truncate(0);
        let is_variable = |&term: &Term| !self.linear.claims(terms, term);
        let factors = self.products.all().iter().flat_map(|&each| terms.args(each));
        for variable in point.0.keys().iter().chain(factors).copied().filter(is_variable) {
            self.solution.insert(variable, point.claimed(terms, variable).into());
        }
        changes.into_iter().for_each(|(variable, value)| self.solution.insert(variable, value));
        Verdict::Consistent
    }
}

fn has_integers(terms: &TermStore, product: Term) -> bool {
    terms.args(product).iter().any(|&each| terms.sort(each) == Sort::INT)
}

/// The products within `broken` whose values are not those of their factors multiplied.
fn suspects(
    terms: &TermStore,
    products: &Products,
    point: &Point,
    broken: &[Fact<'_>],
) -> Vec<Term> {
    let mut pending: Vec<Term> =
        broken.iter().flat_map(|it| it.sum.monomials()).map(|it| it.0).collect();
    let (mut seen, mut suspects) = (TermMap::default(), Vec::new());
    while let Some(product) = pending.pop() {
        let Some(factors) = products.factors(product).filter(|_| !seen.contains(product)) else {
            continue;
        };
        seen.insert(product, ());
        pending.extend(factors);
        let [a, b] = factors.map(|factor| point.claimed(terms, factor));
        suspects.extend((a * b != point.claimed(terms, product)).then_some(product));
    }
    suspects
}

/// The facts that a chain of common variables links to one of `pending`.
fn connected<'a>(terms: &TermStore, facts: Vec<Fact<'a>>, mut pending: Vec<Term>) -> Vec<Fact<'a>> {
    let variables_of = |at: usize| {
        facts[at].sum.monomials().iter().flat_map(|each| terms.factors(&each.0)).copied()
    };
    let mut uses = TermMap::<Vec<usize>>::default();
    for (at, variable) in (0..facts.len()).flat_map(|at| variables_of(at).map(move |it| (at, it))) {
        match uses.get_mut(variable) {
            Some(list) => list.push(at),
            None => uses.insert(variable, vec![at]),
        }
    }
    let mut is_linked = vec![false; facts.len()];
    while let Some(variable) = pending.pop() {
        for at in uses.get_mut(variable).map(std::mem::take).unwrap_or_default() {
            if !std::mem::replace(&mut is_linked[at], true) {
                pending.extend(variables_of(at));
            }
        }
    }
    facts.iter().zip(is_linked).filter(|each| each.1).map(|each| *each.0).collect()
}
