//! Going through the parts of a formula, without recursion: to list, replace or evaluate its atoms.

use quilt_theory::{Budget, Reason};
use rustc_hash::{FxHashMap, FxHashSet};

use super::{Condition, Formula, Formulas, Node, Test};
use crate::{Assignment, Relation, Variable};

impl Formulas {
    /// `root` and its parts with their polarities, oldest first, as far as they are `wanted`.
    pub(super) fn parts(&self, root: Formula, wanted: impl Fn(Formula) -> bool) -> Vec<Formula> {
        let (mut pending, mut seen, mut found) = (vec![root], FxHashSet::default(), Vec::new());
        while let Some(formula) = pending.pop() {
            if !seen.insert(formula) || !wanted(formula) {
                continue;
            }
            found.push(formula);
            let parts = match &self.entry(formula).node {
                Node::Atom(_) => &[],
                Node::And(parts) => &parts[..],
                Node::Exists(_, body) => std::slice::from_ref(body),
            };
            pending.extend(parts.iter().map(|part| part.signed(!formula.is_negated())));
        }
        found.sort_unstable();
        found
    }

    /// `root` with the `image` of each atom and quantifier among `parts`, which are sorted. The image of
    /// a quantifier is asked for with the image of its body.
    pub(super) fn rebuild(
        &mut self,
        root: Formula,
        parts: Vec<Formula>,
        mut image: impl FnMut(&mut Formulas, Formula) -> Result<Formula, Reason>,
    ) -> Result<Formula, Reason> {
        let mut images = FxHashMap::<Formula, Formula>::default();
        let known = |images: &FxHashMap<Formula, Formula>, part: Formula| {
            images.get(&part.unsigned()).map_or(part, |image| image.signed(!part.is_negated()))
        };
        for part in parts.into_iter().map(Formula::unsigned) {
            let new = match &self.entry(part).node {
                _ if images.contains_key(&part) => continue,
                Node::Atom(_) => image(self, part)?,
                Node::And(parts) => {
                    let new: Vec<_> = parts.iter().map(|&each| known(&images, each)).collect();
                    if new == *parts { part } else { self.and(new) }
                }
                Node::Exists(bound, body) => {
                    let quantified = self.exists(&bound.clone(), known(&images, *body));
                    image(self, quantified)?
                }
            };
            images.insert(part, new);
        }
        Ok(known(&images, root))
    }

    /// The literals of `formula` that mention `variable`, with the polarities in which they occur.
    pub fn literals(&self, formula: Formula, variable: Variable) -> Vec<Condition> {
        let parts = self.parts(formula, |part| self.mentions(part, &[variable]));
        parts.into_iter().filter_map(|part| self.condition(part)).collect()
    }

    /// The equations in `variable` that are conjuncts of `formula`.
    pub fn equations(&self, formula: Formula, variable: Variable) -> Vec<Condition> {
        let conjuncts = self.conjuncts(formula).into_iter();
        let own = conjuncts.filter(|&part| self.mentions(part, &[variable]));
        let literals = own.filter_map(|part| self.condition(part));
        literals.filter(|each| each.test == Test::Sign(Relation::Eq)).collect()
    }

    /// `formula`, which has no quantifier, with the `image` of each atom that mentions `variable`.
    /// The image is a condition, or else a truth value.
    pub fn replace(
        &mut self,
        formula: Formula,
        variable: Variable,
        budget: &mut Budget,
        image: impl Fn(&Condition) -> Result<Condition, bool>,
    ) -> Result<Formula, Reason> {
        let parts = self.parts(formula, |part| self.mentions(part, &[variable]));
        budget.spend(1 + parts.len() as u64)?;
        self.rebuild(formula, parts, |formulas, atom| {
            let new = image(formulas.atom_of(atom).expect("there is no quantifier"));
            Ok(new.map_or_else(Formula::from, |condition| formulas.atom(condition)))
        })
    }

    /// Whether `point` satisfies `formula`, unless that has a quantifier.
    pub fn holds(&self, formula: Formula, point: &Assignment) -> Option<bool> {
        let mut values = FxHashMap::<Formula, bool>::default();
        for part in self.parts(formula, |_| true) {
            let sign = !part.is_negated();
            let value = match &self.entry(part).node {
                Node::Atom(atom) => atom.test.holds(&point.evaluate(&atom.form)),
                Node::And(parts) => parts.iter().all(|each| values[&each.signed(sign)] == sign),
                Node::Exists(..) => return None,
            };
            values.insert(part, value == sign);
        }
        Some(values[&formula])
    }
}
