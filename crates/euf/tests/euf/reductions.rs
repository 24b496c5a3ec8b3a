//! Ackermann's reduction and the reduction by equality graphs.

use crate::common::random::Generator;
use crate::common::vocabulary::read;
use crate::common::{naive, propositional, recording};
use quilt_euf::{Reduction, ackermann, equality_graph};
use quilt_term::{Evaluator, Model, Op, Term, TermStore, Value};
use quilt_theory::{Monitor, Outcome, Reason, TraceFormat, Tracer, read_trace};

type Reduce = fn(&mut TermStore, &mut Monitor, &[Term]) -> Result<Reduction, Reason>;
type Solve = fn(&TermStore, &[Term], u64) -> Outcome<Model, ()>;

/// A reduction, with a solver that takes only the logic that it reduces to.
#[derive(Clone, Copy)]
struct Method {
    name: &'static str,
    reduce: Reduce,
    solve: Solve,
}

const ACKERMANN: Method = Method {
    name: "ackermann",
    reduce: ackermann,
    solve: |terms, formulas, _| {
        for term in terms.subterms(formulas) {
            let is_equation = terms.op(term) == Op::Eq && terms.args(term).len() == 2;
            assert!(is_equation || terms.is_constant(term) || terms.is_connective(term));
        }
        brute_force(terms, formulas)
    },
};

const EQUALITY_GRAPH: Method = Method {
    name: "equality-graph",
    reduce: equality_graph,
    solve: |terms, formulas, seed| {
        propositional::solve(terms, formulas, &mut fastrand::Rng::with_seed(seed))
            .map_or(Outcome::Unsat(()), Outcome::Sat)
    },
};

const FUNCTIONAL_CONSISTENCY: &str = "(= y z) (= (f x) (f z)) (distinct (f x) (f y))";

fn brute_force(terms: &TermStore, formulas: &[Term]) -> Outcome<Model, ()> {
    naive::solve(terms, &formulas.iter().map(|&formula| (formula, true)).collect::<Vec<_>>())
}

impl Method {
    /// Whether `text` is satisfiable, if the naive solvers can tell. The model is evaluated. Images
    /// that are unsatisfiable are cut down to a core, whose inputs brute force must not satisfy.
    fn decide(self, text: &str, seed: u64) -> Option<bool> {
        let (mut terms, inputs) = read(text);
        let reduction = (self.reduce)(&mut terms, &mut Monitor::default(), &inputs).unwrap();
        assert_eq!(reduction.formulas().len(), inputs.len());
        let solve = |chosen: &[usize]| {
            let images = chosen.iter().map(|&at| reduction.formulas()[at]);
            let all: Vec<Term> = images.chain(reduction.constraints().iter().copied()).collect();
            (self.solve)(&terms, &all, seed)
        };
        let mut core: Vec<usize> = (0..inputs.len()).collect();
        match solve(&core) {
            Outcome::Sat(mut model) => {
                reduction.extend_model(&terms, &mut model);
                let mut evaluator = Evaluator::default();
                let holds = inputs.iter().all(|&input| evaluator.holds(&terms, &model, input));
                assert!(holds, "{}: a wrong model of {text}: {model:?}", self.name);
                Some(true)
            }
            Outcome::Unsat(()) => {
                for dropped in 0..inputs.len() {
                    let rest: Vec<usize> = core.iter().copied().filter(|&i| i != dropped).collect();
                    if solve(&rest).is_unsat() {
                        core = rest;
                    }
                }
                let core: Vec<Term> = core.iter().map(|&at| inputs[at]).collect();
                let outcome = brute_force(&terms, &core);
                assert!(!outcome.is_sat(), "{}: a wrong core of {text}", self.name);
                outcome.is_unsat().then_some(false)
            }
            Outcome::Unknown(_) => None,
        }
    }

