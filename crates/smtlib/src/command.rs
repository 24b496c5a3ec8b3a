//! What the parser returns.

use quilt_num::{Integer, Rational};
use quilt_term::{Function, Sort, Term};

/// A well-sorted command, whose sorts, functions and terms are in the store it was read into.
///
/// Names are without their bars, strings without their quotes, and keywords with their colon.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Command {
    /// `apply`, with the symbols of its tactic in order.
    Apply(Vec<String>),
    /// `assert`
    Assert(Assertion),
    /// `assert-soft`
    AssertSoft(SoftAssertion),
    /// `check-allsat`, with the terms that tell solutions apart.
    CheckAllSat(Vec<SourceTerm>),
    /// `check-sat`
    CheckSat,
    /// `check-sat-assuming`, of any Boolean terms, or `check-sat` with arguments.
    CheckSatAssuming(Vec<SourceTerm>),
    /// `check-sat-using`, with the symbols and numbers of its tactic in order.
    CheckSatUsing(Vec<String>),
    /// `declare-datatypes` or `declare-datatype`
    DeclareDatatypes(Vec<Datatype>),
    /// `declare-fun` or `declare-const`
    DeclareFun(Function),
    /// `declare-sort`
    DeclareSort {
        /// The new sort symbol.
        name: String,
        /// How many sorts it takes.
        arity: u32,
    },
    /// `define-fun` or `define-const`. The parser expands each use.
    DefineFun {
        /// The new symbol.
        name: String,
        /// Constants that stand for the arguments, and occur in no other command.
        parameters: Vec<Term>,
        /// The meaning, which has exactly the declared sort.
        body: Term,
    },
    /// `define-funs-rec` or `define-fun-rec`
    DefineFunsRec(Vec<RecursiveDefinition>),
    /// `define-sort`. The parser expands each use.
    DefineSort {
        /// The new sort symbol.
        name: String,
        /// Sorts that stand for the arguments, and occur in no other command.
        parameters: Vec<Sort>,
        /// The meaning.
        body: Sort,
    },
    /// `echo`
    Echo(String),
    /// `eval`. Its attributes are dropped.
    Eval(SourceTerm),
    /// `exit`
    Exit,
    /// `get-assertions`
    GetAssertions,
    /// `get-assignment`
    GetAssignment,
    /// `get-info`, with its keyword.
    GetInfo(String),
    /// `get-model`
    GetModel,
    /// `get-objectives`
    GetObjectives,
    /// `get-option`, with its keyword.
    GetOption(String),
    /// `get-proof`
    GetProof,
    /// `get-qe`
    GetQe(Term),
    /// `get-unsat-assumptions`
    GetUnsatAssumptions,
    /// `get-unsat-core`
    GetUnsatCore,
    /// `get-value`, of at least one term.
    GetValue(Vec<SourceTerm>),
    /// `maximize`, of a number or a bit-vector. Its text is the `:id`, if it has one.
    Maximize(SourceTerm),
    /// `minimize`, likewise.
    Minimize(SourceTerm),
    /// `pop`, of no more levels than are open.
    Pop(u64),
    /// `push`. The number of open levels always fits a `u64`.
    Push(u64),
    /// `reset`
    Reset,
    /// `reset-assertions`
    ResetAssertions,
    /// `set-info`
    SetInfo(Attribute),
    /// `set-logic`, with any name.
    SetLogic(String),
    /// `set-option`
    SetOption(Attribute),
    /// `simplify`. Its attributes are dropped.
    Simplify(Term),
    /// Z3's `labels`
    Labels,
}

/// An asserted formula.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Assertion {
    /// The formula.
    pub term: Term,
    /// The names that `:named` gave to the whole formula, for unsat cores.
    pub names: Vec<String>,
    /// The formula as written, if the option `:produce-assertions` was on.
    pub text: Option<String>,
}

/// A formula that a model may falsify at a cost.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SoftAssertion {
    /// The formula.
    pub term: Term,
    /// The cost, 1 by default.
    pub weight: Rational,
    /// The `:id` of the objective that the cost adds to, as a symbol is printed.
    pub group: Option<String>,
}

/// A function whose body may apply it, and the others of its command.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RecursiveDefinition {
    /// The new function.
    pub function: Function,
    /// Constants that stand for the arguments, and occur in no other command.
    pub parameters: Vec<Term>,
    /// The meaning, which has exactly the declared sort.
    pub body: Term,
}

/// A declared datatype.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Datatype {
    /// The new sort symbol.
    pub name: String,
    /// The symbol applied to sorts that stand for its parameters, and occur in no other command.
    pub sort: Sort,
}

/// A term that a reply has to repeat.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceTerm {
    /// The term.
    pub term: Term,
    /// The term as written, without comments and with single spaces.
    pub text: String,
    /// In `get-value`, the constants that stand for abstract values such as `(as @U_0 U)`, each with
    /// the number of its element.
    pub elements: Vec<(Term, u32)>,
}

/// A term that `:named` gave a name.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct NamedTerm {
    /// The name.
    pub name: String,
    /// The term, of any sort.
    pub term: Term,
}

/// The argument of `set-option` or `set-info`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Attribute {
    /// Such as `:print-success`.
    pub keyword: String,
    /// What follows the keyword, if anything.
    pub value: Option<AttributeValue>,
}

/// The value of an [`Attribute`].
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum AttributeValue {
    /// `true` or `false`
    Bool(bool),
    /// A numeral.
    Numeral(Integer),
    /// A string.
    String(String),
    /// Any other symbol.
    Symbol(String),
    /// Anything else, such as a decimal or a list, as written but with single spaces.
    Other(String),
}
