//! Small tools for formulas.

use quilt_term::{Evaluator, Model, Op, PostOrder, Rational, Sort, Term, TermStore, Value};
use rustc_hash::{FxHashMap, FxHashSet};

/// Tells the terms that mention some bound constants from the *outer* ones, which do not.
#[derive(Default)]
pub(crate) struct Scope {
    is_outer: FxHashMap<Term, bool>,
    walk: PostOrder,
}

impl Scope {
    /// No term that mentions one of `constants` may have been asked about.
    pub(crate) fn bind(&mut self, constants: &[Term]) {
        self.is_outer.extend(constants.iter().map(|&constant| (constant, false)));
    }

    pub(crate) fn is_outer(&mut self, terms: &TermStore, root: Term) -> bool {
        self.walk.restart(root);
        while let Some(term) = self.walk.next(terms, |term| self.is_outer.contains_key(&term)) {
            let is_outer = terms.args(term).iter().all(|arg| self.is_outer[arg]);
            self.is_outer.insert(term, is_outer);
        }
        self.is_outer[&root]
    }
}

/// A model, with the values that were asked of it.
#[derive(Default)]
pub(crate) struct Point {
    model: Model,
    evaluator: Evaluator,
}

impl Point {
    pub(crate) fn move_to(&mut self, model: Model) {
        self.model = model;
        self.evaluator.clear();
    }

    pub(crate) fn take_model(&mut self) -> Model {
        self.evaluator.record_lisp_cells(&mut self.model);
        std::mem::take(&mut self.model)
    }

    pub(crate) fn value(&mut self, terms: &TermStore, term: Term) -> &Value {
        self.evaluator.evaluate(terms, &self.model, term)
    }

    pub(crate) fn number(&mut self, terms: &TermStore, term: Term) -> &Rational {
        self.value(terms, term).as_number().expect("a numeric term has a number as its value")
    }

    pub(crate) fn holds(&mut self, terms: &TermStore, formula: Term) -> bool {
        self.evaluator.holds(terms, &self.model, formula)
    }

    /// `formula` or its negation, whichever holds.
    pub(crate) fn literal(&mut self, terms: &mut TermStore, formula: Term) -> Term {
        if self.holds(terms, formula) { formula } else { terms.negate(formula) }
    }

    /// The value of a formula, a number or a bit-vector, as a term.
    pub(crate) fn value_term(&mut self, terms: &mut TermStore, term: Term) -> Term {
        let value = self.value(terms, term).clone();
        terms.value_term(&value, terms.sort(term)).expect("such a value has a literal")
    }
}

/// The `and` or the `or` of `parts`, without repeats and truth values.
pub(crate) fn junction(terms: &mut TermStore, op: Op, parts: &[Term]) -> Term {
    let (unit, zero) = (Term::from(op == Op::And), Term::from(op != Op::And));
    let mut seen = FxHashSet::from_iter([unit]);
    let flat = parts.iter().flat_map(|part| match terms.op(*part) == op {
        true => terms.args(*part),
        false => std::slice::from_ref(part),
    });
    let parts: Vec<Term> = flat.copied().filter(|&part| seen.insert(part)).collect();
    match parts[..] {
        _ if seen.contains(&zero) => zero,
        [] => unit,
        [only] => only,
        _ => terms.build(op, &parts),
    }
}

/// An equivalent formula of binary comparisons, unless `atom` is one already or is no comparison.
pub(crate) fn simpler_atom(terms: &mut TermStore, atom: Term) -> Option<Term> {
    let (op, args) = (terms.op(atom), terms.args(atom).to_vec());
    let mut parts = Vec::new();
    match op {
        Op::Eq | Op::Le | Op::Lt | Op::Ge | Op::Gt if args.len() > 2 => {
            parts.extend(args.windows(2).map(|pair| terms.build(op, pair)));
        }
        Op::Distinct => {
            for (at, &left) in args.iter().enumerate() {
                for &right in &args[at + 1..] {
                    let equality = terms.build(Op::Eq, &[left, right]);
                    parts.push(terms.negate(equality));
                }
            }
        }
        Op::IsInt if terms.sort(args[0]) == Sort::INT => {}
        Op::IsInt => {
            let floor = terms.build(Op::ToInt, &args);
            parts.push(terms.build(Op::Eq, &[args[0], floor]));
        }
        Op::Divisible => {
            let sides = [terms.build(Op::Mod, &[args[1], args[0]]), terms.integer(0)];
            parts.push(terms.build(Op::Eq, &sides));
        }
        _ => return None,
    }
    Some(junction(terms, Op::And, &parts))
}

/// An equivalent formula, unless the root of `formula` is a truth value, `not`, `and`, `or`, or an atom
/// that has no [simpler](simpler_atom) form.
pub(crate) fn plainer(terms: &mut TermStore, formula: Term) -> Option<Term> {
    let (op, mut args) = (terms.op(formula), terms.args(formula).to_vec());
    match (op, &args[..]) {
        (Op::Ite, &[condition, then, otherwise]) => {
            let denial = terms.negate(condition);
            let cases =
                [[condition, then], [denial, otherwise]].map(|it| terms.build(Op::And, &it));
            Some(terms.build(Op::Or, &cases))
        }
        (Op::Eq, &[left, right]) if terms.sort(left) == Sort::BOOL => {
            let denial = terms.negate(right);
            Some(terms.build(Op::Ite, &[left, right, denial]))
        }
        (Op::Xor, [first, rest @ ..]) => Some(rest.iter().fold(*first, |parity, &next| {
            let same = terms.build(Op::Eq, &[parity, next]);
            terms.negate(same)
        })),
        (Op::Implies, _) => {
            args.iter_mut().rev().skip(1).for_each(|premise| *premise = terms.negate(*premise));
            Some(terms.build(Op::Or, &args))
        }
        _ => simpler_atom(terms, formula),
    }
}
