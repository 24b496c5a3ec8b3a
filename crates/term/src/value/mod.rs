//! Values. Each has one form, so two of one sort are the same exactly if they compare equal.

mod array;
mod bag;
mod data;
mod enumerate;
mod print;
mod shared;
mod term;

use quilt_num::{Algebraic, Rational};

use crate::BitVector;
pub use array::ArrayValue;
pub use bag::BagValue;
pub use data::DataValue;

/// The value of a term in a model.
#[derive(Clone, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Value {
    /// A truth value.
    Bool(bool),
    /// An integer, or a real that is rational.
    Number(Rational),
    /// Any other real. Make it with [`From`], which keeps rationals out.
    Irrational(Algebraic),
    /// An element of an uninterpreted sort. Elements of one sort differ when their numbers do.
    Element(u32),
    /// A bit-vector.
    BitVec(BitVector),
    /// An array.
    Array(ArrayValue),
    /// A value of a datatype.
    Data(DataValue),
    /// A set or a bag.
    Bag(BagValue),
}

impl From<bool> for Value {
    fn from(truth: bool) -> Value {
        Value::Bool(truth)
    }
}

impl From<Algebraic> for Value {
    fn from(value: Algebraic) -> Value {
        value.as_rational().cloned().map_or(Value::Irrational(value), Value::Number)
    }
}

impl Value {
    /// The truth value, if this is one.
    pub fn as_bool(&self) -> Option<bool> {
        match self {
            Value::Bool(value) => Some(*value),
            _ => None,
        }
    }

    /// The number, if this is one, rational or not.
    pub fn to_algebraic(&self) -> Option<Algebraic> {
        match self {
            Value::Number(value) => Some(value.clone().into()),
            Value::Irrational(value) => Some(value.clone()),
            _ => None,
        }
    }

    /// The number, if this is a rational one.
    pub fn as_number(&self) -> Option<&Rational> {
        match self {
            Value::Number(value) => Some(value),
            _ => None,
        }
    }

    /// The bit-vector, if this is one.
    pub fn as_bit_vector(&self) -> Option<&BitVector> {
        if let Value::BitVec(value) = self { Some(value) } else { None }
    }

    /// The array, if this is one.
    pub fn as_array(&self) -> Option<&ArrayValue> {
        if let Value::Array(value) = self { Some(value) } else { None }
    }

    /// The set or the bag, if this is one.
    pub fn as_bag(&self) -> Option<&BagValue> {
        if let Value::Bag(value) = self { Some(value) } else { None }
    }

    /// The value of a datatype, if this is one.
    pub fn as_data(&self) -> Option<&DataValue> {
        if let Value::Data(value) = self { Some(value) } else { None }
    }
}
