//! The words that mean something before a script declares anything.

use quilt_term::{BvOp, Elementary, LispOp, Op, SetOp, Sort, Term};

use crate::symbols::{Generic, Meaning};

/// Who gave a symbol its meaning, which decides whether a script may declare it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Owner {
    /// The symbol is undeclared, or an alias that no standard theory has.
    Nobody,
    Script,
    Core,
    /// Both `Ints` and `Reals`.
    Arithmetic,
    Ints,
    Reals,
    /// Only the combined theory `Reals_Ints`.
    RealsInts,
    Arrays,
    BitVectors,
}

/// An operator of two numbers whose term is not simply that operator applied to them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Derived {
    /// `^`
    Power,
    /// `**`
    IntegerPower,
    /// `rem`, which is `mod` with the sign of the divisor.
    Remainder,
}

/// Z3's claims that a product of bit-vectors is in range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ProductFits {
    Unsigned,
    BelowMaximum,
    AboveMinimum,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum BuiltInSort {
    Plain(Sort),
    Array,
    Set,
    Bag,
}

/// A word that begins a term which is not an application.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Reserved {
    Let,
    Annotation,
    As,
    Indexed,
    Quantifier,
}

/// `match`, `lambda` and the like are not here: older scripts use them as names.
pub(crate) fn reserved(name: &[u8]) -> Option<Reserved> {
    Some(match name {
        b"let" => Reserved::Let,
        b"!" => Reserved::Annotation,
        b"as" => Reserved::As,
        b"_" => Reserved::Indexed,
        b"forall" | b"exists" => Reserved::Quantifier,
        _ => return None,
    })
}

pub(crate) fn function(name: &[u8]) -> (Meaning, Owner) {
    let (op, owner) = match name {
        b"true" => return (Meaning::Term(Term::TRUE), Owner::Core),
        b"false" => return (Meaning::Term(Term::FALSE), Owner::Core),
        b"not" => (Op::Not, Owner::Core),
        b"and" => (Op::And, Owner::Core),
        b"or" => (Op::Or, Owner::Core),
        b"xor" => (Op::Xor, Owner::Core),
        b"=>" => (Op::Implies, Owner::Core),
        b"ite" => (Op::Ite, Owner::Core),
        b"=" => (Op::Eq, Owner::Core),
        b"distinct" => (Op::Distinct, Owner::Core),
        b"implies" => (Op::Implies, Owner::Nobody),
        b"iff" => (Op::Eq, Owner::Nobody),
        b"+" => (Op::Add, Owner::Arithmetic),
        b"-" => (Op::Sub, Owner::Arithmetic),
        b"*" => (Op::Mul, Owner::Arithmetic),
        b"<=" => (Op::Le, Owner::Arithmetic),
        b"<" => (Op::Lt, Owner::Arithmetic),
        b">=" => (Op::Ge, Owner::Arithmetic),
        b">" => (Op::Gt, Owner::Arithmetic),
        b"/" => (Op::Div, Owner::Reals),
        b"div" => (Op::IntDiv, Owner::Ints),
        b"mod" => (Op::Mod, Owner::Ints),
        b"abs" => (Op::Abs, Owner::Ints),
        b"to_real" => (Op::ToReal, Owner::RealsInts),
        b"to_int" => (Op::ToInt, Owner::RealsInts),
        b"is_int" => (Op::IsInt, Owner::RealsInts),
        b"select" => (Op::Select, Owner::Arrays),
        b"store" => (Op::Store, Owner::Arrays),
        _ => match bitvec_op(name) {
            Some(op) => (Op::BitVec(op), Owner::BitVectors),
            None => return generic(name),
        },
    };
    (Meaning::Operator(op), owner)
}

