//! A naive judge of difference constraints, which shares no code with the crate.

use quilt_difference::Rational;

/// `x[plus] - x[minus]` compared with a constant. Variable 0 is zero.
#[derive(Clone, Debug)]
pub(crate) struct Fact {
    pub plus: usize,
    pub minus: usize,
    pub relation: &'static str,
    pub constant: Rational,
}

pub(crate) const RELATIONS: [&str; 6] = ["<=", "<", ">=", ">", "=", "!="];

/// Floyd-Warshall on exact bounds, for each case of the disequalities.
pub(crate) fn is_satisfiable(facts: &[Fact], is_real: bool) -> bool {
    let size = facts.iter().map(|fact| fact.plus.max(fact.minus) + 1).max().unwrap_or(0);
    // A bound is a constant, and whether it may be reached.
    let mut bounds: Vec<Vec<Option<(Rational, bool)>>> = vec![vec![None; size]; size];
    let tighten = |slot: &mut Option<_>, bound: (Rational, bool)| {
        *slot = slot.take().into_iter().chain([bound]).min();
    };
    for Fact { plus, minus, relation, constant } in facts {
        let bound = |constant: Rational| match (is_real, relation.ends_with('=')) {
            (true, is_reached) => (constant, is_reached),
            (false, true) => (constant.floor().into(), true),
            (false, false) => (Rational::from(constant.ceil()) - Rational::ONE, true),
        };
        if relation.starts_with(['<', '=']) {
            tighten(&mut bounds[*minus][*plus], bound(constant.clone()));
        }
        if relation.starts_with(['>', '=']) {
            tighten(&mut bounds[*plus][*minus], bound(-constant));
        }
    }
    for via in 0..size {
        for (from, to) in (0..size).flat_map(|from| (0..size).map(move |to| (from, to))) {
            if let (Some(a), Some(b)) = (&bounds[from][via], &bounds[via][to]) {
                let sum = (&a.0 + &b.0, a.1 && b.1);
                tighten(&mut bounds[from][to], sum);
            }
        }
    }
    if (0..size).filter_map(|at| bounds[at][at].clone()).any(|sum| sum < (Rational::ZERO, true)) {
        return false;
    }
    let Some(open) = facts.iter().position(|fact| fact.relation == "!=") else { return true };
    ["<", ">"].into_iter().any(|relation| {
        let mut case = facts.to_vec();
        case[open].relation = relation;
        is_satisfiable(&case, is_real)
    })
}
