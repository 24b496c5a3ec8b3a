//! A Venn region whose size is a variable of arithmetic.

use quilt_term::{Integer, Term, TermMap, Value};
use quilt_theory::{Budget, Context, Reason};

use super::profiles::Profiles;
use super::shape::{Bound, Node, Profile, Shape};
use crate::event::{self, Event};
use crate::formula::{Sum, add_lemma, at_most, fresh_natural, integer};
use crate::rule::Rule;

/// It speaks of the elements that are in some collection, and that the tally does not list.
#[derive(Debug)]
pub(super) struct Region {
    pub bounds: Vec<Bound>,
    /// How many elements it has.
    pub size: Term,
    /// By node, the sum of their multiplicities.
    pub totals: Vec<Sum>,
}

impl Region {
    /// The region of `profile`.
    pub(super) fn new(cx: &mut Context, shape: &Shape, profile: &Profile) -> Region {
        let (size, bounds) = (fresh_natural(cx, "region"), shape.region(profile));
        event::emit(cx, |name| {
            let side =
                |node: Option<usize>| node.map_or("0".into(), |it| name(shape.collections[it]));
            let condition = |it: &Bound| match (shape.is_of_bags, it.is_strict) {
                (false, true) => format!("in {}", side(it.high)),
                (false, false) => format!("not in {}", side(it.low)),
                (true, true) => format!("{} < {}", side(it.low), side(it.high)),
                (true, false) => format!("{} <= {}", side(it.low), side(it.high)),
            };
            Event::Region { size: name(size), conditions: bounds.iter().map(condition).collect() }
        });
        let mut totals: Vec<Sum> = Vec::new();
        for (&node, count) in shape.nodes.iter().zip(profile) {
            totals.push(match node {
                Node::Free if shape.is_of_bags => {
                    let copies = fresh_natural(cx, "copies");
                    let cases =
                        [at_most(&mut cx.terms, 1, size), at_most(&mut cx.terms, copies, 0)];
                    add_lemma(cx, &[], &cases);
                    copies.into()
                }
                Node::Derived(rule, [a, b]) if shape.is_of_bags => {
                    let (first, second) = (totals[a].clone(), totals[b].clone());
                    match (rule, profile[a] > profile[b], profile[b].is_zero()) {
                        (Rule::Max, true, _) | (Rule::Min, false, _) | (Rule::Remove, _, true) => {
                            first
                        }
                        (Rule::Max | Rule::Min, ..) => second,
                        (Rule::Add, ..) => first.plus(second),
                        (Rule::Subtract, true, _) => first.minus(second),
                        (Rule::Support, _, false) => size.into(),
                        (Rule::Subtract | Rule::Remove | Rule::Support, ..) => Sum::default(),
                    }
                }
                _ if count.is_zero() => Sum::default(),
                _ => size.into(),
            });
        }
        let region = Region { bounds, size, totals };
        for &bound in &region.bounds {
            let holds = at_most(&mut cx.terms, 0, region.slack(bound));
            add_lemma(cx, &[], &[holds]);
        }
        region
    }

    pub(super) fn slack(&self, bound: Bound) -> Sum {
        bound.slack(|node| self.totals[node].clone(), self.size)
    }

    /// Elements that have the totals of `values`, and obey the links as the totals do.
    pub(super) fn elements(
        &self,
        (shape, links): (&Shape, &[Bound]),
        profiles: &mut Profiles,
        budget: &mut Budget,
        values: &TermMap<Value>,
    ) -> Result<Vec<(Profile, Integer)>, Reason> {
        let mut left = integer(values, self.size)?;
        let mut totals: Profile =
            self.totals.iter().map(|total| total.evaluate(values)).collect::<Result<_, _>>()?;
        let mut found = Vec::new();
        if !shape.is_of_bags && left.is_positive() {
            return Ok(vec![(totals.iter().map(|it| it.div_floor(&left)).collect(), left)]);
        }
        let signs =
            (0..totals.len()).map(|at| Bound { low: None, high: Some(at), is_strict: false });
        let bounds: Vec<Bound> = signs.chain(self.bounds.iter().chain(links).copied()).collect();
        // Takes off as many equal elements as leave the rest a solution over the rationals.
        let mut step = &left - Integer::ONE;
        while left > Integer::ONE && !shape.can_merge() {
            let mut demands = Vec::new();
            for &bound in &bounds {
                let slack = bound.slack(|node| profiles.count(node), 1);
                let room = bound.slack(|node| totals[node].clone().into(), left.clone());
                let share = room.evaluate(values)?.div_floor(&step);
                demands
                    .extend([profiles.at_most(0, slack.clone()), profiles.at_most(slack, share)]);
            }
            if let Ok(profile) = profiles.find(budget, &demands)? {
                totals.iter_mut().zip(&profile).for_each(|(total, count)| *total -= count * &step);
                left -= &step;
                found.push((profile, step.clone()));
                step = step.min(&left - Integer::ONE);
            } else if step.is_one() {
                let why = "found no way to share out the copies in a bag among its elements";
                return Err(Reason::Incomplete(why.into()));
            } else {
                step = step.div_floor(&2.into());
            }
        }
        found.extend(left.is_positive().then_some((totals, Integer::ONE)));
        Ok(found)
    }
}
