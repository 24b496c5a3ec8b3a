//! Zassenhaus's factorisation over the integers: factor modulo a prime, lift, and recombine.

use super::hensel::{Ring, lift};
use super::{PrimeField, Univariate};
use crate::Integer;
use crate::meter::{Meter, Stopped, product_cost};

/// How many primes are compared, to rule out degrees and to find few modular factors.
const PRIMES_TRIED: usize = 5;

impl Univariate {
    /// The irreducible, primitive factors with their multiplicities. None is constant.
    pub fn factors(&self, meter: &mut dyn Meter) -> Result<Vec<(Univariate, u32)>, Stopped> {
        let mut factors = Vec::new();
        for (mut part, multiplicity) in self.square_free_factors(meter)? {
            while let Some(root) = part.evident_root() {
                let linear = Univariate::vanishing_at(&root);
                part = part.divide(&linear, meter)?.expect("it is a root");
                factors.push((linear, multiplicity));
            }
            match part.degree() {
                0 => {}
                2 => factors.push((part, multiplicity)),
                _ => factors.extend(split(part, meter)?.into_iter().map(|f| (f, multiplicity))),
            }
        }
        Ok(factors)
    }
}

/// The irreducible factors of a primitive, square-free polynomial that does not vanish at 0.
fn split(f: Univariate, meter: &mut dyn Meter) -> Result<Vec<Univariate>, Stopped> {
    let mut possible = vec![true; f.len()];
    let mut images = Vec::new();
    let (slope, height) = (f.derivative(), f.height());
    for field in PrimeField::all() {
        let length = f.len() as u64;
        meter.spend((length + 16).pow(2) / 6 + 2 * length * product_cost(height, 64))?;
        let image = field.image(&f);
        if image.len() < f.len() || field.gcd(&image, &field.image(&slope)).len() > 1 {
            continue;
        }
        let parts = field.split_by_degree(field.monic(&image), meter)?;
        let (mut sums, mut count) = (vec![false; f.len()], 0);
        sums[0] = true;
        for (degree, part) in &parts {
            for _ in 0..part.len().saturating_sub(1) / degree {
                (*degree..f.len()).rev().for_each(|sum| sums[sum] |= sums[sum - degree]);
                count += 1;
            }
        }
        possible.iter_mut().zip(sums).for_each(|(possible, is_sum)| *possible &= is_sum);
        if !possible[1..f.degree()].contains(&true) {
            return Ok(vec![f]);
        }
        images.push((count, field, parts));
        if images.len() == PRIMES_TRIED {
            break;
        }
    }
    let (_, field, parts) =
        images.into_iter().min_by_key(|image| image.0).expect("a prime is good");
    let mut factors = Vec::new();
    for (degree, part) in parts {
        factors.extend(field.split_evenly(degree, part, meter)?);
    }
    // Mignotte's bound on a factor that is scaled to the leading coefficient of `f`.
    let bits = height + f.degree() + f.len().ilog2() as usize + 3;
    let exponent = (8 * bits as u64).div_ceil(u128::from(field.order()).pow(4).ilog2() as u64 * 2);
    let lifted = lift(&f, &factors, field, exponent as u32, meter)?;
    let modulus = Integer::from(field.order()).pow(exponent as u32);
    recombine(f, lifted, &possible, Ring { modulus: &modulus, meter })
}

/// Finds the subsets of the modular factors whose products divide `f`, the smallest first.
fn recombine(
    mut f: Univariate,
    mut lifted: Vec<Univariate>,
    possible_degrees: &[bool],
    mut ring: Ring,
) -> Result<Vec<Univariate>, Stopped> {
    let (modulus, half) = (ring.modulus, ring.modulus >> 1);
    let centred = |c: &Integer| (c + &half).rem_euclid(modulus) - &half;
    let (mut factors, mut subset) = (Vec::new(), vec![0]);
    while 2 * subset.len() <= lifted.len() {
        let cost = 3 * product_cost(modulus.bits(), modulus.bits());
        ring.meter.spend(subset.len() as u64 * cost)?;
        let chosen = || subset.iter().map(|&at| &lifted[at]);
        let constant = || chosen().fold(f.leading().clone(), |c, g| centred(&(c * &g[0])));
        if possible_degrees[chosen().map(Univariate::degree).sum::<usize>()]
            && (f.leading() * &f[0]).is_multiple_of(&constant())
        {
            let unit = Univariate(vec![f.leading().clone()]);
            let product = chosen().try_fold(unit, |product, g| ring.times(&product, g))?;
            let candidate = product.iter().map(centred).collect::<Univariate>().primitive();
            if let Some(quotient) = f.divide(&candidate, ring.meter)? {
                f = quotient;
                factors.push(candidate);
                subset.iter().rev().for_each(|&at| drop(lifted.remove(at)));
                subset = (0..subset.len()).collect();
                continue;
            }
        }
        advance(&mut subset, lifted.len());
    }
    factors.push(f);
    Ok(factors)
}

/// Moves to the next subset of `0..count` of the same size, or else to the first larger one.
fn advance(subset: &mut Vec<usize>, count: usize) {
    let size = subset.len();
    match (0..size).rfind(|&at| subset[at] + size - at < count) {
        Some(at) => {
            let start = subset[at] + 1;
            subset[at..].iter_mut().zip(start..).for_each(|(member, next)| *member = next);
        }
        None => *subset = (0..=size).collect(),
    }
}
