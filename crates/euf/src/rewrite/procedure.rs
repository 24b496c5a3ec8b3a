//! Abstract congruence closure as a decision procedure for conjunctions of literals.

use quilt_term::{Op, Sort, Term, TermStore, Value};
use quilt_theory::{
    Context, Monitor, Outcome, Procedure, Properties, Reason, Retention, Unsupported,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::NAME;
use super::completion::Completion;
use super::equation::is_opaque;
use super::event::Event;
use crate::fragment::{self, Elements};

type Answer = Outcome<Vec<(Term, Value)>, Vec<usize>>;

/// Shrinking takes a completion per literal, so a longer conflict is left as the rules give it.
const LONGEST_CONFLICT_TO_SHRINK: usize = 64;

/// The procedure `rewrite-closure`: it completes the equations of a conjunction to a
/// [`RewriteSystem`](crate::RewriteSystem), and compares the normal forms of what must differ.
///
/// It takes `=`, `distinct` and predicates, over `Bool` and uninterpreted sorts.
/// [`Batch`](quilt_theory::Batch) makes a theory of it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct RewriteClosure;

impl Procedure for RewriteClosure {
    fn name(&self) -> &'static str {
        NAME
    }

    fn properties(&self) -> Properties {
        fragment::properties()
    }

    fn claims(&self, terms: &TermStore, term: Term) -> bool {
        fragment::claims(terms, term)
    }

    fn claims_sort(&self, terms: &TermStore, sort: Sort) -> bool {
        terms.is_uninterpreted(sort)
    }

    fn admit(&mut self, cx: &mut Context, atom: Term) -> Result<(), Unsupported> {
        let terms = &cx.terms;
        let mut seen = FxHashSet::default();
        let mut pending = vec![atom];
        let mut formulas = Vec::new();
        while let Some(term) = pending.pop() {
            fragment::check_root(NAME, terms, term)?;
            for &arg in terms.args(term).iter().filter(|&&arg| seen.insert(arg)) {
                formulas.extend((terms.sort(arg) == Sort::BOOL).then_some(arg));
                pending.extend((!is_opaque(terms, arg)).then_some(arg));
            }
        }
        // Once each formula is equated with true or false, Bool has just those two values.
        formulas.into_iter().for_each(|formula| cx.watch(formula));
        Ok(())
    }

    fn decide(&mut self, cx: &mut Context, literals: &[(Term, bool)]) -> Answer {
        decide(cx, literals).unwrap_or_else(Outcome::Unknown)
    }
}

fn decide(cx: &mut Context, literals: &[(Term, bool)]) -> Result<Answer, Reason> {
    let Context { terms, monitor, .. } = cx;
    let positions: Vec<usize> = (0..literals.len()).collect();
    let mut closure = Closure::new(terms, monitor, literals, &positions)?;
    if let Some(conflict) = closure.conflict() {
        let conflict = shrink(terms, monitor, literals, conflict);
        let show = |&position: &usize| {
            let (atom, holds) = literals[position];
            format!("{}{}", if holds { "" } else { "¬" }, terms.display(atom))
        };
        let literals = || conflict.iter().map(show).collect();
        monitor.tracer.emit(NAME, || Event::Conflict { literals: literals() });
        return Ok(Outcome::Unsat(conflict));
    }
    let model = closure.model(terms);
    // A false `distinct` is a disjunction, of quadratic size: it is spelled out only when needed.
    let is_unmet = |&&(atom, holds): &&(Term, bool)| {
        !holds && terms.op(atom) == Op::Distinct && closure.equal_pair(terms.args(atom)).is_none()
    };
    let unmet: Vec<Term> = literals.iter().filter(is_unmet).map(|literal| literal.0).collect();
    unmet.into_iter().try_for_each(|atom| require_equal_pair(cx, atom))?;
    Ok(Outcome::Sat(model))
}

/// Adds the clause that either `distinct` holds or two of its arguments are equal.
fn require_equal_pair(cx: &mut Context, distinct: Term) -> Result<(), Reason> {
    cx.monitor.tracer.emit(NAME, || Event::Split { atom: cx.terms.display(distinct).to_string() });
    let args = cx.terms.args(distinct).to_vec();
    let mut clause = vec![cx.literal(distinct)];
    for (left, right) in fragment::pairs(&args) {
        cx.monitor.budget.poll()?;
        clause.push(fragment::equal(cx, left, right));
    }
    cx.add_clause(&clause, Retention::Permanent);
    Ok(())
}

