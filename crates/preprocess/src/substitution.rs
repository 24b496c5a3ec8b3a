//! Eliminating the constants that top-level equations define.

use quilt_term::{Evaluator, LinearSum, Model, Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Budget, Monitor, Reason};

use crate::event::{self, Event};
use crate::walk::Walk;
use crate::{arithmetic, boolean, census};

/// A theory's way to solve an asserted formula, which is in normal form, for a constant that the
/// given test calls free: the constant, its meaning, and whether the formula says no more than that.
pub type Solver = fn(&mut TermStore, Term, &dyn Fn(Term) -> bool) -> Option<(Term, Term, bool)>;

/// The meaning of a constant, and the position of the formula that it replaces, if any.
type Candidate = (Term, Option<usize>);

/// The width of a leaf. A choice between two numbers has width 1, since a sum of nothing else can
/// leave arithmetic altogether.
const LEAF_WIDTH: u32 = 8;

/// A constant that stands for a wider sum stays, since each atom that has it would get the sum.
const WIDEST: u32 = 8 * LEAF_WIDTH;

#[derive(Clone, Copy, Debug)]
enum Visit {
    /// On the path from the root.
    Open,
    /// Left without a result, when a cycle was cut.
    Abandoned,
    /// With about the total width of its leaves as a sum, once definitions are applied.
    Done(u32),
}

/// Maps that outlive a call, since making one takes time in the size of the store, however few the formulas.
#[derive(Debug, Default)]
pub(crate) struct Scratch {
    /// A candidate that is rejected becomes `None`.
    candidates: TermMap<Option<Candidate>>,
    visits: TermMap<Visit>,
}

/// Takes out of `formulas` those that define a constant which is not `frozen`, and adds them to
/// `definitions`, which stay acyclic. Says whether there were any.
pub(crate) fn extract(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    (definitions, Scratch { candidates, visits }): (&mut TermMap<Term>, &mut Scratch),
    formulas: &mut Vec<Term>,
    solvers: &[Solver],
    is_frozen: impl Fn(Term) -> bool,
) -> Result<bool, Reason> {
    candidates.truncate(0);
    visits.truncate(0);
    let mut unsolved = Vec::new();
    for (position, &formula) in formulas.iter().enumerate() {
        monitor.budget.poll()?;
        let is_free =
            |term| !is_frozen(term) && !definitions.contains(term) && !candidates.contains(term);
        match as_definition(terms, formula, is_free) {
            Some((constant, meaning)) => {
                candidates.insert(constant, Some((meaning, Some(position))));
            }
            None => unsolved.extend((!solvers.is_empty()).then_some(position)),
        }
    }
    // A plain equation says most about its constant, so it has had the first choice.
    for position in unsolved {
        monitor.budget.poll()?;
        let is_free =
            |term| !is_frozen(term) && !definitions.contains(term) && !candidates.contains(term);
        let solution = solvers.iter().find_map(|solve| solve(terms, formulas[position], &is_free));
        if let Some((constant, meaning, is_exact)) = solution {
            candidates.insert(constant, Some((meaning, is_exact.then_some(position))));
        }
    }
    reject_harmful(terms, monitor, definitions, candidates, visits)?;
    let count = definitions.keys().len();
    for &constant in candidates.keys() {
        if let Some((meaning, position)) = candidates[constant] {
            definitions.insert(constant, meaning);
            position.iter().for_each(|&position| formulas[position] = Term::TRUE);
            event::emit(monitor, || Event::Substitute {
                constant: terms.display(constant).to_string(),
                meaning: terms.display(meaning).to_string(),
            });
        }
    }
    formulas.retain(|&formula| formula != Term::TRUE);
    Ok(definitions.keys().len() > count)
}

fn as_definition(
    terms: &mut TermStore,
    formula: Term,
    is_free: impl Fn(Term) -> bool,
) -> Option<(Term, Term)> {
    let (atom, positive) = terms.strip_negations(formula);
    let is_free = |terms: &TermStore, term| terms.is_constant(term) && is_free(term);
    if is_free(terms, atom) {
        return Some((atom, positive.into()));
    }
    let (op @ (Op::Eq | Op::Xor), &[left, right]) = (terms.op(atom), terms.args(atom)) else {
        return None;
    };
    let (sort, agree) = (terms.sort(left), positive == (op == Op::Eq));
    if sort.is_numeric() {
        return agree.then(|| solve_linear(terms, [left, right], is_free))?;
    }
    let sides = [(left.max(right), left.min(right)), (left.min(right), left.max(right))];
    sides.into_iter().filter(|_| agree || sort == Sort::BOOL).find_map(|(side, other)| {
        let (constant, even) = terms.strip_negations(side);
        is_free(terms, constant).then(|| (constant, boolean::signed(terms, other, agree == even)))
    })
}

