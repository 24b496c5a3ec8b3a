//! `ite` terms that an encoder has flattened into clauses.
//!
//! `c → x = s` and `¬c → x = t` say that `x = (ite c s t)`. In that form, substitution eliminates
//! `x`, and what `s` and `t` have in common comes to light.

use quilt_term::{LinearSum, Op, Rational, Sort, Term, TermStore};
use quilt_theory::{Monitor, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::event::{self, Event};
use crate::{arithmetic, boolean};

/// Joins pairs of such clauses about integers that are `free`, and puts the results first.
/// `formulas` are in normal form, and the results are not. Says whether there were any.
pub(crate) fn join(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &mut Vec<Term>,
    is_free: impl Fn(Term) -> bool,
) -> Result<bool, Reason> {
    // By a condition, its sign and a constant: the position of a clause, and the equation in it.
    let mut waiting = FxHashMap::<(Term, bool, Term), (usize, Term)>::default();
    let (mut joined, mut defined) = (Vec::new(), FxHashSet::default());
    for position in 0..formulas.len() {
        let (Op::Or, &[a, b]) = (terms.op(formulas[position]), terms.args(formulas[position]))
        else {
            continue;
        };
        'clause: for (escape, equation) in [(a, b), (b, a)] {
            let (condition, sign) = terms.strip_negations(escape);
            for constant in subjects(terms, equation, condition) {
                monitor.budget.poll()?;
                if !is_free(constant) || defined.contains(&constant) {
                    continue;
                }
                waiting.insert((condition, sign, constant), (position, equation));
                let partner = waiting.get(&(condition, !sign, constant));
                let Some(&(earlier, other)) = partner.filter(|it| formulas[it.0] != Term::TRUE)
                else {
                    continue;
                };
                let meaning =
                    choice(terms, escape, [other, equation].map(|it| solve(terms, it, constant)));
                let definition = terms.build(Op::Eq, &[constant, meaning]);
                event::emit(monitor, || Event::Join {
                    equation: terms.display(definition).to_string(),
                });
                joined.push(definition);
                defined.insert(constant);
                (formulas[earlier], formulas[position]) = (Term::TRUE, Term::TRUE);
                break 'clause;
            }
        }
    }
    formulas.retain(|&formula| formula != Term::TRUE);
    formulas.splice(..0, joined);
    Ok(!defined.is_empty())
}

/// The constants that `equation` can be solved for, if it is one of integers, but for those that
/// `condition` compares.
fn subjects(terms: &TermStore, equation: Term, condition: Term) -> Vec<Term> {
    if terms.op(equation) != Op::Eq || terms.sort(terms.args(equation)[0]) != Sort::INT {
        return Vec::new();
    }
    let compared =
        arithmetic::is_comparison(terms, condition).then(|| arithmetic::sides(terms, condition));
    let compared = compared.as_ref().map_or(&[][..], LinearSum::monomials);
    let is_subject = |(leaf, factor): &&(Term, Rational)| {
        terms.is_constant(*leaf)
            && factor.abs().is_one()
            && compared.binary_search_by_key(leaf, |it| it.0).is_err()
    };
    arithmetic::sides(terms, equation)
        .monomials()
        .iter()
        .filter(is_subject)
        .map(|it| it.0)
        .collect()
}

fn solve(terms: &TermStore, equation: Term, constant: Term) -> LinearSum {
    arithmetic::solve(&arithmetic::sides(terms, equation), constant)
}

/// `(ite condition then otherwise)`, with the leaves outside if both branches have the same.
fn choice(terms: &mut TermStore, condition: Term, mut branches: [LinearSum; 2]) -> Term {
    if branches[0].monomials() != branches[1].monomials() {
        let [then, otherwise] = branches.map(|branch| branch.to_term(terms));
        return boolean::ite(terms, condition, then, otherwise);
    }
    let [then, otherwise] =
        branches.each_mut().map(|branch| arithmetic::number(terms, branch.take_constant()));
    let parts = [branches[0].to_term(terms), boolean::ite(terms, condition, then, otherwise)];
    let sum = terms.build(Op::Add, &parts);
    LinearSum::of(terms, sum).to_term(terms)
}
