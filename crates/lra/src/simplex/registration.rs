//! From terms to unknowns, and from atoms to thresholds and equalities.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Sort, Term};
use quilt_theory::{Context, Lit, Retention, Theory, Unsupported};

use super::atoms::Threshold;
use super::theory::Lra;
use crate::{Linear, Translation, Variable};

impl Lra {
    pub(super) fn add_atom(
        &mut self,
        cx: &mut Context,
        atom: Term,
        lit: Lit,
    ) -> Result<(), Unsupported> {
        let (op, left, right) = match (cx.terms.op(atom), cx.terms.args(atom)) {
            (op @ (Op::Le | Op::Lt | Op::Ge | Op::Gt | Op::Eq), &[left, right])
                if cx.terms.sort(left).is_numeric() =>
            {
                (op, left, right)
            }
            _ => {
                return Err(Unsupported::new(
                    self.name,
                    &cx.terms,
                    atom,
                    "it is not a comparison of two numbers",
                ));
            }
        };
        let mut sum = LinearSum::difference(&cx.terms, left, right);
        let scale = sum.make_primitive();
        let monomials = self.unknowns_of(cx, &sum, atom)?;
        let limit = -sum.take_constant();
        if op == Op::Eq && self.shared.contains(left) && self.shared.contains(right) {
            let is_integer = monomials.iter().all(|monomial| self.tableau.is_integer(monomial.0));
            if monomials.is_empty() || (is_integer && !limit.is_integer()) {
                cx.add_clause(&[lit.signed(limit.is_zero())], Retention::Permanent);
            } else {
                self.equalities.add(&self.tableau, lit, monomials, [limit, scale]);
            }
            return Ok(());
        } else if op == Op::Eq {
            let [at_most, at_least] = halves(cx, atom);
            for clause in [&[!lit, at_most][..], &[!lit, at_least], &[lit, !at_most, !at_least]] {
                cx.add_clause(clause, Retention::Permanent);
            }
            return Ok(());
        }
        // A lower bound is the negation of an upper bound of the other strictness.
        let is_upper = matches!(op, Op::Le | Op::Lt) == scale.is_positive();
        let (below, is_strict) = (lit.signed(is_upper), matches!(op, Op::Lt | Op::Gt) == is_upper);
        if monomials.is_empty() {
            let holds = limit.is_positive() || (limit.is_zero() && !is_strict);
            cx.add_clause(&[below.signed(holds)], Retention::Permanent);
        } else {
            let variable = self.tableau.variable_for(monomials);
            self.equalities.meet(&self.tableau, variable);
            let limits = Threshold::limits(limit, is_strict, self.tableau.is_integer(variable));
            self.thresholds.add(cx, Threshold { variable, below, limits, scale });
        }
        Ok(())
    }

    pub(super) fn add_shared(&mut self, cx: &Context, term: Term) -> Result<(), Unsupported> {
        if !cx.terms.sort(term).is_numeric() {
            return Err(Unsupported::new(self.name, &cx.terms, term, "it is not a number"));
        }
        if !self.shared.contains(term) {
            let mut sum = LinearSum::of(&cx.terms, term);
            let monomials = self.unknowns_of(cx, &sum, term)?;
            self.shared.add(term, Linear::new(monomials, sum.take_constant()));
        }
        Ok(())
    }

    /// The unknowns of the leaves of `sum`, which is a part of `term`, with their coefficients.
    fn unknowns_of(
        &mut self,
        cx: &Context,
        sum: &LinearSum,
        term: Term,
    ) -> Result<Vec<(Variable, Rational)>, Unsupported> {
        let mut monomials = Vec::with_capacity(sum.monomials().len());
        for &(leaf, ref coefficient) in sum.monomials() {
            if !self.unknowns.contains(leaf) {
                let sort = cx.terms.sort(leaf);
                let is_monomial = self.takes_monomials && cx.terms.op(leaf) == Op::Mul;
                if Translation::is_arithmetic(&cx.terms, leaf) && !is_monomial {
                    return Err(Unsupported::new(self.name, &cx.terms, term, "it is not linear"));
                } else if !self.claims_sort(&cx.terms, sort) {
                    return Err(Unsupported::new(
                        self.name,
                        &cx.terms,
                        term,
                        "it has a variable of sort Int",
                    ));
                }
                let name = cx.monitor.tracer.is_on().then(|| cx.terms.display(leaf).to_string());
                let unknown =
                    self.tableau.add_unknown(&name.unwrap_or_default(), sort == Sort::INT);
                self.unknowns.insert(leaf, unknown);
                self.leaves.resize(unknown.index(), None);
                self.leaves.push(Some(leaf));
            }
            monomials.push((self.unknowns[leaf], coefficient.clone()));
        }
        Ok(monomials)
    }
}

/// The literals of `<=` and `>=` between the sides of `equality`.
pub(super) fn halves(cx: &mut Context, equality: Term) -> [Lit; 2] {
    let sides = [0, 1].map(|side| cx.terms.args(equality)[side]);
    [Op::Le, Op::Ge].map(|op| {
        let inequality = cx.terms.build(op, &sides);
        cx.literal(inequality)
    })
}
