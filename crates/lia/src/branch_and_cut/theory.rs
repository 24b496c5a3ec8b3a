//! Branch-and-cut behind the theory trait: a branch is a new atom, and a cut is a clause.

use quilt_lra::internals::Relaxation;
use quilt_lra::{Linear, Lra};
use quilt_num::Integer;
use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{
    Context, Effort, Explanation, Lit, Properties, Reason, Retention, Statistics, Theory,
    Unsupported, Verdict,
};

use super::node::{Cut, Node, Step};
use super::own_atoms::OwnAtoms;
use super::strategy::Strategy;
use super::{NAME, fallback};

/// With this many atoms of its own alive, the theory makes no more, so that the search must end.
const ALLOWANCE: usize = 1 << 17;

/// The theory of linear arithmetic over integers and reals, by branch-and-cut.
///
/// Its atoms are those of [`Lra`]. Only what follows from real variables alone has a certificate.
#[derive(Debug)]
pub struct Lia {
    relaxation: Lra,
    strategy: Strategy,
    own_atoms: OwnAtoms,
    /// How many of those there were at each scope.
    scopes: Vec<usize>,
    allowance: usize,
    /// The final checks since the last model or scope.
    rounds: u64,
    only_branches: bool,
}

impl Default for Lia {
    fn default() -> Lia {
        Lia {
            relaxation: Lra::relaxation(NAME),
            strategy: Strategy::default(),
            own_atoms: OwnAtoms::default(),
            scopes: Vec::new(),
            allowance: ALLOWANCE,
            rounds: 0,
            only_branches: false,
        }
    }
}

impl Lia {
    /// The theory for proofs. It makes each cut as a branch whose other case fails at once, so each of
    /// its conflicts is a Farkas sum of rounded bounds. Only once it has used up its own atoms does it
    /// take a conflict from the Omega test.
    pub fn by_branches() -> Lia {
        Lia { only_branches: true, ..Lia::default() }
    }

    /// The theory that takes each product of variables for one more variable. Its conflicts hold of
    /// the products, but its models may multiply wrongly.
    pub fn over_monomials() -> Lia {
        let mut lia = Lia::default();
        lia.relaxation.take_monomials();
        lia
    }

    fn step(&mut self, cx: &mut Context) -> Result<Step, Reason> {
        let (tableau, only_branches) = (self.relaxation.tableau(), self.only_branches);
        let mut node = Node { tableau, monitor: &mut cx.monitor, only_branches };
        if node.is_solved() || self.own_atoms.target.as_ref().is_some_and(|it| node.adopt(it)) {
            return Ok(Step::Solved);
        }
        self.rounds += 1;
        let (due, is_spent) =
            (fallback::steps_in(self.rounds), self.own_atoms.len() >= self.allowance);
        let found = match is_spent.then_some(u64::MAX).or(due) {
            Some(steps) => {
                node.fall_back(steps, &mut self.own_atoms, is_spent || !only_branches)?
            }
            None => None,
        };
        let step = found.map_or_else(|| self.strategy.step(&mut node), Ok)?;
        // Only a restart undoes the branches that have cut a new target off.
        if due.is_some() && self.own_atoms.target.is_some() && !matches!(step, Step::Solved) {
            cx.suggest_restart();
        }
        Ok(step)
    }

    /// The literal of `inequality <= 0`. Over integers its atom is always `(<= sum limit)`.
    fn literal(&mut self, cx: &mut Context, inequality: &Linear) -> Lit {
        let monomials = inequality.monomials().iter().map(|(unknown, coefficient)| {
            (self.relaxation.leaf(*unknown).expect("it is an unknown"), coefficient.clone())
        });
        let mut sum = LinearSum::new(monomials.collect(), inequality.constant().clone());
        let is_upper = sum.make_primitive().is_positive();
        let limit = -sum.take_constant();
        let (op, limit, holds) = match (sum.is_integral(&cx.terms), is_upper) {
            (true, true) => (Op::Le, cx.terms.integer(limit.floor()), true),
            (true, false) => (Op::Le, cx.terms.integer(limit.ceil() - Integer::ONE), false),
            (false, true) => (Op::Le, cx.terms.real(limit), true),
            (false, false) => (Op::Ge, cx.terms.real(limit), true),
        };
        let sum = sum.to_term(&mut cx.terms);
        let (atom, known) = (cx.terms.build(op, &[sum, limit]), cx.var_count());
        let lit = cx.literal(atom).signed(holds);
        if lit.var().index() >= known {
            self.own_atoms.add(lit, inequality.clone());
        }
        lit
    }
}

