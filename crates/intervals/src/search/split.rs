//! Where to cut a box.

use crate::interval::Interval;
use crate::problem::{Problem, Variable};
use crate::prune::relative_width;

/// No ray is cut beyond this, since squares would overflow.
const FARTHEST_CUT: f64 = 1e150;
/// A side whose ends differ by more than this factor is cut by magnitude, not by length.
const WIDEST_RATIO: f64 = 1024.0;

/// The variable to split, with the two parts of its side. The one to search first comes first.
pub(super) fn choose(
    problem: &Problem,
    sides: &[Interval],
    smears: &[f64],
    precision: f64,
) -> Option<(usize, [Interval; 2])> {
    let candidates = problem.variables.iter().enumerate().filter_map(|(at, variable)| {
        let merit = (smears[at], relative_width(variable, sides[at]));
        Some((merit, at, cut(variable, sides[at], precision)?))
    });
    let best = candidates.reduce(|best, next| if next.0 > best.0 { next } else { best });
    best.map(|(_, at, parts)| (at, parts))
}

fn cut(variable: &Variable, side: Interval, precision: f64) -> Option<[Interval; 2]> {
    if variable.is_parameter
        || side.is_point()
        || !variable.is_discrete && side.width() <= precision
    {
        return None;
    } else if side.hi <= 0.0 && side.lo < -WIDEST_RATIO {
        return cut(variable, -side, precision).map(|parts| parts.map(|part| -part));
    }
    let least = side.lo.max(1.0);
    let point = match side.hi {
        _ if side.lo < 0.0 && side.hi > 0.0 && side.width() > WIDEST_RATIO => 0.0,
        f64::INFINITY if least > FARTHEST_CUT => return None,
        f64::INFINITY => least * least.max(4.0),
        hi if hi > WIDEST_RATIO * least => least.sqrt() * hi.sqrt(),
        _ => side.middle(),
    };
    let (end, start) = match variable.is_discrete {
        true => (point.floor(), (Interval::at(point.floor()) + Interval::ONE).lo),
        false => (point, point),
    };
    if end >= side.hi || start <= side.lo {
        return None;
    }
    let (low, high) = (Interval::of(side.lo, end), Interval::of(start, side.hi));
    // If a ray cannot be refuted, it is best to learn that before all the finite parts are searched.
    Some(if high.is_bounded() { [low, high] } else { [high, low] })
}

/// The middle of `side`, or a point near zero that is off the end of a ray.
pub(super) fn inside(side: Interval) -> f64 {
    match side.middle() {
        middle if side.is_bounded() => middle,
        middle => middle + f64::from(middle == side.lo) - f64::from(middle == side.hi),
    }
}
