//! Ackermann's reduction to equality logic, with positive equality (Bryant, German and Velev).
//!
//! A symbol is a *p-symbol* if none of its applications is a side of an equation that occurs
//! unnegated. (The name comes from validity, where the signs are the other way round.) Formulas
//! that have a model have a *maximally diverse* one, in which an application of a p-symbol equals
//! only the applications of that symbol to equal arguments. So these need no variables and no
//! constraints. All other symbols are *general*.

mod elimination;
mod event;
mod tables;

use quilt_term::{Op, Sort, Term, TermMap, TermStore};
use quilt_theory::{Monitor, Reason, Unsupported};
use rustc_hash::FxHashSet;

use crate::reduction::polarity::{Polarity, polarities};
use crate::{Reduction, fragment};
use elimination::Elimination;
use event::Event;
pub(crate) use tables::Tables;

const NAME: &str = "ackermann";

/// Reduces QF_UF formulas to equality logic: connectives, Boolean constants, and equations between
/// two constants.
///
/// Each application becomes a new constant, and the constraints say that equal arguments give equal
/// results. Symbols whose applications are never required to equal anything need neither, by
/// positive equality.
///
/// ```
/// use quilt_term::{Op, TermStore};
/// use quilt_theory::Monitor;
///
/// let mut terms = TermStore::new();
/// let sort = terms.declare_sort("U");
/// let [x, y] = ["x", "y"].map(|name| terms.declare_constant(name, sort));
/// let f = Op::Apply(terms.declare_function("f", &[sort], sort));
/// let (fx, fy) = (terms.apply(f, &[x])?, terms.apply(f, &[y])?);
/// let swaps = [terms.equality(fx, y), terms.equality(fy, x)];
///
/// let reduction = quilt_euf::ackermann(&mut terms, &mut Monitor::default(), &swaps)?;
/// assert_eq!(terms.display(reduction.formulas()[0]).to_string(), "(= y f!1)");
/// assert_eq!(terms.display(reduction.constraints()[0]).to_string(), "(=> (= x y) (= f!1 f!2))");
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Reason::Incomplete`] names a term outside QF_UF. Any other reason is the budget's.
pub fn ackermann(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
) -> Result<Reduction, Reason> {
    let subterms = survey(NAME, terms, monitor, formulas)?;
    eliminate_functions(terms, monitor, formulas, &subterms)
}

/// Like [`ackermann`], on behalf of `procedure`. Without functions it only spells out `ite`,
/// `distinct` and chains of `=`, and leaves the rest to that procedure.
pub(crate) fn to_equality_logic(
    procedure: &'static str,
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
) -> Result<Reduction, Reason> {
    let subterms = survey(procedure, terms, monitor, formulas)?;
    if subterms.keys().iter().any(|&term| fragment::claims(terms, term)) {
        return eliminate_functions(terms, monitor, formulas, &subterms);
    }
    Elimination::new(procedure, terms, monitor, FxHashSet::default()).run(formulas, subterms.keys())
}

/// The subterms of `formulas` with their polarities, if all are in QF_UF.
fn survey(
    procedure: &str,
    terms: &TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
) -> Result<TermMap<Polarity>, Reason> {
    if let Some(&term) = formulas.iter().find(|&&term| terms.sort(term) != Sort::BOOL) {
        return Err(Unsupported::new(procedure, terms, term, "it is not a formula").into());
    }
    let subterms = polarities(terms, &mut monitor.budget, formulas)?;
    // From the outside in, so that a refusal names an atom rather than a variable in it.
    let mut outermost_first = subterms.keys().iter().rev();
    outermost_first.try_for_each(|&term| fragment::check_root(procedure, terms, term))?;
    Ok(subterms)
}

fn eliminate_functions(
    terms: &mut TermStore,
    monitor: &mut Monitor,
    formulas: &[Term],
    subterms: &TermMap<Polarity>,
) -> Result<Reduction, Reason> {
    let applications = subterms.keys().iter().filter_map(|&term| match terms.op(term) {
        Op::Apply(function) if terms.sort(term) != Sort::BOOL => Some((function, term)),
        _ => None,
    });
    let equated = applications.clone().filter(|&(_, term)| subterms[term].positive);
    let general: FxHashSet<_> = equated.map(|(function, _)| function).collect();
    let mut p_symbols = FxHashSet::default();
    for (function, _) in applications {
        if !general.contains(&function) && p_symbols.insert(function) {
            monitor.tracer.emit(NAME, || Event::positive(terms, function));
        }
    }
    Elimination::new(NAME, terms, monitor, p_symbols).run(formulas, subterms.keys())
}
