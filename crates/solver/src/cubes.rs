//! Cases that cover a problem, to be solved apart: the first half of cube and conquer.

use std::collections::{BTreeSet, HashSet, VecDeque};

use quilt_term::{BitVector, BvOp, Op, Sort, Term, TermStore};
use quilt_theory::Outcome;

use crate::Solver;

/// How long each case is searched to learn what is hard about it.
const STEPS_OF_PROBE: u64 = 100_000;
/// How many bits of a vector may be split on.
const LOW_BITS: u32 = 16;

impl Solver {
    /// At most `count` conjunctions, of which exactly one holds wherever the symbols of the assertions
    /// have values. There are fewer only if the assertions have too few atoms to split on.
    ///
    /// Each split is on the atom that a short search of its case has learned most about. The limits of
    /// a check apply to those searches together.
    ///
    /// ```
    /// use quilt_smt::{Answer, Int, Solver};
    ///
    /// let mut solver = Solver::new();
    /// let [x, y] = ["x", "y"].map(|name| solver.declare(name, Int::SORT));
    /// solver.assert((x.lt(y) | x.gt(y + 5)) & (x + y).equals(9));
    /// let cubes = solver.cubes(3);
    /// assert_eq!(cubes.len(), 3);
    /// assert!(cubes.iter().any(|cube| solver.check_assuming(cube) == Answer::Sat));
    /// ```
    pub fn cubes(&mut self, count: usize) -> Vec<Vec<Term>> {
        let given = self.cx.terms.subterms(&Vec::from_iter(self.assertions()));
        let fallback = written_atoms(&mut self.cx.terms, &given);
        let symbols: HashSet<Op> = given.iter().map(|&part| self.cx.terms.op(part)).collect();
        self.cx.monitor.budget.restart();
        // One pipeline serves all probes, so none may use it up.
        (self.has_checked, self.outcome) = (true, None);
        let (mut hard, mut easy) = (VecDeque::from([Vec::new()]), VecDeque::new());
        let mut finished = Vec::new();
        while hard.len() + easy.len() + finished.len() < count {
            let (cube, is_hard) = match hard.pop_front() {
                Some(cube) => (cube, true),
                None if let Some(cube) = easy.pop_front() => (cube, false),
                None => break,
            };
            let decision = is_hard.then(|| self.decide_within(STEPS_OF_PROBE, &cube));
            if let Some(Ok(Outcome::Sat(_) | Outcome::Unsat(_))) = decision {
                easy.push_back(cube);
                continue;
            }
            let terms = &self.cx.terms;
            let used: BTreeSet<Term> = cube.iter().map(|&it| terms.strip_negations(it).0).collect();
            let learned = self.pipeline.iter().flat_map(|it| it.contested_formulas(&self.cx));
            let learned = learned.filter(|&formula| is_hard && is_over(terms, &symbols, formula));
            let Some(atom) = learned.chain(fallback.iter().copied()).find(|it| !used.contains(it))
            else {
                finished.push(cube);
                continue;
            };
            let cases = [atom, self.cx.terms.negate(atom)].map(|it| [&cube[..], &[it]].concat());
            if is_hard { &mut hard } else { &mut easy }.extend(cases);
        }
        hard.into_iter().chain(easy).chain(finished).collect()
    }
}

/// Whether `formula` has no declared symbol but `symbols`.
fn is_over(terms: &TermStore, symbols: &HashSet<Op>, formula: Term) -> bool {
    let mut ops = terms.subterms(&[formula]).into_iter().map(|part| terms.op(part));
    ops.all(|op| !matches!(op, Op::Apply(_)) || symbols.contains(&op))
}

/// The atoms among `parts` that no quantifier binds a variable of, and bits of the constants. Those
/// that occur most come first.
fn written_atoms(terms: &mut TermStore, parts: &[Term]) -> Vec<Term> {
    let (mut uses, mut is_bound) =
        (vec![0_u32; terms.term_count()], vec![false; terms.term_count()]);
    for quantifier in parts.iter().filter_map(|&part| terms.quantifier(part)) {
        let own = quantifier.variables.iter().chain(quantifier.annotations);
        own.for_each(|each| is_bound[each.index()] = true);
    }
    for &part in parts {
        for arg in terms.args(part) {
            uses[arg.index()] += 1;
            is_bound[part.index()] |= is_bound[arg.index()];
        }
    }
    let mut free: Vec<Term> = parts.iter().copied().filter(|it| !is_bound[it.index()]).collect();
    free.sort_by_key(|part| std::cmp::Reverse(uses[part.index()]));
    let is_atom = |&part: &Term| {
        let is_connective = terms.args(part).iter().all(|&arg| terms.sort(arg) == Sort::BOOL);
        terms.sort(part) == Sort::BOOL && (terms.is_constant(part) || !is_connective)
    };
    // An atom that is asserted outright leaves one of its cases empty.
    let conjuncts =
        parts.iter().filter(|&&it| terms.op(it) == Op::And).flat_map(|&it| terms.args(it));
    let conjuncts: BTreeSet<Term> = conjuncts.copied().collect();
    let is_forced = |it: &Term| uses[it.index()] <= u32::from(conjuncts.contains(it));
    let (forced, mut atoms): (Vec<Term>, Vec<Term>) =
        free.iter().copied().filter(is_atom).partition(is_forced);
    free.retain(|&part| terms.is_constant(part));
    for at in 0..LOW_BITS {
        for &constant in &free {
            if terms.width(terms.sort(constant)).is_some_and(|width| at < width) {
                let bit = terms.build(Op::BitVec(BvOp::Extract { high: at, low: at }), &[constant]);
                let one = terms.bit_vector(BitVector::from_words(1, [1]));
                atoms.push(terms.build(Op::Eq, &[bit, one]));
            }
        }
    }
    atoms.extend(forced);
    atoms
}
