//! Arithmetic terms as linear sums, for the theories and the rewriter. The evaluator uses none of it.

use std::collections::BTreeMap;

use quilt_num::{Integer, Rational};
use rustc_hash::FxHashMap;

use crate::{Op, PostOrder, Sort, Term, TermStore};

/// `constant + Σ coefficient · leaf`. A leaf is any term that is not a linear operation.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
pub struct LinearSum {
    /// Sorted by leaf, each leaf once, with no zero coefficient.
    monomials: Vec<(Term, Rational)>,
    constant: Rational,
}

impl LinearSum {
    /// The sum of `monomials`, which may come in any order and repeat a leaf, and `constant`.
    pub fn new(mut monomials: Vec<(Term, Rational)>, constant: Rational) -> LinearSum {
        monomials.sort_by_key(|monomial| monomial.0);
        monomials.dedup_by(|later, kept| {
            later.0 == kept.0 && {
                kept.1 += &later.1;
                true
            }
        });
        monomials.retain(|monomial| !monomial.1.is_zero());
        LinearSum { monomials, constant }
    }

    /// The linear form of a numeric term.
    pub fn of(terms: &TermStore, term: Term) -> LinearSum {
        Expansion::default().run(terms, &[(term, Rational::ONE)])
    }

    /// The linear form of `left - right`.
    pub fn difference(terms: &TermStore, left: Term, right: Term) -> LinearSum {
        Expansion::default().run(terms, &[(left, Rational::ONE), (right, -Rational::ONE)])
    }

    /// The leaves with their coefficients, ordered by leaf.
    pub fn monomials(&self) -> &[(Term, Rational)] {
        &self.monomials
    }

    /// The constant part.
    pub fn constant(&self) -> &Rational {
        &self.constant
    }

    /// Removes the constant part and returns it.
    pub fn take_constant(&mut self) -> Rational {
        std::mem::take(&mut self.constant)
    }

    /// Multiplies the sum by `factor`.
    pub fn scale(&mut self, factor: &Rational) {
        if factor.is_zero() {
            self.monomials.clear();
        }
        self.monomials.iter_mut().for_each(|monomial| monomial.1 *= factor);
        self.constant *= factor;
    }

    /// This sum less `other`.
    pub fn minus(&self, other: &LinearSum) -> LinearSum {
        let negated = other.monomials.iter().map(|(leaf, factor)| (*leaf, -factor));
        let monomials = self.monomials.iter().cloned().chain(negated);
        LinearSum::new(monomials.collect(), &self.constant - &other.constant)
    }

    /// The product, multiplied out. A leaf that is a `*` counts as a monomial, and each monomial of
    /// the result has its variables in order.
    pub fn times(&self, other: &LinearSum, terms: &mut TermStore) -> LinearSum {
        let mut monomials = Vec::new();
        for (sum, factor) in [(self, &other.constant), (other, &self.constant)] {
            monomials.extend(sum.monomials.iter().map(|each| (each.0, &each.1 * factor)));
        }
        for (left, a) in &self.monomials {
            for (right, b) in &other.monomials {
                let mut variables = [terms.factors(left), terms.factors(right)].concat();
                variables.sort_unstable();
                monomials.push((terms.build(Op::Mul, &variables), a * b));
            }
        }
        LinearSum::new(monomials, &self.constant * &other.constant)
    }

    /// Scales the sum so that its coefficients are coprime integers, the first of them positive.
    /// Returns the factor used.
    pub fn make_primitive(&mut self) -> Rational {
        let Some((_, first)) = self.monomials.first() else {
            return Rational::ONE;
        };
        let (mut gcd, mut lcm) = (Integer::ZERO, Integer::ONE);
        for (_, coefficient) in &self.monomials {
            gcd = gcd.gcd(&coefficient.numerator());
            if !coefficient.is_integer() {
                lcm = lcm.lcm(&coefficient.denominator());
            }
        }
        let factor = Rational::new(if first.is_negative() { -lcm } else { lcm }, gcd);
        if !factor.is_one() {
            self.scale(&factor);
        }
        factor
    }

    /// Whether all leaves, coefficients and the constant are integers.
    pub fn is_integral(&self, terms: &TermStore) -> bool {
        self.constant.is_integer()
            && self
                .monomials
                .iter()
                .all(|(leaf, c)| c.is_integer() && terms.sort(*leaf) == Sort::INT)
    }

    /// The canonical term of this sum. It has sort `Int` exactly if the sum is integral.
    pub fn to_term(&self, terms: &mut TermStore) -> Term {
        let number = |terms: &mut TermStore, value: &Rational| {
            terms.intern_number(
                value.clone(),
                if value.is_integer() { Sort::INT } else { Sort::REAL },
            )
        };
        let [mut added, mut subtracted] = [(); 2].map(|()| smallvec::SmallVec::<[Term; 8]>::new());
        for &(leaf, ref coefficient) in &self.monomials {
            let part = match coefficient.abs() {
                size if size.is_one() => leaf,
                size => {
                    let size = number(terms, &size);
                    terms.build(Op::Mul, &[size, leaf])
                }
            };
            if coefficient.is_negative() { subtracted.push(part) } else { added.push(part) }
        }
        if added.is_empty() || !self.constant.is_zero() {
            added.push(number(terms, &self.constant));
        }
        let sum = if let [only] = added[..] { only } else { terms.build(Op::Add, &added) };
        if subtracted.is_empty() {
            return sum;
        }
        subtracted.insert(0, sum);
        terms.build(Op::Sub, &subtracted)
    }
}

