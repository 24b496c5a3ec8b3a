//! Linear lemmas about products, after Cimatti, Griggio, Irfan, Roveri and Sebastiani.
//!
//! Each says that the sign of a product is the product of the signs. They differ in the factors:
//! `a·b` for signs, `(a - p)(b - q)` for tangent planes, secants and McCormick's envelopes, and
//! `(a - c)·b` for order.

use quilt_num::{Integer, Rational};
use quilt_term::{LinearSum, Op, Term, TermMap};
use quilt_theory::{Context, Lit, Retention};

use super::NAME;
use super::atoms::at_most_zero;
use super::event::Event;
use super::point::Point;
use super::products::{Products, monomial};

/// A tangent is taken at a multiple of `2^-k`, for the first of these `k` that cuts the point off.
const PRECISIONS: [u32; 6] = [0, 1, 2, 4, 8, 16];
/// Beyond this many bits, the numbers in a lemma would cost more than it gains.
const MOST_BITS: usize = 96;

/// `product = left · right`, whatever the variables are.
struct Identity {
    left: LinearSum,
    right: LinearSum,
    product: LinearSum,
}

/// Adds lemmas that a point breaks.
pub(super) struct Lemmas<'a> {
    pub cx: &'a mut Context,
    /// The literals of the auxiliary atoms that lemmas have made.
    pub auxiliary: &'a mut TermMap<Lit>,
    pub products: &'a Products,
    pub point: &'a Point,
    pub count: u64,
}