    fn agrees_with_brute_force(self, problem: impl Fn(u64) -> String) {
        let answers: Vec<_> = (0..500).map(|seed| self.decide(&problem(seed), seed)).collect();
        let count = |answer| answers.iter().filter(|&&given| given == Some(answer)).count();
        assert!(count(true) > 100 && count(false) > 100, "{} and {}", count(true), count(false));
    }

    fn trace(self, text: &str) -> String {
        let (mut terms, inputs) = read(text);
        let mut monitor = recording();
        (self.reduce)(&mut terms, &mut monitor, &inputs).unwrap();
        monitor.tracer.recorded().to_owned()
    }
}

fn any_formulas(seed: u64) -> String {
    Generator::with_ite(seed, 4).several(4, |this| this.formula(2, Generator::atom))
}

/// Mostly disequalities, so that there are many p-symbols.
fn few_equations(seed: u64) -> String {
    let mut generator = Generator::with_ite(seed, 6);
    let equations = generator.several(2, Generator::atom);
    equations + &generator.several(3, |this| format!(" (not {})", this.equation()))
}

/// Short clauses on eight constants, so that the graph has long cycles and several blocks.
fn sparse_graph(seed: u64) -> String {
    let literal = |this: &mut Generator| match this.random.u32(..4) {
        0 => format!("(not {})", this.equation()),
        _ => this.equation(),
    };
    Generator::constants(seed, 8).several(10, |this| {
        let width = this.random.usize(2..5) / 2;
        format!("(or {})", this.several(width, literal))
    })
}

#[test]
fn ackermann_agrees_with_brute_force() {
    ACKERMANN.agrees_with_brute_force(any_formulas);
}

#[test]
fn positive_equality_agrees_with_brute_force() {
    ACKERMANN.agrees_with_brute_force(few_equations);
}

#[test]
fn equality_graphs_agree_with_brute_force_on_functions() {
    EQUALITY_GRAPH.agrees_with_brute_force(any_formulas);
    EQUALITY_GRAPH.agrees_with_brute_force(few_equations);
}

#[test]
fn equality_graphs_agree_with_brute_force_on_constants() {
    EQUALITY_GRAPH.agrees_with_brute_force(sparse_graph);
    EQUALITY_GRAPH.agrees_with_brute_force(|seed| {
        Generator::constants(seed, 5).several(5, |this| this.formula(2, Generator::equation))
    });
}

#[test]
fn textbook_problems_get_their_answers() {
    let problems = [
        ("", true),
        (FUNCTIONAL_CONSISTENCY, false),
        ("(distinct (k p) (k q))", true),
        ("(distinct (k p) (k q) (k r))", false),
        ("(= (f (f (f a))) a) (= (f (f (f (f (f a))))) a) (distinct (f a) a)", false),
        ("(= (f (f (f (f c)))) c) (= (f (f c)) c) (distinct (f c) c)", true),
        ("(= (g a b) a) (distinct (g (g a b) b) a)", false),
        ("(= (f x) y) (distinct x (f y))", true),
        ("(distinct (f (ite p a b)) (ite p (f a) (f b)))", false),
        ("(= (h a) c) (or (distinct (f (h a)) (f c)) (= (h a) d)) (distinct c d)", false),
    ];
    for (text, answer) in problems {
        for method in [ACKERMANN, EQUALITY_GRAPH] {
            assert_eq!(method.decide(text, 0), Some(answer), "{}: {text}", method.name);
        }
    }
}

#[test]
fn trace_of_positive_equality() {
    let text = "(= x y) (= (h x) (ite q x y)) (P x) (distinct (f (h x)) (ite p a (f (h y))))";
    insta::assert_snapshot!(ACKERMANN.trace(text));
}

#[test]
fn trace_of_functions_through_both_reductions() {
    insta::assert_snapshot!(EQUALITY_GRAPH.trace(FUNCTIONAL_CONSISTENCY));
}

#[test]
fn trace_of_simplification_and_a_chord() {
    let text = "(= a b) (= b c) (= c d) (distinct d a) (or (= d x) (= y z)) (distinct y z)";
    insta::assert_snapshot!(EQUALITY_GRAPH.trace(text));
}

