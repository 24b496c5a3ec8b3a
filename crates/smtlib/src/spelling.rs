//! The known name that an unknown one may be a slip for.

use crate::symbols::SymbolTable;

const COMMANDS: &str = "assert assert-soft check-sat check-sat-assuming declare-const \
    declare-datatype declare-datatypes declare-fun declare-sort define-const define-fun \
    define-fun-rec define-funs-rec define-sort echo eval exit get-assertions get-assignment get-info \
    get-model get-objectives get-option get-proof get-qe get-unsat-assumptions get-unsat-core \
    get-value maximize minimize pop push reset reset-assertions set-info set-logic set-option simplify";
const SORTS: &str = "Bool Int Real Array BitVec";
const FUNCTIONS: &str = "true false not and or xor ite distinct let forall exists match div mod abs \
    to_real to_int is_int select store concat bvnot bvand bvor bvxor bvneg bvadd bvsub bvmul bvudiv \
    bvurem bvsdiv bvsrem bvsmod bvshl bvlshr bvashr bvult bvule bvugt bvuge bvslt bvsle bvsgt bvsge";

/// Longer names are made by programs, and comparing them takes quadratic time.
const LONGEST: usize = 64;
const CHARACTERS_PER_SLIP: usize = 3;

/// What an unknown name stands in the place of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Role {
    Command,
    Sort,
    Function,
}

/// Of equally near names, the script's own come first. Case costs nothing.
pub(crate) fn near_name(symbols: &SymbolTable, name: &str, role: Role) -> Option<String> {
    let (name, slips) = (name.to_lowercase(), name.chars().count() / CHARACTERS_PER_SLIP);
    let built_in = match role {
        Role::Command => COMMANDS,
        Role::Sort => SORTS,
        Role::Function => FUNCTIONS,
    };
    let own = symbols.in_sight(role).into_iter().map(|symbol| symbols.name(symbol));
    let known = own.chain(built_in.split(' ').map(Into::into));
    let distances = known
        .filter(|known| known.len().max(name.len()) <= LONGEST)
        .map(|known| (strsim::osa_distance(&name, &known.to_lowercase()), known));
    let (distance, nearest) = distances.min_by_key(|each| each.0)?;
    (distance <= slips).then(|| nearest.into())
}
