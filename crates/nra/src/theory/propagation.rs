//! Interval propagation through sums and monomials, which remembers why each bound holds.

use quilt_num::Rational;
use quilt_term::{Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Lit, Reason};

use super::NAME;
use super::atoms::Fact;
use super::event::Event;
use super::range::{self, End, Range, ZERO};

/// Bounds can creep for ever, so the facts are gone through this often at most.
const MOST_PASSES: usize = 6;

/// By monomial, the lower and the upper bound that single facts put on it.
pub(super) fn asserted_bounds(facts: &[Fact<'_>]) -> TermMap<[Option<Rational>; 2]> {
    let mut bounds = TermMap::<[Option<Rational>; 2]>::default();
    for fact in facts {
        let [(monomial, factor)] = fact.sum.monomials() else { continue };
        let (limit, signs) = (-(fact.sum.constant() / factor), fact.signs());
        let [is_free_below, is_free_above] =
            if factor.is_positive() { [signs[0], signs[2]] } else { [signs[2], signs[0]] };
        let [mut low, mut high] = bounds.get(*monomial).cloned().unwrap_or_default();
        low = low.max((!is_free_below).then(|| limit.clone()));
        high = high.into_iter().chain((!is_free_above).then_some(limit)).min();
        bounds.insert(*monomial, [low, high]);
    }
    bounds
}

/// Literals of `facts` that leave some term an empty interval.
pub(super) fn refute(cx: &mut Context, facts: &[Fact<'_>]) -> Result<Option<Vec<Lit>>, Reason> {
    let causes = vec![Cause::Nothing];
    let mut state =
        State { terms: &cx.terms, known: TermMap::default(), causes, has_changed: true };
    for _ in 0..MOST_PASSES {
        if !std::mem::take(&mut state.has_changed) {
            break;
        }
        for fact in facts {
            cx.monitor.budget.spend(fact.sum.monomials().len() as u64)?;
            if let Err(why) = state.apply(fact) {
                let literals = state.literals(why);
                if cx.monitor.tracer.is_on() {
                    let literal = cx.display(fact.lit).to_string();
                    cx.monitor.tracer.emit(NAME, || Event::EmptyInterval { literal });
                }
                return Ok(Some(literals));
            }
        }
    }
    Ok(None)
}

/// An index among the causes. The first is [`Cause::Nothing`].
type Why = usize;

#[derive(Clone, Copy)]
enum Cause {
    Nothing,
    Literal(Lit),
    Both(Why, Why),
}

#[derive(Clone)]
struct Known {
    range: Range,
    why: [Why; 2],
}

impl Known {
    const NOTHING: Known = Known { range: [End::Below, End::Above], why: [0; 2] };

    fn exactly(value: Rational) -> Known {
        Known { range: [End::At(value.clone()), End::At(value)], why: [0; 2] }
    }

    fn scaled(&self, factor: &Rational) -> Known {
        let end = End::At(factor.clone());
        let mut scaled =
            Known { range: self.range.each_ref().map(|it| it.times(&end)), why: self.why };
        if factor.is_negative() {
            scaled.range.reverse();
            scaled.why.reverse();
        }
        scaled
    }
}

/// Its steps fail with the cause of a contradiction.
struct State<'a> {
    terms: &'a TermStore,
    known: TermMap<Known>,
    causes: Vec<Cause>,
    has_changed: bool,
}

impl State<'_> {
    fn apply(&mut self, fact: &Fact<'_>) -> Result<(), Why> {
        let (monomials, [may_be_below, may_be_zero, may_be_above]) =
            (fact.sum.monomials(), fact.signs());
        let mut parts = Vec::with_capacity(monomials.len());
        for (monomial, factor) in monomials {
            if let variables @ [_, _, ..] = self.terms.factors(monomial) {
                let product = self.product(variables.chunk_by(Term::eq));
                self.narrow(*monomial, product)?;
            }
            parts.push(self.get(*monomial).scaled(factor));
        }
        // `before[i]` is the sum of the constant and the first `i` parts.
        let mut before = vec![Known::exactly(fact.sum.constant().clone())];
        for (at, part) in parts.iter().enumerate() {
            let sum = self.sum(&before[at], part);
            before.push(sum);
        }
        self.causes.push(Cause::Literal(fact.lit));
        let (why, total) = (self.causes.len() - 1, &before[parts.len()]);
        let [low, high] = &total.range;
        if !may_be_above && (*low > ZERO || *low == ZERO && !may_be_zero) {
            return Err(self.both(why, total.why[0]));
        } else if !may_be_below && (*high < ZERO || *high == ZERO && !may_be_zero) {
            return Err(self.both(why, total.why[1]));
        }
        let range = [
            if may_be_above { End::Below } else { ZERO },
            if may_be_below { End::Above } else { ZERO },
        ];
        // The parts after the present one, less what the whole sum may be.
        let mut after = Known { range, why: [why; 2] };
        for (at, (monomial, factor)) in monomials.iter().enumerate().rev() {
            let others = self.sum(&before[at], &after);
            self.narrow(*monomial, others.scaled(&-factor.recip()))?;
            self.narrow_variables(*monomial)?;
            after = self.sum(&after, &parts[at]);
        }
        Ok(())
    }

    /// Divides what is known of a monomial by its other variables, for each one of degree 1 or 2.
    fn narrow_variables(&mut self, monomial: Term) -> Result<(), Why> {
        let (whole, variables) = (self.get(monomial), self.terms.factors(&monomial));
        if variables.len() == 1 || whole.range == Known::NOTHING.range {
            return Ok(());
        }
        for run in variables.chunk_by(Term::eq).filter(|run| run.len() <= 2) {
            let rest =
                self.product(variables.chunk_by(Term::eq).filter(|other| other[0] != run[0]));
            let Some(inverse) = range::inverse(&rest.range) else { continue };
            let quotient = range::product(&whole.range, &inverse);
            let range = if run.len() == 1 { Some(quotient) } else { range::roots(&quotient[1]) };
            let why = whole.why.into_iter().fold(rest.why[0], |why, next| self.both(why, next));
            range.map_or(Ok(()), |range| self.narrow(run[0], Known { range, why: [why; 2] }))?;
        }
        Ok(())
    }

    fn get(&self, term: Term) -> Known {
        self.known.get(term).cloned().unwrap_or(Known::NOTHING)
    }

    fn narrow(&mut self, term: Term, news: Known) -> Result<(), Why> {
        let (mut known, is_integer) = (self.get(term), self.terms.sort(term) == Sort::INT);
        for (side, end) in news.range.into_iter().enumerate() {
            let end = end.rounded(side == 1, is_integer);
            if if side == 1 { end < known.range[1] } else { end > known.range[0] } {
                (known.range[side], known.why[side], self.has_changed) =
                    (end, news.why[side], true);
            }
        }
        if known.range[0] > known.range[1] {
            return Err(self.both(known.why[0], known.why[1]));
        }
        self.known.insert(term, known);
        Ok(())
    }

    fn sum(&mut self, a: &Known, b: &Known) -> Known {
        let range = [0, 1].map(|side| a.range[side].plus(&b.range[side]));
        let why = [0, 1].map(|side| match range[side] {
            End::At(_) => self.both(a.why[side], b.why[side]),
            _ => 0,
        });
        Known { range, why }
    }

    /// The product of powers, each given as the repeats of a variable.
    fn product<'t>(&mut self, powers: impl Iterator<Item = &'t [Term]>) -> Known {
        let (mut range, mut why) = (Known::exactly(Rational::ONE).range, 0);
        for run in powers {
            let base = self.get(run[0]);
            range = range::product(&range, &range::power(&base.range, run.len()));
            why = base.why.into_iter().fold(why, |why, next| self.both(why, next));
        }
        Known { range, why: [why; 2] }
    }

    fn both(&mut self, a: Why, b: Why) -> Why {
        if a == 0 || b == 0 || a == b {
            return a.max(b);
        }
        self.causes.push(Cause::Both(a, b));
        self.causes.len() - 1
    }

    fn literals(mut self, why: Why) -> Vec<Lit> {
        let (mut pending, mut literals) = (vec![why], Vec::new());
        while let Some(why) = pending.pop() {
            match std::mem::replace(&mut self.causes[why], Cause::Nothing) {
                Cause::Nothing => {}
                Cause::Literal(lit) => literals.push(lit),
                Cause::Both(a, b) => pending.extend([a, b]),
            }
        }
        literals
    }
}
