//! An assignment, the clauses that it leaves false, and what a move would do to them.

use fastrand::Rng;

use super::clauses::{Arc, Clauses, Literal, Relation};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Move {
    pub variable: usize,
    pub change: i64,
}

/// A variable's part in a literal of a clause.
#[derive(Clone, Copy, Debug)]
struct Occurrence {
    clause: u32,
    coefficient: i32,
    sum: u32,
    /// Whether the next one is of another clause.
    is_last: bool,
    arc: Arc,
}

#[derive(Clone, Copy, Debug)]
struct Tally {
    true_literals: i32,
    weight: u32,
}

#[derive(Debug)]
pub(super) struct State {
    problem: Clauses,
    /// By variable, in the order of the clauses.
    occurrences: Vec<Vec<Occurrence>>,
    /// By variable, its sums and its coefficients in them.
    columns: Vec<Vec<(usize, i64)>>,
    values: Vec<i64>,
    totals: Vec<i64>,
    tallies: Vec<Tally>,
    broken: Vec<u32>,
    /// By false clause, its place in `broken`.
    places: Vec<u32>,
    /// The clauses that weigh more than 1.
    heavy: Vec<u32>,
    visits: u64,
}

impl State {
    /// Each variable starts as near to 0 as it may be.
    pub(super) fn new(problem: Clauses) -> State {
        let values: Vec<i64> =
            problem.ranges.iter().map(|&(low, high)| 0.clamp(low, high)).collect();
        let total =
            |sum: &Vec<(usize, i64)>| sum.iter().map(|&(at, factor)| values[at] * factor).sum();
        let totals: Vec<i64> = problem.sums.iter().map(total).collect();
        let mut columns = vec![Vec::new(); values.len()];
        for (at, sum) in problem.sums.iter().enumerate() {
            sum.iter().for_each(|&(variable, factor)| columns[variable].push((at, factor)));
        }
        let mut occurrences = vec![Vec::new(); values.len()];
        let (mut tallies, mut broken, mut places) = (Vec::new(), Vec::new(), Vec::new());
        for (literals, clause) in problem.clauses.iter().zip(0..) {
            let mut true_literals = 0;
            for &literal in literals {
                true_literals += i32::from(literal.arc().contains(totals[literal.sum as usize]));
                for &(variable, factor) in &problem.sums[literal.sum as usize] {
                    let (coefficient, sum, arc) = (factor as i32, literal.sum, literal.arc());
                    let list: &mut Vec<Occurrence> = &mut occurrences[variable];
                    list.last_mut().into_iter().for_each(|it| it.is_last = it.clause != clause);
                    list.push(Occurrence { clause, coefficient, sum, is_last: true, arc });
                }
            }
            tallies.push(Tally { true_literals, weight: 1 });
            places.push(broken.len() as u32);
            broken.extend((true_literals == 0).then_some(clause));
        }
        State {
            problem,
            occurrences,
            columns,
            values,
            totals,
            tallies,
            broken,
            places,
            heavy: Vec::new(),
            visits: 0,
        }
    }

    pub(super) fn value(&self, variable: usize) -> i64 {
        self.values[variable]
    }

    /// The false clauses.
    pub(super) fn broken(&self) -> &[u32] {
        &self.broken
    }

    /// How many whole `unit`s of visits to literals there were since the last call.
    pub(super) fn take_visits(&mut self, unit: u64) -> u64 {
        let units = self.visits / unit;
        self.visits %= unit;
        units
    }

    /// A move for a random variable of a random literal of a false clause. It goes as far as makes the
    /// literal true, or half of the time by 1, which keeps the values small. It stays in range.
    pub(super) fn random_move(&mut self, clause: u32, random: &mut Rng) -> Option<Move> {
        self.visits += 4;
        let literals = &self.problem.clauses[clause as usize];
        let Literal { sum, relation, bound } = literals[random.usize(..literals.len())];
        let monomials = &self.problem.sums[sum as usize];
        let (variable, factor) = monomials[random.usize(..monomials.len())];
        let gap = bound - self.totals[sum as usize];
        let change = match relation {
            Relation::Unequal if random.bool() => 1,
            Relation::Unequal => -1,
            _ => {
                gap.unsigned_abs().div_ceil(factor.unsigned_abs()) as i64
                    * gap.signum()
                    * factor.signum()
            }
        };
        let change = if random.bool() { change.signum() } else { change };
        let (value, (low, high)) = (self.values[variable], self.problem.ranges[variable]);
        let change = (value + change).clamp(low, high) - value;
        (change != 0).then_some(Move { variable, change })
    }

    /// By how much the weight of the false clauses would fall.
    pub(super) fn gain(&mut self, Move { variable, change }: Move) -> i64 {
        self.visits += self.occurrences[variable].len() as u64;
        let gains =
            shifts(&self.occurrences[variable], &self.totals, change).map(|(clause, shift)| {
                let Tally { true_literals, weight } = self.tallies[clause as usize];
                (i64::from(true_literals == 0) - i64::from(true_literals + shift == 0))
                    * i64::from(weight)
            });
        gains.sum()
    }

    pub(super) fn apply(&mut self, Move { variable, change }: Move) {
        self.visits += 2 * self.occurrences[variable].len() as u64;
        for (clause, shift) in shifts(&self.occurrences[variable], &self.totals, change) {
            let count = &mut self.tallies[clause as usize].true_literals;
            if *count == 0 {
                let place = self.places[clause as usize];
                self.places[self.broken[self.broken.len() - 1] as usize] = place;
                self.broken.swap_remove(place as usize);
            }
            *count += shift;
            if *count == 0 {
                self.places[clause as usize] = self.broken.len() as u32;
                self.broken.push(clause);
            }
        }
        self.columns[variable]
            .iter()
            .for_each(|&(sum, factor)| self.totals[sum] += factor * change);
        self.values[variable] += change;
    }

    pub(super) fn burden_false_clauses(&mut self) {
        self.visits += self.broken.len() as u64;
        for &clause in &self.broken {
            let weight = &mut self.tallies[clause as usize].weight;
            self.heavy.extend((*weight == 1).then_some(clause));
            *weight = weight.saturating_add(1);
        }
    }

    pub(super) fn lighten_true_clauses(&mut self) {
        self.visits += self.heavy.len() as u64;
        self.heavy.retain(|&clause| {
            let tally = &mut self.tallies[clause as usize];
            tally.weight -= u32::from(tally.true_literals > 0);
            tally.weight > 1
        });
    }
}

/// The clauses whose number of true literals a `change` of one variable alters, and by how much.
#[inline]
fn shifts(
    occurrences: &[Occurrence],
    totals: &[i64],
    change: i64,
) -> impl Iterator<Item = (u32, i32)> {
    let mut shift = 0;
    occurrences.iter().filter_map(move |each| {
        let before = totals[each.sum as usize];
        let after = before + i64::from(each.coefficient) * change;
        shift += i32::from(each.arc.contains(after)) - i32::from(each.arc.contains(before));
        (each.is_last && shift != 0).then(|| (each.clause, std::mem::take(&mut shift)))
    })
}
