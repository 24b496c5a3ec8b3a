//! Many small queries over one context, such as a symbolic executor sends.

use fastrand::Rng;

use super::{constants, each};

/// The logics that [`rounds`] has.
pub const ROUND_LOGICS: [&str; 3] = ["QF_LIA", "QF_UF", "QF_BV"];

const UNKNOWNS: usize = 12;

/// A `push`, a declaration, assertions, a check and a `pop`.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Round {
    /// The commands.
    pub text: String,
    /// The answer, by construction.
    pub is_sat: bool,
}

/// A context, and endless rounds over it. Each has a name of its own, so that a solver that frees
/// nothing grows.
///
/// # Panics
/// If `logic` is not one of [`ROUND_LOGICS`].
pub fn rounds(logic: &str) -> (String, impl Iterator<Item = Round>) {
    let (preamble, sort, link) = match logic {
        "QF_LIA" => ("", "Int", "<"),
        "QF_UF" => ("(declare-sort U 0) (declare-fun f (U) U)", "U", "distinct"),
        "QF_BV" => ("", "(_ BitVec 8)", "bvult"),
        _ => panic!("there are no rounds in {logic}"),
    };
    let chain = each(UNKNOWNS - 1, |at| format!("(assert ({link} x{at} x{}))\n", at + 1));
    let context =
        format!("(set-logic {logic}) {preamble}\n{}{chain}", constants("x", UNKNOWNS, sort));
    let mut rng = Rng::with_seed(0);
    let round = move |index: usize| {
        let (low, is_sat) = (rng.usize(..UNKNOWNS - 2), rng.bool());
        let (a, b, y, k) = (low, low + 1, format!("y{index}"), rng.u32(1..1_000_000));
        // The formulas are satisfiable exactly if `first` is the lower of the two.
        let (first, second) = if is_sat { (a, b) } else { (b, a) };
        let (one, other) = match logic {
            "QF_LIA" => (
                format!("(>= {y} (+ (* 2 x{first}) {k}))"),
                format!("(<= {y} (+ x{a} x{second} {k}))"),
            ),
            "QF_UF" => (
                format!("(and (= (f {y}) x{a}) (= (f x{}) x{b}))", k as usize % UNKNOWNS),
                format!("(or (= {y} x{}) (= x{first} (f {y})))", k as usize % UNKNOWNS),
            ),
            _ => (
                format!("(bvule x{first} {y})"),
                format!("(bvule {y} (bvand x{second} #x{:02x}))", (k % 256) | 15),
            ),
        };
        let text = format!(
            "(push 1)\n(declare-const {y} {sort})\n(assert {one})\n(assert {other})\n(check-sat)\n(pop 1)\n"
        );
        Round { text, is_sat }
    };
    (context, (0..).map(round))
}
