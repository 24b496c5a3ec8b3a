//! Values for the classes: the named elements, and as many others as the cardinalities call for.

use quilt_euf::Graph;
use quilt_term::{Integer, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Context, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use crate::counting::Filling;
use crate::formula::at_most;
use crate::members::Member;

/// A model lists every element of every term, so these bound its memory.
pub(crate) const MOST_NAMED_ENTRIES: usize = 1 << 22;
const MOST_OTHER_ENTRIES: u64 = 1 << 20;
/// The words and nodes in the values of the other elements of one sort.
const MOST_WEIGHT: usize = 1 << 22;
/// Before it gives up on a model that is too large, the search tries cardinalities up to this.
const MODEST: i32 = 1 << 10;

pub(crate) fn too_large() -> Reason {
    Reason::Incomplete("the sets of the model are too large to list".into())
}

#[derive(Debug, Default)]
pub(crate) struct Candidate {
    pub members: Vec<Member>,
    fillings: Vec<Filling>,
    /// By sort of elements, its first values and their total weight.
    supplies: FxHashMap<Sort, (Vec<Value>, usize)>,
}

fn weight(value: &Value) -> usize {
    let (mut pending, mut total) = (vec![value], 0);
    while let Some(value) = pending.pop() {
        total += 1;
        match value {
            Value::BitVec(bits) => total += bits.words().len() / 8,
            Value::Data(tree) => pending.extend(tree.fields()),
            Value::Array(array) => pending.extend(array.entries().flat_map(<[_; 2]>::from)),
            Value::Bag(bag) => pending.extend(bag.entries().map(|entry| entry.0)),
            _ => {}
        }
    }
    total
}

impl Candidate {
    /// Adopts the other elements, if there is room to list them.
    pub(crate) fn fill(&mut self, cx: &mut Context, fillings: Vec<Filling>) -> Result<(), Reason> {
        let batches = fillings.iter().flat_map(|filling| &filling.batches);
        let entries = batches.fold(Integer::ZERO, |sum, batch| {
            sum + &batch.elements * Integer::from(batch.counts.len() as u64)
        });
        let mut fits = entries <= MOST_OTHER_ENTRIES.into();
        for filling in &fillings {
            fits = fits && self.stock(cx, filling)?;
        }
        if fits {
            self.fillings = fillings;
            return Ok(());
        }
        for &size in fillings.iter().flat_map(|filling| &filling.cardinalities) {
            let is_modest = at_most(&mut cx.terms, size, MODEST);
            if cx.find_literal(is_modest).is_none() {
                let lit = cx.literal(is_modest);
                cx.split(lit);
            }
        }
        if cx.has_requests() { Ok(()) } else { Err(too_large()) }
    }

    /// Makes enough values for `filling`, whichever of them the named elements take.
    fn stock(&mut self, cx: &mut Context, filling: &Filling) -> Result<bool, Reason> {
        let named = self.members.iter().filter(|member| member.sort == filling.sort).count();
        let wanted = named + filling.size().to_i64().expect("the entries are few") as usize;
        let sort = cx.terms.member_sort(filling.sort).expect("it is of collections");
        let (values, total) = self.supplies.entry(sort).or_default();
        while values.len() < wanted {
            let Some(value) = cx.terms.nth_value(sort, values.len() as u64) else { break };
            let weight = weight(&value);
            cx.monitor.budget.spend(weight as u64)?;
            if *total + weight > MOST_WEIGHT {
                return Ok(false);
            }
            *total += weight;
            values.push(value);
        }
        Ok(true)
    }

    /// Gives values to those of `classes` that are collections.
    pub(crate) fn evaluate(
        &self,
        terms: &TermStore,
        graph: &Graph,
        classes: &[Term],
        values: &mut TermMap<Value>,
    ) {
        let classes = classes.iter().filter(|&&it| terms.member_sort(terms.sort(it)).is_some());
        let mut entries: FxHashMap<Term, Vec<(Value, Integer)>> =
            classes.clone().map(|&class| (class, Vec::new())).collect();
        let sorts: FxHashSet<Sort> = classes.clone().map(|&class| terms.sort(class)).collect();
        let mut add = |root: Term, element: &Value, count: &Integer| {
            entries.entry(root).or_default().push((element.clone(), count.clone()));
        };
        let mut taken = FxHashSet::default();
        for member in self.members.iter().filter(|member| sorts.contains(&member.sort)) {
            let element = &values[graph.root(member.element)];
            taken.insert((member.sort, element));
            member.counts.iter().for_each(|(&root, count)| add(root, element, count));
        }
        // Nothing relates the collections of two fillings, so those may use the same elements.
        for filling in self.fillings.iter().filter(|filling| sorts.contains(&filling.sort)) {
            let sort = terms.member_sort(filling.sort).expect("it is of collections");
            let supply = self.supplies[&sort].0.iter();
            let mut unused = supply.filter(|&value| !taken.contains(&(filling.sort, value)));
            for batch in &filling.batches {
                let size = batch.elements.to_i64().expect("the entries are few") as usize;
                for element in unused.by_ref().take(size) {
                    batch.counts.iter().for_each(|(root, count)| add(*root, element, count));
                }
            }
        }
        for &class in classes {
            values
                .insert(class, Value::Bag(entries.remove(&class).into_iter().flatten().collect()));
        }
    }
}
