//! Random well-sorted scripts.
//!
//! `commands` and `terms` write what all logics share. A [`Logic`] adds declarations, atoms, terms
//! and patterns, so a new one is a file and an entry in [`LOGICS`].

mod arithmetic;
mod arrays;
mod bitvec;
mod builder;
mod circuits;
mod combined;
mod commands;
mod datatypes;
mod difference;
mod equality;
mod exchange;
mod nonlinear;
mod numbers;
mod patterns;
mod quantified;
mod sets;
mod symmetric;
mod systems;
mod terms;

use anyhow::{Context, Result};
use builder::Builder;

pub(super) const LOGICS: [&Logic; 20] = [
    &equality::QF_UF,
    &arithmetic::QF_LRA,
    &difference::QF_IDL,
    &difference::QF_RDL,
    &arithmetic::QF_LIA,
    &arithmetic::QF_LIRA,
    &combined::QF_UFLRA,
    &combined::QF_UFLIA,
    &combined::QF_AX,
    &combined::QF_AUFLIA,
    &combined::QF_UFDTLIA,
    &combined::QF_BV,
    &combined::QF_AUFBV,
    &combined::ALL,
    &sets::QF_UFLIAFS,
    &nonlinear::QF_NRA,
    &nonlinear::QF_UFNRA,
    &nonlinear::QF_NIA,
    &quantified::UF,
    &quantified::UFLIA,
];

/// Gives formulas that belong together, after declaring what they need.
type Pattern = fn(&mut Builder) -> Vec<String>;

#[derive(Debug)]
pub(super) struct Logic {
    pub(super) name: &'static str,
    /// The procedures that apply, in groups that logics share.
    pub(super) procedures: &'static [&'static [&'static str]],
    /// The numeric sorts.
    sorts: &'static [&'static str],
    /// Opens a script with some declarations.
    declare: fn(&mut Builder),
    /// An atom whose terms nest to the given depth.
    atom: fn(&mut Builder, usize) -> String,
    /// A term of the given sort, with one of the theory's operators at its root if the depth allows.
    term: fn(&mut Builder, &str, usize) -> String,
    /// Shapes that special techniques look for, and that random terms seldom take.
    patterns: &'static [Pattern],
}

impl Logic {
    pub(super) fn named(name: &str) -> Result<&'static Self> {
        let found = LOGICS.into_iter().find(|logic| logic.name == name);
        found.with_context(|| {
            format!("the logics are {}", LOGICS.map(|logic| logic.name).join(", "))
        })
    }

    /// The script with this index in the sequence of this seed.
    pub(super) fn script(&'static self, seed: u32, index: usize) -> String {
        let mut builder = Builder::new(self, u64::from(seed) << 32 | index as u64);
        commands::write(&mut builder, index % 2 == 1);
        builder.text
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diff::script::Script;

    fn sample(logic: &str) -> String {
        (0..200).map(|index| Logic::named(logic).unwrap().script(0, index)).collect()
    }

    #[test]
    fn the_seed_decides_balanced_scripts_that_check_something() {
        for logic in LOGICS {
            for index in 0..50 {
                let text = logic.script(1, index);
                assert_eq!(text, logic.script(1, index));
                assert_ne!(text, logic.script(2, index));
                assert!(Script::parse(&text).check_count() > 0);
            }
        }
    }

    #[test]
    fn a_binder_never_hides_the_last_constant_of_a_sort() {
        let text = Logic::named("UFLIA").unwrap().script(2412, 4174);
        assert!(Script::parse(&text).check_count() > 0);
    }

    #[test]
    fn each_logic_uses_its_operators_and_no_others() {
        let common =
            "(let,(ite,(xor,(=>,(distinct,(define-fun,(pop,:named,-assuming,-core,-assumptions";
        let logics = [
            ("QF_UF", "(declare-sort", "Int,Real"),
            ("QF_LRA", "(/ ,(* ,(< ", "Int,(div,(abs"),
            ("QF_RDL", "(/ ,(- ", "Int,(div"),
            ("QF_IDL", "(- ,(+ ", "Real,(/ "),
            ("QF_LIA", "(div ,(mod ,(abs ,divisible,18446744073709551616", "Real,(/ ,to_int"),
            ("QF_LIRA", "(to_int ,(to_real ,(is_int ", "(declare-sort"),
            ("QF_UFLRA", "(Real) ,(Bool) ", "Int,Array"),
            ("QF_UFLIA", "(Int) ,(mod ", "Real,Array"),
            ("QF_AX", "(as const,(Array Bool,(Array E,(Array (_ BitVec,(Array (Array", "Int"),
            ("QF_AUFLIA", "(Array Int (Array,((Array Int Int)) ,(store ", "Real"),
            ("QF_UFDTLIA", "(match ,(par ,(as C,(_ is ,0)(D", "Array,BitVec"),
            ("QF_BV", "BitVec 1),BitVec 65),bvsmod,bvumulo,repeat,ext_rotate", "Int,Array"),
            ("QF_AUFBV", "(select ,(bvudiv ,(as const", "Int"),
            ("UF", "(forall ,(exists ,:pattern", "Int,Real"),
            ("UFLIA", "(forall ,(exists ,:pattern,(mod ", "Real,Array"),
            ("ALL", "int_to_bv,sbv_to_int,(match ,(store ", "Real"),
            (
                "QF_UFLIAFS",
                "set.card,bag.card,(Set (Set,(Bag Bool,(Set (_ BitVec,bag.setof",
                "Real",
            ),
            ("QF_NRA", "(^ ,(/ ,(* ", "Int,(div,(Real)"),
            ("QF_UFNRA", "(^ ,(Real) ", "Int"),
            ("QF_NIA", "(^ ,(div ,(mod ", "Real,(/ "),
        ];
        for (logic, present, absent) in logics {
            let text = sample(logic);
            for word in common.split(',').chain(present.split(',')) {
                assert!(text.contains(word), "{logic} lacks {word}");
            }
            for word in absent.split(',') {
                assert!(!text.contains(word), "{logic} has {word}");
            }
        }
    }
}