impl Lemmas<'_> {
    /// Adds the rules of signs that the point breaks, and says whether there is a lemma by now.
    pub(super) fn add_signs(&mut self, suspects: &[Term]) -> bool {
        for &product in suspects {
            let identity = self.shifted(product, &Rational::ZERO, &Rational::ZERO);
            self.add_if_broken("sign", &identity, true);
        }
        self.count > 0
    }

    /// Likewise for the first further kind of lemma that the point breaks.
    pub(super) fn add_planes(
        &mut self,
        suspects: &[Term],
        bounds: &TermMap<[Option<Rational>; 2]>,
    ) -> bool {
        suspects.iter().for_each(|&product| self.envelope(product, bounds));
        if self.count == 0 {
            let multiples = self.multiples();
            for &product in suspects {
                self.order(product, &multiples);
                self.tangent(product);
            }
        }
        self.count > 0
    }

    /// The planes through the corners of the box that `bounds` put the factors in.
    fn envelope(&mut self, product: Term, bounds: &TermMap<[Option<Rational>; 2]>) {
        let ends = |factor| bounds.get(factor).into_iter().flatten().flatten();
        let [a, b] = self.halves(product);
        for (p, q) in ends(a).flat_map(|p| ends(b).map(move |q| (p, q))) {
            self.add_if_broken("envelope", &self.shifted(product, p, q), true);
        }
    }

    /// Compares `product` with the monomials that differ from it in one variable's cofactor.
    fn order(&mut self, product: Term, multiples: &TermMap<Vec<(Term, Term)>>) {
        let mut variables = self.cx.terms.args(product).to_vec();
        variables.dedup();
        for variable in variables {
            let Some(others) = multiples.get(variable) else { continue };
            let Some(&(_, own)) = others.iter().find(|each| each.0 == product) else { continue };
            let compare = |&(other, cofactor): &(Term, Term)| Identity {
                left: LinearSum::from(own).minus(&cofactor.into()),
                right: variable.into(),
                product: LinearSum::from(product).minus(&other.into()),
            };
            if others.iter().any(|other| self.add_if_broken("order", &compare(other), true)) {
                return;
            }
        }
    }

    /// By variable, the monomials that have it, each with the rest, if the simplex knows both.
    fn multiples(&mut self) -> TermMap<Vec<(Term, Term)>> {
        let (terms, mut multiples) = (&mut self.cx.terms, TermMap::<Vec<_>>::default());
        for &product in self.products.all().iter().filter(|&&each| self.point.0.contains(each)) {
            let variables = terms.args(product).to_vec();
            for at in
                (0..variables.len()).filter(|&at| at == 0 || variables[at - 1] != variables[at])
            {
                let rest = [&variables[..at], &variables[at + 1..]].concat();
                let is_known = rest.len() == 1
                    || terms.find(Op::Mul, &rest).is_some_and(|it| self.point.0.contains(it));
                if is_known {
                    let entry = (product, monomial(terms, &rest));
                    match multiples.get_mut(variables[at]) {
                        Some(list) => list.push(entry),
                        None => multiples.insert(variables[at], vec![entry]),
                    }
                }
            }
        }
        multiples
    }

    /// A plane through simple numbers next to the point: a tangent, or a secant of a square.
    fn tangent(&mut self, product: Term) {
        let values = self.halves(product).map(|it| self.point.claimed(&self.cx.terms, it));
        if values.iter().any(|value| value.floor().bits() > MOST_BITS) {
            return;
        }
        for precision in PRECISIONS {
            let scale = Integer::from(2).pow(precision);
            let [ps, qs] = values.each_ref().map(|value| {
                let scaled = value * Rational::from(scale.clone());
                [scaled.floor(), scaled.ceil()].map(|each| Rational::new(each, scale.clone()))
            });
            for (p, q) in ps.iter().flat_map(|p| qs.iter().map(move |q| (p, q))) {
                if self.add_if_broken("tangent", &self.shifted(product, p, q), false) {
                    return;
                }
            }
        }
    }

    fn halves(&self, product: Term) -> [Term; 2] {
        self.products.factors(product).expect("it is a product")
    }

    /// `(a - p)(b - q)`, where `product` is `a·b`.
    fn shifted(&self, product: Term, p: &Rational, q: &Rational) -> Identity {
        let [a, b] = self.halves(product);
        Identity {
            left: LinearSum::new(vec![(a, Rational::ONE)], -p),
            right: LinearSum::new(vec![(b, Rational::ONE)], -q),
            product: LinearSum::new(vec![(product, Rational::ONE), (a, -q), (b, -p)], p * q),
        }
    }

    /// Adds what the point breaks of the rule of signs, and says whether it did. A product that is
    /// wrongly zero counts only if `is_strict`.
    fn add_if_broken(&mut self, kind: &'static str, identity: &Identity, is_strict: bool) -> bool {
        let Identity { left, right, product } = identity;
        let sign = |sum| self.point.claimed_sum(&self.cx.terms, sum).cmp(&Rational::ZERO) as i8;
        let [s, t, found] = [left, right, product].map(sign);
        if found == s * t || found == 0 && !is_strict {
            return false;
        }
        let terms = &mut self.cx.terms;
        self.cx.monitor.tracer.emit(NAME, || {
            let [left, right] = [left, right].map(|sum| {
                let term = sum.to_term(terms);
                terms.display(term).to_string()
            });
            Event::Lemma { kind, left, right }
        });
        self.count += 1;
        if found == 0 {
            let clause =
                [self.weakly(left, -s), self.weakly(right, -t), !self.weakly(product, -s * t)];
            self.cx.add_clause(&clause, Retention::Permanent);
        } else if left == right && found < 0 {
            let clause = [self.weakly(product, 1)];
            self.cx.add_clause(&clause, Retention::Permanent);
        } else if left == right {
            let clause = [!self.weakly(left, 1), !self.weakly(left, -1), self.weakly(product, -1)];
            self.cx.add_clause(&clause, Retention::Permanent);
        } else {
            // Where a factor is zero, the point lies in two quadrants or in all four.
            let sides = |sign: i8| [-1, 1].into_iter().filter(move |&side| sign != -side);
            for (s, t) in sides(s).flat_map(|s| sides(t).map(move |t| (s, t))) {
                let clause =
                    [!self.weakly(left, s), !self.weakly(right, t), self.weakly(product, s * t)];
                self.cx.add_clause(&clause, Retention::Permanent);
            }
        }
        true
    }

    /// The literal that says `sum` has this sign or is zero.
    fn weakly(&mut self, sum: &LinearSum, sign: i8) -> Lit {
        let atom = match sign < 0 {
            true => at_most_zero(&mut self.cx.terms, sum),
            false => at_most_zero(&mut self.cx.terms, &LinearSum::default().minus(sum)),
        };
        self.cx.find_literal(atom).or(self.auxiliary.get(atom).copied()).unwrap_or_else(|| {
            let lit = self.cx.auxiliary_atom(atom);
            self.auxiliary.insert(atom, lit);
            lit
        })
    }
}