/// Drops, untraced, each literal without which the rest still conflict. A rule depends on all that
/// led to its normal forms, which may be more than the conflict needs.
fn shrink(
    terms: &TermStore,
    monitor: &mut Monitor,
    literals: &[(Term, bool)],
    mut conflict: Vec<usize>,
) -> Vec<usize> {
    if conflict.len() > LONGEST_CONFLICT_TO_SHRINK {
        return conflict;
    }
    let mut needed = 0;
    monitor.untraced(|monitor| {
        while needed < conflict.len() {
            let rest = [&conflict[..needed], &conflict[needed + 1..]].concat();
            // If the budget runs out, the conflict so far is still one.
            let Ok(mut closure) = Closure::new(terms, monitor, literals, &rest) else { break };
            match closure.conflict() {
                Some(smaller) => conflict = smaller,
                None => needed += 1,
            }
        }
    });
    conflict
}

/// A literal that keeps terms apart, with its position.
struct Separation<'a> {
    position: usize,
    parts: &'a [Term],
    /// Whether all the parts differ, rather than some two.
    pairwise: bool,
}

/// The completed equations of some literals, and the rest of those literals.
struct Closure<'a> {
    completion: Completion<'a>,
    separations: Vec<Separation<'a>>,
    has_formulas: bool,
}

impl<'a> Closure<'a> {
    fn new(
        terms: &'a TermStore,
        monitor: &'a mut Monitor,
        literals: &[(Term, bool)],
        positions: &[usize],
    ) -> Result<Closure<'a>, Reason> {
        let mut completion = Completion::new(terms, monitor);
        let mut separations = Vec::new();
        for &position in positions {
            let (atom, holds) = literals[position];
            match (terms.op(atom), terms.args(atom), holds) {
                (Op::Apply(_), ..) => completion.equate(atom, holds.into(), position)?,
                (Op::Eq, &[formula, Term::TRUE], _) => {
                    completion.equate(formula, holds.into(), position)?;
                }
                (Op::Eq, parts, true) | (Op::Distinct, parts @ [_, _], false) => {
                    for pair in parts.windows(2) {
                        completion.equate(pair[0], pair[1], position)?;
                    }
                }
                (op, parts, _) => {
                    parts.iter().try_for_each(|&part| completion.flatten(part).map(drop))?;
                    if op == Op::Eq || holds {
                        separations.push(Separation { position, parts, pairwise: holds });
                    }
                }
            }
        }
        let has_formulas = completion.named_terms().any(|term| terms.sort(term) == Sort::BOOL);
        if has_formulas {
            completion.flatten(Term::TRUE)?;
            completion.flatten(Term::FALSE)?;
        }
        completion.saturate()?;
        Ok(Closure { completion, separations, has_formulas })
    }

    fn equal_pair(&self, parts: &[Term]) -> Option<[Term; 2]> {
        let mut seen = FxHashMap::default();
        let form = |part| self.completion.normal_form(part);
        parts.iter().find_map(|&part| Some([seen.insert(form(part), part)?, part]))
    }

    /// The positions, in order, of literals that cannot all hold.
    fn conflict(&mut self) -> Option<Vec<usize>> {
        let form = |part| self.completion.normal_form(part);
        let breach = |&Separation { position, parts, pairwise }: &Separation| {
            let equal = if pairwise {
                self.equal_pair(parts)?.to_vec()
            } else {
                parts.iter().all(|&part| form(part) == form(parts[0])).then(|| parts.to_vec())?
            };
            Some((Some(position), equal))
        };
        let (position, equal) = if self.has_formulas && form(Term::TRUE) == form(Term::FALSE) {
            (None, vec![Term::TRUE, Term::FALSE])
        } else {
            self.separations.iter().find_map(breach)?
        };
        let mut conflict = self.completion.inputs_behind(&equal);
        conflict.extend(position);
        conflict.sort_unstable();
        conflict.dedup();
        Some(conflict)
    }

    /// The model with an element for each normal form.
    fn model(&self, terms: &TermStore) -> Vec<(Term, Value)> {
        let form = |term| self.completion.normal_form(term);
        let (mut elements, mut values) = (Elements::default(), FxHashMap::default());
        let mut value_of = |term| match terms.sort(term) {
            Sort::BOOL => Value::Bool(form(term) == form(Term::TRUE)),
            sort => values.entry(form(term)).or_insert_with(|| elements.fresh(sort)).clone(),
        };
        self.completion.named_terms().map(|term| (term, value_of(term))).collect()
    }
}
