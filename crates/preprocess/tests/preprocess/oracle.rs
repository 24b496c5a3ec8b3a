//! Brute force over the constants that preprocessing makes.

use std::collections::BTreeSet;

use quilt_term::{Evaluator, LinearSum, Model, Op, Rational, Sort, Term, TermStore, Value};

pub(crate) fn holds(terms: &TermStore, model: &Model, formulas: &[Term]) -> bool {
    let mut evaluator = Evaluator::default();
    formulas.iter().all(|&formula| evaluator.holds(terms, model, formula))
}

pub(crate) fn subterms(terms: &TermStore, roots: &[Term]) -> BTreeSet<Term> {
    terms.subterms(roots).into_iter().collect()
}

/// The constants that are newer than `last`, whether or not a formula has them. Ids are dense, so any
/// store with as many terms has the same ones.
fn constants_after(terms: &TermStore, last: Term) -> Vec<Term> {
    let mut other = TermStore::new();
    let ids = (other.term_count()..terms.term_count()).map(|index| other.integer(index as i64));
    ids.filter(|&term| term > last && terms.is_constant(term)).collect()
}

/// `base` with every combination of values for `constants`.
pub(crate) fn assignments(
    terms: &TermStore,
    base: &Model,
    constants: &[(Term, Vec<Value>)],
) -> Vec<Model> {
    constants.iter().fold(vec![base.clone()], |models, (constant, values)| {
        let extended =
            |model| values.iter().map(move |value| with(terms, model, *constant, value.clone()));
        models.iter().flat_map(extended).collect()
    })
}

fn with(terms: &TermStore, model: &Model, constant: Term, value: Value) -> Model {
    let mut model = model.clone();
    model.assign(terms, constant, value);
    model
}

/// A fresh constant, with the formulas and the comparisons in which none is newer.
struct Stage {
    constant: Term,
    formulas: Vec<Term>,
    comparisons: Vec<LinearSum>,
}

/// Finds the values of fresh constants that satisfy prepared formulas. Each constant is defined by
/// older ones, so it is enough to try the values at and around which a comparison changes.
pub(crate) struct Extender {
    ground: Vec<Term>,
    stages: Vec<Stage>,
}

impl Extender {
    /// The constants newer than `last_declared` are fresh.
    pub(crate) fn new(
        terms: &TermStore,
        formulas: &[Term],
        others: &[Term],
        last_declared: Term,
    ) -> Extender {
        let is_fresh = |&term: &Term| terms.is_constant(term) && term > last_declared;
        let newest = |term| subterms(terms, &[term]).into_iter().rfind(is_fresh);
        let all = subterms(terms, &[formulas, others].concat());
        let is_comparison = |&&term: &&Term| {
            matches!(terms.op(term), Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq)
                && terms.sort(terms.args(term)[0]).is_numeric()
        };
        let atoms: Vec<_> = all
            .iter()
            .filter(is_comparison)
            .map(|&atom| (newest(atom), terms.args(atom)))
            .collect();
        let formulas: Vec<_> = formulas.iter().map(|&formula| (newest(formula), formula)).collect();
        let due = |last| formulas.iter().filter(|each| each.0 == last).map(|each| each.1).collect();
        let stage = |constant| Stage {
            constant,
            formulas: due(Some(constant)),
            comparisons: (atoms.iter().filter(|atom| atom.0 == Some(constant)))
                .map(|(_, sides)| LinearSum::difference(terms, sides[0], sides[1]))
                .collect(),
        };
        Extender {
            ground: due(None),
            stages: constants_after(terms, last_declared).into_iter().map(stage).collect(),
        }
    }

    /// The models of the formulas that agree with `start` on the declared constants.
    pub(crate) fn models(&self, terms: &TermStore, start: &Model) -> Vec<Model> {
        let mut models = Vec::from_iter(holds(terms, start, &self.ground).then(|| start.clone()));
        for stage in &self.stages {
            let extended = |model| {
                let values = stage.candidates(terms, model).into_iter();
                values.map(move |value| with(terms, model, stage.constant, value))
            };
            let satisfies = |model: &Model| holds(terms, model, &stage.formulas);
            models = models.iter().flat_map(extended).filter(satisfies).collect();
        }
        models
    }
}

impl Stage {
    fn candidates(&self, terms: &TermStore, model: &Model) -> BTreeSet<Value> {
        let sort = terms.sort(self.constant);
        if sort == Sort::BOOL {
            return [false, true].map(Value::Bool).into();
        } else if !sort.is_numeric() {
            return (0..3).map(Value::Element).collect();
        } else if terms.display(self.constant).to_string().starts_with("undefined") {
            return [0, 1].map(|value| Value::Number(value.into())).into();
        }
        let (mut values, mut evaluator) = (BTreeSet::from([Rational::ZERO]), Evaluator::default());
        for sum in &self.comparisons {
            let Some((_, slope)) = sum.monomials().iter().find(|each| each.0 == self.constant)
            else {
                continue;
            };
            let mut rest = sum.constant().clone();
            for (leaf, factor) in sum.monomials().iter().filter(|each| each.0 != self.constant) {
                rest += factor * evaluator.evaluate(terms, model, *leaf).as_number().unwrap();
            }
            let root = -rest / slope;
            let centre = if sort == Sort::INT { root.floor().into() } else { root };
            values.extend([&centre - &Rational::ONE, &centre + &Rational::ONE, centre]);
        }
        values.into_iter().map(Value::Number).collect()
    }
}
