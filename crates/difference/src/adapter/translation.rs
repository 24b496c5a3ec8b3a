//! From terms to nodes, and from atoms to edges.

use quilt_num::Rational;
use quilt_term::{LinearSum, Op, Sort, Term, TermMap, TermStore, Value};
use quilt_theory::{Budget, Context, Lit, Reason, Retention};

use super::recognize::{Inequality, Refusal, check_leaves, compared_pairs};
use super::survey::Magnitudes;
use crate::bound::{Bound, ZEROS};
use crate::engine::{Edge, Engine};

/// An inequality whose weight depends on the resolution.
#[derive(Debug)]
struct Atom {
    lit: Lit,
    source: u32,
    target: u32,
    bound: Bound,
    is_real: bool,
}

impl Atom {
    fn weight(&self, resolution: &Rational) -> i64 {
        self.bound.weight(self.is_real, resolution).expect("the magnitudes were checked")
    }
}

/// What to go back to when a scope closes.
#[derive(Debug)]
pub(super) struct Mark {
    variables: usize,
    atoms: usize,
    shared: usize,
    magnitudes: Magnitudes,
}

#[derive(Debug, Default)]
pub(super) struct Translation {
    nodes: TermMap<u32>,
    /// The engine has the oldest of these, and gets the rest before its next check.
    atoms: Vec<Atom>,
    shared: Vec<(Term, LinearSum)>,
    magnitudes: Magnitudes,
    /// The steps in a real unit, as the engine's weights have it.
    resolution: Rational,
    is_installed: bool,
}

impl Translation {
    /// Takes in an atom: an inequality as an edge, and anything else as a conjunction of simpler atoms.
    pub(super) fn register(
        &mut self,
        cx: &mut Context,
        atom: Term,
        lit: Lit,
    ) -> Result<(), Refusal> {
        let op = cx.terms.op(atom);
        if let (Op::Le | Op::Lt | Op::Ge | Op::Gt, &[left, right]) = (op, cx.terms.args(atom)) {
            let inequality = Inequality::new(&cx.terms, op, left, right)?;
            self.make_room(self.magnitudes.with(&inequality)?, inequality.variables())?;
            self.add_inequality(cx, inequality, lit);
            return Ok(());
        }
        let pairs: Vec<_> = compared_pairs(&cx.terms, atom)?.collect();
        for &(left, right) in &pairs {
            let inequality = Inequality::new(&cx.terms, op, left, right)?;
            self.make_room(self.magnitudes.with(&inequality)?, inequality.variables())?;
        }
        define(cx, lit, op, &pairs);
        Ok(())
    }

    pub(super) fn share(&mut self, terms: &TermStore, term: Term) -> Result<(), Refusal> {
        let sum = LinearSum::of(terms, term);
        check_leaves(terms, &sum)?;
        self.make_room(self.magnitudes, sum.monomials().iter().map(|monomial| monomial.0))?;
        self.shared.push((term, sum));
        Ok(())
    }

    /// Adopts `magnitudes` and gives `variables` their nodes, unless a path could then overflow.
    fn make_room(
        &mut self,
        magnitudes: Magnitudes,
        variables: impl Iterator<Item = Term>,
    ) -> Result<(), Refusal> {
        let known = self.nodes.keys().len();
        for variable in variables {
            if !self.nodes.contains(variable) {
                self.nodes.insert(variable, (ZEROS + self.nodes.keys().len()) as u32);
            }
        }
        magnitudes
            .resolution(self.nodes.keys().len())
            .inspect_err(|_| self.nodes.truncate(known))?;
        (self.magnitudes, self.is_installed) = (magnitudes, false);
        Ok(())
    }

    fn add_inequality(&mut self, cx: &mut Context, inequality: Inequality, lit: Lit) {
        let Inequality { plus, minus, bound, is_real, .. } = inequality;
        let node =
            |variable: Option<Term>| variable.map_or(is_real.into(), |term| self.nodes[term]);
        let (source, target) = (node(minus), node(plus));
        if source == target {
            cx.add_clause(&[lit.signed(bound.admits_zero())], Retention::Permanent);
        } else {
            self.atoms.push(Atom { lit, source, target, bound, is_real });
        }
    }

    /// Brings `engine` up to date. After an error it may be tried again.
    #[inline]
    pub(super) fn install(
        &mut self,
        engine: &mut Engine,
        budget: &mut Budget,
    ) -> Result<(), Reason> {
        if self.is_installed {
            return Ok(());
        }
        let variables = self.nodes.keys().len();
        let needed = self.magnitudes.resolution(variables).expect("it was checked");
        // A finer resolution is kept, or else each push and pop might rescale.
        let serves = |present: i64| {
            present >= needed && present % needed == 0 && self.magnitudes.fit(present, variables)
        };
        if !self.resolution.to_i64().is_some_and(serves) {
            let resolution = needed.into();
            engine.reweigh(self.atoms.iter().map(|atom| atom.weight(&resolution)), budget)?;
            self.resolution = resolution;
        }
        engine.resize(ZEROS + variables);
        for atom @ &Atom { lit, source, target, .. } in &self.atoms[engine.atom_count()..] {
            engine.add_atom(lit, Edge { source, target, weight: atom.weight(&self.resolution) });
        }
        engine.choose_form(budget)?;
        self.is_installed = true;
        Ok(())
    }

    pub(super) fn mark(&self) -> Mark {
        let (variables, magnitudes) = (self.nodes.keys().len(), self.magnitudes);
        Mark { variables, atoms: self.atoms.len(), shared: self.shared.len(), magnitudes }
    }

    pub(super) fn truncate(&mut self, engine: &mut Engine, mark: Mark) {
        self.nodes.truncate(mark.variables);
        self.atoms.truncate(mark.atoms);
        self.shared.truncate(mark.shared);
        (self.magnitudes, self.is_installed) = (mark.magnitudes, false);
        engine.truncate_atoms(mark.atoms);
    }

    pub(super) fn model(&self, engine: &Engine, terms: &TermStore, values: &mut TermMap<Value>) {
        let value_of = |variable: Term| {
            let is_real = terms.sort(variable) == Sort::REAL;
            let steps = engine.value(self.nodes[variable]) - engine.value(is_real.into());
            if is_real { Rational::from(steps) / &self.resolution } else { steps.into() }
        };
        for &variable in self.nodes.keys() {
            values.insert(variable, Value::Number(value_of(variable)));
        }
        for (term, sum) in &self.shared {
            let products = sum.monomials().iter().map(|(leaf, factor)| value_of(*leaf) * factor);
            values.insert(*term, Value::Number(products.sum::<Rational>() + sum.constant()));
        }
    }
}

/// Adds the clauses that make `lit` say that `op` holds of all `pairs`. For an equality, the last
/// of them is the case split of its negation.
fn define(cx: &mut Context, lit: Lit, op: Op, pairs: &[(Term, Term)]) {
    let ops: &[Op] = if op == Op::Eq { &[Op::Le, Op::Ge] } else { &[op] };
    let mut converse = vec![lit];
    for &(left, right) in pairs {
        for &op in ops {
            let is_distinct = op == Op::Distinct;
            let part = cx.terms.build(if is_distinct { Op::Eq } else { op }, &[left, right]);
            let part = cx.literal(part).signed(!is_distinct);
            cx.add_clause(&[!lit, part], Retention::Permanent);
            converse.push(!part);
        }
    }
    cx.add_clause(&converse, Retention::Permanent);
}
