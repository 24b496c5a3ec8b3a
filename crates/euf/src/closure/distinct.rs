//! `distinct`: a bit in the masks of the classes while those last, and otherwise clauses.

use quilt_term::{Op, Sort, Term, TermStore};
use quilt_theory::{Context, Lit, Retention, Unsupported};

use super::merge::MOST_ACTIVE_DISTINCTS;
use super::theory::Meaning;
use super::{Extended, Extension};
use crate::fragment::{equal, pairs};

/// A `distinct` with more arguments than this is not written out pair by pair.
const MOST_PAIRED: usize = 100;

/// The literals of the equalities between each two arguments of `distinct`.
fn pairwise_equalities(cx: &mut Context, distinct: Term) -> Vec<Lit> {
    let args = cx.terms.args(distinct).to_vec();
    pairs(&args).map(|(a, b)| equal(cx, a, b)).collect()
}

/// The formula that two arguments of `distinct` equal a fresh constant. Its size is linear.
fn repetition(terms: &mut TermStore, distinct: Term) -> Term {
    let args = terms.args(distinct).to_vec();
    let witness = terms.fresh_constant("repeated", terms.sort(args[0]));
    let (mut earlier, mut repeats) = (terms.equality(witness, args[0]), Vec::new());
    for &arg in &args[1..] {
        let here = terms.equality(witness, arg);
        repeats.push(terms.build(Op::And, &[earlier, here]));
        earlier = terms.build(Op::Or, &[earlier, here]);
    }
    terms.build(Op::Or, &repeats)
}

/// The formula that fresh predicates spell out the position of each argument of `distinct` in binary.
/// They can exactly if the arguments differ.
fn numbering(terms: &mut TermStore, distinct: Term) -> Term {
    let (args, mut digits) = (terms.args(distinct).to_vec(), Vec::new());
    for place in 0..args.len().next_power_of_two().ilog2() {
        let name = format!("digit!{}", terms.term_count());
        let predicate = terms.declare_function(&name, &[terms.sort(args[0])], Sort::BOOL);
        for (position, &arg) in args.iter().enumerate() {
            let is_one = terms.build(Op::Apply(predicate), &[arg]);
            digits.push(if position >> place & 1 == 1 { is_one } else { terms.negate(is_one) });
        }
    }
    terms.build(Op::And, &digits)
}

impl<X: Extension> Extended<X> {
    pub(super) fn distinct(
        &mut self,
        cx: &mut Context,
        atom: Term,
        lit: Lit,
    ) -> Result<Meaning, Unsupported> {
        let args = cx.terms.args(atom).to_vec();
        let members = args.iter().map(|&arg| self.node(cx, arg)).collect::<Result<_, _>>()?;
        if self.graph.distincts.len() < MOST_ACTIVE_DISTINCTS {
            return Ok(Meaning::Distinct(self.graph.add_distinct(members, lit)));
        } else if args.len() > MOST_PAIRED {
            let formulas = [numbering(&mut cx.terms, atom), repetition(&mut cx.terms, atom)];
            cx.add_formula(lit, formulas[0]);
            cx.add_formula(!lit, formulas[1]);
            return Ok(Meaning::Defined);
        }
        let mut equalities = pairwise_equalities(cx, atom);
        equalities.iter().for_each(|&equal| cx.add_clause(&[!lit, !equal], Retention::Permanent));
        equalities.push(lit);
        cx.add_clause(&equalities, Retention::Permanent);
        Ok(Meaning::Defined)
    }

    /// A false `distinct` is a disjunction. It is long, so it is written only when needed.
    pub(super) fn split_distinct(&mut self, cx: &mut Context, lit: Lit) {
        let atom = cx.formula(lit.var()).expect("an asserted literal has an atom");
        if self.split_distincts.contains(atom) {
            return;
        }
        self.split_distincts.insert(atom, ());
        if cx.terms.args(atom).len() > MOST_PAIRED {
            let repetition = repetition(&mut cx.terms, atom);
            cx.add_formula(!lit, repetition);
        } else {
            let mut clause = pairwise_equalities(cx, atom);
            clause.push(lit);
            cx.add_clause(&clause, Retention::Permanent);
        }
    }
}
