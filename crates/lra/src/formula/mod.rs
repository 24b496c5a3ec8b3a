//! Formulas of linear conditions, with any Boolean structure and any quantifiers.

mod cases;
mod condition;
mod cover;
mod display;
mod eliminate;
mod event;
mod parallel;
mod traverse;

use std::ops::Not;

use rustc_hash::FxHashMap;

use crate::{Relation, System, Variable};
pub use condition::{Condition, Test};
pub use eliminate::Eliminator;

/// A formula in a [`Formulas`]. Its negation is `!formula`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[must_use]
pub struct Formula(u32);

impl Formula {
    /// True, in every store.
    pub const TRUE: Formula = Formula(0);
    /// False, in every store.
    pub const FALSE: Formula = Formula(1);

    fn is_negated(self) -> bool {
        self.0 & 1 == 1
    }

    fn unsigned(self) -> Formula {
        Formula(self.0 & !1)
    }

    fn signed(self, is_positive: bool) -> Formula {
        if is_positive { self } else { !self }
    }
}

impl Not for Formula {
    type Output = Formula;

    fn not(self) -> Formula {
        Formula(self.0 ^ 1)
    }
}

impl From<bool> for Formula {
    fn from(value: bool) -> Formula {
        Formula::TRUE.signed(value)
    }
}

/// The root of a formula, with its negation pushed inwards.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    /// A [normalized](Condition::normalized) condition.
    Literal(Condition),
    /// All of these. With none it is true.
    And(Vec<Formula>),
    /// One of these. With none it is false.
    Or(Vec<Formula>),
    /// The body, for some values of the variables.
    Exists(Vec<Variable>, Formula),
    /// The body, for all values of the variables.
    Forall(Vec<Variable>, Formula),
}

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
enum Node {
    /// Normalized, with a positive first coefficient, and neither `Ne` nor `NoMultiple`.
    Atom(Condition),
    /// Sorted, and none is a conjunction.
    And(Vec<Formula>),
    Exists(Vec<Variable>, Formula),
}

#[derive(Clone, Debug)]
struct Entry {
    node: Node,
    /// Sorted.
    free: Vec<Variable>,
    /// How many literals it has when written out.
    size: u64,
}

/// Owns formulas over the variables of a [`System`]. Equal formulas have equal ids, and a formula is
/// newer than its parts.
///
/// ```
/// use quilt_lra::{Formulas, LoosWeispfenning, Monitor, System};
///
/// let mut system = System::new();
/// let [x, a, b] = ["x", "a", "b"].map(|name| system.real(name));
/// let mut formulas = Formulas::new(system);
/// let sides = [formulas.atom(x.lt(a)), formulas.atom((2 * x).gt(b))];
/// let either = formulas.or(sides);
/// let claim = formulas.forall(&[x], either);
///
/// let result = formulas.eliminate(claim, &LoosWeispfenning::new(), &mut Monitor::default())?;
/// assert_eq!(formulas.display(result).to_string(), "2a - b > 0");
/// # Ok::<(), quilt_lra::Reason>(())
/// ```
#[derive(Clone, Debug)]
pub struct Formulas {
    system: System,
    entries: Vec<Entry>,
    ids: FxHashMap<Node, Formula>,
}

impl Formulas {
    /// A store for formulas over the variables of `system`, whose constraints are dropped.
    pub fn new(mut system: System) -> Formulas {
        system.truncate(0);
        let truth = Entry { node: Node::And(Vec::new()), free: Vec::new(), size: 0 };
        Formulas { system, entries: vec![truth], ids: FxHashMap::default() }
    }

    /// The variables.
    pub fn system(&self) -> &System {
        &self.system
    }

    /// A new variable that ranges over the reals.
    pub fn real(&mut self, name: impl Into<String>) -> Variable {
        self.system.real(name)
    }

    /// A new variable that ranges over the integers.
    pub fn integer(&mut self, name: impl Into<String>) -> Variable {
        self.system.integer(name)
    }

    fn entry(&self, formula: Formula) -> &Entry {
        &self.entries[formula.0 as usize / 2]
    }

    fn intern(&mut self, node: Node) -> Formula {
        if let Some(&formula) = self.ids.get(&node) {
            return formula;
        }
        let (mut free, size): (Vec<Variable>, u64) = match &node {
            Node::Atom(atom) => (atom.form.monomials().iter().map(|each| each.0).collect(), 1),
            Node::And(parts) => (
                parts.iter().flat_map(|&part| &self.entry(part).free).copied().collect(),
                parts.iter().map(|&part| self.entry(part).size).fold(0, u64::saturating_add),
            ),
            Node::Exists(bound, body) => {
                let Entry { free, size, .. } = self.entry(*body);
                (free.iter().copied().filter(|each| !bound.contains(each)).collect(), *size)
            }
        };
        free.sort_unstable();
        free.dedup();
        let id = u32::try_from(2 * self.entries.len()).expect("there are under 2^31 formulas");
        self.ids.insert(node.clone(), Formula(id));
        self.entries.push(Entry { node, free, size });
        Formula(id)
    }

