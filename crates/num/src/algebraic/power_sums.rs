//! Polynomials whose roots are the sums, products or powers of the roots of others, by Newton's
//! identities. The roots are first scaled to algebraic integers, so no fraction arises.

use crate::Integer;
use crate::univariate::Univariate;

/// The sums of the powers `0..=count` of `scale` times the roots. The leading coefficient divides
/// `scale`.
fn power_sums(of: &Univariate, scale: &Integer, count: usize) -> Vec<Integer> {
    let scaled = |(c, power): (&Integer, u32)| (-c * scale.pow(power)).div_trunc(of.leading());
    let weights: Vec<_> = of.iter().rev().zip(0..).map(scaled).collect();
    let mut sums = vec![Integer::from(of.degree() as u64)];
    for k in 1..=count {
        let mut sum = weights.get(k).map_or(Integer::ZERO, |w| w * Integer::from(k as u64));
        (1..k.min(of.len())).for_each(|i| sum.add_product(&weights[i], &sums[k - i]));
        sums.push(sum);
    }
    sums
}

/// The polynomial whose roots, times `scale`, have these power sums.
fn from_power_sums(sums: &[Integer], scale: &Integer) -> Univariate {
    let mut from_the_top = vec![Integer::ONE];
    for k in 1..sums.len() {
        let mut sum = Integer::ZERO;
        (0..k).for_each(|i| sum.add_product(&from_the_top[i], &sums[k - i]));
        from_the_top.push(sum.div_trunc(&Integer::from(-(k as i64))));
    }
    from_the_top.into_iter().rev().collect::<Univariate>().scaled(&scale.into())
}

pub(super) fn of_sums(a: &Univariate, b: &Univariate) -> Univariate {
    let (scale, degree) = (a.leading().lcm(b.leading()), a.degree() * b.degree());
    let [a, b] = [a, b].map(|each| power_sums(each, &scale, degree));
    let by_binomials = |k: usize| {
        let (mut sum, mut binomial) = (Integer::ZERO, Integer::ONE);
        for i in 0..=k {
            sum.add_product(&(&binomial * &a[i]), &b[k - i]);
            binomial = (binomial * Integer::from((k - i) as u64)).div_trunc(&(i as u64 + 1).into());
        }
        sum
    };
    from_power_sums(&(0..=degree).map(by_binomials).collect::<Vec<_>>(), &scale)
}

pub(super) fn of_products(a: &Univariate, b: &Univariate) -> Univariate {
    let [first, second] = [a, b].map(|of| power_sums(of, of.leading(), a.degree() * b.degree()));
    let sums: Vec<_> = first.iter().zip(&second).map(|(a, b)| a * b).collect();
    from_power_sums(&sums, &(a.leading() * b.leading()))
}

pub(super) fn of_powers(a: &Univariate, exponent: u32) -> Univariate {
    let all = power_sums(a, a.leading(), a.degree() * exponent as usize);
    let sums: Vec<_> = all.into_iter().step_by(exponent as usize).collect();
    from_power_sums(&sums, &a.leading().pow(exponent))
}
