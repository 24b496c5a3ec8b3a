//! The meaning of terms, straight from the SMT-LIB definitions.
//!
//! Every `sat` is checked here, so this file shares no code with the rewriter or the theories.

use quilt_num::Rational;

use crate::lisp::Heap;
use crate::scoped::Machine;
use crate::{
    ArrayValue, DataValue, Model, Op, Otherwise, PostOrder, Sort, Term, TermMap, TermStore, Value,
};

/// Evaluates terms in a model and remembers the results, so it serves one model only.
#[derive(Clone, Debug, Default)]
pub struct Evaluator {
    values: TermMap<Value>,
    walk: PostOrder,
    args: Vec<Value>,
    heap: Heap,
    machine: Machine,
    /// The result for a term that needed the machine.
    scoped: Option<Value>,
}

impl Evaluator {
    /// The value of `term` in `model`. Where [`try_evaluate`](Self::try_evaluate) has none, this is the
    /// default of its sort, which means nothing.
    ///
    /// # Panics
    /// If the model gives a symbol a value that is not of its sort.
    pub fn evaluate(&mut self, terms: &TermStore, model: &Model, term: Term) -> &Value {
        if may_be_unknown(terms, model, term) {
            let value = self.evaluate_under(terms, model, term, &[]);
            let default = || terms.default_value(terms.sort(term)).clone();
            return self.scoped.insert(value.unwrap_or_else(default));
        }
        self.walk.restart(term);
        while let Some(next) = self.walk.next(terms, |term| self.values.contains(term)) {
            self.args.clear();
            self.args.extend(terms.args(next).iter().map(|&arg| self.values[arg].clone()));
            let value = match terms.op(next) {
                Op::Lisp(op, sort) => self.heap.apply(terms, model, (op, sort), &self.args),
                _ => apply(terms, model, next, &self.args),
            };
            self.values.insert(next, value);
        }
        &self.values[term]
    }

    /// The value of `term` in `model`, unless it depends on a recursion that takes too long, or on a
    /// quantifier that has too many cases to try and no [verdict](Model::record_verdict).
    pub fn try_evaluate(&mut self, terms: &TermStore, model: &Model, term: Term) -> Option<Value> {
        match may_be_unknown(terms, model, term) {
            true => self.evaluate_under(terms, model, term, &[]),
            false => Some(self.evaluate(terms, model, term).clone()),
        }
    }

    /// Like [`try_evaluate`](Self::try_evaluate), with other values for some constants.
    pub fn evaluate_under(
        &mut self,
        terms: &TermStore,
        model: &Model,
        term: Term,
        bindings: &[(Term, Value)],
    ) -> Option<Value> {
        self.machine.run((terms, model, &mut self.heap), term, bindings)
    }

    /// The steps spent on quantifiers, formulas of functions and bindings since this was last asked.
    pub fn take_steps(&mut self) -> u64 {
        std::mem::take(&mut self.machine.steps)
    }

    /// Whether `formula` is known to be true in `model`.
    pub fn holds(&mut self, terms: &TermStore, model: &Model, formula: Term) -> bool {
        truth(self.evaluate(terms, model, formula))
    }

    /// A term evaluated so far that has sort `Int` and a fractional value, which no model may give.
    pub fn fractional_integer(&self, terms: &TermStore) -> Option<Term> {
        let is_whole = |term| self.values[term].as_number().is_some_and(Rational::is_integer);
        let is_fractional = |term| terms.sort(term) == Sort::INT && !is_whole(term);
        self.values.keys().iter().copied().find(|&term| is_fractional(term))
    }

    /// A term evaluated so far whose value is beyond the [universe](Model::universe) of its sort.
    pub fn stray_element(&self, terms: &TermStore, model: &Model) -> Option<Term> {
        let is_stray = |term: Term| match self.values[term] {
            Value::Element(at) => model.universe(terms.sort(term)).is_some_and(|size| at >= size),
            _ => false,
        };
        self.values.keys().iter().copied().find(|&term| is_stray(term))
    }

    /// Adds to `model` the cells that were made up for `lisp.cons` terms beyond its tables, so that
    /// other evaluators agree with this one.
    pub fn record_lisp_cells(&self, model: &mut Model) {
        self.heap.record(model);
    }

    /// Forgets all results, to serve another model.
    pub fn clear(&mut self) {
        self.values.truncate(0);
        self.heap = Heap::default();
        self.machine = Machine::default();
    }
}

fn may_be_unknown(terms: &TermStore, model: &Model, term: Term) -> bool {
    terms.is_quantified(term) || terms.is_transcendental(term) || model.has_formulas
}

fn truth(value: &Value) -> bool {
    value.as_bool().expect("a formula has a truth value")
}

fn number(value: &Value) -> &Rational {
    value.as_number().expect("a numeric term has a number as its value")
}

fn array(value: &Value) -> &ArrayValue {
    value.as_array().expect("an array term has an array as its value")
}

fn data(value: &Value) -> &DataValue {
    value.as_data().expect("a term of a datatype has a tree as its value")
}

