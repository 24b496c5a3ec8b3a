//! Random formulas, against evaluation in plain floats.

use fastrand::Rng;
use quilt_intervals::{BranchAndPrune, Monitor, Outcome, Rational, Reading};
use quilt_term::{Elementary, Op, Sort, Term, TermStore};

/// The judge ignores comparisons that are closer than this.
const MARGIN: f64 = 1e-7;

struct Generator {
    rng: Rng,
    terms: TermStore,
    variables: Vec<Term>,
    /// Terms made so far, to share.
    pool: Vec<Term>,
}

type Point = [(Term, f64)];

impl Generator {
    fn new(seed: u64) -> Generator {
        let (mut rng, mut terms) = (Rng::with_seed(seed), TermStore::new());
        let sorts = [Sort::REAL, Sort::REAL, Sort::INT];
        let names = ["x", "y", "n"].into_iter().zip(sorts).take(rng.usize(1..=3));
        let variables: Vec<_> =
            names.map(|(name, sort)| terms.declare_constant(name, sort)).collect();
        Generator { rng, terms, pool: variables.clone(), variables }
    }

    fn number(&mut self, value: f64) -> Term {
        self.terms.real(format!("{value:.9}").parse::<Rational>().unwrap())
    }

    fn term(&mut self, depth: u32) -> Term {
        use Elementary::*;
        if depth == 0 {
            let number = self.terms.real(Rational::new(self.rng.i32(-6..7), self.rng.i32(1..4)));
            let known = self.pool[self.rng.usize(..self.pool.len())];
            let leaves = [number, known, self.variables[self.rng.usize(..self.variables.len())]];
            return leaves[self.rng.usize(..3)];
        }
        let lower = self.rng.u32(..depth);
        let (a, b) = (self.term(depth - 1), self.term(lower));
        let unary = [Sqrt, Exp, Log, Sin, Cos, Tan, Arcsin, Arccos, Arctan];
        let binary =
            [Op::Add, Op::Sub, Op::Mul, Op::Mul, Op::Div, Op::Power, Op::Elementary(Arctan2)];
        let term = match self.rng.usize(..24) {
            at @ 0..9 => self.terms.build(Op::Elementary(unary[at]), &[a]),
            at @ 9..16 => self.terms.build(binary[at - 9], &[a, b]),
            16 => self.terms.build(Op::Abs, &[a]),
            17 => self.terms.build(Op::ToInt, &[a]),
            18 => {
                let (zero, other) = (self.number(0.1), self.term(0));
                let condition = self.terms.build(Op::Lt, &[other, zero]);
                self.terms.build(Op::Ite, &[condition, a, b])
            }
            19 | 20 => {
                let exponent = [2.0, 2.0, 3.0, 0.5, -1.0, 1.5, -0.5, 0.0][self.rng.usize(..8)];
                let exponent = self.number(exponent);
                self.terms.build(Op::Power, &[a, exponent])
            }
            _ => self.terms.build(Op::Add, &[a, b]),
        };
        self.pool.push(term);
        term
    }

    fn point(&mut self) -> Vec<(Term, f64)> {
        let coordinate = |&x: &Term| match self.terms.sort(x) {
            Sort::INT => (x, f64::from(self.rng.i32(-3..4))),
            _ => (x, 6.0 * self.rng.f64() - 3.0),
        };
        self.variables.iter().map(coordinate).collect()
    }

    fn between(&mut self, lower: f64, term: Term, upper: f64) -> Term {
        let [lower, upper] = [lower, upper].map(|end| self.number(end));
        let op = if self.rng.bool() { Op::Le } else { Op::Lt };
        self.terms.build(op, &[lower, term, upper])
    }

    /// A comparison, which is true at `point` with little room if there is one.
    fn atom(&mut self, point: Option<&Point>) -> Term {
        let term = self.term(3);
        let value = point.map(|point| self.value(term, point)).filter(|it| it.abs() < 1e4);
        let room = 10_f64.powi(-self.rng.i32(1..5));
        match (value, point) {
            (Some(value), _) => {
                let [below, above] = [[room, room], [1e6, room], [room, 1e6]][self.rng.usize(..3)];
                self.between(value - below, term, value + above)
            }
            (None, Some(_)) => Term::TRUE,
            (None, None) => {
                let (other, op) =
                    (self.term(1), [Op::Le, Op::Gt, Op::Ge, Op::Eq][self.rng.usize(..4)]);
                self.terms.build(op, &[term, other])
            }
        }
    }