/// Solves for a side that is a constant, else for one with a unit coefficient, else for a real one.
fn solve_linear(
    terms: &mut TermStore,
    sides: [Term; 2],
    is_free: impl Fn(&TermStore, Term) -> bool,
) -> Option<(Term, Term)> {
    let mut sum = LinearSum::difference(terms, sides[0], sides[1]);
    sum.make_primitive();
    let is_integral = sum.is_integral(terms);
    let solvable = sum.monomials().iter().filter(|(leaf, factor)| {
        is_free(terms, *leaf)
            && (terms.sort(*leaf) == Sort::REAL || (is_integral && factor.abs().is_one()))
    });
    let &(constant, _) =
        solvable.max_by_key(|(leaf, factor)| (sides.contains(leaf), factor.abs().is_one()))?;
    Some((constant, arithmetic::solve(&sum, constant).to_term(terms)))
}

/// Rejects a candidate on each cycle, and those that stand for long sums, by depth-first search.
fn reject_harmful(
    terms: &TermStore,
    monitor: &mut Monitor,
    definitions: &TermMap<Term>,
    candidates: &mut TermMap<Option<Candidate>>,
    visits: &mut TermMap<Visit>,
) -> Result<(), Reason> {
    let mut path = Vec::<(Term, usize)>::new();
    // Cutting a cycle abandons work. If that keeps happening, the remaining candidates are given up.
    let mut patience = 4 * terms.term_count();
    for root in candidates.keys().to_vec() {
        if matches!(visits.get(root), Some(Visit::Done(_))) {
            continue;
        } else if patience == 0 {
            candidates.insert(root, None);
        }
        visits.insert(root, Visit::Open);
        path.push((root, 0));
        while let Some((term, next)) = path.last_mut() {
            monitor.budget.poll()?;
            let term = *term;
            let candidate = candidates.get(term).copied().flatten().map(|candidate| candidate.0);
            let meaning = candidate.or_else(|| definitions.get(term).copied());
            let operands = if meaning.is_some() { meaning.as_slice() } else { terms.args(term) };
            let Some(&operand) = operands.get(*next) else {
                let width_of = |&operand: &Term| {
                    if let Visit::Done(width) = visits[operand] { width } else { LEAF_WIDTH }
                };
                let mut width = match terms.op(term) {
                    Op::Number(_) => 0,
                    op if meaning.is_some() || census::is_sum(op) => {
                        operands.iter().map(width_of).fold(0, u32::saturating_add)
                    }
                    Op::Ite if operands[1..].iter().all(|&it| terms.number(it).is_some()) => 1,
                    _ => LEAF_WIDTH,
                };
                if width > WIDEST && candidate.is_some() {
                    candidates.insert(term, None);
                    width = LEAF_WIDTH;
                }
                visits.insert(term, Visit::Done(width));
                path.pop();
                continue;
            };
            *next += 1;
            match visits.get(operand) {
                Some(Visit::Done(_)) => {}
                None | Some(Visit::Abandoned) => {
                    visits.insert(operand, Visit::Open);
                    path.push((operand, 0));
                }
                // The older definitions are acyclic, so the last candidate on the path is on the cycle.
                Some(Visit::Open) => {
                    while let Some((inner, _)) =
                        path.pop_if(|frame| !matches!(candidates.get(frame.0), Some(Some(_))))
                    {
                        visits.insert(inner, Visit::Abandoned);
                        patience = patience.saturating_sub(1);
                    }
                    candidates.insert(path.last().expect("a cycle has a candidate").0, None);
                }
            }
        }
    }
    Ok(())
}

/// Gives each defined constant the value of its meaning.
pub(crate) fn extend_model(terms: &TermStore, definitions: &TermMap<Term>, model: &mut Model) {
    let (mut done, mut walk, mut evaluator) =
        (TermMap::<()>::default(), Walk::default(), Evaluator::default());
    let expand = |term, operands: &mut Vec<Term>| {
        operands.extend(terms.args(term).iter().chain(definitions.get(term)));
    };
    let unlimited = &mut Budget::default();
    for &constant in definitions.keys() {
        walk.restart(constant);
        while let Ok(Some(term)) = walk.next(unlimited, |term| done.contains(term), expand) {
            done.insert(term, ());
            if let Some(&meaning) = definitions.get(term) {
                let value = evaluator.evaluate(terms, model, meaning).clone();
                model.assign(terms, term, value);
            }
        }
    }
    evaluator.record_lisp_cells(model);
}
