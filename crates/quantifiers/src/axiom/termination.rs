//! Which definitions have a solution whatever else holds: those that do not recurse, and those whose
//! calls descend in a lexicographic order of bounded integers and sizes of trees.

use quilt_term::{Function, Op, Sort, SortKind, Term, TermStore};
use quilt_theory::{Reason, Subsolver};
use rustc_hash::{FxHashMap, FxHashSet};

use super::definition::{Definition, callees};
use super::negatives;
use crate::Env;
use crate::event::Event;
use crate::simplify::{self, signed};

const MOST_VISITS: usize = 10_000;
const STEPS_PER_PROOF: u64 = 20_000;
/// An integer measure must be above this at each call. Any bound would do.
const FLOOR: i64 = -1_000_000_000;

/// Which functions the formula of each function applies.
#[derive(Clone, Debug, Default)]
pub(crate) struct CallGraph(FxHashMap<Function, Vec<Function>>);

impl CallGraph {
    pub(crate) fn add(&mut self, caller: Function, callees: &[Function]) {
        self.0.entry(caller).or_default().extend(callees);
    }

    /// `starts` and all that they call.
    pub(crate) fn reach(&self, starts: &[Function]) -> FxHashSet<Function> {
        let (mut seen, mut pending) = (FxHashSet::default(), starts.to_vec());
        while let Some(function) = pending.pop() {
            if seen.insert(function) {
                pending.extend(self.0.get(&function).into_iter().flatten());
            }
        }
        seen
    }

    fn descendants(&self, function: Function) -> FxHashSet<Function> {
        self.reach(self.0.get(&function).map_or(&[], |callees| callees))
    }
}

/// A definition that has a solution, which satisfies the one that it was made from.
#[derive(Clone, Debug)]
pub(crate) struct Sound {
    pub definition: Definition,
    /// If it is recursive, a formula over its parameters that holds where it makes no such call.
    pub base_case: Option<Term>,
}

pub(super) struct Call {
    /// Positions in the group.
    caller: usize,
    callee: usize,
    pub args: Vec<Term>,
    /// What holds whenever the caller's value depends on the call.
    path: Vec<Term>,
}

#[derive(Clone, Copy)]
enum Measure {
    /// The parameter at this position in every function: an integer or a tree.
    Parameter(usize),
    /// An integer term over the parameters of a lone function.
    Term(Term),
}

/// For each of `definitions`, which are of different functions, whether it is sound along with the rest.
pub(crate) fn select(
    env: &mut Env<'_>,
    solver: &dyn Subsolver,
    definitions: &[Definition],
) -> Result<Vec<Option<Sound>>, Reason> {
    let mut graph = CallGraph::default();
    definitions.iter().for_each(|it| graph.add(it.function, &callees(env.terms, it.body)));
    let mut below = Vec::new();
    for definition in definitions {
        below.push(graph.descendants(definition.function));
        env.monitor.budget.spend(below[below.len() - 1].len() as u64 / 8)?;
    }
    let mut verdicts: Vec<Option<Sound>> = vec![None; definitions.len()];
    for (at, definition) in definitions.iter().enumerate() {
        let calls = |from: usize, to: usize| below[from].contains(&definitions[to].function);
        if !calls(at, at) {
            verdicts[at] = Some(Sound { definition: definition.clone(), base_case: None });
            continue;
        }
        let members: Vec<usize> =
            (0..definitions.len()).filter(|&other| calls(at, other) && calls(other, at)).collect();
        let group: Vec<&Definition> = members.iter().map(|&each| &definitions[each]).collect();
        let Some(calls) = (members[0] == at).then(|| calls_of(env.terms, &group)).flatten() else {
            continue;
        };
        let ends = terminates(env, solver, &group, &calls)?;
        let extended = match group[..] {
            [only] if !ends => negatives::extend(env, solver, only, &calls)?,
            _ => None,
        };
        if ends || extended.is_some() {
            env.emit(|terms| Event::Terminates {
                functions: group.iter().map(|it| terms.name(it.function).into()).collect(),
            });
            for (place, &member) in members.iter().enumerate() {
                let own = calls.iter().filter(|call| call.caller == place);
                let paths: Vec<_> =
                    own.map(|it| simplify::build(env.terms, Op::And, &it.path)).collect();
                let recurses = simplify::build(env.terms, Op::Or, &paths);
                let base_case = Some(env.terms.negate(recurses));
                verdicts[member] = Some(Sound {
                    definition: extended.as_ref().unwrap_or(group[place]).clone(),
                    base_case,
                });
            }
        }
    }
    Ok(verdicts)
}

