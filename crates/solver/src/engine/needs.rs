//! What the terms of a problem call for.

use quilt_term::{LinearSum, Op, Sort, SortKind, Term, TermStore};

#[derive(Clone, Debug, Default)]
pub(crate) struct Needs {
    /// Uninterpreted functions or sorts.
    pub equality: bool,
    pub arrays: bool,
    pub datatypes: bool,
    pub lists: bool,
    pub sets: bool,
    pub bit_vectors: bool,
    pub arithmetic: bool,
    pub integers: bool,
    pub products: bool,
    pub beyond_differences: bool,
    #[cfg(feature = "difference")]
    differences: quilt_difference::Survey,
    /// The sorts of the numbers that other theories hold, and the sorts that were searched for them.
    sorts: Vec<Sort>,
}

impl Needs {
    pub(crate) fn add_atom(&mut self, terms: &TermStore, atom: Term) {
        let is_relation =
            matches!(terms.op(atom), Op::Eq | Op::Distinct | Op::Le | Op::Lt | Op::Ge | Op::Gt);
        match *terms.args(atom) {
            [left, right] if is_relation && terms.sort(left).is_numeric() => {
                self.add_sum(terms, &LinearSum::difference(terms, left, right));
                #[cfg(feature = "difference")]
                self.survey(|survey| survey.admit(terms, atom).is_ok());
            }
            [first, ..] if terms.op(atom) == Op::Distinct && terms.sort(first).is_numeric() => {
                self.equality = true;
                self.add_application(terms, atom);
            }
            [first, ..] if is_relation || matches!(terms.op(atom), Op::BitVec(_)) => {
                self.add_sort(terms, terms.sort(first));
            }
            _ => {}
        }
    }

    /// Adds a term whose operator is neither Boolean nor arithmetic.
    pub(crate) fn add_application(&mut self, terms: &TermStore, term: Term) {
        match terms.op(term) {
            Op::Apply(_) => self.equality = true,
            Op::Lisp(..) => self.lists = true,
            // Conversions of integers are defined by long sums.
            Op::BitVec(_) => self.beyond_differences = true,
            _ => {}
        }
        for &part in terms.args(term).iter().chain([&term]) {
            self.add_sort(terms, terms.sort(part));
            if terms.sort(part).is_numeric() {
                self.add_sum(terms, &LinearSum::of(terms, part));
                #[cfg(feature = "difference")]
                self.survey(|survey| survey.admit_shared(terms, part).is_ok());
            }
        }
    }

    fn add_sum(&mut self, terms: &TermStore, sum: &LinearSum) {
        self.arithmetic = true;
        self.integers |= sum.monomials().iter().any(|each| terms.sort(each.0) == Sort::INT);
        self.products |= sum.monomials().iter().any(|each| terms.op(each.0) == Op::Mul);
    }

    #[cfg(feature = "difference")]
    fn survey(&mut self, admit: impl FnOnce(&mut quilt_difference::Survey) -> bool) {
        self.beyond_differences = self.beyond_differences || !admit(&mut self.differences);
    }

    /// Adds a sort with all that it is made of, since a lemma may bring in terms of any of that.
    fn add_sort(&mut self, terms: &TermStore, sort: Sort) {
        let (mut next, mut pending) = (Some(sort), Vec::new());
        while let Some(sort) = next.take().or_else(|| pending.pop()) {
            match terms.kind(sort) {
                SortKind::Uninterpreted => self.equality = true,
                SortKind::BitVec(_) => self.bit_vectors = true,
                _ if sort == Sort::BOOL || self.sorts.contains(&sort) => {}
                kind => {
                    self.sorts.push(sort);
                    self.arithmetic |= sort.is_numeric();
                    self.integers |= sort == Sort::INT;
                    self.datatypes |= kind == SortKind::Datatype;
                    if let SortKind::Array { index, element } = kind {
                        self.arrays = true;
                        pending.extend([index, element]);
                    }
                    if let Some(element) = terms.member_sort(sort) {
                        self.sets = true;
                        self.beyond_differences = true;
                        pending.push(element);
                        pending.extend((kind == SortKind::Bag(element)).then_some(Sort::INT));
                    }
                    let fields = terms.constructors(sort).flat_map(|each| terms.selectors(each));
                    pending.extend(fields.map(|field| terms.field_sort(field)));
                }
            }
        }
    }

    /// Whether congruence closure needs axioms.
    pub(crate) fn has_structures(&self) -> bool {
        self.arrays || self.datatypes || self.lists || self.sets
    }

    /// Whether all arithmetic, with what lemmas may add, is of differences.
    pub(crate) fn fits_differences(&self) -> bool {
        let mixes = self.integers && self.sorts.contains(&Sort::REAL);
        cfg!(feature = "difference") && !self.beyond_differences && !self.products && !mixes
    }
}
