//! Words of SMT-LIB and its common extensions that are known but not read.
//!
//! They only choose the error for a name that has no meaning, so a script may declare any of them.

/// A feature, and its words. A word that ends in `*` stands for all that begin so.
type Features = [(&'static str, &'static str)];

const FUNCTIONS: &Features = &[
    ("arrays as functions", "as-array"),
    ("tuples and updates", "tuple tuple.* update update-field"),
    ("floating point", "fp fp.* to_fp* RNE RNA RTP RTN RTZ round*"),
    ("higher-order functions", "lambda @"),
    ("abstract values outside get-value", "@*"),
    ("sets that may be infinite", "set.universe set.complement set.comprehension"),
    ("relations and tables", "rel.* table.*"),
    ("further operators of sets and bags", "set.* bag.*"),
    ("strings and sequences", "str.* re.* seq.*"),
];

const SORTS: &Features = &[
    ("tuples", "Tuple"),
    ("floating point", "FloatingPoint Float16 Float32 Float64 Float128 RoundingMode"),
    ("higher-order functions", "->"),
    ("relations and tables", "Relation Table"),
    ("strings and sequences", "String RegLan Seq"),
];

/// Commands whose loss can make an unsatisfiable script satisfiable.
const CONSTRAINING_COMMANDS: &Features = &[("model blocking", "block-model block-model-values")];

const OTHER_COMMANDS: &Features = &[
    ("codatatypes", "declare-codatatypes"),
    ("polymorphism", "declare-sort-parameter"),
    ("term queries", "get-interpolant get-abduct"),
];

fn find(features: &Features, name: &[u8]) -> Option<&'static str> {
    let is_match = |word: &str| match word.strip_suffix('*') {
        Some(prefix) => name.starts_with(prefix.as_bytes()),
        None => name == word.as_bytes(),
    };
    features.iter().find(|(_, words)| words.split(' ').any(is_match)).map(|feature| feature.0)
}

pub(crate) fn function(name: &[u8]) -> Option<&'static str> {
    find(FUNCTIONS, name)
}

pub(crate) fn sort(name: &[u8]) -> Option<&'static str> {
    find(SORTS, name)
}

/// The feature of a command, and whether the command constrains the models as `assert` does.
pub(crate) fn command(name: &[u8]) -> Option<(&'static str, bool)> {
    let constraining = find(CONSTRAINING_COMMANDS, name).map(|feature| (feature, true));
    constraining.or_else(|| find(OTHER_COMMANDS, name).map(|feature| (feature, false)))
}