    /// Some clauses, and bounds on most variables.
    fn formulas(&mut self, point: Option<&Point>) -> Vec<(Term, bool)> {
        let mut formulas = Vec::new();
        for _ in 0..self.rng.usize(1..5) {
            let atoms = [self.atom(point), self.atom(None)];
            formulas.push(if self.rng.bool() {
                atoms[0]
            } else {
                self.terms.build(Op::Or, &atoms)
            });
        }
        for (x, _) in self.point() {
            let centre = point.and_then(|it| it.iter().find(|it| it.0 == x)).map_or(0.0, |it| it.1);
            let radius = if point.is_some() { [0.01, 0.3, 3.0][self.rng.usize(..3)] } else { 3.0 };
            if self.rng.u8(..8) > 0 {
                formulas.push(self.between(centre - radius, x, centre + radius));
            }
        }
        formulas.into_iter().map(|formula| (formula, true)).collect()
    }

    /// A formula is 0 or 1. The value is NaN outside a domain, and where rounding could change it much.
    fn value(&self, term: Term, point: &Point) -> f64 {
        let args: Vec<_> =
            self.terms.args(term).iter().map(|&arg| self.value(arg, point)).collect();
        let unless = |is_close: bool, value: f64| if is_close { f64::NAN } else { value };
        let is_near = |a: f64, b: f64| (a - b).abs() < MARGIN * (1.0 + b.abs());
        let chain = |holds: fn(&f64, &f64) -> bool| {
            let is_close = args.windows(2).any(|pair| is_near(pair[0], pair[1]));
            unless(is_close, args.windows(2).all(|pair| holds(&pair[0], &pair[1])).into())
        };
        let value = match (self.terms.op(term), &args[..]) {
            (Op::Or, _) if args.contains(&1.0) => 1.0,
            _ if args.iter().any(|arg| arg.is_nan()) => f64::NAN,
            (Op::True, _) => 1.0,
            (Op::Or, _) => 0.0,
            (Op::Apply(_), _) => point.iter().find(|it| it.0 == term).map_or(0.0, |it| it.1),
            (Op::Number(_), _) => self.terms.number(term).unwrap().to_f64(),
            (Op::Le | Op::Lt, _) => chain(f64::lt),
            (Op::Ge | Op::Gt, _) => chain(f64::gt),
            (Op::Eq, _) => chain(f64::eq),
            (Op::Ite, &[condition, a, b]) => [b, a][condition as usize],
            (Op::Add, [a, b]) => a + b,
            (Op::Sub, [a, b]) => a - b,
            (Op::Mul, [a, b]) => a * b,
            (Op::Div, &[a, b]) => unless(is_near(b, 0.0), a / b),
            (Op::Power, &[a, b]) => unless(is_near(a, 0.0) || b.abs() > 50.0, a.powf(b)),
            (Op::Abs, [a]) => a.abs(),
            (Op::ToInt, &[a]) => unless(is_near(a, a.round()), a.floor()),
            (Op::Elementary(Elementary::Arctan2), &[y, x]) => unless(is_near(y, 0.0), y.atan2(x)),
            (Op::Elementary(function), &[a]) => match function {
                Elementary::Sqrt => unless(is_near(a, 0.0), a.sqrt()),
                Elementary::Log => unless(is_near(a, 0.0), a.ln()),
                Elementary::Arcsin => unless(is_near(a.abs(), 1.0), a.asin()),
                Elementary::Arccos => unless(is_near(a.abs(), 1.0), a.acos()),
                Elementary::Exp => a.exp(),
                Elementary::Sin | Elementary::Cos | Elementary::Tan if a.abs() > 1e3 => f64::NAN,
                Elementary::Sin => a.sin(),
                Elementary::Cos => a.cos(),
                Elementary::Tan => a.tan(),
                _ => a.atan(),
            },
            other => unreachable!("{other:?}"),
        };
        unless(value.abs() > 1e7, value)
    }

    fn holds(&self, formulas: &[(Term, bool)], point: &Point) -> bool {
        formulas.iter().all(|it| self.value(it.0, point) == 1.0)
    }

    /// Checks a model as far as floats can. Returns whether there is one, if that was decided.
    fn decide(&self, formulas: &[(Term, bool)], seed: u64) -> Option<bool> {
        let mut monitor = Monitor::default();
        monitor.budget.set_step_limit(Some(2500));
        match BranchAndPrune::default().decide(&self.terms, &mut monitor, formulas, &[]) {
            Outcome::Sat(model) => {
                let middle = |(x, reading): &(Term, Reading)| (*x, reading.range().middle());
                let point: Vec<_> = model.iter().map(middle).collect();
                let is_false = |it: &(Term, bool)| self.value(it.0, &point) == 0.0;
                assert!(
                    !formulas.iter().any(is_false),
                    "seed {seed}: {}at {point:?}",
                    self.show(formulas)
                );
                Some(true)
            }
            Outcome::Unsat(_) => Some(false),
            Outcome::Unknown(_) => None,
        }
    }

