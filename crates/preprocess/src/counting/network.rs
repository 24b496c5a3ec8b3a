//! Batcher's odd-even merge sort, on formulas: afterwards the `k`th says that at least `k` held.

use quilt_term::{Term, TermStore};

use crate::boolean;

/// About how many gates sort `count` formulas.
pub(super) fn size(count: usize) -> usize {
    let depth = count.next_power_of_two().ilog2() as usize;
    count * depth * (depth + 1) / 2
}

/// Moves truth to the front.
pub(super) fn sort(terms: &mut TermStore, wires: &mut [Term]) {
    let count = wires.len();
    for level in 0..count.next_power_of_two().ilog2() {
        let run = 1 << level;
        for gap in (0..=level).rev().map(|exponent| 1 << exponent) {
            let starts = (gap % run..count).step_by(2 * gap);
            for high in starts.flat_map(|start| start..start + gap) {
                let low = high + gap;
                if low < count && high / (2 * run) == low / (2 * run) {
                    let (a, b) = (wires[high], wires[low]);
                    (wires[high], wires[low]) =
                        (boolean::or(terms, a, b), boolean::and(terms, a, b));
                }
            }
        }
    }
}
