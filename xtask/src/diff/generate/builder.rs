//! A script under construction: its text, its symbols, and its random choices.
//!
//! Each script turns about half of the features off (swarm testing, after Groce and others): a
//! fault often hides behind a feature that would otherwise be everywhere.

use super::Logic;
use super::arrays::Array;
use super::datatypes::Datatype;
use fastrand::Rng;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

pub(super) const BOOL: &str = "Bool";

#[derive(Clone, Debug)]
pub(super) struct Symbol {
    pub(super) name: String,
    pub(super) parameters: Vec<String>,
    pub(super) sort: String,
}

/// What a term may mention. Every sort has a constant.
#[derive(Clone, Debug, Default)]
pub(super) struct Scope {
    /// All but Bool.
    pub(super) sorts: Vec<String>,
    pub(super) arrays: Vec<Array>,
    pub(super) datatypes: Vec<Datatype>,
    pub(super) symbols: Vec<Symbol>,
    /// Atoms that recur, so that formulas meet each other and outlive a `pop`.
    pub(super) atoms: Vec<String>,
    /// Restored by `pop`, so that a name comes back with another meaning.
    names_taken: usize,
}

#[derive(Debug)]
pub(super) struct Builder {
    pub(super) logic: &'static Logic,
    pub(super) rng: Rng,
    pub(super) text: String,
    pub(super) scope: Scope,
    /// Whether `set-logic` names the logic, and not `ALL` or nothing.
    pub(super) announced: bool,
    pub(super) has_checked: bool,
    /// How many terms are open around the one that is being made.
    pub(super) nesting: usize,
    /// Where the common patterns are cut off, for a logic in which the peers are slow.
    pub(super) most_formulas: usize,
    settings: BTreeMap<&'static str, usize>,
}

pub(super) fn apply(operator: &str, operands: &[String]) -> String {
    format!("({operator} {})", operands.join(" "))
}

/// Applies an associative operator to one or more operands.
pub(super) fn join(operator: &str, operands: &[String]) -> String {
    if let [only] = operands { only.clone() } else { apply(operator, operands) }
}

impl Builder {
    pub(super) fn new(logic: &'static Logic, seed: u64) -> Self {
        let sorts = logic.sorts.iter().map(|&sort| sort.into()).collect();
        Self {
            logic,
            rng: Rng::with_seed(seed).fork(),
            text: String::new(),
            scope: Scope { sorts, ..Scope::default() },
            announced: false,
            has_checked: false,
            nesting: 0,
            most_formulas: usize::MAX,
            settings: BTreeMap::new(),
        }
    }

    pub(super) fn chance(&mut self, percent: u32) -> bool {
        self.rng.u32(..100) < percent
    }

    pub(super) fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.rng.usize(..items.len())].clone()
    }

    /// A random number of results of `make`.
    pub(super) fn several<T>(
        &mut self,
        count: RangeInclusive<usize>,
        mut make: impl FnMut(&mut Self) -> T,
    ) -> Vec<T> {
        (0..self.rng.usize(count)).map(|_| make(self)).collect()
    }

    /// A number below `choices` that is drawn once for the whole script.
    pub(super) fn setting(&mut self, name: &'static str, choices: usize) -> usize {
        *self.settings.entry(name).or_insert_with(|| self.rng.usize(..choices))
    }

    pub(super) fn enabled(&mut self, feature: &'static str) -> bool {
        self.setting(feature, 2) == 1
    }

    pub(super) fn disable(&mut self, feature: &'static str) {
        self.settings.insert(feature, 0);
    }

    pub(super) fn sometimes(&mut self, feature: &'static str, percent: u32) -> bool {
        self.enabled(feature) && self.chance(percent)
    }

    pub(super) fn command(&mut self, text: &str) {
        self.text += text;
        self.text.push('\n');
    }

    pub(super) fn fresh_name(&mut self, prefix: &str) -> String {
        self.scope.names_taken += 1;
        format!("{prefix}{}", self.scope.names_taken)
    }

    /// Brings a constant into scope, hiding any symbol of its name.
    pub(super) fn bind(&mut self, name: &str, sort: &str) {
        self.scope.symbols.retain(|symbol| symbol.name != name);
        let symbol = Symbol { name: name.into(), parameters: Vec::new(), sort: sort.into() };
        self.scope.symbols.push(symbol);
    }

    pub(super) fn declare_constant(&mut self, sort: &str) -> String {
        let name = self.fresh_name("x");
        let form = if self.rng.bool() { format!("const {name}") } else { format!("fun {name} ()") };
        self.command(&format!("(declare-{form} {sort})"));
        self.bind(&name, sort);
        name
    }

    pub(super) fn declare_constants(
        &mut self,
        count: RangeInclusive<usize>,
        sort: &str,
    ) -> Vec<String> {
        self.several(count, |builder| builder.declare_constant(sort))
    }

    /// Brings a sort into scope, unless it is there, and declares constants of it.
    pub(super) fn add_sort(&mut self, sort: &str, constants: RangeInclusive<usize>) {
        if !self.scope.sorts.iter().any(|known| known == sort) {
            self.scope.sorts.push(sort.into());
        }
        self.declare_constants(constants, sort);
    }

    pub(super) fn declare_function(&mut self, parameters: Vec<String>, sort: &str) -> String {
        let name = self.fresh_name("f");
        self.command(&format!("(declare-fun {name} ({}) {sort})", parameters.join(" ")));
        self.scope.symbols.push(Symbol { name: name.clone(), parameters, sort: sort.into() });
        name
    }

    /// A sort other than Bool.
    pub(super) fn sort(&mut self) -> String {
        self.scope.sorts[self.rng.usize(..self.scope.sorts.len())].clone()
    }

    pub(super) fn sort_or_bool(&mut self) -> String {
        if self.chance(25) { BOOL.into() } else { self.sort() }
    }

    pub(super) fn constants(&self, sort: &str) -> Vec<String> {
        let fits = |symbol: &&Symbol| symbol.parameters.is_empty() && symbol.sort == sort;
        self.scope.symbols.iter().filter(fits).map(|symbol| symbol.name.clone()).collect()
    }

    pub(super) fn constant(&mut self, sort: &str) -> String {
        self.pick(&self.constants(sort))
    }

    /// Different constants in random order: fewer than asked for if the sort has no more.
    pub(super) fn some_constants(
        &mut self,
        count: RangeInclusive<usize>,
        sort: &str,
    ) -> Vec<String> {
        let mut constants = self.constants(sort);
        self.rng.shuffle(&mut constants);
        constants.truncate(self.rng.usize(count));
        constants
    }
}
