//! What the procedures of this crate have in common: their fragment, atoms and models.

use quilt_term::{Op, Sort, Term, TermStore, Value};
use quilt_theory::{Context, Lit, Properties, Unsupported};
use rustc_hash::FxHashMap;

pub(crate) fn properties() -> Properties {
    Properties::default().convex().polite()
}

pub(crate) fn claims(terms: &TermStore, term: Term) -> bool {
    matches!(terms.op(term), Op::Apply(_)) && !terms.args(term).is_empty()
}

/// Whether `sort` is `Bool` or uninterpreted.
pub(crate) fn is_plain(terms: &TermStore, sort: Sort) -> bool {
    sort == Sort::BOOL || terms.is_uninterpreted(sort)
}

/// Refuses `term` unless the symbol at its root, with its sorts, is one of QF_UF.
pub(crate) fn check_root(
    procedure: &str,
    terms: &TermStore,
    term: Term,
) -> Result<(), Unsupported> {
    let is_known = terms.is_connective(term)
        || matches!(terms.op(term), Op::Apply(_) | Op::Ite | Op::Eq | Op::Distinct);
    let mut sorts = terms.args(term).iter().chain([&term]).map(|&part| terms.sort(part));
    let why = match sorts.find(|&sort| !is_plain(terms, sort)) {
        Some(sort) => format!("the sort {} is interpreted", terms.display_sort(sort)),
        None if is_known => return Ok(()),
        None => "its operator is interpreted".to_owned(),
    };
    Err(Unsupported::new(procedure, terms, term, &why))
}

/// The literal of `a = b`.
pub(crate) fn equal(cx: &mut Context, a: Term, b: Term) -> Lit {
    let equality = cx.terms.equality(a, b);
    cx.literal(equality)
}

/// Each two of `args`. A `distinct` is false exactly if one such pair is equal.
pub(crate) fn pairs(args: &[Term]) -> impl Iterator<Item = (Term, Term)> {
    (1..args.len()).flat_map(move |later| args[..later].iter().map(move |&it| (it, args[later])))
}

/// Hands out the elements of uninterpreted sorts, counting from 0 in each.
#[derive(Debug, Default)]
pub(crate) struct Elements(FxHashMap<Sort, u32>);

impl Elements {
    /// An element that was neither handed out nor reserved.
    pub(crate) fn fresh(&mut self, sort: Sort) -> Value {
        let count = self.0.entry(sort).or_default();
        *count += 1;
        Value::Element(*count - 1)
    }

    /// Keeps `value` from being handed out.
    pub(crate) fn reserve(&mut self, sort: Sort, value: &Value) {
        if let Value::Element(number) = value {
            let count = self.0.entry(sort).or_default();
            *count = (number + 1).max(*count);
        }
    }
}
