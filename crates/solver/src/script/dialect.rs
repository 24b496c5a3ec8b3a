//! What the options of other solvers mean here.
//!
//! An option that only steers another solver's search, or the layout of what it prints, is ignored.
//! Whatever is not known to be harmless is `unsupported`.

use quilt_smtlib::{Attribute, AttributeValue};
use quilt_theory::Reason;

/// Our option, and its other names. As in Z3, case does not matter, and `_` is `-`.
const ALIASES: [(&str, &str); 13] = [
    (":dump-models", "dump-models"),
    (":global-declarations", "global-decls"),
    (":memory-limit", "memory-max-size"),
    (":pp.decimal", "pp.decimal"),
    (":pp.decimal_precision", "pp.decimal-precision"),
    (":produce-models", "model"),
    (":produce-proofs", "proof"),
    (":produce-unsat-cores", "unsat-core"),
    (":random-seed", "seed random-seed smt.random-seed sat.random-seed sat-random-seed"),
    (":reproducible-resource-limit", "rlimit rlimit-per"),
    (":smt.core.minimize", "sat.core.minimize minimal-unsat-cores"),
    (":timeout", "solver.timeout opt.timeout tlimit-per time-limit-per"),
    (":verbosity", "verbose"),
];

/// Options within [`TUNING`] that change an answer or the form of a reply, each with the one value
/// that means what we do.
const MEANINGFUL: [(&str, bool); 11] = [
    ("arith-no-partial-fun", false),
    ("model.user-functions", true),
    ("model.v1", false),
    ("model.v2", false),
    ("pp.bv-neg", false),
    ("rewriter.hi-div0", true),
    ("sat.drat.file", false),
    ("smt.arith.ignore-int", false),
    ("smt.array.extensional", true),
    ("smt.array.weak", false),
    ("smt.bv.enable-int2bv", true),
];

/// A word that ends in a point or a hyphen stands for all that begin so.
const TUNING: [&str; 3] = [
    // Z3's modules
    "ackermannization. algebraic. combined-solver. lp. model. model-evaluator. nlsat. nnf. \
     opt.enable- opt.maxres. opt.maxsat-engine opt.optsmt-engine parallel. pi. pp. rewriter. sat. \
     sls. smt. tactic.",
    // Z3's globals
    "auto-config memory-max-alloc-count model-compress model-validate produce-interpolants \
     type-check warning well-sorted-check",
    // cvc5, Yices and Bitwuzla
    "arith- arrays-exp bitblast bv-output-format bv-print-consts-as-indexed-symbols bv-sat-solver \
     bv-solver bvconst-in-decimal cbqi cbqi- cegqi cegqi- check-models check-unsat-cores \
     cond-var-split-quant decision delegate e-matching ef- enum-inst enum-inst- finite-model-find \
     fmf-bound fp-exp full-saturate-quant incremental inst-when ite-simp macros-quant mbqi mcsat \
     mcsat- multi-trigger- nl-cov nl-ext nl-ext- nthreads prenex-quant relevant-triggers \
     rewrite-level sat-solver simplification smt2-model-format strings-exp sygus-inst \
     term-db-mode theoryof-mode trigger-sel user-pat yices-",
];

fn is_among(words: &str, name: &str) -> bool {
    let fits = |word: &str| name == word || word.ends_with(['.', '-']) && name.starts_with(word);
    words.split(' ').any(fits)
}

fn normalised(keyword: &str) -> String {
    keyword.trim_start_matches(':').to_ascii_lowercase().replace('_', "-")
}

/// Our keyword for an option that others name otherwise.
pub(super) fn alias(keyword: &str) -> Option<&'static str> {
    let name = normalised(keyword);
    ALIASES.iter().find(|(_, names)| is_among(names, &name)).map(|each| each.0)
}

/// Our options that do what `option` asks, which may be none. `None` if it cannot be honoured.
pub(super) fn translate(Attribute { keyword, value }: &Attribute) -> Option<Vec<Attribute>> {
    let name = normalised(keyword);
    let ours = |keyword: &str| Attribute { keyword: keyword.into(), value: value.clone() };
    if let Some(keyword) = alias(keyword) {
        Some(vec![ours(keyword)])
    } else if name == "smtlib2-compliant" {
        Some(vec![ours(":print-success"), ours(":quote-echo")])
    } else if let Some(&(_, usual)) = MEANINGFUL.iter().find(|each| each.0 == name) {
        (*value == Some(AttributeValue::Bool(usual))).then(Vec::new)
    } else {
        TUNING.iter().any(|words| is_among(words, &name)).then(Vec::new)
    }
}

/// The time limit of a tactic in `check-sat-using`, which is otherwise only a strategy.
pub(super) fn time_limit(tactic: &[String]) -> Option<u64> {
    // Only a limit around the whole tactic is one on the check.
    let is_limited = tactic.first().is_some_and(|word| word == "try-for");
    tactic.last().filter(|_| is_limited)?.parse().ok()
}

/// A reason in the standard's words or else Z3's, for clients that compare it with a list.
pub(super) fn brief_reason(reason: &Reason) -> &'static str {
    match reason {
        Reason::Timeout => "timeout",
        Reason::Memory => "memout",
        Reason::Interrupted => "canceled",
        Reason::Steps => "\"max. resource limit exceeded\"",
        _ => "incomplete",
    }
}
