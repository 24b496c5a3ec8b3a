//! The final check: the cheapest step that repairs or refutes the model of the simplex.

use quilt_num::Rational;
use quilt_term::{Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Reason, Statistics, Theory, Verdict};

use super::atoms::Fact;
use super::complete::{self, Finding, Means};
use super::event::Event;
use super::lemmas::Lemmas;
use super::point::Point;
use super::products::Products;
use super::{Method, NAME, Nra, propagation, repair};

/// The steps that the coverings get at first.
const FIRST_EFFORT: u64 = 1 << 13;
/// How much effort of the coverings takes as long as a step of the simplex.
const EFFORT_PER_STEP: u64 = 16;
/// After a repair fails, the next waits this many times as long as it took.
const REST_PER_REPAIR: u64 = 4;
/// With integers nothing bounds the rounds, so this many without a model end the check.
const MOST_INTEGER_ROUNDS: u64 = 1 << 12;

/// Shares the time between lemmas and coverings, whose effort doubles whenever it falls short.
#[derive(Debug, Default)]
pub(super) struct Schedule {
    doublings: u32,
    /// The steps of the budget between which the coverings rest.
    rest: std::ops::Range<u64>,
    repairs_rest: std::ops::Range<u64>,
    integer_rounds: u64,
}

#[derive(Debug, Default)]
pub(super) struct Counts {
    rounds: u64,
    lemmas: u64,
    empty_intervals: u64,
    repairs: u64,
    coverings: u64,
    covered: u64,
}

impl Counts {
    pub(super) fn report(&self, statistics: &mut Statistics) {
        statistics.add("nonlinear-rounds", self.rounds);
        statistics.add("nonlinear-lemmas", self.lemmas);
        statistics.add("nonlinear-empty-intervals", self.empty_intervals);
        statistics.add("nonlinear-repairs", self.repairs);
        statistics.add("nonlinear-coverings", self.coverings);
        statistics.add("nonlinear-covered", self.covered);
    }
}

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
        let seeds =
            suspects.iter().flat_map(|each| cx.terms.factors(each)).copied().collect::<Vec<_>>();
        if self.products.all().iter().any(|&each| has_integers(&cx.terms, each)) {
            self.count_integer_round()?;
        }
        let is_layered = self.method == Method::Linearization;
        if is_layered && self.add_lemmas(cx, &point, |it| suspects.iter().for_each(|&m| it.sign(m)))
        {
            return Ok(Verdict::Consistent);
        }
        let facts = connected(&cx.terms, self.atoms.facts().collect(), seeds);
        let bounds = propagation::asserted_bounds(&facts);
        let finding = match is_layered {
            false => None,
            true => try_briefly(cx, &facts, &point, &mut self.schedule, &mut self.counts)?,
        };
        let finding = match finding {
            Some(finding) => finding,
            None if is_layered && self.cut_off(cx, &point, &suspects, &bounds) => {
                return Ok(Verdict::Consistent);
            }
            None => self.cover_for_long(cx, &point, &suspects)?,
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

    fn count_integer_round(&mut self) -> Result<(), Reason> {
        self.schedule.integer_rounds += 1;
        if self.schedule.integer_rounds <= MOST_INTEGER_ROUNDS {
            return Ok(());
        }
        self.schedule.integer_rounds = 0;
        Err(Reason::Incomplete("products of integers, for which no method is complete".into()))
    }

    /// The coverings with no limit but the budget, for when no lemma is left.
    fn cover_for_long(
        &mut self,
        cx: &mut Context,
        point: &Point,
        suspects: &[Term],
    ) -> Result<Finding, Reason> {
        let seeds = suspects.iter().flat_map(|each| cx.terms.factors(each)).copied().collect();
        let facts = connected(&cx.terms, self.atoms.facts().collect(), seeds);
        self.counts.coverings += 1;
        let means = match self.method {
            Method::Decomposition => Means::Decomposition,
            _ => Means::Coverings { effort: u64::MAX },
        };
        complete::decide(cx, &facts, point, means)?.ok_or(Reason::Steps)
    }

    /// Adds the first kind of lemma, beyond signs, that the point breaks.
    fn cut_off(
        &mut self,
        cx: &mut Context,
        point: &Point,
        suspects: &[Term],
        bounds: &TermMap<[Option<Rational>; 2]>,
    ) -> bool {
        self.add_lemmas(cx, point, |it| suspects.iter().for_each(|&m| it.envelope(m, bounds)))
            || self.add_lemmas(cx, point, |lemmas| {
                let multiples = lemmas.multiples();
                for &product in suspects {
                    lemmas.order(product, &multiples);
                    lemmas.tangent(product);
                }
            })
    }

    fn add_lemmas(
        &mut self,
        cx: &mut Context,
        point: &Point,
        add: impl FnOnce(&mut Lemmas<'_>),
    ) -> bool {
        let mut lemmas =
            Lemmas { cx, atoms: &mut self.atoms, products: &self.products, point, count: 0 };
        add(&mut lemmas);
        self.counts.lemmas += lemmas.count;
        lemmas.count > 0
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

/// Intervals, a linear repair, and the coverings if it is their turn.
fn try_briefly(
    cx: &mut Context,
    facts: &[Fact<'_>],
    point: &Point,
    schedule: &mut Schedule,
    counts: &mut Counts,
) -> Result<Option<Finding>, Reason> {
    if let Some(literals) = propagation::refute(cx, facts)? {
        counts.empty_intervals += 1;
        return Ok(Some(Finding::Conflict(literals)));
    }
    let start = cx.monitor.budget.steps();
    if !schedule.repairs_rest.contains(&start) {
        if let Some(values) = repair::repair(cx, facts, point, counts.rounds)? {
            counts.repairs += 1;
            return Ok(Some(Finding::Values(values)));
        }
        let now = cx.monitor.budget.steps();
        schedule.repairs_rest = now..now + REST_PER_REPAIR * (now - start);
    }
    if schedule.rest.contains(&cx.monitor.budget.steps()) {
        return Ok(None);
    }
    counts.coverings += 1;
    let effort = FIRST_EFFORT << schedule.doublings.min(40);
    let finding = complete::decide(cx, facts, point, Means::Coverings { effort })?;
    counts.covered += u64::from(matches!(finding, Some(Finding::Conflict(_))));
    let (now, pause) = (cx.monitor.budget.steps(), effort / EFFORT_PER_STEP);
    match finding {
        None => (schedule.rest, schedule.doublings) = (now..now + pause, schedule.doublings + 1),
        // Branches alone may never end, where lemmas would.
        Some(Finding::Branch(_)) => schedule.rest = now..now + pause,
        Some(_) => {}
    }
    Ok(finding)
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
