//! Preparing keeps every model, and makes none: checked on random batches in random scopes.

use quilt_preprocess::{Input, Preprocessor, Style};
use quilt_term::{Model, Op, Sort, Term, TermStore};

use crate::generate::{Flavor, Generator};
use crate::oracle::{self, Extender, holds};

/// How many models, and how many other assignments, are followed through each problem.
const SAMPLES: usize = 4;

/// All that went in and came out, in the scopes that are open.
#[derive(Clone, Default)]
pub(crate) struct Ledger {
    pub given: Vec<Term>,
    prepared: Vec<Term>,
    conditions: Vec<(Term, Term)>,
    atoms: Vec<Term>,
}

impl Ledger {
    pub(crate) fn prepare(
        &mut self,
        terms: &mut TermStore,
        preprocessor: &mut Preprocessor,
        input: Input<'_>,
    ) {
        let prepared = preprocessor.prepare(terms, &mut Default::default(), input).unwrap();
        self.given.extend(input.assertions);
        self.prepared.extend(prepared.assertions);
        self.conditions.extend(input.conditions.iter().copied().zip(prepared.conditions));
        self.atoms.extend(prepared.atoms);
    }

    fn describe(&self, terms: &TermStore) -> String {
        let (conditions, images): (Vec<_>, Vec<_>) = self.conditions.iter().copied().unzip();
        let lists = [
            ("given", &self.given),
            ("prepared", &self.prepared),
            ("if", &conditions),
            ("image", &images),
        ];
        let lines = lists.iter().flat_map(|(name, list)| {
            list.iter().map(move |&term| format!("{name} {}\n", terms.display(term)))
        });
        lines.collect()
    }

    /// Checks that the theories can take what came out, and that each of `starts` is a model of what
    /// went in only if it extends to one of what came out, and that all of those map back.
    pub(crate) fn check(
        &self,
        terms: &TermStore,
        preprocessor: &Preprocessor,
        declared: &[Term],
        starts: &[&Model],
    ) {
        let images: Vec<_> = self.conditions.iter().map(|pair| pair.1).collect();
        for term in oracle::subterms(terms, &[&self.prepared[..], &images].concat()) {
            let is_lowered = match terms.op(term) {
                Op::Ite => terms.sort(term) == Sort::BOOL,
                Op::IntDiv | Op::Mod | Op::Abs | Op::ToInt | Op::IsInt | Op::Divisible => false,
                _ if terms.sort(term) != Sort::BOOL || terms.is_connective(term) => true,
                _ => terms.is_constant(term) || self.atoms.contains(&term),
            };
            assert!(is_lowered, "{} is left in\n{}", terms.display(term), self.describe(terms));
        }
        let extender = Extender::new(terms, &self.prepared, &images, declared[declared.len() - 1]);
        for &start in starts {
            let mut is_kept = !holds(terms, start, &self.given);
            for found in extender.models(terms, start) {
                let mut model = found.clone();
                preprocessor.extend_model(terms, &mut model);
                assert!(
                    holds(terms, &model, &self.given),
                    "{model:?} is no model of\n{}",
                    self.describe(terms)
                );
                for &(condition, image) in &self.conditions {
                    let agree = model.evaluate(terms, condition) == found.evaluate(terms, image);
                    assert!(agree, "a condition changes in {model:?}\n{}", self.describe(terms));
                }
                is_kept |= declared
                    .iter()
                    .all(|&each| model.evaluate(terms, each) == start.evaluate(terms, each));
            }
            assert!(is_kept, "{start:?} is lost by\n{}", self.describe(terms));
        }
    }
}

/// Runs `batches` random batches, and returns after how many of them there was a model.
fn run(flavor: Flavor, style: Style, seed: u64, batches: usize) -> usize {
    let (mut random, mut preprocessor) = (Generator::new(flavor, seed), Preprocessor::new(style));
    let mut grid = oracle::assignments(&random.terms, &random.base, &random.constants);
    let declared: Vec<_> = random.constants.iter().map(|constant| constant.0).collect();
    let (mut ledger, mut scopes, mut satisfiable) = (Ledger::default(), Vec::new(), 0);
    for _ in 0..batches {
        if batches > 1 && random.rng.u8(..3) > 0 {
            scopes.push((ledger.clone(), random.terms.mark(), random.pool.len()));
            preprocessor.push();
        }
        let assertions =
            if batches > 1 && random.rng.u8(..4) == 0 { Vec::new() } else { random.batch() };
        let conditions: Vec<_> = (0..random.rng.u8(..3)).map(|_| random.formula(2)).collect();
        let mut input = Input::new(&assertions);
        (input.conditions, input.is_whole) = (&conditions, batches == 1);
        ledger.prepare(&mut random.terms, &mut preprocessor, input);

        random.rng.shuffle(&mut grid);
        let models = grid.iter().filter(|model| holds(&random.terms, model, &ledger.given));
        let starts: Vec<_> = models.take(SAMPLES).chain(grid.iter().rev().take(SAMPLES)).collect();
        ledger.check(&random.terms, &preprocessor, &declared, &starts);
        satisfiable += usize::from(starts.len() > SAMPLES);

        while let Some((outer, mark, pooled)) = scopes.pop_if(|_| random.rng.bool()) {
            preprocessor.pop();
            random.terms.truncate(mark);
            random.pool.truncate(pooled);
            ledger = outer;
        }
    }
    satisfiable
}

fn run_many(flavor: Flavor, style: Style) {
    let alone: usize = (0..120).map(|seed| run(flavor, style, seed, 1)).sum();
    let in_scopes: usize = (1000..1040).map(|seed| run(flavor, style, seed, 4)).sum();
    assert!(alone >= 30 && in_scopes >= 30, "too few had models: {alone} and {in_scopes}");
}

#[test]
fn every_operator_keeps_its_meaning() {
    run_many(Flavor::Mixed, Style::Simplified);
}

#[test]
fn every_operator_keeps_its_meaning_as_written() {
    run_many(Flavor::Mixed, Style::AsWritten);
}

#[test]
fn substitution_keeps_models() {
    run_many(Flavor::Equations, Style::Simplified);
}

#[test]
fn joining_clauses_keeps_models() {
    run_many(Flavor::Guarded, Style::Simplified);
}

#[test]
fn case_analysis_keeps_models() {
    run_many(Flavor::Trees, Style::Simplified);
}

#[test]
fn small_domains_keep_models() {
    run_many(Flavor::ZeroOne, Style::Simplified);
}
