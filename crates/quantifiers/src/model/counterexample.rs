//! Asking a solver where an axiom fails, and naming the place by terms that mean it in other models too.

use quilt_term::{Evaluator, Model, Op, Rational, Sort, Term, TermStore, Value};
use quilt_theory::{Outcome, Reason, Subsolver};

use super::{Candidate, Encoder, ask};
use crate::axiom::{Axiom, NESTED, Occurrences};
use crate::linear::{comparison, offset, root};
use crate::matching::Graph;
use crate::{Env, simplify};

const FARTHEST_OFFSET: i64 = 4;

pub(crate) enum Finding {
    Holds,
    /// It fails at these terms.
    Fails(Vec<Term>),
    Undecided,
}

/// Checks `axiom` in the candidate. With `generalizes`, a number that no term has is named by its place
/// among the bounds on its variable.
pub(crate) fn refute(
    env: &mut Env<'_>,
    (solver, steps): (&dyn Subsolver, u64),
    (graph, candidate): (&Graph, &Candidate),
    axiom: &Axiom,
    generalizes: bool,
) -> Result<Finding, Reason> {
    let mut encoder = Encoder::new(&candidate.model);
    let Some(body) = encoder.encode(env, axiom.body, &axiom.variables)? else {
        return Ok(Finding::Undecided);
    };
    let terms = &mut *env.terms;
    let mut formulas = vec![terms.negate(body)];
    for &variable in &axiom.variables {
        if let Some(elements) = encoder.universe(terms, terms.sort(variable)) {
            let cases: Vec<Term> =
                elements.iter().map(|&it| terms.equality(variable, it)).collect();
            formulas.push(simplify::build(terms, Op::Or, &cases));
        }
    }
    formulas.extend(encoder.constraints(terms));
    let solution = match ask(env, solver, &formulas, steps)? {
        Outcome::Sat(solution) => solution,
        Outcome::Unsat(_) => return Ok(Finding::Holds),
        Outcome::Unknown(_) => return Ok(Finding::Undecided),
    };
    let terms = &mut *env.terms;
    let mut bindings = Vec::new();
    for &variable in &axiom.variables {
        let sort = terms.sort(variable);
        let value =
            solution.lookup(terms.op(variable), &[]).unwrap_or(terms.default_value(sort)).clone();
        let element = |terms: &mut TermStore, sort, number| {
            let number = encoder.element(terms, &solution, sort, &Value::Element(number));
            Some(graph[candidate.name(sort, &Value::Element(number.unwrap_or(0)))?].term)
        };
        let Some(literal) = terms.value_term_with(&value, sort, element) else {
            return Ok(Finding::Undecided);
        };
        bindings.push(literal);
    }
    let mut namer =
        Namer { model: &candidate.model, evaluator: Evaluator::default(), place: Vec::new() };
    for (&variable, &literal) in axiom.variables.iter().zip(&bindings) {
        let value = namer.evaluator.evaluate_under(terms, namer.model, literal, &[]);
        namer.place.extend(value.map(|value| (variable, value)));
    }
    if namer.place.len() == bindings.len() {
        namer.improve(terms, (graph, candidate), axiom, &mut bindings, generalizes);
        env.monitor.budget.spend(namer.evaluator.take_steps() / 8)?;
    }
    Ok(Finding::Fails(bindings))
}

struct Namer<'m> {
    model: &'m Model,
    evaluator: Evaluator,
    /// Where the axiom fails.
    place: Vec<(Term, Value)>,
}

impl Namer<'_> {
    fn value(&mut self, terms: &TermStore, term: Term) -> Option<Value> {
        self.evaluator.evaluate_under(terms, self.model, term, &self.place)
    }

    /// Replaces the literals of `bindings`, one variable after another, while the axiom still fails.
    fn improve(
        &mut self,
        terms: &mut TermStore,
        (graph, candidate): (&Graph, &Candidate),
        axiom: &Axiom,
        bindings: &mut [Term],
        generalizes: bool,
    ) {
        let mut body = axiom.body;
        for (at, &variable) in axiom.variables.iter().enumerate() {
            let sort = terms.sort(variable);
            let name = candidate.name(sort, &self.place[at].1).filter(|_| sort != Sort::BOOL);
            let mut choice = name.map(|node| graph[node].term);
            let is_argument = |&term: &Term| {
                matches!(terms.op(term), Op::Apply(_) | Op::Select)
                    && terms.args(term).contains(&variable)
            };
            let is_index = axiom.occurrences.terms.iter().any(is_argument);
            if sort.is_numeric() && (!is_index || generalizes && choice.is_none()) {
                for point in self.test_points(terms, &axiom.variables, body, at) {
                    let trial = simplify::substitute(terms, body, &[(variable, point)]);
                    if self.value(terms, trial) == Some(Value::Bool(false)) {
                        choice = Some(point);
                        break;
                    }
                }
            }
            bindings[at] = choice.unwrap_or(bindings[at]);
            let pair = [(variable, bindings[at])];
            body = simplify::substitute(terms, body, &pair);
            bindings[..at].iter_mut().for_each(|it| *it = simplify::substitute(terms, *it, &pair));
        }
    }

    /// Terms over the later variables, at or just past the nearest bounds (Loos and Weispfenning; Cooper).
    fn test_points(
        &mut self,
        terms: &mut TermStore,
        variables: &[Term],
        body: Term,
        at: usize,
    ) -> Vec<Term> {
        let (variable, found) = (variables[at], Occurrences::new(terms, variables, &[body]));
        let Some(own) = self.place[at].1.as_number().cloned() else { return Vec::new() };
        let earlier = variables[..=at].iter().fold(NESTED, |mask, &each| mask | found.mask(each));
        let mut bounds: Vec<(Rational, Term)> = Vec::new();
        for &atom in
            found.terms.iter().filter(|&&atom| found.mask(atom) & found.mask(variable) != 0)
        {
            let Some(sum) = comparison(terms, atom) else { continue };
            if sum.monomials().iter().all(|it| it.0 == variable || found.mask(it.0) & earlier == 0)
                && let Some(bound) = root(terms, &sum, variable)
                && let Some(Value::Number(value)) = self.value(terms, bound)
            {
                bounds.push((value - &own, bound));
            }
        }
        let below = bounds.iter().filter(|it| it.0.is_negative()).max().cloned();
        let above = bounds.iter().filter(|it| it.0.is_positive()).min().cloned();
        let mut points: Vec<Term> =
            bounds.iter().filter(|it| it.0.is_zero()).map(|it| it.1).collect();
        if let (Some(below), Some(above), Sort::REAL) = (&below, &above, terms.sort(variable)) {
            let parts = [terms.build(Op::Add, &[below.1, above.1]), terms.real(2)];
            points.push(simplify::build(terms, Op::Div, &parts));
        }
        for distance in 1..=FARTHEST_OFFSET {
            let sides = [(&below, distance), (&above, -distance)];
            points
                .extend(sides.iter().filter_map(|it| Some(offset(terms, it.0.as_ref()?.1, it.1))));
        }
        points
    }
}
