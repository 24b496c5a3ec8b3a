//! Accumulation that reuses the heap storage of the sum: the inner loop of polynomial arithmetic.

use crate::integer::Repr::{Heap, Word};
use crate::{Integer, big};

impl Integer {
    /// Adds `a · b`.
    #[inline]
    pub fn add_product(&mut self, a: &Integer, b: &Integer) {
        if let (Word(sum), Word(a), Word(b)) = (&mut self.0, &a.0, &b.0)
            && let Some(result) = a.checked_mul(*b).and_then(|product| product.checked_add(*sum))
        {
            *sum = result;
        } else {
            self.add_product_on_heap(a, b);
        }
    }

    #[inline(never)]
    fn add_product_on_heap(&mut self, a: &Integer, b: &Integer) {
        let Heap(sum) = &mut self.0 else {
            *self = if self.is_zero() { a * b } else { &*self + a * b };
            return;
        };
        match (&a.0, &b.0) {
            (Word(a), Word(b)) => match a.checked_mul(*b) {
                Some(product) => **sum += product,
                None => **sum += i128::from(*a) * i128::from(*b),
            },
            (Word(1), Heap(large)) | (Heap(large), Word(1)) => **sum += &**large,
            (Word(small), Heap(large)) | (Heap(large), Word(small)) => **sum += &**large * *small,
            (Heap(a), Heap(b)) => **sum += &**a * &**b,
        }
        if let Some(word) = big::to_word(sum) {
            self.0 = Word(word);
        }
    }
}
