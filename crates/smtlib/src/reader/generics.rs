//! Symbols whose operator depends on the sorts of their arguments.

use quilt_term::{Constructor, LispOp, Op, Sort, Term};
use rustc_hash::FxHashMap;

use super::{Name, Reader};
use crate::Error;
use crate::error::Result;
use crate::symbols::{Generic, Meaning, Symbol};

impl Reader<'_, '_> {
    /// Applies `generic`, a meaning of `name`, to the operands from `first` on. `range` is the sort
    /// that `as` gave.
    pub(super) fn apply_generic(
        &mut self,
        name: Name,
        generic: Generic,
        first: usize,
        range: Option<Sort>,
    ) -> Result<Term> {
        let given = self.sorts_of(&self.stacks.operands[first..]);
        let result = match generic {
            Generic::ProductFits(bound) => bound.build(self.terms, &self.stacks.operands[first..]),
            Generic::Derived(derived) => return self.derive(name, derived, first),
            Generic::Set(op) => return self.apply_set_operator(name, op, first, range),
            _ => {
                let op = self.instance(name, generic, &given, range)?;
                self.terms.apply(op, &self.stacks.operands[first..])
            }
        };
        result.map_err(|error| Error::ill_sorted(name.position, error))
    }

    /// The operator that `generic` is at arguments of the sorts `given`. They may still not fit it.
    pub(super) fn instance(
        &mut self,
        name: Name,
        generic: Generic,
        given: &[Sort],
        range: Option<Sort>,
    ) -> Result<Op> {
        let op = match generic {
            Generic::Lisp(op) => {
                let ascribed = range.filter(|_| op != LispOp::Atom);
                let real = given.contains(&Sort::REAL).then_some(Sort::REAL);
                ascribed.or(real).or(given.first().copied()).map(|sort| Op::Lisp(op, sort))
            }
            Generic::Construct(model) => {
                self.check_arity(name, self.terms.selectors(model).len(), given.len())?;
                let sort = range.map_or_else(|| self.infer_datatype(name, model, given), Ok)?;
                self.counterpart(model, sort).map(Op::Construct)
            }
            Generic::Field(model) => {
                self.check_arity(name, 1, given.len())?;
                let (owner, place) = self.terms.selector_place(model);
                let owner = self.counterpart(owner, given[0]);
                owner.and_then(|owner| self.terms.selectors(owner).nth(place)).map(Op::Field)
            }
            Generic::ProductFits(_) | Generic::Derived(_) | Generic::Set(_) => None,
        };
        op.ok_or_else(|| self.ill_sorted(name, "has no declaration that fits these sorts"))
    }

    /// The instance of a parametric datatype whose constructor like `model` takes the sorts `given`.
    fn infer_datatype(&mut self, name: Name, model: Constructor, given: &[Sort]) -> Result<Sort> {
        let declared = self.terms.datatype_of(model);
        let parameters = self.terms.sort_application(declared).1;
        let fields = self.terms.selectors(model).map(|field| self.terms.field_sort(field));
        let mut pending: Vec<_> = fields.zip(given.iter().copied()).collect();
        // An integer argument may stand for a real, so it is the last to decide a parameter.
        pending.sort_by_key(|&(_, actual)| actual != Sort::INT);
        let mut chosen = FxHashMap::default();
        while let Some((pattern, actual)) = pending.pop() {
            if parameters.contains(&pattern) {
                chosen.entry(pattern).or_insert(actual);
            } else {
                let [patterns, actuals] =
                    [pattern, actual].map(|s| self.terms.sort_application(s).1);
                pending.extend(patterns.iter().copied().zip(actuals.iter().copied()));
            }
        }
        let pairs: Option<Vec<_>> =
            parameters.iter().map(|each| Some((*each, *chosen.get(each)?))).collect();
        let Some(pairs) = pairs else {
            // Z3 takes a bare `nil` when the script has only one sort of lists.
            let mut known = self.symbols.instances.iter().copied();
            let mut next = || known.find(|&sort| self.counterpart(model, sort).is_some());
            return match (next(), next()) {
                (Some(only), None) => Ok(only),
                _ => Err(self.ill_sorted(name, "has many sorts, so give one with as")),
            };
        };
        let sort = self.terms.substitute_sort(declared, &pairs);
        self.check_size(sort, name.position).and(Ok(sort))
    }

    /// The constructor of `sort` that has the same declaration as `model`.
    fn counterpart(&self, model: Constructor, sort: Sort) -> Option<Constructor> {
        let declared = self.terms.datatype_of(model);
        let [own, other] = [declared, sort].map(|each| self.terms.sort_application(each).0);
        let place = model.index() - self.terms.constructors(declared).next()?.index();
        self.terms.constructors(sort).nth(place).filter(|_| own == other)
    }

    /// The constructors that were declared as `symbol`. Bound variables do not hide them.
    pub(super) fn constructors_named(&self, symbol: Symbol) -> impl Iterator<Item = Constructor> {
        self.symbols.meanings(symbol).filter_map(move |meaning| match meaning {
            Meaning::Generic(Generic::Construct(each)) | Meaning::Operator(Op::Construct(each)) => {
                Some(each)
            }
            // A definition may also stand for a constructor.
            Meaning::Term(term) => match self.terms.op(term) {
                Op::Construct(each)
                    if self.terms.constructor_name(each) == self.symbols.name(symbol) =>
                {
                    Some(each)
                }
                _ => None,
            },
            _ => None,
        })
    }

    pub(super) fn constructor_in(&self, sort: Sort, symbol: Symbol) -> Option<Constructor> {
        self.constructors_named(symbol).find_map(|model| self.counterpart(model, sort))
    }

    pub(super) fn not_a_constructor(&self, name: Name, sort: Sort) -> Error {
        self.ill_sorted(name, &format!("is not a constructor of {}", self.terms.display_sort(sort)))
    }

    /// Applies the tester of the constructor `name` to the operands from `first` on.
    pub(super) fn apply_tester(&mut self, name: Name, first: usize) -> Result<Term> {
        let &[subject] = &self.stacks.operands[first..] else {
            return Err(Error::ill_sorted(name.position, "a tester takes 1 argument"));
        };
        let sort = self.terms.sort(subject);
        let constructor = self.constructor_in(sort, name.symbol);
        let constructor = constructor.ok_or_else(|| self.not_a_constructor(name, sort))?;
        Ok(self.terms.build(Op::Is(constructor), &[subject]))
    }
}
