//! What the symbols of a problem say about its models.

use quilt_term::{Op, Sort, SortKind, Term, TermStore};

#[derive(Clone, Debug, Default)]
pub(crate) struct Survey {
    /// The uninterpreted sorts that variables range over or are made of. A model lists their elements.
    pub finite_sorts: Vec<Sort>,
    /// There are only constants and predicates, over uninterpreted sorts.
    pub is_relational: bool,
    /// Besides, no predicate has two arguments, so there is a finite model if there is any.
    pub is_monadic: bool,
    pub has_patterns: bool,
    pub quantifiers: usize,
    /// Why no model can be checked.
    pub obstacle: Option<&'static str>,
}

fn all_parts(terms: &TermStore, of: &[Term]) -> Vec<Sort> {
    let mut sorts: Vec<Sort> = of.iter().map(|&term| terms.sort(term)).collect();
    sorts.sort_unstable();
    sorts.dedup();
    sorts = sorts.into_iter().flat_map(|sort| terms.component_sorts(sort)).collect();
    sorts.sort_unstable();
    sorts.dedup();
    sorts
}

impl Survey {
    pub(crate) fn new(terms: &TermStore, formulas: &[Term]) -> Survey {
        let all = terms.subterms(formulas);
        let mut survey = Survey { is_relational: true, is_monadic: true, ..Survey::default() };
        let mut variables = Vec::new();
        for &term in &all {
            let (sort, arity) = (terms.sort(term), terms.args(term).len());
            survey.is_relational &= sort == Sort::BOOL
                || terms.is_uninterpreted(sort) && (arity == 0 || terms.op(term) == Op::Ite);
            survey.quantifiers += usize::from(terms.quantifier(term).is_some());
            match terms.op(term) {
                Op::Apply(_) => survey.is_monadic &= arity <= 1,
                Op::Pattern => survey.has_patterns = true,
                Op::Lisp(..) => survey.obstacle = Some("Lisp lists have no finite model"),
                _ => variables.extend(terms.quantifier(term).iter().flat_map(|it| it.variables)),
            }
        }
        survey.is_monadic &= survey.is_relational;
        survey.finite_sorts = all_parts(terms, &variables);
        survey.finite_sorts.retain(|&sort| terms.is_uninterpreted(sort));
        for sort in all_parts(terms, &all) {
            if let SortKind::Array { index, .. } = terms.kind(sort)
                && terms.component_sorts(index)[1..]
                    .iter()
                    .any(|part| survey.finite_sorts.contains(part))
            {
                survey.obstacle = Some("the indices of an array are made of a quantified sort");
            } else if terms.member_sort(sort).is_some()
                && terms.component_sorts(sort).iter().any(|part| survey.finite_sorts.contains(part))
            {
                survey.obstacle = Some("the elements of a set are made of a quantified sort");
            }
        }
        survey
    }
}
