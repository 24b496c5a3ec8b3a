//! Abstract congruence closure, natively and as a theory.

use crate::common::random::Generator;
use crate::common::vocabulary::{Vocabulary, read};
use crate::common::{naive, recording};
use quilt_euf::{RewriteClosure, RewriteSystem};
use quilt_term::{Term, TermStore};
use quilt_theory::kit::{Coverage, Kit};
use quilt_theory::{Batch, Context, Monitor, Outcome, Procedure, Reason};

fn pairs(sides: &[Term]) -> Vec<(Term, Term)> {
    sides.chunks(2).map(|pair| (pair[0], pair[1])).collect()
}

/// Decides the literals in `text`, and returns the conflict, if any, and the trace.
fn decide(text: &str) -> (Option<Vec<usize>>, String) {
    let (terms, formulas) = read(text);
    let literals: Vec<_> = formulas.iter().map(|&formula| terms.strip_negations(formula)).collect();
    let mut cx = Context::new(terms);
    cx.monitor = recording();
    let outcome = RewriteClosure::default().decide(&mut cx, &literals);
    assert!(!matches!(outcome, Outcome::Unknown(_)));
    (outcome.conflict(), cx.monitor.tracer.recorded().to_owned())
}

#[test]
fn flattening_gives_six_d_equations_and_one_c_equation() {
    let (mut terms, sides) = read("(g a (h (h b))) (h a)");
    let mut monitor = recording();
    RewriteSystem::complete(&mut terms, &mut monitor, &pairs(&sides)).unwrap();
    let trace = monitor.tracer.recorded();
    assert_eq!([trace.matches("D-equation").count(), trace.matches("C-equation").count()], [6, 1]);
    insta::assert_snapshot!(trace);
}

#[test]
fn coprime_cycles_collapse() {
    let (conflict, trace) =
        decide("(= (f (f (f a))) a) (= (f (f (f (f (f a))))) a) (distinct (f a) a)");
    assert_eq!(conflict, Some(vec![0, 1, 2]));
    insta::assert_snapshot!(trace);
}

#[test]
fn a_false_distinct_asks_for_an_equal_pair() {
    let (conflict, trace) = decide("(= a a) (not (distinct a b c))");
    assert_eq!(conflict, None);
    insta::assert_snapshot!(trace);
}

#[test]
fn conflicts_leave_out_the_detours_of_the_rules() {
    assert_eq!(decide("(= x y) (= x z) (= x u) (distinct z u)").0, Some(vec![1, 2, 3]));
    assert_eq!(decide("(P a) (= c d) (= a b) (not (P b))").0, Some(vec![0, 2, 3]));
    assert_eq!(decide("(= a b) (not (= a b c)) (= c b)").0, Some(vec![0, 1, 2]));
    assert_eq!(decide("(= a b) (not (= a b c))").0, None);
}

#[test]
fn a_conflict_too_long_to_shrink_has_only_what_the_rules_depend_on() {
    let tower = |height| format!("{}a{}", "(f ".repeat(height), ")".repeat(height));
    let link = |at| format!("(= (h {}) (h {})) (P {}) ", tower(at), tower(at + 1), tower(at));
    let chain: String = (0..70).map(link).collect();
    let conflict = decide(&format!("{chain} (distinct (h a) (h {}))", tower(70))).0;
    assert_eq!(conflict, Some((0..=70).map(|at| 2 * at).collect()));
}

#[test]
fn normal_forms_agree_with_the_naive_closure() {
    for seed in 0..400 {
        let mut generator = Generator::applications(seed, 10);
        let count = generator.random.usize(1..6);
        let mut terms = TermStore::new();
        let vocabulary = Vocabulary::declare(&mut terms);
        let sides = vocabulary.read(&mut terms, &generator.several(2 * count, Generator::term));
        let probes = generator.several(8, |this| format!("(g {} a)", this.term()));
        let probes = vocabulary.read(&mut terms, &probes);
        let classes = naive::classes(&terms, &probes, &pairs(&sides));
        let system =
            RewriteSystem::complete(&mut terms, &mut Monitor::default(), &pairs(&sides)).unwrap();

        let forms: Vec<_> =
            classes.iter().map(|(&t, class)| (system.normal_form(&mut terms, t), class)).collect();
        for (a, b) in forms.iter().flat_map(|a| forms.iter().map(move |b| (a, b))) {
            assert_eq!(a.0 == b.0, a.1 == b.1, "seed {seed}");
        }
        for &(left, right) in system.rules() {
            let parts = terms.subterms(&[left, right]);
            let applicable = system.rules().iter().filter(|rule| parts.contains(&rule.0));
            assert_eq!(applicable.count(), 1, "seed {seed}: the system is not reduced");
        }
    }
}

#[test]
fn the_theory_keeps_the_contract() {
    let mut coverage = Coverage::default();
    for seed in 0..120 {
        let mut generator = Generator::with_ite(seed, 4);
        let (terms, atoms) = read(&generator.several(12, Generator::atom));
        let kit = Kit::new(terms, atoms).with_oracle(naive::oracle).with_steps(60);
        coverage += kit.run(Batch::new(RewriteClosure::default()), seed).unwrap();
    }
    assert!(coverage.models > 200 && coverage.conflicts > 200, "{coverage:?}");
}

#[test]
fn what_is_outside_the_fragment_is_named() {
    let (terms, atoms) = read("(= a (f (s n))) (< n n) (= a (k (< n n)))");
    let mut cx = Context::new(terms);
    let mut admit =
        |atom| RewriteClosure::default().admit(&mut cx, atom).map_err(|e| e.to_string());
    let refusal =
        |term| format!("rewrite-closure cannot decide {term}: the sort Int is interpreted");
    assert_eq!(admit(atoms[0]), Err(refusal("(s n)")));
    assert_eq!(admit(atoms[1]), Err(refusal("(< n n)")));
    assert_eq!(admit(atoms[2]), Ok(()), "a formula as an argument may be another theory's");

    for (text, complaint) in [
        ("a v", "v: it is equated with a term of another sort"),
        ("n n", "n: the sort Int is interpreted"),
        ("a (k (not p))", "(not p): its operator is not a declared function"),
        ("a (ite p b c)", "(ite p b c): its operator is not a declared function"),
    ] {
        let (mut terms, sides) = read(text);
        let result = RewriteSystem::complete(&mut terms, &mut Monitor::default(), &pairs(&sides));
        let expected = Reason::Incomplete(format!("rewrite-closure cannot decide {complaint}"));
        assert_eq!(result.unwrap_err(), expected);
    }
}

#[test]
fn deep_terms_take_no_stack_and_respect_the_budget() {
    let tower = format!("{}a{}", "(f ".repeat(30_000), ")".repeat(30_000));
    let (mut terms, sides) = read(&format!("{tower} b (f a) a"));
    let mut monitor = Monitor::default();
    let system = RewriteSystem::complete(&mut terms, &mut monitor, &pairs(&sides)).unwrap();
    assert_eq!(system.normal_form(&mut terms, sides[0]), system.normal_form(&mut terms, sides[3]));

    monitor.budget.set_step_limit(Some(1000));
    let result = RewriteSystem::complete(&mut terms, &mut monitor, &pairs(&sides));
    assert_eq!(result.unwrap_err(), Reason::Steps);
}