pub(crate) fn apply(terms: &TermStore, model: &Model, term: Term, args: &[Value]) -> Value {
    let op = terms.op(term);
    if let Some(value) = crate::irrational::apply(model, op, args) {
        return value;
    }
    let chain = |holds: fn(&Value, &Value) -> bool| {
        Value::Bool(args.windows(2).all(|pair| holds(&pair[0], &pair[1])))
    };
    let fold = |step: &dyn Fn(Rational, &Rational) -> Rational| {
        Value::Number(args[1..].iter().map(number).fold(number(&args[0]).clone(), step))
    };
    let as_modelled = || {
        let otherwise = || match model.otherwise.get(&op) {
            Some(Otherwise::Value(value)) => value,
            _ => terms.default_value(terms.sort(term)),
        };
        model.lookup(op, args).unwrap_or_else(otherwise).clone()
    };
    match op {
        Op::True => Value::Bool(true),
        Op::False => Value::Bool(false),
        Op::Not => Value::Bool(!truth(&args[0])),
        Op::And => Value::Bool(args.iter().all(truth)),
        Op::Or => Value::Bool(args.iter().any(truth)),
        Op::Xor => Value::Bool(args.iter().fold(false, |parity, arg| parity != truth(arg))),
        Op::Implies => {
            let (premises, conclusion) = args.split_at(args.len() - 1);
            Value::Bool(!premises.iter().all(truth) || truth(&conclusion[0]))
        }
        Op::Ite => args[if truth(&args[0]) { 1 } else { 2 }].clone(),
        Op::Eq => chain(|a, b| a == b),
        Op::Distinct => {
            let mut sorted: Vec<&Value> = args.iter().collect();
            sorted.sort();
            Value::Bool(sorted.windows(2).all(|pair| pair[0] != pair[1]))
        }
        Op::Apply(_) => as_modelled(),
        Op::Number(_) => Value::Number(terms.number(term).expect("it is a number").clone()),
        Op::Add => fold(&|sum, next| sum + next),
        Op::Sub if args.len() == 1 => Value::Number(-number(&args[0])),
        Op::Sub => fold(&|difference, next| difference - next),
        Op::Mul => fold(&|product, next| product * next),
        // `irrational` has taken a division by zero.
        Op::Div => fold(&|dividend, divisor| dividend / divisor),
        Op::IntDiv | Op::Mod => fold(&|left, right| divide(model, op, left, right)),
        Op::Abs => Value::Number(number(&args[0]).abs()),
        Op::Le => chain(|a, b| number(a) <= number(b)),
        Op::Lt => chain(|a, b| number(a) < number(b)),
        Op::Ge => chain(|a, b| number(a) >= number(b)),
        Op::Gt => chain(|a, b| number(a) > number(b)),
        Op::ToReal => args[0].clone(),
        Op::ToInt => Value::Number(number(&args[0]).floor().into()),
        Op::IsInt => Value::Bool(number(&args[0]).is_integer()),
        Op::Divisible => Value::Bool((number(&args[1]) / number(&args[0])).is_integer()),
        Op::Bits(_) => Value::BitVec(terms.bits(term).expect("it is a literal").clone()),
        Op::BitVec(op) => crate::bitvec::evaluate(op, args),
        Op::Select => array(&args[0]).get(&args[1]).clone(),
        Op::Store => {
            let index_sort = terms.sort(terms.args(term)[1]);
            Value::Array(array(&args[0]).with(terms, index_sort, &args[1], &args[2]))
        }
        Op::ConstArray(sort) => Value::Array(model.constant_array(terms, sort, &args[0])),
        Op::Construct(constructor) => Value::Data(DataValue::new(constructor, args.to_vec())),
        Op::Field(selector) => match (terms.selector_place(selector), data(&args[0])) {
            ((owner, at), tree) if tree.constructor() == owner => tree.fields()[at].clone(),
            _ => as_modelled(),
        },
        Op::Is(constructor) => Value::Bool(data(&args[0]).constructor() == constructor),
        Op::Set(op, _) => crate::sets::evaluate(op, args, as_modelled),
        Op::Lisp(..) => unreachable!("the heap evaluates it"),
        Op::Power | Op::Root | Op::Elementary(_) => unreachable!("its value may be irrational"),
        Op::Forall(_) | Op::Exists(_) | Op::Pattern => unreachable!("the machine evaluates it"),
    }
}

/// `div` or `mod`.
fn divide(model: &Model, op: Op, dividend: Rational, divisor: &Rational) -> Rational {
    if divisor.is_zero() {
        let args = [Value::Number(dividend), Value::Number(Rational::ZERO)];
        return model.lookup(op, &args).map_or(Rational::ZERO, |value| number(value).clone());
    }
    let exact = &dividend / divisor;
    let quotient = Rational::from(if divisor.is_positive() { exact.floor() } else { exact.ceil() });
    if op == Op::Mod { dividend - divisor * quotient } else { quotient }
}
