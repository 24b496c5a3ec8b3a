//! Universal formulas, prepared for instantiation.

mod clauses;
pub(crate) mod definition;
pub(crate) mod derivation;
mod inference;
mod negatives;
mod range;
pub(crate) mod termination;

use quilt_term::{Op, Term, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::event::Event;
use crate::matching::{Outline, Trigger};
use crate::nonlinear::Nonlinear;
use crate::{Env, simplify};
use derivation::Derivation;

/// A set of an axiom's variables. Those beyond its width share the bit before the last.
pub(crate) type Mask = u128;
/// The term has a quantifier, or a variable of one.
pub(crate) const NESTED: Mask = 1 << (Mask::BITS - 1);
const MOST_TOLD_APART: usize = Mask::BITS as usize - 2;

pub(crate) fn bit(variable: usize) -> Mask {
    1 << variable.min(MOST_TOLD_APART)
}

/// The subterms of some formulas, arguments first, with the variables of each.
#[derive(Debug, Default)]
pub(crate) struct Occurrences {
    pub terms: Vec<Term>,
    masks: FxHashMap<Term, Mask>,
}

impl Occurrences {
    pub(crate) fn new(terms: &TermStore, variables: &[Term], roots: &[Term]) -> Occurrences {
        let all = terms.subterms(roots);
        let inner = all.iter().filter_map(|&term| terms.quantifier(term));
        let mut masks: FxHashMap<Term, Mask> =
            inner.flat_map(|each| each.variables).map(|&each| (each, NESTED)).collect();
        masks.extend(variables.iter().enumerate().map(|(at, &each)| (each, bit(at))));
        for &term in &all {
            let own = |arg| masks.get(arg).copied().unwrap_or(0);
            let mask = terms.args(term).iter().fold(0, |mask, arg| mask | own(arg));
            if mask != 0 {
                masks.insert(term, mask);
            }
        }
        Occurrences { terms: all, masks }
    }

    pub(crate) fn mask(&self, term: Term) -> Mask {
        self.masks.get(&term).copied().unwrap_or(0)
    }
}

/// For all values of the variables, one of the literals holds, if the guard does.
#[derive(Debug)]
pub(crate) struct Axiom {
    /// The formula that it is a part of.
    pub origin: Term,
    pub derivation: Derivation,
    pub guard: Term,
    pub variables: Vec<Term>,
    /// Any formulas, those with the fewest variables first.
    pub literals: Vec<Term>,
    pub body: Term,
    pub occurrences: Occurrences,
    /// The largest terms in it that have no variable.
    pub ground_terms: Vec<Term>,
    /// By variable, all the values that can make it false, if they are few.
    pub ranges: Vec<Option<Vec<Value>>>,
    pub triggers: Vec<Trigger>,
    pub outline: Outline,
    /// Whether no instance brings in a new term, other than a formula.
    pub is_function_free: bool,
}

/// The `:qid` of a quantifier, or else the start of its text.
pub(crate) fn name_of(terms: &TermStore, formula: Term) -> String {
    const LONGEST: usize = 60;
    let annotations = terms.quantifier(formula).into_iter().flat_map(|each| each.annotations);
    if let Some(Op::Apply(id)) = annotations.map(|&it| terms.op(it)).find(|&op| op != Op::Pattern) {
        return terms.name(id).into();
    }
    let mut text = terms.display(formula).to_string();
    if text.len() > LONGEST {
        text.truncate(text.floor_char_boundary(LONGEST));
        text.push_str("...");
    }
    text
}

impl Axiom {
    /// The axioms that say together that a `forall` holds, or that an `exists` does not.
    pub(crate) fn split(
        env: &mut Env<'_>,
        nonlinear: &Nonlinear,
        (origin, guard): (Term, Term),
    ) -> Result<Vec<Axiom>, quilt_theory::Reason> {
        let clauses = clauses::of(env, origin)?;
        Ok(clauses
            .into_iter()
            .map(|each| Axiom::new(env, nonlinear, (origin, guard), each))
            .collect())
    }

    fn new(
        env: &mut Env<'_>,
        nonlinear: &Nonlinear,
        (origin, guard): (Term, Term),
        clauses::Clause { variables, mut literals, patterns, derivation }: clauses::Clause,
    ) -> Axiom {
        let terms = &mut *env.terms;
        let body = simplify::build(terms, Op::Or, &literals);
        let roots = [&literals[..], &[body], &patterns].concat();
        let occurrences = Occurrences::new(terms, &variables, &roots);
        literals.sort_by_key(|&literal| occurrences.mask(literal).count_ones());
        let makes_terms = |&term: &Term| {
            let is_compound = !terms.args(term).is_empty() && occurrences.mask(term) != 0;
            is_compound && terms.sort(term) != quilt_term::Sort::BOOL
        };
        let is_function_free =
            !terms.is_quantified(body) && !occurrences.terms.iter().any(makes_terms);
        let ranges: Vec<_> =
            variables.iter().map(|&each| range::of(terms, &literals, each)).collect();
        // A search of all the tuples finds just the violated ones, and sooner than a wide trigger would.
        let is_searched =
            is_function_free && patterns.is_empty() && ranges.iter().all(Option::is_some);
        let mut chosen = inference::triggers(terms, &variables, &occurrences, &patterns);
        chosen.retain(|trigger| !is_searched || trigger.0.len() <= 2);
        let compile = |(parts, is_reserve): &(Vec<Term>, bool)| {
            Trigger::new(terms, nonlinear, (&variables, &occurrences), parts, *is_reserve)
        };
        let triggers = chosen.iter().map(compile).collect();
        let ground_terms = ground_terms(terms, &occurrences, &roots);
        let outline = Outline::new(terms, nonlinear, (&variables, &occurrences), body);
        env.emit(|terms| {
            let text =
                |parts: &[Term]| parts.iter().map(|&t| terms.display(t).to_string()).collect();
            let triggers = chosen.iter().filter(|it| !it.1).map(|it| text(&it.0)).collect();
            Event::Triggers { quantifier: name_of(terms, origin), triggers }
        });
        Axiom {
            origin,
            derivation,
            guard,
            variables,
            literals,
            body,
            occurrences,
            ground_terms,
            ranges,
            triggers,
            outline,
            is_function_free,
        }
    }

    /// `term` with `bindings` for the variables.
    pub(crate) fn apply(&self, terms: &mut TermStore, term: Term, bindings: &[Term]) -> Term {
        simplify::instantiate(terms, term, &self.pairs(bindings))
    }

    pub(crate) fn pairs(&self, bindings: &[Term]) -> Vec<(Term, Term)> {
        self.variables.iter().copied().zip(bindings.iter().copied()).collect()
    }
}

/// Relations are left out: no formula has asked for their values yet, so those mean nothing.
fn ground_terms(terms: &TermStore, occurrences: &Occurrences, roots: &[Term]) -> Vec<Term> {
    let (mut found, mut seen, mut pending) = (Vec::new(), FxHashSet::default(), roots.to_vec());
    while let Some(term) = pending.pop() {
        let is_relation = terms.sort(term) == quilt_term::Sort::BOOL
            && !matches!(terms.op(term), Op::Apply(_) | Op::Select | Op::Field(_));
        if !seen.insert(term) {
        } else if let Some(quantifier) = terms.quantifier(term) {
            pending.push(quantifier.body);
        } else if occurrences.mask(term) != 0 || is_relation {
            pending.extend(terms.args(term));
        } else {
            found.push(term);
        }
    }
    found
}
