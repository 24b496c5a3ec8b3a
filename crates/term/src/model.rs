//! Models.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use crate::{
    Enclosure, Evaluator, Function, Op, SetOp, Sort, SortKind, Term, TermMap, TermStore, Value,
};

/// What a function is off its table.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Otherwise {
    /// One value everywhere.
    Value(Value),
    /// The value of a term, which may apply the function again.
    Formula {
        /// The constants that stand for the arguments.
        parameters: Vec<Term>,
        /// The term.
        body: Term,
    },
    /// For a real constant: one number within these bounds. The evaluator has no value for it.
    Within(Enclosure),
}

/// A function at finitely many arguments.
type Table = BTreeMap<Vec<Value>, Value>;

/// Values for constants and functions. It is total: the rest have [defaults](TermStore::default_value).
#[derive(Clone, Debug, Default)]
pub struct Model {
    constants: FxHashMap<Function, Value>,
    /// Declared functions, and the operators that are in part up to the model.
    pub(crate) tables: FxHashMap<Op, Table>,
    pub(crate) otherwise: FxHashMap<Op, Otherwise>,
    pub(crate) has_formulas: bool,
    has_irrationals: bool,
    universes: BTreeMap<Sort, u32>,
    verdicts: FxHashMap<Term, bool>,
}

impl Model {
    /// The model in which everything has its default value.
    pub fn new() -> Model {
        Model::default()
    }

    /// The model in which the constants and applications among `values` have those values. An
    /// argument that is not among them is evaluated. A constant array whose value has entries lists the
    /// whole [universe](Self::set_universe) of its index sort.
    pub fn from_values(terms: &TermStore, values: &TermMap<Value>) -> Model {
        let mut symbols = values.keys().to_vec();
        symbols.retain(|&term| match terms.op(term) {
            Op::Set(op, _) => matches!(op, SetOp::Choose | SetOp::BagChoose),
            op => matches!(op, Op::Apply(_) | Op::Field(_) | Op::Lisp(..)),
        });
        symbols.sort_unstable();
        // The symbols within an argument are older than its application, so they are defined first.
        let (mut model, mut evaluator) = (Model::new(), Evaluator::default());
        for &term in values.keys().iter().filter(|&&it| matches!(terms.op(it), Op::ConstArray(_))) {
            let size = values[term].as_array().map_or(0, |array| array.entries().count());
            if let (SortKind::Array { index, .. }, 1..) = (terms.kind(terms.sort(term)), size) {
                model
                    .universes
                    .extend(terms.is_uninterpreted(index).then_some((index, size as u32)));
            }
        }
        let is_irrational = |&term: &Term| matches!(values[term], Value::Irrational(_));
        model.has_irrationals = values.keys().iter().any(is_irrational);
        for term in symbols {
            let value_of = |&arg: &Term| {
                values.get(arg).unwrap_or_else(|| evaluator.evaluate(terms, &model, arg)).clone()
            };
            let args = terms.args(term).iter().map(value_of).collect();
            model.define(terms.op(term), args, values[term].clone());
        }
        model
    }

    /// Gives a declared constant a value.
    ///
    /// # Panics
    /// If `constant` is another kind of term.
    pub fn assign(&mut self, terms: &TermStore, constant: Term, value: Value) {
        assert!(terms.is_constant(constant), "only a constant can be assigned");
        self.define(terms.op(constant), Vec::new(), value);
    }

    /// Sets the value of `op` at `args`. Besides [`Op::Apply`], the evaluator asks for
    /// [`Op::Div`], [`Op::IntDiv`] and [`Op::Mod`] when the second argument is zero, for `sqrt` and a
    /// fractional [`Op::Power`] of a negative number, for [`Op::Field`] at another constructor, for
    /// [`SetOp::Choose`], and for [`Op::Lisp`].
    pub fn define(&mut self, op: Op, args: Vec<Value>, value: Value) {
        match op {
            Op::Apply(constant) if args.is_empty() => self.constants.insert(constant, value),
            _ => self.tables.entry(op).or_default().insert(args, value),
        };
    }

    /// The value that was set for `op` at `args`.
    pub fn lookup(&self, op: Op, args: &[Value]) -> Option<&Value> {
        match op {
            Op::Apply(constant) if args.is_empty() => self.constants.get(&constant),
            _ => self.tables.get(&op)?.get(args),
        }
    }

    /// The rows that were set for `op`, ordered by their arguments.
    pub fn rows(&self, op: Op) -> impl Iterator<Item = (&[Value], &Value)> {
        self.tables.get(&op).into_iter().flatten().map(|(args, value)| (&args[..], value))
    }

    /// Sets what a function with arguments is off its table.
    pub fn complete(&mut self, function: Function, otherwise: Otherwise) {
        self.has_formulas |= !matches!(otherwise, Otherwise::Value(_));
        self.has_irrationals |= matches!(otherwise, Otherwise::Within(_));
        self.otherwise.insert(Op::Apply(function), otherwise);
    }

    /// What a function is off its table, if that was set.
    pub fn otherwise(&self, function: Function) -> Option<&Otherwise> {
        self.otherwise.get(&Op::Apply(function))
    }

    /// Makes the first `size` elements all that an uninterpreted sort has. An array with that index sort
    /// must then have the default of its element sort as its own.
    ///
    /// # Panics
    /// If `size` is 0.
    pub fn set_universe(&mut self, sort: Sort, size: u32) {
        assert!(size > 0, "a sort has an element");
        self.universes.insert(sort, size);
    }

    /// How many elements an uninterpreted sort has, if that was set.
    pub fn universe(&self, sort: Sort) -> Option<u32> {
        self.universes.get(&sort).copied()
    }

    /// The sorts whose sizes were set, with those.
    pub fn universes(&self) -> impl Iterator<Item = (Sort, u32)> {
        self.universes.iter().map(|(&sort, &size)| (sort, size))
    }

    /// How many values any sort has, if they can be listed by [`TermStore::nth_value`].
    pub fn size(&self, terms: &TermStore, sort: Sort) -> Option<u64> {
        self.universe(sort).map(u64::from).or_else(|| terms.cardinality(sort))
    }

    /// Notes the truth value that a closed `forall` or `exists` was proved to have in this model. An
    /// evaluator relies on it where it cannot try every case.
    pub fn record_verdict(&mut self, quantifier: Term, truth: bool) {
        self.verdicts.insert(quantifier, truth);
    }

    /// The truth value that was noted for `quantifier`.
    pub fn verdict(&self, quantifier: Term) -> Option<bool> {
        self.verdicts.get(&quantifier).copied()
    }

    /// Whether it was [made of values](Self::from_values) of which one is an irrational number, or has
    /// one that is only known [within bounds](Otherwise::Within).
    pub fn has_irrationals(&self) -> bool {
        self.has_irrationals
    }

    /// The value of `term`, as by [`Evaluator::evaluate`], which shares the work for many terms.
    pub fn evaluate(&self, terms: &TermStore, term: Term) -> Value {
        Evaluator::default().evaluate(terms, self, term).clone()
    }
}
