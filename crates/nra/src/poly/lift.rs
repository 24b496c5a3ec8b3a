//! Hensel lifting from a point: a factor of the image there grows into a factor of the polynomial,
//! one total degree of the other variables at a time.

use quilt_num::Integer;
use quilt_num::internals::Meter;

use super::Poly::{self, Constant, Over};
use crate::work::Metered;

impl Poly {
    /// A factor whose image at `point` is one of `parts`, and its cofactor. The polynomial is
    /// primitive, and its image has its degree and is square-free, with these factors.
    pub(super) fn lift(
        &self,
        point: &impl Fn(usize) -> i64,
        parts: &[Poly],
        meter: &mut dyn Meter,
    ) -> Metered<Option<[Poly; 2]>> {
        let shifted = self.map(|coefficient| coefficient.shifted(point, meter))?;
        let leading = shifted.leading().layers(self.level(), meter)?;
        let layers = shifted.layers(self.level(), meter)?;
        for part in &parts[..if parts.len() == 2 { 1 } else { parts.len() }] {
            let Some(lifted) = lift_part(&layers, &leading, part, meter)? else { continue };
            let factor = lifted.map(|c| c.shifted(&|level| -point(level), meter))?;
            let factor = factor.primitive_part(meter)?;
            if let Some(cofactor) = self.divide(&factor, meter)? {
                return Ok(Some([factor, cofactor]));
            }
        }
        Ok(None)
    }

    /// With each variable increased by its offset.
    fn shifted(&self, offset: &impl Fn(usize) -> i64, meter: &mut dyn Meter) -> Metered<Poly> {
        let Over(level, coefficients) = self else { return Ok(self.clone()) };
        let moved = Over(*level, vec![Constant(offset(*level).into()), Poly::ONE]);
        coefficients.iter().rev().try_fold(Poly::ZERO, |higher, coefficient| {
            let mut sum = coefficient.shifted(offset, meter)?;
            sum.add_product(&higher, &moved, meter)?;
            Ok(sum)
        })
    }

    /// The sums of the terms of each total degree in the variables below `top`.
    fn layers(&self, top: Option<usize>, meter: &mut dyn Meter) -> Metered<Vec<Poly>> {
        let mut layers = Vec::new();
        for (powers, coefficient) in self.terms() {
            let lower = powers.iter().filter(|power| Some(power.0) < top);
            let degree: usize = lower.map(|power| power.1).sum();
            layers.resize(layers.len().max(degree + 1), Poly::ZERO);
            layers[degree].add_term(powers, coefficient, meter)?;
        }
        Ok(layers)
    }
}

/// The `g` that starts as `part` in `g · h = l · f`, where both have `f`'s leading coefficient `l`.
/// `f` and `l` are given in layers.
fn lift_part(f: &[Poly], l: &[Poly], part: &Poly, meter: &mut dyn Meter) -> Metered<Option<Poly>> {
    let level = part.level().expect("a factor is not constant");
    let mut g = vec![part.times(&l[0].over(part.leading(), meter)?, meter)?];
    let mut h = vec![f[0].over(part, meter)?.times(part.leading(), meter)?];
    let (inverse, denominator) = inverse(&h[0], part, meter)?;
    for layer in 1..f.len() {
        for half in [&mut g, &mut h] {
            let mut top = vec![Poly::ZERO; half[0].degree()];
            top.push(l.get(layer).cloned().unwrap_or(Poly::ZERO));
            half.push(Poly::new(level, top));
        }
        let mut error = Poly::ZERO;
        for at in 0..=layer {
            error.add_product(&g[at].negated(), &h[layer - at], meter)?;
            error.add_product(l.get(at).unwrap_or(&Poly::ZERO), &f[layer - at], meter)?;
        }
        // The steps have lower degrees than the halves, and `g_step · h + h_step · g = error`.
        let product = error.times(&inverse, meter)?;
        let scale =
            part.leading().pow(product.division_steps(part), meter)?.times(&denominator, meter)?;
        let Some(g_step) = product.pseudo_remainder(part, meter)?.divide(&scale, meter)? else {
            return Ok(None);
        };
        error.add_product(&g_step.negated(), &h[0], meter)?;
        let Some(h_step) = error.divide(&g[0], meter)? else { return Ok(None) };
        g[layer].add_product(&g_step, &Poly::ONE, meter)?;
        h[layer].add_product(&h_step, &Poly::ONE, meter)?;
    }
    let mut sum = Poly::ZERO;
    g.iter().try_for_each(|layer| sum.add_product(layer, &Poly::ONE, meter))?;
    Ok(Some(sum))
}

/// A `t` and an integer `d` with `t · a = d` modulo `modulus`, for coprime univariate polynomials.
fn inverse(a: &Poly, modulus: &Poly, meter: &mut dyn Meter) -> Metered<(Poly, Poly)> {
    let (mut old, mut new) = ((Poly::ZERO, modulus.clone()), (Poly::ONE, a.clone()));
    while new.1.level().is_some() {
        let (quotient, scale) = old.1.pseudo_quotient(&new.1, meter)?;
        let mut weight = old.0.times(&scale, meter)?;
        weight.add_product(&quotient.negated(), &new.0, meter)?;
        let rest = old.1.pseudo_remainder(&new.1, meter)?;
        let common =
            Constant(weight.integer_content(rest.integer_content(Integer::ZERO, meter)?, meter)?);
        (old, new) = (new, (weight.over(&common, meter)?, rest.over(&common, meter)?));
    }
    Ok(new)
}