impl Theory for Lia {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        Properties::default().stably_infinite()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        self.relaxation.claims(terms, term)
    }

    fn claims_sort(&self, _: &TermStore, sort: Sort) -> bool {
        sort.is_numeric()
    }

    fn register(&mut self, cx: &mut Context, atom: Term, lit: Lit) -> Result<(), Unsupported> {
        self.relaxation.register(cx, atom, lit)
    }

    fn observes(&self, lit: Lit) -> bool {
        self.relaxation.observes(lit)
    }

    fn share(&mut self, cx: &mut Context, term: Term) -> Result<(), Unsupported> {
        self.relaxation.share(cx, term)
    }

    #[inline]
    fn assert(&mut self, cx: &mut Context, lit: Lit) {
        self.relaxation.assert(cx, lit);
    }

    fn check(&mut self, cx: &mut Context, effort: Effort) -> Verdict {
        let verdict = self.relaxation.check(cx, effort);
        if effort != Effort::Final || verdict != Verdict::Consistent {
            return verdict;
        }
        match self.step(cx) {
            Err(reason) => return Verdict::Unknown(reason),
            Ok(Step::Conflict(literals)) => return Verdict::Conflict(literals.into()),
            Ok(Step::Solved) => {
                (self.rounds, self.own_atoms.target) = (0, None);
                return self.relaxation.separate(cx);
            }
            Ok(Step::Cuts(cuts)) => {
                for Cut { premises, inequality } in cuts {
                    let mut clause: Vec<Lit> = premises.into_iter().map(|lit| !lit).collect();
                    if !inequality.monomials().is_empty() {
                        clause.push(self.literal(cx, &inequality));
                    }
                    cx.add_clause(&clause, Retention::Redundant);
                }
            }
            Ok(Step::Branch(first)) => {
                let lit = self.literal(cx, &first);
                cx.split(lit.signed(self.own_atoms.at_target(lit).unwrap_or(true)));
            }
        }
        Verdict::Consistent
    }

    fn explain(&mut self, cx: &mut Context, lit: Lit, cause: u32, explanation: &mut Explanation) {
        self.relaxation.explain(cx, lit, cause, explanation);
    }

    fn push(&mut self) {
        self.relaxation.push();
    }

    fn pop(&mut self, levels: usize) {
        self.relaxation.pop(levels);
    }

    fn open_scope(&mut self) {
        self.relaxation.open_scope();
        self.scopes.push(self.own_atoms.len());
    }

    fn close_scope(&mut self) {
        self.relaxation.close_scope();
        self.strategy.forget_variables();
        self.own_atoms.truncate(self.scopes.pop().expect("a scope is open"));
        self.rounds = 0;
    }

    fn model(&mut self, cx: &mut Context, values: &mut TermMap<Value>) {
        self.relaxation.model(cx, values);
    }

    #[inline]
    fn polarity(&mut self, lit: Lit) -> Option<bool> {
        self.own_atoms.at_target(lit).or_else(|| self.relaxation.polarity(lit))
    }

    fn statistics(&self, statistics: &mut Statistics) {
        self.relaxation.statistics(statistics);
        self.strategy.statistics(statistics);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Asserts `low <= 6x - 6y + r <= high` and `0 <= r <= 1`, with no allowance.
    fn check_strip(low: i64, high: i64) -> Verdict {
        let (mut cx, mut lia) = (Context::default(), Lia { allowance: 0, ..Lia::default() });
        let [x, y, r] = [("x", Sort::INT), ("y", Sort::INT), ("r", Sort::REAL)]
            .map(|(name, sort)| cx.terms.declare_constant(name, sort));
        let monomials = vec![(x, 6.into()), (y, (-6).into()), (r, 1.into())];
        let sum = LinearSum::new(monomials, 0.into()).to_term(&mut cx.terms);
        for (op, term, limit) in
            [(Op::Ge, sum, low), (Op::Le, sum, high), (Op::Ge, r, 0), (Op::Le, r, 1)]
        {
            let limit = cx.terms.real(limit);
            let atom = cx.terms.build(op, &[term, limit]);
            let lit = cx.atom(atom);
            lia.register(&mut cx, atom, lit).unwrap();
            lia.assert(&mut cx, lit);
        }
        let known = cx.var_count();
        let verdict = lia.check(&mut cx, Effort::Final);
        assert_eq!(cx.var_count(), known);
        let mut node = Node {
            tableau: lia.relaxation.tableau(),
            monitor: &mut cx.monitor,
            only_branches: false,
        };
        assert!(verdict != Verdict::Consistent || node.is_solved());
        verdict
    }

    #[test]
    fn past_the_allowance_it_decides_without_new_atoms() {
        assert!(matches!(check_strip(2, 5), Verdict::Conflict(_)));
        assert_eq!(check_strip(2, 6), Verdict::Consistent);
    }
}