/// The sum of one leaf.
impl From<Term> for LinearSum {
    fn from(leaf: Term) -> LinearSum {
        LinearSum { monomials: vec![(leaf, Rational::ONE)], constant: Rational::ZERO }
    }
}

impl From<Rational> for LinearSum {
    fn from(constant: Rational) -> LinearSum {
        LinearSum { monomials: Vec::new(), constant }
    }
}

impl TermStore {
    /// The arguments of a `*`, and of any other term the term itself.
    pub fn factors<'a>(&'a self, term: &'a Term) -> &'a [Term] {
        if self.op(*term) == Op::Mul { self.args(*term) } else { std::slice::from_ref(term) }
    }
}

pub(crate) fn is_operation(op: Op) -> bool {
    matches!(op, Op::Add | Op::Sub | Op::Mul | Op::Div | Op::ToReal)
}

const UNSHARED_EXPANSIONS: u32 = 16;

/// Pushes coefficients down a term. Parents are greater than their arguments, so taking the
/// greatest term first expands each shared subterm once.
#[derive(Default)]
struct Expansion {
    /// The first few operations are expanded as a tree, since most sums have no more.
    shallow: smallvec::SmallVec<[(Term, Rational); 4]>,
    expansions: u32,
    pending: BTreeMap<Term, Rational>,
    monomials: Vec<(Term, Rational)>,
    constant: Rational,
    /// The values of the operations on numbers alone, or `None` where one divides by zero.
    folded: FxHashMap<Term, Option<Rational>>,
}

impl Expansion {
    fn run(mut self, terms: &TermStore, roots: &[(Term, Rational)]) -> LinearSum {
        for (root, weight) in roots {
            self.add(terms, *root, weight.clone());
        }
        while let Some((term, weight)) = self.shallow.pop().or_else(|| self.pending.pop_last()) {
            let args = terms.args(term);
            match terms.op(term) {
                Op::Mul | Op::Div => match self.as_multiple(terms, term) {
                    Some((factor, Some(rest))) => self.add(terms, rest, weight * factor),
                    Some((factor, None)) => self.constant += weight * factor,
                    None => self.monomials.push((term, weight)),
                },
                op => {
                    for (index, &arg) in args.iter().enumerate() {
                        let negated = op == Op::Sub && (index > 0 || args.len() == 1);
                        self.add(terms, arg, if negated { -&weight } else { weight.clone() });
                    }
                }
            }
        }
        LinearSum::new(self.monomials, self.constant)
    }

    fn add(&mut self, terms: &TermStore, term: Term, weight: Rational) {
        if let Some(value) = terms.number(term) {
            self.constant += weight * value;
        } else if self.expansions < UNSHARED_EXPANSIONS && is_operation(terms.op(term)) {
            self.expansions += 1;
            self.shallow.push((term, weight));
        } else if is_operation(terms.op(term)) {
            *self.pending.entry(term).or_default() += weight;
        } else {
            self.monomials.push((term, weight));
        }
    }

    /// A product or quotient as a number times at most one other term, if it is linear.
    fn as_multiple(&mut self, terms: &TermStore, term: Term) -> Option<(Rational, Option<Term>)> {
        let (mut factor, mut rest) = (Rational::ONE, None);
        for (index, &arg) in terms.args(term).iter().enumerate() {
            let divides = index > 0 && terms.op(term) == Op::Div;
            match self.fold(terms, arg) {
                Some(value) if !divides => factor *= value,
                Some(value) if !value.is_zero() => factor /= value,
                None if !divides && rest.is_none() => rest = Some(arg),
                _ => return None,
            }
        }
        Some((factor, rest))
    }

    /// The value of a term that is made of numbers alone.
    fn fold(&mut self, terms: &TermStore, root: Term) -> Option<Rational> {
        if !is_operation(terms.op(root)) || !terms.is_numerical(root) {
            return terms.number(root).cloned();
        }
        let folded = &mut self.folded;
        let value_in = |folded: &FxHashMap<Term, Option<Rational>>, term| {
            terms.number(term).cloned().or_else(|| folded.get(&term).cloned().flatten())
        };
        let mut walk = PostOrder::new(root);
        while let Some(term) =
            walk.next(terms, |t| !is_operation(terms.op(t)) || folded.contains_key(&t))
        {
            let mut values = terms.args(term).iter().map(|&arg| value_in(folded, arg));
            let first = values.next().flatten();
            let value = first.and_then(|first| match terms.op(term) {
                Op::Sub if values.len() == 0 => Some(-first),
                op => values.try_fold(first, |left, right| match (op, right?) {
                    (Op::Add, right) => Some(left + right),
                    (Op::Sub, right) => Some(left - right),
                    (Op::Mul, right) => Some(left * right),
                    (_, right) => (!right.is_zero()).then(|| left / right),
                }),
            });
            folded.insert(term, value);
        }
        value_in(folded, root)
    }
}