fn bitvec_op(name: &[u8]) -> Option<BvOp> {
    Some(match name {
        b"bvnot" => BvOp::Not,
        b"bvand" => BvOp::And,
        b"bvor" => BvOp::Or,
        b"bvxor" => BvOp::Xor,
        b"bvnand" => BvOp::Nand,
        b"bvnor" => BvOp::Nor,
        b"bvxnor" => BvOp::Xnor,
        b"bvcomp" => BvOp::Comp,
        b"bvredor" => BvOp::ReduceOr,
        b"bvredand" => BvOp::ReduceAnd,
        b"bvneg" => BvOp::Neg,
        b"bvadd" => BvOp::Add,
        b"bvsub" => BvOp::Sub,
        b"bvmul" => BvOp::Mul,
        b"bvudiv" | b"bvudiv_i" => BvOp::Udiv,
        b"bvurem" | b"bvurem_i" => BvOp::Urem,
        b"bvsdiv" | b"bvsdiv_i" => BvOp::Sdiv,
        b"bvsrem" | b"bvsrem_i" => BvOp::Srem,
        b"bvsmod" | b"bvsmod_i" => BvOp::Smod,
        b"bvshl" => BvOp::Shl,
        b"bvlshr" => BvOp::Lshr,
        b"bvashr" => BvOp::Ashr,
        b"ext_rotate_left" | b"bvrol" => BvOp::RotateLeftBy,
        b"ext_rotate_right" | b"bvror" => BvOp::RotateRightBy,
        b"concat" => BvOp::Concat,
        b"bvult" => BvOp::Ult,
        b"bvule" => BvOp::Ule,
        b"bvugt" => BvOp::Ugt,
        b"bvuge" => BvOp::Uge,
        b"bvslt" => BvOp::Slt,
        b"bvsle" => BvOp::Sle,
        b"bvsgt" => BvOp::Sgt,
        b"bvsge" => BvOp::Sge,
        b"bvnego" => BvOp::Nego,
        b"bvuaddo" => BvOp::Uaddo,
        b"bvsaddo" => BvOp::Saddo,
        b"bvusubo" => BvOp::Usubo,
        b"bvssubo" => BvOp::Ssubo,
        b"bvumulo" => BvOp::Umulo,
        b"bvsmulo" => BvOp::Smulo,
        b"bvsdivo" => BvOp::Sdivo,
        b"ubv_to_int" | b"bv2nat" | b"bv2int" => BvOp::ToUnsigned,
        b"sbv_to_int" => BvOp::ToSigned,
        _ => return None,
    })
}

fn generic(name: &[u8]) -> (Meaning, Owner) {
    let lisp = |op| (Meaning::Generic(Generic::Lisp(op)), Owner::Nobody);
    let derived = |op| (Meaning::Generic(Generic::Derived(op)), Owner::Nobody);
    let set = |op| (Meaning::Generic(Generic::Set(op)), Owner::Nobody);
    let fits = |bound| (Meaning::Generic(Generic::ProductFits(bound)), Owner::BitVectors);
    match name {
        b"lisp.cons" => lisp(LispOp::Cons),
        b"lisp.car" => lisp(LispOp::Car),
        b"lisp.cdr" => lisp(LispOp::Cdr),
        b"lisp.atom" => lisp(LispOp::Atom),
        b"bvumul_noovfl" => fits(ProductFits::Unsigned),
        b"bvsmul_noovfl" => fits(ProductFits::BelowMaximum),
        b"bvsmul_noudfl" => fits(ProductFits::AboveMinimum),
        b"^" => derived(Derived::Power),
        b"**" => derived(Derived::IntegerPower),
        b"rem" => derived(Derived::Remainder),
        b"bag.duplicate_removal" => set(SetOp::Setof),
        _ if let Some(op) = str::from_utf8(name).ok().and_then(SetOp::named) => set(op),
        _ => match str::from_utf8(name).ok().and_then(Elementary::named) {
            Some(function) => (Meaning::Operator(Op::Elementary(function)), Owner::Nobody),
            None => (Meaning::Undeclared, Owner::Nobody),
        },
    }
}

pub(crate) fn sort(name: &[u8]) -> Option<(BuiltInSort, Owner)> {
    match name {
        b"Bool" => Some((BuiltInSort::Plain(Sort::BOOL), Owner::Core)),
        b"Int" => Some((BuiltInSort::Plain(Sort::INT), Owner::Ints)),
        b"Real" => Some((BuiltInSort::Plain(Sort::REAL), Owner::Reals)),
        b"Array" => Some((BuiltInSort::Array, Owner::Arrays)),
        b"Set" => Some((BuiltInSort::Set, Owner::Nobody)),
        b"Bag" => Some((BuiltInSort::Bag, Owner::Nobody)),
        _ => None,
    }
}
