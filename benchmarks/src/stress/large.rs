//! Long scripts, such as a model checker writes when it unrolls a system.

use std::fmt::Write;

use fastrand::Rng;

/// The logics that [`large`] has.
pub const LARGE_LOGICS: [&str; 3] = ["QF_UF", "QF_LRA", "QF_BV"];

/// How many steps back a step may look.
const WINDOW: usize = 50;

/// A satisfiable script of a little over `bytes`, with no check.
///
/// # Panics
/// If `logic` is not one of [`LARGE_LOGICS`].
pub fn large(logic: &str, bytes: usize) -> String {
    let (preamble, sort) = match logic {
        "QF_UF" => ("(declare-sort U 0)\n(declare-fun next (U U) U)\n", "U"),
        "QF_LRA" => ("", "Real"),
        "QF_BV" => ("", "(_ BitVec 8)"),
        _ => panic!("there is no large script in {logic}"),
    };
    let mut text = format!("(set-logic {logic})\n{preamble}(declare-fun state_0 () {sort})\n");
    let (mut rng, mut step) = (Rng::with_seed(0), 0_usize);
    while text.len() < bytes {
        step += 1;
        let [a, b] =
            [(); 2].map(|()| format!("state_{}", rng.usize(step.saturating_sub(WINDOW)..step)));
        let (now, k) = (format!("state_{step}"), rng.u8(1..));
        let (value, moves, stays) = match logic {
            "QF_UF" => {
                (format!("(next {a} {b})"), format!("(= {now} new)"), format!("(= {now} {a})"))
            }
            "QF_LRA" => (
                format!("(+ {a} (* 2 {b}) {k})"),
                format!("(>= {now} new)"),
                format!("(<= {now} {a})"),
            ),
            _ => (
                format!("(bvxor {a} (bvor {b} #x{k:02x}))"),
                format!("(= {now} new)"),
                format!("(= {now} {a})"),
            ),
        };
        let _ = writeln!(
            text,
            "; step {step}\n(declare-fun {now} () {sort})\n(declare-fun enabled_{step} () Bool)\n\
             (assert (let ((new {value})) (or (and enabled_{step} {moves}) (and (not enabled_{step}) {stays}))))"
        );
    }
    text
}
