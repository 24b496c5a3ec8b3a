//! Making numeric nodes. Equal nodes are shared, and sums are kept in a normal form, since an interval
//! for `t - t` is not zero.
//!
//! No rule may change the arguments of a function that is outside its domain, or trade it for another:
//! `2 / 0` need not be twice `1 / 0`.

use quilt_num::Rational;
use rustc_hash::FxHashMap;

use super::signs::Signs;
use super::{Id, Kind, Node};
use crate::function::{Binary, Unary};

/// A longer sum stays one term of the sums that have it, so a chain of sums takes linear space.
const LONGEST_INLINED: usize = 64;

#[derive(Debug, Default)]
pub(crate) struct Builder {
    pub nodes: Vec<Node>,
    pub(super) signs: Vec<Signs>,
    unique: FxHashMap<Node, Id>,
}

impl Builder {
    /// The node as given, or the constant that it is.
    pub(crate) fn node(&mut self, kind: Kind, args: &[Id]) -> Id {
        let mut node = Node { kind, args: args.into() };
        if let Some(value) = node.exact(|arg| self.value(arg)).filter(|_| !args.is_empty()) {
            node = Node { kind: Kind::Constant(value.into()), args: Default::default() };
        }
        *self.unique.entry(node).or_insert_with_key(|node| {
            self.signs.push(Signs::of(node, &self.signs));
            self.nodes.push(node.clone());
            self.nodes.len() - 1
        })
    }

    pub(crate) fn constant(&mut self, value: impl Into<Rational>) -> Id {
        self.node(Kind::Constant(value.into().into()), &[])
    }

    pub(crate) fn value(&self, id: Id) -> Option<&Rational> {
        if let Kind::Constant(number) = &self.nodes[id].kind { Some(&number.exact) } else { None }
    }

    /// The sum with its terms in order, each once, and none of them constant.
    pub(super) fn flatten(
        &self,
        terms: impl IntoIterator<Item = (Id, Rational)>,
        mut offset: Rational,
    ) -> (Vec<(Id, Rational)>, Rational) {
        let mut flat = Vec::new();
        for (id, factor) in terms {
            match &self.nodes[id] {
                Node { kind: Kind::Constant(number), .. } => offset += &factor * &number.exact,
                Node { kind: Kind::Sum(weights, inner), args } if args.len() <= LONGEST_INLINED => {
                    offset += &factor * &inner.exact;
                    flat.extend(
                        args.iter().zip(weights).map(|(&id, it)| (id, &factor * &it.exact)),
                    );
                }
                _ => flat.push((id, factor)),
            }
        }
        flat.sort_by_key(|term| term.0);
        let like_terms = flat.chunk_by(|a, b| a.0 == b.0);
        let total = |like: &[(Id, Rational)]| like.iter().map(|it| it.1.clone()).sum::<Rational>();
        let merged = like_terms.map(|like| (like[0].0, total(like)));
        (merged.filter(|term| !term.1.is_zero()).collect(), offset)
    }

    pub(crate) fn sum(
        &mut self,
        terms: impl IntoIterator<Item = (Id, Rational)>,
        offset: Rational,
    ) -> Id {
        let (terms, offset) = self.flatten(terms, offset);
        match &terms[..] {
            [] => self.constant(offset),
            [(only, weight)] if weight.is_one() && offset.is_zero() => *only,
            _ => {
                let (args, weights): (Vec<_>, Vec<_>) =
                    terms.into_iter().map(|(id, weight)| (id, weight.into())).unzip();
                self.node(Kind::Sum(weights.into(), offset.into()), &args)
            }
        }
    }

    pub(crate) fn scale(&mut self, id: Id, factor: impl Into<Rational>) -> Id {
        self.sum([(id, factor.into())], Rational::ZERO)
    }

    pub(crate) fn subtract(&mut self, a: Id, b: Id) -> Id {
        self.sum([(a, Rational::ONE), (b, -Rational::ONE)], Rational::ZERO)
    }

