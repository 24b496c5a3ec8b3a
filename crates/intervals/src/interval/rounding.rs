//! Directed rounding, from operations that round to nearest.
//!
//! IEEE 754 has `+`, `-`, `*`, `/` and the square root give the float nearest to the true result, so
//! that result lies between the float's neighbours. Where it is cheap to see that an operation was
//! exact, the float is kept, and so zeros and small integers stay what they are.

/// The error of `a + b`, exactly (Knuth's two-sum). It is NaN if the sum is infinite.
#[inline]
fn sum_error(a: f64, b: f64, sum: f64) -> f64 {
    let part_of_b = sum - a;
    (a - (sum - part_of_b)) + (b - part_of_b)
}

#[inline]
pub(crate) fn add_down(a: f64, b: f64) -> f64 {
    let sum = a + b;
    if sum_error(a, b, sum) >= 0.0 { sum } else { sum.next_down() }
}

#[inline]
pub(crate) fn add_up(a: f64, b: f64) -> f64 {
    -add_down(-a, -b)
}

/// Whether `a * b` is `product` for sure: 26 significant bits times 26 fit in a float.
#[inline]
fn is_product(a: f64, b: f64, product: f64) -> bool {
    const LOW_BITS: u64 = (1 << 27) - 1;
    (a.to_bits() | b.to_bits()) & LOW_BITS == 0 && product.is_normal() && a * b == product
}

/// A lower bound on a result that was rounded to `nearest`, and has its sign even after underflow.
#[inline]
fn below(nearest: f64) -> f64 {
    if nearest.to_bits() == 0 { 0.0 } else { nearest.next_down() }
}

/// Zero times infinity is zero, since an infinite end stands for finite numbers.
#[inline]
pub(crate) fn multiply_down(a: f64, b: f64) -> f64 {
    let product = a * b;
    if a == 0.0 || b == 0.0 {
        0.0
    } else if is_product(a, b, product) {
        product
    } else {
        below(product)
    }
}

#[inline]
pub(crate) fn multiply_up(a: f64, b: f64) -> f64 {
    -multiply_down(-a, b)
}

/// `b` is not zero, and one of the two is finite.
#[inline]
pub(crate) fn divide_down(a: f64, b: f64) -> f64 {
    let quotient = a / b;
    if a == 0.0 || b.is_infinite() {
        0.0
    } else if is_product(quotient, b, a) {
        quotient
    } else {
        below(quotient)
    }
}

#[inline]
pub(crate) fn divide_up(a: f64, b: f64) -> f64 {
    -divide_down(-a, b)
}

/// Bounds on the square root of `a`, which is not negative.
#[inline]
pub(crate) fn square_root(a: f64) -> [f64; 2] {
    let root = a.sqrt();
    if a == 0.0 || is_product(root, root, a) {
        [root, root]
    } else {
        [root.next_down(), root.next_up()]
    }
}

/// 2 to the `exponent`, which is within ±1022.
pub(crate) fn power_of_two(exponent: i64) -> f64 {
    debug_assert!(exponent.abs() <= 1022);
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