#[test]
fn json_traces_say_the_same() {
    let (mut terms, inputs) = read(FUNCTIONAL_CONSISTENCY);
    let mut monitor = Monitor::default();
    monitor.tracer = Tracer::recording(TraceFormat::Json);
    equality_graph(&mut terms, &mut monitor, &inputs).unwrap();
    let records = read_trace(monitor.tracer.recorded()).unwrap();
    let lines: String = records.iter().map(|record| format!("{record}\n")).collect();
    assert_eq!(lines, EQUALITY_GRAPH.trace(FUNCTIONAL_CONSISTENCY));
}

#[test]
fn a_cycle_needs_constraints_linear_in_its_length() {
    let mut terms = TermStore::new();
    let sort = terms.declare_sort("U");
    let ring: Vec<Term> = (0..1000).map(|_| terms.fresh_constant("x", sort)).collect();
    let inputs = [terms.build(Op::Eq, &ring), terms.build(Op::Distinct, &[ring[0], ring[999]])];
    let reduction = equality_graph(&mut terms, &mut Monitor::default(), &inputs).unwrap();
    assert_eq!(reduction.constraints().len(), 3 * 998);
}

#[test]
fn a_cycle_of_equalities_that_only_touches_a_contradictory_one_goes() {
    let (mut terms, inputs) = read("(= a b) (= b c) (distinct c a) (= c x) (= x y) (= y c)");
    let reduction = equality_graph(&mut terms, &mut Monitor::default(), &inputs).unwrap();
    let is_gone: Vec<bool> = reduction.formulas().iter().map(|&f| f == Term::TRUE).collect();
    assert_eq!(is_gone, [false, false, false, true, true, true]);
}

#[test]
fn what_is_outside_the_fragment_is_named() {
    for (text, complaint) in [
        ("p (or q (< n n))", "(< n n): the sort Int is interpreted"),
        ("(P (s n))", "(s n): the sort Int is interpreted"),
        ("(f a)", "(f a): it is not a formula"),
    ] {
        for Method { name, reduce, .. } in [ACKERMANN, EQUALITY_GRAPH] {
            let (mut terms, inputs) = read(text);
            let reason = reduce(&mut terms, &mut Monitor::default(), &inputs).unwrap_err();
            assert_eq!(reason, Reason::Incomplete(format!("{name} cannot decide {complaint}")));
        }
    }
}

#[test]
fn deep_terms_take_no_stack() {
    let nest = |open: &str, core| format!("{}{core}{}", open.repeat(20_000), ")".repeat(20_000));
    let (left, right) = (nest("(f ", "a"), nest("(f ", "b"));
    let text = format!("(distinct {left} {right}) {} p a", nest("(or p ", "(= a b)"));
    let (mut terms, mut inputs) = read(&text);
    let [a, p] = [(); 2].map(|()| inputs.pop().unwrap());
    for Method { reduce, .. } in [ACKERMANN, EQUALITY_GRAPH] {
        let reduction = reduce(&mut terms, &mut Monitor::default(), &inputs).unwrap();
        assert_eq!(reduction.constraints(), []);
        let mut model = Model::new();
        model.assign(&terms, p, Value::Bool(true));
        model.assign(&terms, a, Value::Element(1));
        reduction.extend_model(&terms, &mut model);
        assert!(inputs.iter().all(|&input| Evaluator::default().holds(&terms, &model, input)));
    }
}

#[test]
fn quadratic_work_respects_the_budget() {
    let tower = format!("(= a {}a{})", "(f ".repeat(2000), ")".repeat(2000));
    for Method { reduce, .. } in [ACKERMANN, EQUALITY_GRAPH] {
        let (mut terms, inputs) = read(&tower);
        let mut monitor = Monitor::default();
        monitor.budget.set_step_limit(Some(10_000));
        assert_eq!(reduce(&mut terms, &mut monitor, &inputs).unwrap_err(), Reason::Steps);
        assert!(terms.term_count() < 50_000);
    }
}