    /// The formula that is just `condition`.
    ///
    /// # Panics
    /// If it has a variable of another system, or asks for the divisibility of a real one.
    #[track_caller]
    pub fn atom(&mut self, condition: impl Into<Condition>) -> Formula {
        let condition: Condition = condition.into();
        let is_whole = condition.form.monomials().iter().all(|it| self.system.is_integer(it.0));
        assert!(is_whole || matches!(condition.test, Test::Sign(_)), "a real has no divisors");
        let literal = match condition.normalized(&self.system) {
            Ok(literal) => literal,
            Err(holds) => return holds.into(),
        };
        let is_positive = match literal.test {
            Test::Sign(Relation::Ne) | Test::NoMultiple(_) => false,
            _ => literal.form.monomials()[0].1.is_positive(),
        };
        let atom = if is_positive { literal } else { self.opposite(literal) };
        self.intern(Node::Atom(atom)).signed(is_positive)
    }

    fn opposite(&self, literal: Condition) -> Condition {
        (!literal).normalized(&self.system).expect("its negation is not constant either")
    }

    /// The conjunction of `parts`.
    pub fn and(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        let mut parts: Vec<Formula> = parts.into_iter().flat_map(|it| self.conjuncts(it)).collect();
        parts.sort_unstable();
        parts.dedup();
        let clashes = parts.windows(2).any(|pair| pair[0] == !pair[1]);
        if clashes || parts.contains(&Formula::FALSE) || !self.drop_parallel(&mut parts) {
            return Formula::FALSE;
        }
        match parts[..] {
            [] => Formula::TRUE,
            [only] => only,
            _ => self.intern(Node::And(parts)),
        }
    }

    /// The disjunction of `parts`.
    pub fn or(&mut self, parts: impl IntoIterator<Item = Formula>) -> Formula {
        !self.and(parts.into_iter().map(Not::not))
    }

    /// `body` for some values of `variables`.
    pub fn exists(&mut self, variables: &[Variable], body: Formula) -> Formula {
        match self.occurring(body, variables) {
            bound if bound.is_empty() => body,
            bound => self.intern(Node::Exists(bound, body)),
        }
    }

    /// `body` for all values of `variables`.
    pub fn forall(&mut self, variables: &[Variable], body: Formula) -> Formula {
        !self.exists(variables, !body)
    }

    /// The root of `formula`.
    pub fn shape(&self, formula: Formula) -> Shape {
        match (self.entry(formula).node.clone(), formula.is_negated()) {
            (Node::Atom(atom), false) => Shape::Literal(atom),
            (Node::Atom(atom), true) => Shape::Literal(self.opposite(atom)),
            (Node::And(parts), false) => Shape::And(parts),
            (Node::And(parts), true) => Shape::Or(parts.into_iter().map(Not::not).collect()),
            (Node::Exists(bound, body), false) => Shape::Exists(bound, body),
            (Node::Exists(bound, body), true) => Shape::Forall(bound, !body),
        }
    }

    fn conjuncts(&self, formula: Formula) -> Vec<Formula> {
        match &self.entry(formula).node {
            Node::And(parts) if !formula.is_negated() => parts.clone(),
            _ => vec![formula],
        }
    }

    fn disjuncts(&self, formula: Formula) -> Vec<Formula> {
        self.conjuncts(!formula).into_iter().map(Not::not).collect()
    }

    /// The atom of a literal.
    fn atom_of(&self, formula: Formula) -> Option<&Condition> {
        if let Node::Atom(atom) = &self.entry(formula).node { Some(atom) } else { None }
    }

    fn condition(&self, formula: Formula) -> Option<Condition> {
        let atom = self.atom_of(formula)?.clone();
        Some(if formula.is_negated() { self.opposite(atom) } else { atom })
    }

    /// Those of `variables` that are free in `formula`.
    fn occurring(&self, formula: Formula, variables: &[Variable]) -> Vec<Variable> {
        self.entry(formula).free.iter().copied().filter(|each| variables.contains(each)).collect()
    }

    fn mentions(&self, formula: Formula, variables: &[Variable]) -> bool {
        variables.iter().any(|each| self.entry(formula).free.binary_search(each).is_ok())
    }
}