    fn show(&self, formulas: &[(Term, bool)]) -> String {
        formulas.iter().map(|it| format!("{}\n", self.terms.display(it.0))).collect()
    }
}

const SEEDS: u64 = 500;

#[test]
fn a_planted_solution_is_never_refuted_and_is_mostly_found() {
    let (mut planted, mut found) = (0, 0);
    for seed in 0..SEEDS {
        let mut generator = Generator::new(seed);
        let point = generator.point();
        let formulas = generator.formulas(Some(&point));
        if generator.holds(&formulas, &point) {
            let answer = generator.decide(&formulas, seed);
            assert_ne!(
                answer,
                Some(false),
                "seed {seed}: {}at {point:?}",
                generator.show(&formulas)
            );
            (planted, found) = (planted + 1, found + u64::from(answer.is_some()));
        }
    }
    assert!(planted > SEEDS / 2 && found * 10 > planted * 9, "found {found} of {planted}");
}

#[test]
fn no_sample_satisfies_what_is_refuted() {
    let mut counts = [0; 2];
    for seed in 0..SEEDS {
        let mut generator = Generator::new(seed);
        let formulas = generator.formulas(None);
        let Some(has_model) = generator.decide(&formulas, seed) else { continue };
        counts[usize::from(has_model)] += 1;
        for _ in 0..if has_model { 0 } else { 100 } {
            let point = generator.point();
            assert!(
                !generator.holds(&formulas, &point),
                "seed {seed}: {}",
                generator.show(&formulas)
            );
        }
    }
    assert!(counts.iter().all(|&count| count > SEEDS / 8), "{counts:?}");
}

/// Solves `∃x ∀y. t(x, y) < bound` over [-1, 1]², and compares with the least maximum on a grid.
#[test]
fn quantifiers_agree_with_a_grid() {
    let mut counts = [0; 2];
    for seed in 0..SEEDS / 4 {
        let mut generator = Generator::new(seed);
        let &[x, y] = &generator.variables[..] else { continue };
        let term = generator.term(2);
        let grid = |steps: i32| (-steps..=steps).map(move |at| f64::from(at) / f64::from(steps));
        let values =
            |at: f64| Vec::from_iter(grid(16).map(|it| generator.value(term, &[(x, at), (y, it)])));
        let table: Vec<_> = grid(8).map(values).collect();
        if table.iter().flatten().any(|it| it.is_nan()) {
            continue;
        }
        let most = |row: &Vec<f64>| row.iter().copied().fold(f64::MIN, f64::max);
        let least = table.iter().map(most).fold(f64::MAX, f64::min);
        for bound in [least - 0.3, least + 0.3] {
            let [x_range, y_range] = [x, y].map(|it| generator.between(-1.001, it, 1.001));
            let limit = generator.number(bound);
            let below = generator.terms.build(Op::Lt, &[term, limit]);
            let body = generator.terms.build(Op::Implies, &[y_range, below]);
            let formulas = [(x_range, true), (generator.terms.forall(&[y], body), true)];
            let mut monitor = Monitor::default();
            monitor.budget.set_step_limit(Some(10_000));
            match BranchAndPrune::default().decide(&generator.terms, &mut monitor, &formulas, &[]) {
                Outcome::Sat(model) => {
                    let at = model[0].1.range().middle();
                    let is_over = |it| generator.value(term, &[(x, at), (y, it)]) > bound;
                    assert!(!grid(100).any(is_over), "seed {seed}: {}", generator.show(&formulas));
                    counts[1] += 1;
                }
                Outcome::Unsat(_) => {
                    // Each sampled `x` has a `y` that is near the bound, unless the grid misses a spike.
                    let reaches = |at| {
                        grid(400).any(|it| generator.value(term, &[(x, at), (y, it)]) > bound - 0.1)
                    };
                    assert!(grid(8).all(reaches), "seed {seed}: {}", generator.show(&formulas));
                    counts[0] += 1;
                }
                Outcome::Unknown(_) => {}
            }
        }
    }
    assert!(counts.iter().all(|&count| count > SEEDS / 50), "{counts:?}");
}
