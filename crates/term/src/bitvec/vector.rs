//! Bit-vector values.

use std::cmp::Ordering;
use std::fmt;

use quilt_num::Integer;
use smallvec::SmallVec;

/// A string of bits. Bit 0 is the least significant. Those of one width are ordered as unsigned.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct BitVector {
    width: u32,
    /// The bits past the width are 0.
    words: SmallVec<[u64; 2]>,
}

impl BitVector {
    /// The first `width` bits of `words`, which go from low to high and are padded with zeros.
    pub fn from_words(width: u32, words: impl IntoIterator<Item = u64>) -> BitVector {
        let padded = words.into_iter().chain(std::iter::repeat(0));
        let mut words: SmallVec<_> = padded.take(width.div_ceil(64) as usize).collect();
        if let Some(last) = words.last_mut() {
            *last &= u64::MAX >> (width.wrapping_neg() % 64);
        }
        BitVector { width, words }
    }

    /// The bit-vector whose bit `i` is `bit(i)`.
    pub fn from_fn(width: u32, mut bit: impl FnMut(u32) -> bool) -> BitVector {
        let mut vector = BitVector::from_words(width, []);
        (0..width).for_each(|at| vector.words[at as usize / 64] |= u64::from(bit(at)) << (at % 64));
        vector
    }

    /// `value` modulo 2 to the power `width`.
    pub fn from_integer(width: u32, value: &Integer) -> BitVector {
        let mut vector = BitVector::from_words(width, []);
        value.write_limbs(&mut vector.words);
        BitVector::from_words(width, vector.words)
    }

    /// How many bits it has.
    #[inline]
    pub fn width(&self) -> u32 {
        self.width
    }

    /// The bits, 64 to a word, from low to high.
    #[inline]
    pub fn words(&self) -> &[u64] {
        &self.words
    }

    /// Bit `at`, which is 0 past the width.
    #[inline]
    pub fn bit(&self, at: u32) -> bool {
        self.words.get(at as usize / 64).is_some_and(|word| word >> (at % 64) & 1 == 1)
    }

    /// The number that the bits spell in binary.
    pub fn unsigned(&self) -> Integer {
        // A word of zeros on top keeps the number from being negative.
        let limbs: SmallVec<[u64; 3]> = self.words.iter().copied().chain([0]).collect();
        Integer::from_limbs(&limbs)
    }

    /// The number that the bits spell in two's complement.
    pub fn signed(&self) -> Integer {
        if self.bit(self.width.wrapping_sub(1)) {
            self.unsigned() - Integer::from(2).pow(self.width)
        } else {
            self.unsigned()
        }
    }
}

impl Ord for BitVector {
    fn cmp(&self, other: &BitVector) -> Ordering {
        let by_value = || self.words.iter().rev().cmp(other.words.iter().rev());
        self.width.cmp(&other.width).then_with(by_value)
    }
}

impl PartialOrd for BitVector {
    fn partial_cmp(&self, other: &BitVector) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

/// An SMT-LIB literal: hexadecimal if the width allows, else binary.
impl fmt::Display for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (prefix, step) = if self.width.is_multiple_of(4) { ("#x", 4) } else { ("#b", 1) };
        f.write_str(prefix)?;
        (0..self.width as usize).step_by(step).rev().try_for_each(|at| {
            write!(f, "{:x}", self.words[at / 64] >> (at % 64) & ((1 << step) - 1))
        })
    }
}

impl fmt::Debug for BitVector {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}
