//! How long computations count their work and are stopped, without knowing of budgets.

/// A computation was cut short by its [`Meter`], which knows why.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stopped;

/// Counts work, in units of about ten nanoseconds.
pub trait Meter {
    /// Pays for `units` of work, or refuses.
    fn spend(&mut self, units: u64) -> Result<(), Stopped>;
}

/// Runs `work` to its end.
pub fn unmetered<T>(work: impl FnOnce(&mut dyn Meter) -> Result<T, Stopped>) -> T {
    struct Endless;
    impl Meter for Endless {
        fn spend(&mut self, _: u64) -> Result<(), Stopped> {
            Ok(())
        }
    }
    work(&mut Endless).expect("this meter never refuses")
}

/// The units that it takes to multiply numbers of these many bits.
#[inline]
pub fn product_cost(a: usize, b: usize) -> u64 {
    if a + b < 63 {
        return 1;
    }
    let (short, long) = (a.min(b) as u64 / 64 + 1, a.max(b) as u64 / 64 + 1);
    // Beyond some length, multiplication is no longer quadratic.
    let rows = if short <= 32 { short } else { (32 * short).isqrt() };
    6 + rows * long / 8
}