/// The calls within a group, unless one is under a quantifier or there are too many paths.
pub(super) fn calls_of(terms: &mut TermStore, group: &[&Definition]) -> Option<Vec<Call>> {
    let member = |op| group.iter().position(|each| op == Op::Apply(each.function));
    let (mut calls, mut visits) = (Vec::new(), 0..MOST_VISITS);
    for (caller, definition) in group.iter().enumerate() {
        let mut calling = FxHashSet::default();
        for term in terms.subterms(&[definition.body]) {
            if member(terms.op(term)).is_some()
                || terms.args(term).iter().any(|a| calling.contains(a))
            {
                calling.insert(term);
            }
        }
        let mut pending = vec![(definition.body, Vec::new())];
        while let Some((term, mut path)) = pending.pop() {
            visits.next().filter(|_| terms.quantifier(term).is_none())?;
            let (op, args) = (terms.op(term), terms.args(term).to_vec());
            if let Some(callee) = member(op) {
                calls.push(Call { caller, callee, args: args.clone(), path: path.clone() });
            }
            for (at, &arg) in args.iter().enumerate() {
                pending.extend(calling.contains(&arg).then(|| (arg, path.clone())));
                let next = match (op, at) {
                    (Op::Ite, 1) if !terms.is_quantified(args[0]) => {
                        path.pop();
                        (args[0], false)
                    }
                    (Op::Ite, 0) | (Op::And | Op::Implies, _) => (arg, true),
                    (Op::Or, _) => (arg, false),
                    _ => continue,
                };
                if !terms.is_quantified(next.0) {
                    path.push(signed(terms, next.0, next.1));
                }
            }
        }
    }
    Some(calls)
}

/// Drops the calls on which some measure falls that rises on none, until no cycle is left.
pub(super) fn terminates(
    env: &mut Env<'_>,
    solver: &dyn Subsolver,
    group: &[&Definition],
    calls: &[Call],
) -> Result<bool, Reason> {
    let (measures, mut left) = (measures(env.terms, group, calls), Vec::from_iter(calls));
    'peel: loop {
        let mut graph = CallGraph::default();
        left.iter()
            .for_each(|it| graph.add(group[it.caller].function, &[group[it.callee].function]));
        left.retain(|it| {
            graph.reach(&[group[it.callee].function]).contains(&group[it.caller].function)
        });
        if left.is_empty() {
            return Ok(true);
        }
        'measures: for &measure in &measures {
            let mut level = Vec::new();
            for &call in &left {
                let [falls, stays] = claims(env.terms, group, call, measure);
                if !follows(env, solver, &call.path, falls)? {
                    if !follows(env, solver, &call.path, stays)? {
                        continue 'measures;
                    }
                    level.push(call);
                }
            }
            if level.len() < left.len() {
                left = level;
                continue 'peel;
            }
        }
        return Ok(false);
    }
}

fn measures(terms: &mut TermStore, group: &[&Definition], calls: &[Call]) -> Vec<Measure> {
    const MOST_TERMS: usize = 8;
    let arity = group.iter().map(|each| each.parameters.len()).min().unwrap_or(0);
    let mut measures: Vec<Measure> = (0..arity).map(Measure::Parameter).collect();
    let paths: Vec<Term> = calls.iter().flat_map(|call| call.path.clone()).collect();
    for atom in terms.subterms(&paths).into_iter().filter(|_| group.len() == 1) {
        if let (Op::Le | Op::Lt | Op::Ge | Op::Gt, &[a, b]) = (terms.op(atom), terms.args(atom))
            && [a, b].iter().all(|&side| terms.sort(side) == Sort::INT)
            && callees(terms, atom).is_empty()
            && measures.len() < arity + MOST_TERMS
        {
            measures.extend([[a, b], [b, a]].map(|it| Measure::Term(terms.build(Op::Sub, &it))));
        }
    }
    measures
}

/// Formulas that imply that `measure` falls at `call`, and that it does not rise.
fn claims(
    terms: &mut TermStore,
    group: &[&Definition],
    call: &Call,
    measure: Measure,
) -> [Term; 2] {
    let parameters = &group[call.caller].parameters;
    let (before, after) = match measure {
        Measure::Parameter(at) => (parameters[at], call.args[at]),
        Measure::Term(term) => {
            let pairs: Vec<_> = parameters.iter().copied().zip(call.args.iter().copied()).collect();
            (term, simplify::substitute(terms, term, &pairs))
        }
    };
    if terms.is_quantified(after) {
        return [Term::FALSE; 2];
    } else if [before, after].iter().all(|&each| terms.sort(each) == Sort::INT) {
        let floor = terms.integer(FLOOR);
        let parts = [[after, before], [floor, before]].map(|sides| terms.build(Op::Lt, &sides));
        return [terms.build(Op::And, &parts), terms.build(Op::Le, &[after, before])];
    }
    let (mut part, mut tests) = (after, Vec::new());
    while let (Op::Field(selector), true) = (terms.op(part), part != before) {
        part = terms.args(part)[0];
        tests.push(terms.build(Op::Is(terms.selector_place(selector).0), &[part]));
    }
    let is_part =
        part == before && after != before && terms.kind(terms.sort(after)) == SortKind::Datatype;
    [
        if is_part { simplify::build(terms, Op::And, &tests) } else { Term::FALSE },
        (after == before).into(),
    ]
}

pub(super) fn follows(
    env: &mut Env<'_>,
    solver: &dyn Subsolver,
    path: &[Term],
    claim: Term,
) -> Result<bool, Reason> {
    if claim == Term::TRUE || claim == Term::FALSE {
        return Ok(claim == Term::TRUE);
    }
    let formulas = [path, &[env.terms.negate(claim)]].concat();
    Ok(crate::model::ask(env, solver, &formulas, STEPS_PER_PROOF)?.is_unsat())
}
