//! Asserted comparisons as a problem for the coverings.

use quilt_num::{Algebraic, Rational};
use quilt_term::{LinearSum, Sort, Term, TermMap, TermStore};
use quilt_theory::{Context, Lit, Monitor, Reason};

use super::NAME;
use super::atoms::{Fact, at_most_zero};
use super::event::Event;
use super::point::Point;
use super::tightest::tightest;
use crate::work::Work;
use crate::{Cell, Constraint, Covered, Polynomial, Variable};

pub(super) type Values = Vec<(Term, Algebraic)>;

pub(super) enum Finding {
    Conflict(Vec<Lit>),
    /// Values for the variables of the facts, which satisfy them.
    Values(Values),
    /// An open literal that both of whose cases exclude the real solution that was found.
    Branch(Lit),
}

#[derive(Clone, Copy)]
pub(super) enum Means {
    Coverings { effort: u64 },
    Decomposition,
}

/// Decides `facts` over the reals, unless that takes more than the effort.
pub(super) fn decide(
    cx: &mut Context,
    facts: &[Fact<'_>],
    point: &Point,
    means: Means,
) -> Result<Option<Finding>, Reason> {
    let (mut numbers, mut constraints) = (TermMap::default(), Vec::new());
    let groups = tightest(&cx.terms, facts);
    for (sum, relation, _) in &groups {
        constraints.push(Constraint::new(polynomial(&cx.terms, sum, &mut numbers), *relation));
    }
    let hints: Vec<_> =
        numbers.keys().iter().map(|&it| Some(point.claimed(&cx.terms, it))).collect();
    // A decomposition has a dimension for each name.
    let are_named = cx.monitor.tracer.is_on() || matches!(means, Means::Decomposition);
    let named = numbers.keys().iter().filter(|_| are_named);
    let names: Vec<_> = named.map(|&each| cx.terms.display(each).to_string()).collect();
    let covered = match means {
        Means::Coverings { effort } => {
            crate::cover(&constraints, &hints, &names, effort, &mut cx.monitor)?
        }
        Means::Decomposition => decompose(&constraints, &names, &mut cx.monitor)?,
    };
    let values: Values = match covered {
        Covered::OutOfEffort => return Ok(None),
        Covered::Unsat(core) => {
            let literals = core.into_iter().flat_map(|at| groups[at].2.iter().copied());
            return Ok(Some(Finding::Conflict(literals.collect())));
        }
        Covered::Sat(values) => numbers.keys().iter().copied().zip(values).collect(),
    };
    let is_fractional = |(variable, value): &&(Term, Algebraic)| {
        cx.terms.sort(*variable) == Sort::INT
            && !value.as_rational().is_some_and(Rational::is_integer)
    };
    let Some((variable, value)) = values.iter().find(is_fractional) else {
        return Ok(Some(Finding::Values(values)));
    };
    let (terms, below) = (&mut cx.terms, Rational::from(value.floor()));
    cx.monitor.tracer.emit(NAME, || Event::Branch {
        variable: terms.display(*variable).to_string(),
        below: below.to_string(),
    });
    let atom = at_most_zero(terms, &LinearSum::from(*variable).minus(&below.into()));
    Ok(Some(Finding::Branch(cx.literal(atom))))
}

/// Looks through all cells of the constraints, so a conflict blames them all.
fn decompose(
    constraints: &[Constraint],
    names: &[String],
    monitor: &mut Monitor,
) -> Result<Covered, Reason> {
    let polynomials: Vec<_> = constraints.iter().map(|each| each.polynomial().clone()).collect();
    let work = &mut Work::new(monitor);
    let cells = crate::cad::cells(names, &polynomials, work).map_err(|_| work.reason())?;
    let is_solution = |cell: &Cell| {
        constraints.iter().zip(&cell.signs).all(|(each, &sign)| each.relation().admits(sign))
    };
    let all = || Covered::Unsat((0..constraints.len()).collect());
    Ok(cells.into_iter().find(is_solution).map_or_else(all, |cell| Covered::Sat(cell.sample)))
}

/// `sum` times a positive number that makes its coefficients whole. Variables are numbered as met.
fn polynomial(terms: &TermStore, sum: &LinearSum, numbers: &mut TermMap<Variable>) -> Polynomial {
    let denominators = sum.monomials().iter().map(|each| each.1.denominator());
    let scale = Rational::from(denominators.fold(sum.constant().denominator(), |a, b| a.lcm(&b)));
    let whole = |factor: &Rational| Polynomial::from((factor * &scale).numerator());
    sum.monomials().iter().fold(whole(sum.constant()), |total, (monomial, factor)| {
        let times = |product: Polynomial, &variable: &Term| {
            if !numbers.contains(variable) {
                numbers.insert(variable, Variable::new(numbers.keys().len()));
            }
            product * Polynomial::from(numbers[variable])
        };
        total + terms.factors(monomial).iter().fold(whole(factor), times)
    })
}
