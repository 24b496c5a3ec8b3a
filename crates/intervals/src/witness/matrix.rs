//! Dense linear algebra in floats. It only proposes: no answer rests on it.

pub(super) fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(x, y)| x * y).sum()
}

/// Gauss-Jordan elimination with complete pivoting within the first `columns`. Returns the row and the
/// column of each pivot. It stops when no entry that is left is above `least`.
pub(super) fn eliminate(rows: &mut [Vec<f64>], columns: usize, least: f64) -> Vec<(usize, usize)> {
    let (mut pivots, mut open) = (Vec::new(), Vec::from_iter(0..rows.len()));
    loop {
        let cells = open.iter().flat_map(|&i| (0..columns).map(move |j| (i, j)));
        let size = |&(i, j): &(usize, usize)| rows[i][j].abs();
        let best = cells.max_by(|a, b| size(a).total_cmp(&size(b)));
        let Some((i, j)) = best.filter(|cell| size(cell) > least) else { return pivots };
        let pivot: Vec<_> = rows[i].iter().map(|entry| entry / rows[i][j]).collect();
        for row in rows.iter_mut() {
            let factor = row[j];
            row.iter_mut().zip(&pivot).for_each(|(entry, each)| *entry -= factor * each);
        }
        rows[i] = pivot;
        open.retain(|&other| other != i);
        pivots.push((i, j));
    }
}

/// Nearly the shortest `x` with `row · x = target` for each of `equations`, whose rows have at most unit
/// length. A little damping makes do with equations that depend on each other.
pub(super) fn shortest_solution(equations: &[(Vec<f64>, f64)], columns: usize) -> Vec<f64> {
    let products = |(at, (row, target)): (usize, &(Vec<f64>, f64))| {
        let mut line: Vec<_> = equations.iter().map(|other| dot(row, &other.0)).collect();
        line[at] += 1e-12;
        line.push(*target);
        line
    };
    let mut system: Vec<_> = equations.iter().enumerate().map(products).collect();
    let mut solution = vec![0.0; columns];
    for (i, j) in eliminate(&mut system, equations.len(), 0.0) {
        let multiplier = system[i][equations.len()];
        solution.iter_mut().zip(&equations[j].0).for_each(|(x, entry)| *x += multiplier * entry);
    }
    solution
}
