//! Symmetry breaking and common equalities, on problems over three elements.

use fastrand::Rng;
use quilt_preprocess::{Input, Preprocessor, Style};
use quilt_term::{Model, Op, Term, TermStore, Value};

use crate::oracle::{assignments, holds};
use crate::properties::Ledger;
use crate::script;

const PERMUTATIONS: [[usize; 3]; 6] =
    [[0, 1, 2], [1, 0, 2], [1, 2, 0], [2, 0, 1], [0, 2, 1], [2, 1, 0]];

struct World {
    terms: TermStore,
    function: Op,
    elements: [Term; 3],
    unknowns: [Term; 2],
}

impl World {
    fn new() -> World {
        let mut terms = TermStore::new();
        let sort = terms.declare_sort("U");
        let function = Op::Apply(terms.declare_function("f", &[sort], sort));
        let elements = ["a", "b", "c"].map(|name| terms.declare_constant(name, sort));
        let unknowns = ["x", "y"].map(|name| terms.declare_constant(name, sort));
        World { terms, function, elements, unknowns }
    }

    fn term(&mut self, rng: &mut Rng) -> Term {
        let constant = rng.choice([&self.elements[..], &self.unknowns].concat()).unwrap();
        if rng.bool() { constant } else { self.terms.build(self.function, &[constant]) }
    }

    fn equation(&mut self, rng: &mut Rng) -> Term {
        let sides = [self.term(rng), self.term(rng)];
        self.terms.build(Op::Eq, &sides)
    }

    /// Every model in which the elements are 0, 1 and 2, and there are no others.
    fn models(&self) -> Vec<Model> {
        let values = [0, 1, 2].map(Value::Element);
        let fixed = self
            .elements
            .iter()
            .zip(&values)
            .map(|(&element, value)| (element, vec![value.clone()]));
        let constants: Vec<_> =
            fixed.chain(self.unknowns.map(|unknown| (unknown, values.to_vec()))).collect();
        let with_table = |table: u32| {
            let mut base = Model::new();
            for (row, value) in (0..).zip(&values) {
                base.define(
                    self.function,
                    vec![value.clone()],
                    Value::Element(table / 3u32.pow(row) % 3),
                );
            }
            assignments(&self.terms, &base, &constants)
        };
        (0..27).flat_map(with_table).collect()
    }

    /// Random clauses, each under the first so many permutations.
    fn problem(&mut self, rng: &mut Rng, permutations: usize) -> Vec<Term> {
        let mut formulas = vec![self.terms.build(Op::Distinct, &self.elements)];
        let images = self.elements.map(|element| self.terms.build(self.function, &[element]));
        for member in images.into_iter().chain(self.unknowns.into_iter().take(rng.usize(..3))) {
            let cases = self.elements.map(|element| self.terms.build(Op::Eq, &[member, element]));
            formulas.push(self.terms.build(Op::Or, &cases));
        }
        for index in 0..rng.usize(1..5) {
            let [premise, other, conclusion] = [(); 3].map(|()| self.equation(rng));
            let conclusion = if rng.bool() { conclusion } else { self.terms.negate(conclusion) };
            let clause = self.terms.build(
                if rng.bool() { Op::Implies } else { Op::Or },
                &[premise, other, conclusion][rng.usize(..2)..],
            );
            for permutation in &PERMUTATIONS[..if index == 0 { permutations } else { 6 }] {
                let pairs = [0, 1, 2].map(|at| (self.elements[at], self.elements[permutation[at]]));
                formulas.push(self.terms.substitute(clause, &pairs));
            }
        }
        formulas
    }
}

#[test]
fn breaking_symmetry_keeps_some_model() {
    let (models, mut broken) = (World::new().models(), [0; 7]);
    for seed in 0..240 {
        let (mut world, mut rng) = (World::new(), Rng::with_seed(seed));
        let permutations = rng.choice([1, 2, 5, 6, 6]).unwrap();
        let formulas = world.problem(&mut rng, permutations);
        let terms = &mut world.terms;
        let (preprocessor, prepared) =
            script::prepare(terms, &mut Default::default(), Style::Simplified, &formulas);
        broken[permutations] += usize::from(prepared.is_final);
        match models.iter().find(|model| holds(terms, model, &prepared.assertions)).cloned() {
            Some(mut model) => {
                preprocessor.extend_model(terms, &mut model);
                assert!(holds(terms, &model, &formulas), "seed {seed}");
            }
            None => {
                assert!(!models.iter().any(|model| holds(terms, model, &formulas)), "seed {seed}");
            }
        }
    }
    assert!(broken[6] > 40 && broken[2] > 10, "{broken:?}");
}

#[test]
fn symmetry_stays_if_more_may_follow() {
    let mut world = World::new();
    let formulas = &world.problem(&mut Rng::with_seed(0), 6)[..4];
    for (is_whole, conditions, is_final) in [(true, 0, true), (true, 1, false), (false, 0, false)] {
        let mut input = Input::new(formulas);
        (input.is_whole, input.conditions) = (is_whole, &formulas[..conditions]);
        let prepared = Preprocessor::new(Style::Simplified).prepare(
            &mut world.terms,
            &mut Default::default(),
            input,
        );
        assert_eq!(prepared.unwrap().is_final, is_final);
    }
}

#[test]
fn common_equalities_and_choices_keep_every_model() {
    let models = World::new().models();
    for seed in 0..100 {
        let (mut world, mut rng) = (World::new(), Rng::with_seed(seed));
        let ends = [world.term(&mut rng), world.term(&mut rng)];
        let mut branch = || {
            let choice = [world.equation(&mut rng), world.term(&mut rng), world.term(&mut rng)];
            let middle = if rng.bool() { choice[1] } else { world.terms.build(Op::Ite, &choice) };
            let links = ends.map(|end| match rng.u8(..6) {
                0 => world.equation(&mut rng),
                _ => world.terms.build(Op::Eq, &[end, middle]),
            });
            world.terms.build(Op::And, &links)
        };
        let branches = [branch(), branch(), branch()];
        let diamond = [world.terms.build(Op::Or, &branches)];
        let (mut ledger, mut preprocessor) =
            (Ledger::default(), Preprocessor::new(Style::Simplified));
        ledger.prepare(&mut world.terms, &mut preprocessor, Input::new(&diamond));
        let declared = [&world.elements[..], &world.unknowns].concat();
        ledger.check(&world.terms, &preprocessor, &declared, &rng.choose_multiple(&models, 40));
    }
}