    /// A node and a factor whose product is `id`. If the node is a sum, its first weight is positive.
    fn unscaled(&mut self, id: Id) -> (Id, Rational) {
        match &self.nodes[id] {
            Node { kind: Kind::Sum(weights, offset), args } => match &weights[..] {
                [weight] if offset.exact.is_zero() => (args[0], weight.exact.clone()),
                [first, ..] if first.exact.is_negative() => (self.scale(id, -1), (-1).into()),
                _ => (id, Rational::ONE),
            },
            _ => (id, Rational::ONE),
        }
    }

    pub(crate) fn multiply(&mut self, a: Id, b: Id) -> Id {
        for (factor, other) in [(a, b), (b, a)] {
            if let Some(factor) = self.value(factor).filter(|it| crate::function::is_small(it)) {
                return self.scale(other, factor.clone());
            }
        }
        let [(x, p), (y, q)] = [a, b].map(|id| self.unscaled(id));
        let factor = p * q;
        if !crate::function::is_small(&factor) {
            return self.node(Kind::Binary(Binary::Multiply), &[a, b]);
        }
        let [(base, m), (other, n)] = [x, y].map(|id| match &self.nodes[id] {
            Node { kind: Kind::Unary(Unary::Power(exponent)), args } => (args[0], *exponent),
            _ => (id, 1),
        });
        let product = match m.checked_add(n).filter(|_| base == other) {
            Some(exponent) => self.unary(Unary::Power(exponent), base),
            None => self.node(Kind::Binary(Binary::Multiply), &[x.min(y), x.max(y)]),
        };
        self.scale(product, factor)
    }

    pub(crate) fn divide(&mut self, a: Id, b: Id) -> Id {
        match self.value(b).filter(|divisor| !divisor.is_zero()).map(Rational::recip) {
            Some(factor) => {
                let factor = self.constant(factor);
                self.multiply(a, factor)
            }
            None => self.node(Kind::Binary(Binary::Divide), &[a, b]),
        }
    }

    pub(crate) fn power(&mut self, base: Id, exponent: Id) -> Id {
        let Some(value) = self.value(exponent).cloned() else {
            return self.node(Kind::Binary(Binary::Power), &[base, exponent]);
        };
        match value.to_i64().and_then(|whole| u32::try_from(whole).ok()) {
            Some(0) => self.constant(1),
            Some(1) => base,
            Some(whole) => self.unary(Unary::Power(whole), base),
            None if value.is_negative() => {
                let (one, size) = (self.constant(1), self.constant(-value));
                let divisor = self.power(base, size);
                self.divide(one, divisor)
            }
            None if value == Rational::new(1, 2) => self.unary(Unary::HalfPower, base),
            None => self.node(Kind::Binary(Binary::Power), &[base, exponent]),
        }
    }

    pub(crate) fn unary(&mut self, function: Unary, arg: Id) -> Id {
        if let Node { kind: Kind::Unary(inner), args } = &self.nodes[arg] {
            match (function, inner) {
                (Unary::Log, Unary::Exp) => return args[0],
                (Unary::Power(2), Unary::Sqrt | Unary::HalfPower)
                    if self.signs[args[0]].is_nonnegative() =>
                {
                    return args[0];
                }
                _ => {}
            }
        }
        if !matches!(function, Unary::Sin | Unary::Cos | Unary::Arctan) {
            return self.node(Kind::Unary(function), &[arg]);
        }
        let (core, factor) = self.unscaled(arg);
        if let Some(value) =
            wave_at(function, &factor).filter(|_| self.nodes[core].kind == Kind::Pi)
        {
            return self.constant(value);
        }
        let size = self.scale(core, factor.abs());
        let value = self.node(Kind::Unary(function), &[size]);
        self.scale(value, if factor.is_negative() && function != Unary::Cos { -1 } else { 1 })
    }
}

/// The sine or cosine of `multiple` times pi, if it is rational.
fn wave_at(function: Unary, multiple: &Rational) -> Option<Rational> {
    let shift = match function {
        Unary::Sin => 0,
        Unary::Cos => 3,
        _ => return None,
    };
    let sixths = ((multiple * Rational::from(6)).to_i64()?.rem_euclid(12) + shift) % 12;
    let halves = [Some(0), Some(1), None, Some(2), None, Some(1)][sixths as usize % 6]?;
    Some(Rational::new(if sixths < 6 { halves } else { -halves }, 2))
}
