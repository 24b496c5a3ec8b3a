//! Projection: the union of the dark shadow and all splinters, for one variable after another.

use quilt_lra::{Constraint, FourierMotzkin, Relation, System, Variable};
use quilt_num::Integer;
use quilt_theory::{Monitor, Reason};

use super::candidates::Candidate;
use super::engine::{Engine, Step, Stop};
use super::event::Event;
use super::problem::{Problem, Row};
use super::region::{Region, Stride};
use super::shadow::{Shadow, sides};
use super::splinters::{Cases, Interval};

/// Regions whose union is the projection. They may be empty or redundant.
pub(super) fn regions(
    system: &System,
    eliminated: &[Variable],
    monitor: &mut Monitor,
) -> Result<Vec<Region>, Reason> {
    let mut eliminable = vec![false; system.variable_count()];
    let mut reals = Vec::new();
    for &variable in eliminated {
        match eliminable.get_mut(variable.index()) {
            Some(flag) if system.is_integer(variable) => *flag = true,
            // Fourier-Motzkin also refuses a variable of another system.
            _ => reals.push(variable),
        }
    }
    let cases = match reals.is_empty() {
        true => vec![system.constraints().to_vec()],
        false => FourierMotzkin::new().project(system, &reals, monitor)?.cases().to_vec(),
    };
    let mut regions = Vec::new();
    for case in cases {
        let (integral, others) = set_reals_aside(system, case, &eliminable)?;
        let engine = Engine::new(system, eliminable.clone(), monitor);
        for mut region in (Projector { engine, pending: Vec::new() }).run(&integral)? {
            region.constraints.extend_from_slice(&others);
            regions.push(region);
        }
    }
    Ok(regions)
}

/// The constraints on integers alone, and the others.
fn set_reals_aside(
    system: &System,
    constraints: Vec<Constraint>,
    eliminable: &[bool],
) -> Result<(Vec<Constraint>, Vec<Constraint>), Reason> {
    fn variables(constraint: &Constraint) -> impl Iterator<Item = Variable> {
        constraint.expression().monomials().iter().map(|monomial| monomial.0)
    }
    let (integral, others): (Vec<_>, Vec<_>) =
        constraints.into_iter().partition(|each| variables(each).all(|x| system.is_integer(x)));
    if let Some(tie) = others.iter().find(|each| variables(each).any(|x| eliminable[x.index()])) {
        let tie = system.display_constraint(tie);
        let why =
            format!("omega cannot eliminate an integer from {tie} while a real variable stays");
        return Err(Reason::Incomplete(why));
    }
    Ok((integral, others))
}

struct Projector<'a> {
    engine: Engine<'a>,
    pending: Vec<Branch>,
}

/// A problem that is still to be projected under each of its alternatives.
struct Branch {
    problem: Problem,
    strides: Vec<Stride>,
    alternatives: Alternatives,
    /// How many variables there were. Newer ones die with each alternative.
    variables: usize,
}

enum Alternatives {
    Equations(Cases),
    Inequalities(Vec<Row>),
}

impl Projector<'_> {
    fn run(mut self, constraints: &[Constraint]) -> Result<Vec<Region>, Reason> {
        let rows = self.engine.assume(constraints);
        let mut next = Some((self.engine.extended(Problem::default(), rows), Vec::new()));
        let mut regions = Vec::new();
        while let Some((problem, strides)) = next {
            match problem.and_then(|problem| self.reduce(problem, strides)) {
                Ok(region) => regions.extend(region),
                Err(Stop::Conflict(_)) => {}
                Err(Stop::Unknown(reason)) => return Err(reason),
            }
            self.engine.steps.clear();
            next = self.next_alternative();
        }
        Ok(regions)
    }

    fn next_alternative(&mut self) -> Option<(Result<Problem, Stop>, Vec<Stride>)> {
        loop {
            let branch = self.pending.last_mut()?;
            let assumption = self.engine.derivations.assume();
            let row = match &mut branch.alternatives {
                Alternatives::Equations(cases) => self.engine.next_case(cases, assumption),
                Alternatives::Inequalities(rows) => rows.pop().inspect(|row| {
                    self.engine.trace(|e| Event::Case { constraint: e.show(row) });
                }),
            };
            if let Some(row) = row {
                self.engine.eliminable.truncate(branch.variables);
                let problem = self.engine.extended(branch.problem.clone(), [row]);
                return Some((problem, branch.strides.clone()));
            }
            self.pending.pop();
        }
    }

    /// Follows the dark shadows of `problem` to a region, and leaves the other cases pending.
    fn reduce(
        &mut self,
        mut problem: Problem,
        mut strides: Vec<Stride>,
    ) -> Result<Option<Region>, Stop> {
        let engine = &mut self.engine;
        loop {
            while engine.eliminate_equation(&mut problem)? {
                strides.extend(engine.steps.pop().and_then(stride_of));
            }
            let Some(next) = engine.candidates(&problem).min_by_key(Candidate::cost) else {
                let rows = problem.rows_where(&mut engine.derivations, |_| true);
                let constraints = rows.iter().map(Row::constraint).collect();
                return Ok(Some(Region { constraints, strides }));
            };
            let variables = engine.eliminable.len();
            if let Some(alternatives) = complete_split(engine, &problem, &next) {
                self.pending.push(Branch { problem, strides, alternatives, variables });
                return Ok(None);
            }
            if next.splinters > 0 {
                let rows = problem.rows_of(next.variable, &mut engine.derivations);
                let alternatives = Alternatives::Equations(Cases::splinters(&rows, next.variable));
                let (problem, strides) = (problem.clone(), strides.clone());
                self.pending.push(Branch { problem, strides, alternatives, variables });
            }
            engine.cast_shadow(&mut problem, next.variable, Shadow::Dark, None)?;
        }
    }
}

/// A split to make instead of eliminating `next`: on a narrow band, or on a disequality that its
/// shadow would lose.
fn complete_split(
    engine: &mut Engine<'_>,
    problem: &Problem,
    next: &Candidate,
) -> Option<Alternatives> {
    let narrowest = Interval::narrowest(problem, |direction| {
        direction.iter().any(|(x, _)| engine.eliminable[x.index()])
    });
    if let Some(interval) = narrowest.filter(|interval| next.splinters > 0 && interval.beats(next))
    {
        return Some(Alternatives::Equations(engine.enumerate(&interval)));
    }
    let rows = problem.rows_of(next.variable, &mut engine.derivations);
    let is_bounded = sides(&rows, next.variable).iter().all(|side| !side.is_empty());
    let Row { form, cause, .. } =
        rows.iter().find(|row| is_bounded && row.relation == Relation::Ne)?;
    let beside = [form.clone().negated(), form.clone()]
        .map(|form| Row::new(form.plus(&Integer::ONE), Relation::Le, *cause));
    Some(Alternatives::Inequalities(beside.into()))
}

/// What the equation of `step` asks of the variables that stay.
fn stride_of(step: Step) -> Option<Stride> {
    let form = &step.rows.first()?.form;
    let modulus = form.coefficient(step.variable).abs();
    (!modulus.is_one()).then(|| Stride::new(form, modulus))
}
