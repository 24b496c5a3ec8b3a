//! Conjunctions of arithmetic literals as systems, for the procedures that start afresh each time.

use quilt_term::{LinearSum, Op, Sort, Term, TermStore, Value};
use quilt_theory::{Context, Procedure, Unsupported};
use rustc_hash::FxHashMap;

use crate::{Assignment, Linear, System, Variable};

/// A conjunction of literals as a [`System`], with a constraint for each literal, in order. It lets
/// a procedure on systems implement [`Procedure`].
///
/// An atom is `<=`, `<`, `>=`, `>` or `=` between two linear terms. Their leaves, which are
/// constants, applications and other terms foreign to arithmetic, become the variables.
#[derive(Debug, Default)]
pub struct Translation {
    system: System,
    variables: FxHashMap<Term, Variable>,
    /// The terms that a model must value: the leaves, and each `t` of an atom `t = t`.
    valued: Vec<(Term, Linear)>,
}

impl Translation {
    /// Whether the symbol at the root of `term` belongs to arithmetic, linear or not.
    pub fn is_arithmetic(terms: &TermStore, term: Term) -> bool {
        use Op::*;
        let op = terms.op(term);
        matches!(op, Number(_) | Add | Sub | Mul | Div | IntDiv | Mod | Abs | ToReal | ToInt)
            || matches!(op, Le | Lt | Ge | Gt | IsInt | Divisible)
    }

    /// Accepts `atom` if it can be translated and `procedure` claims the sorts of its leaves.
    pub fn admit(
        procedure: &impl Procedure,
        terms: &TermStore,
        atom: Term,
    ) -> Result<(), Unsupported> {
        let refuse = |why: &str| Err(Unsupported::new(procedure.name(), terms, atom, why));
        let sum = match (terms.op(atom), terms.args(atom)) {
            (Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq, &[left, right])
                if terms.sort(left).is_numeric() =>
            {
                match left == right {
                    true => LinearSum::of(terms, left),
                    false => LinearSum::difference(terms, left, right),
                }
            }
            _ => return refuse("it is not a comparison of two numbers"),
        };
        for &(leaf, _) in sum.monomials() {
            if Translation::is_arithmetic(terms, leaf) {
                return refuse("it is not linear");
            }
            if !procedure.claims_sort(terms, terms.sort(leaf)) {
                let sort = terms.display_sort(terms.sort(leaf));
                return refuse(&format!("it has a variable of sort {sort}"));
            }
        }
        Ok(())
    }

    /// Translates [admitted](Self::admit) atoms, each with its truth value.
    ///
    /// # Panics
    /// If an atom is not a comparison of two terms.
    pub fn new(cx: &Context, literals: &[(Term, bool)]) -> Translation {
        let mut translation = Translation::default();
        for &(atom, holds) in literals {
            let &[left, right] = cx.terms.args(atom) else { panic!("the atom was not admitted") };
            if left == right {
                let form = translation.linear(cx, &LinearSum::of(&cx.terms, left));
                translation.valued.push((left, form));
            }
            let form = translation.linear(cx, &LinearSum::difference(&cx.terms, left, right));
            let constraint = match cx.terms.op(atom) {
                Op::Le => form.le(0),
                Op::Lt => form.lt(0),
                Op::Ge => form.ge(0),
                Op::Gt => form.gt(0),
                Op::Eq => form.equals(0),
                _ => panic!("the atom was not admitted"),
            };
            translation.system.add(if holds { constraint } else { !constraint });
        }
        translation
    }

    /// The system. Its variables have names only if the tracer was on.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// What `model` makes of the leaves and the shared terms.
    pub fn values(&self, model: &Assignment) -> Vec<(Term, Value)> {
        self.valued
            .iter()
            .map(|(term, form)| (*term, Value::Number(model.evaluate(form))))
            .collect()
    }

    fn linear(&mut self, cx: &Context, sum: &LinearSum) -> Linear {
        let monomials = sum.monomials().iter();
        let monomials = monomials.map(|(leaf, factor)| (self.variable(cx, *leaf), factor.clone()));
        Linear::new(monomials, sum.constant().clone())
    }

    fn variable(&mut self, cx: &Context, leaf: Term) -> Variable {
        *self.variables.entry(leaf).or_insert_with(|| {
            let name = cx.monitor.tracer.is_on().then(|| cx.terms.display(leaf).to_string());
            let variable = match cx.terms.sort(leaf) {
                Sort::INT => self.system.integer(name.unwrap_or_default()),
                _ => self.system.real(name.unwrap_or_default()),
            };
            self.valued.push((leaf, variable.into()));
            variable
        })
    }
}
