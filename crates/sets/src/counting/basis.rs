//! The first phase of the revised simplex method, for a program whose columns come one at a time.

use quilt_term::{Integer, Rational};

/// What is basic in a row.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Basic {
    /// What is still missing of the row's total. The sum of these is minimised.
    Shortfall,
    /// What a row that is only a limit leaves unused.
    Slack,
    Column(usize),
}

#[derive(Debug)]
pub(super) struct Basis {
    basics: Vec<Basic>,
    /// By row, the value of what is basic, and then that row of the inverse. Each is lexicographically
    /// positive, so no basis recurs.
    rows: Vec<Vec<Rational>>,
}

impl Basis {
    /// The totals must not be negative.
    pub(super) fn new(totals: impl ExactSizeIterator<Item = (Basic, Integer)>) -> Basis {
        let (size, mut basis) = (totals.len(), Basis { basics: Vec::new(), rows: Vec::new() });
        for (at, (basic, total)) in totals.enumerate() {
            let mut row = vec![Rational::ZERO; size + 1];
            (row[0], row[at + 1]) = (total.into(), Rational::ONE);
            basis.basics.push(basic);
            basis.rows.push(row);
        }
        basis
    }

    /// The columns of the present solution, with their positive factors.
    pub(super) fn solution(&self) -> impl Iterator<Item = (usize, Rational)> {
        self.basics.iter().zip(&self.rows).filter_map(|(&basic, row)| match basic {
            Basic::Column(column) if row[0].is_positive() => Some((column, row[0].clone())),
            _ => None,
        })
    }

    /// Unless nothing is missing, whole weights for the rows. The totals weigh less than nothing, and
    /// a column brings progress exactly if it does too.
    pub(super) fn weights(&self) -> Option<Vec<Integer>> {
        let mut sum = vec![Rational::ZERO; self.rows.len() + 1];
        for (_, row) in self.basics.iter().zip(&self.rows).filter(|it| *it.0 == Basic::Shortfall) {
            sum.iter_mut().zip(row).for_each(|(sum, entry)| *sum += entry);
        }
        let scale = sum[1..].iter().fold(Integer::ONE, |scale, it| scale.lcm(&it.denominator()));
        let scale = Rational::from(-scale);
        sum[0].is_positive().then(|| sum[1..].iter().map(|it| (it * &scale).floor()).collect())
    }

    /// Brings in a column that weighs less than nothing.
    pub(super) fn enter(&mut self, basic: Basic, column: impl Iterator<Item = Integer>) {
        let mut rates = vec![Rational::ZERO; self.rows.len()];
        for (at, entry) in column.map(Rational::from).enumerate().filter(|it| !it.1.is_zero()) {
            for (rate, row) in rates.iter_mut().zip(&self.rows) {
                rate.add_product(&row[at + 1], &entry);
            }
        }
        let ratios =
            |at: usize| self.rows[at].iter().zip(std::iter::repeat(&rates[at])).map(|(a, b)| a / b);
        let leaving = (0..rates.len())
            .filter(|&at| rates[at].is_positive())
            .min_by(|&a, &b| ratios(a).cmp(ratios(b)))
            .expect("a shortfall falls as the column rises");
        let pivot: Vec<Rational> = ratios(leaving).collect();
        for (row, rate) in self.rows.iter_mut().zip(rates).filter(|it| !it.1.is_zero()) {
            let factor = -rate;
            let changes = row.iter_mut().zip(&pivot).filter(|it| !it.1.is_zero());
            changes.for_each(|(entry, step)| entry.add_product(step, &factor));
        }
        (self.basics[leaving], self.rows[leaving]) = (basic, pivot);
    }
}
