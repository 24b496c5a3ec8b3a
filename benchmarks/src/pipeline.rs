//! A processor's forwarding network against its instruction set, after Burch and Dill.
//!
//! The specification reads a register by trying the newest write first. The implementation tries
//! the oldest first, and takes it if no later write hides it. They agree, unless the last
//! instruction's forwarding path is cut.

use crate::Instance;
use crate::script::{Script, Status, join};

pub(crate) fn instances() -> Vec<Instance> {
    let sizes = [(5, false), (7, false), (9, false), (11, false), (16, true), (28, true)];
    sizes.map(|(length, faulty)| compare(length, faulty)).into()
}

fn writes(instruction: usize, register: &str) -> String {
    format!("(and valid{instruction} (= dest{instruction} {register}))")
}

fn specified_read(register: &str, earlier: usize) -> String {
    (0..earlier).fold(format!("(file {register})"), |older, i| {
        format!("(ite {} spec{i} {older})", writes(i, register))
    })
}

fn forwarded_read(register: &str, earlier: usize) -> String {
    (0..earlier).rev().fold(format!("(file {register})"), |newer, i| {
        let unhidden = (i + 1..earlier).map(|later| format!("(not {})", writes(later, register)));
        format!("(ite {} impl{i} {newer})", join("and", unhidden.chain([writes(i, register)])))
    })
}

fn compare(length: usize, faulty: bool) -> Instance {
    let mut script = Script::new("QF_UF");
    script.command("(declare-sort Register 0)\n(declare-sort Word 0)\n(declare-sort Opcode 0)");
    script.command("(declare-fun file (Register) Word)\n(declare-fun alu (Opcode Word Word) Word)");
    script.declare_many("valid", length, "Bool");
    script.declare_many("op", length, "Opcode");
    script.declare_many("dest", length, "Register");
    let left = script.declare_many("left", length, "Register");
    let right = script.declare_many("right", length, "Register");
    for i in 0..length {
        let seen = if faulty && i == length - 1 { i - 1 } else { i };
        let (a, b) = (specified_read(&left[i], i), specified_read(&right[i], i));
        script.command(&format!("(define-fun spec{i} () Word (alu op{i} {a} {b}))"));
        let (a, b) = (forwarded_read(&left[i], i), forwarded_read(&right[i], seen));
        script.command(&format!("(define-fun impl{i} () Word (alu op{i} {a} {b}))"));
    }
    let probe = script.declare("probe".into(), "Register");
    let (expected, actual) = (specified_read(&probe, length), forwarded_read(&probe, length));
    script.assert(format!("(not (= {expected} {actual}))"));
    let (kind, status) = if faulty { ("faulty", Status::Sat) } else { ("correct", Status::Unsat) };
    script.finish("pipeline", format!("{kind}{length}"), status)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::search::confirm;

    #[test]
    fn only_the_faulty_network_differs() {
        confirm(&compare(2, false), 0..=1);
        confirm(&compare(2, true), 0..=1);
    }
}
