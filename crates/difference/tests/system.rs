//! The native API, against brute force and a naive twin.

mod common;

use common::{Fact, RELATIONS, is_satisfiable};
use fastrand::Rng;
use quilt_difference::{Monitor, Outcome, Rational, System, Variable};
use quilt_theory::Reason;

fn holds(fact: &Fact, values: &[Rational]) -> bool {
    let order = (&values[fact.plus] - &values[fact.minus]).cmp(&fact.constant);
    match fact.relation {
        "<=" => order.is_le(),
        "<" => order.is_lt(),
        ">=" => order.is_ge(),
        ">" => order.is_gt(),
        "=" => order.is_eq(),
        _ => order.is_ne(),
    }
}

/// A system, and what each of its constraints says.
struct Problem {
    system: System,
    variables: Vec<Variable>,
    meanings: Vec<Vec<Fact>>,
}

impl Problem {
    fn new(count: usize, is_real: bool) -> Problem {
        let mut system = System::new();
        let declare = |_| if is_real { system.real("x") } else { system.integer("x") };
        let variables = (0..count).map(declare).collect();
        Problem { system, variables, meanings: Vec::new() }
    }

    fn add(&mut self, fact: Fact) {
        macro_rules! compare {
            ($left:expr) => {
                match (fact.relation, fact.constant.clone()) {
                    ("<=", constant) => $left.le(constant),
                    ("<", constant) => $left.lt(constant),
                    (">=", constant) => $left.ge(constant),
                    (">", constant) => $left.gt(constant),
                    ("=", constant) => $left.equals(constant),
                    (_, constant) => $left.differs(constant),
                }
            };
        }
        let plus = self.variables[fact.plus - 1];
        self.system.add(match fact.minus {
            0 => compare!(plus),
            minus => compare!(plus - self.variables[minus - 1]),
        });
        self.meanings.push(vec![fact]);
    }

    fn add_random(&mut self, random: &mut Rng) {
        let count = self.variables.len();
        if random.u32(..12) == 0 {
            let chosen = [(); 3].map(|()| random.usize(1..=count));
            self.system.distinct(&chosen.map(|index| self.variables[index - 1]));
            let differ = |(a, b): (usize, usize)| Fact {
                plus: chosen[a],
                minus: chosen[b],
                relation: "!=",
                constant: Rational::ZERO,
            };
            return self.meanings.push([(0, 1), (0, 2), (1, 2)].map(differ).into());
        }
        self.add(Fact {
            plus: random.usize(1..=count),
            minus: random.usize(0..=count),
            relation: RELATIONS[random.usize(..6)],
            constant: Rational::new(random.i64(-2..=2), [1, 1, 1, 2, 3][random.usize(..5)]),
        });
    }

    /// Checks the evidence for the system's answer, and returns the answer.
    fn checked_answer(&self, is_real: bool) -> bool {
        match self.system.check() {
            Outcome::Sat(solution) => {
                let values = [&[Rational::ZERO], solution.values()].concat();
                assert!(is_real || values.iter().all(Rational::is_integer));
                assert!(self.meanings.iter().flatten().all(|fact| holds(fact, &values)));
                true
            }
            Outcome::Unsat(conflict) => {
                let ids = conflict.constraints();
                let mut core: Vec<_> =
                    ids.iter().map(|id| &self.meanings[id.index()][..]).collect();
                assert!(!is_satisfiable(&core.concat(), is_real), "{core:?}");
                assert!((0..ids.len()).all(|index| !ids[..index].contains(&ids[index])));
                if core.concat().iter().all(|fact| fact.relation != "!=") {
                    for _ in 0..core.len() {
                        core.rotate_left(1);
                        assert!(is_satisfiable(&core[1..].concat(), is_real), "{core:?}");
                    }
                }
                false
            }
            Outcome::Unknown(reason) => panic!("{reason}"),
        }
    }
}

#[test]
fn solutions_hold_and_conflicts_are_minimal() {
    let mut answers = [0; 2];
    for seed in 0..3000 {
        let (mut random, is_real) = (Rng::with_seed(seed), seed % 2 == 0);
        let mut problem = Problem::new(random.usize(1..10), is_real);
        (0..random.usize(..12)).for_each(|_| problem.add_random(&mut random));
        answers[usize::from(problem.checked_answer(is_real))] += 1;
    }
    assert!(answers.iter().all(|&count| count > 500), "{answers:?}");
}

#[test]
fn agrees_with_brute_force_on_boxes() {
    for seed in 0..500 {
        let (mut random, mut problem) = (Rng::with_seed(seed), Problem::new(4, false));
        for (plus, (relation, limit)) in (1..=4).flat_map(|x| [(x, (">=", 0)), (x, ("<", 3))]) {
            problem.add(Fact { plus, minus: 0, relation, constant: limit.into() });
        }
        (0..random.usize(..6)).for_each(|_| problem.add_random(&mut random));
        let expected = (0..81).any(|code| {
            let values = [81, 27, 9, 3, 1].map(|place| Rational::from(code / place % 3));
            problem.meanings.iter().flatten().all(|fact| holds(fact, &values))
        });
        assert_eq!(problem.checked_answer(false), expected, "seed {seed}");
    }
}

#[test]
fn a_shuffled_chain_takes_a_linear_number_of_steps() {
    const LENGTH: usize = 20_000;
    let Problem { mut system, mut variables, .. } = Problem::new(LENGTH, true);
    Rng::with_seed(0).shuffle(&mut variables);
    variables.windows(2).for_each(|pair| _ = system.add((pair[0] - pair[1]).lt(0)));
    let mut monitor = Monitor::default();
    monitor.budget.set_step_limit(Some(4 * LENGTH as u64));
    system.add((variables[LENGTH - 1] - variables[0]).lt(1));
    assert!(system.check_with(&mut monitor).is_sat());

    system.add((variables[LENGTH - 1] - variables[0]).le(0));
    monitor.budget.restart();
    assert_eq!(system.check_with(&mut monitor).conflict().unwrap().constraints().len(), LENGTH);
    monitor.budget.set_step_limit(Some(10));
    assert_eq!(system.check_with(&mut monitor), Outcome::Unknown(Reason::Steps));
}

#[test]
fn distances_may_exceed_a_word() {
    let mut system = System::new();
    let [x, y] = ["x", "y"].map(|name| system.integer(name));
    system.add(x.equals(i64::MAX));
    system.add((y - x).equals(i64::MAX));
    let solution = system.check().model().unwrap();
    assert_eq!(solution[y], Rational::from(i64::MAX) * Rational::from(2));
}

#[test]
fn what_cannot_be_decided_is_named() {
    let mut system = System::new();
    let (n, r) = (system.integer("n"), system.real("r"));
    let foreign = system.clone().integer("foreign");
    let mut reasons = String::new();
    for constraint in [(n - r).le(0), n.lt(i64::MIN), (n - foreign).le(0)] {
        system.add(constraint);
        let Outcome::Unknown(reason) = system.check() else { panic!("it was decided") };
        reasons += &format!("{reason}\n");
        system.truncate(0);
    }
    insta::assert_snapshot!(reasons, @"
    incomplete: bellman-ford cannot decide n - r <= 0: it mixes integers with reals
    incomplete: bellman-ford cannot decide n < -9223372036854775808: its weight does not fit a machine word
    incomplete: bellman-ford cannot decide n - ? <= 0: a variable is from another system
    ");
}
