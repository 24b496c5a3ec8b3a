//! The rules of inference.

use std::fmt;

macro_rules! rules {
    ($($variant:ident $name:literal,)*) => {
        /// A rule of Alethe, or one of the few that the README adds to it.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Rule {
            $(#[doc = concat!("`", $name, "`")] $variant,)*
        }

        impl Rule {
            /// The name in a proof.
            pub fn name(self) -> &'static str {
                match self {
                    $(Rule::$variant => $name,)*
                }
            }

            /// The rule with this name.
            pub fn named(name: &str) -> Option<Rule> {
                match name {
                    $($name => Some(Rule::$variant),)*
                    "th_resolution" => Some(Rule::Resolution),
                    "lia_generic" => Some(Rule::Hole),
                    _ => None,
                }
            }
        }
    };
}

rules! {
    Resolution "resolution",
    Assume "assume",
    Hole "hole",
    True "true",
    False "false",
    AndPos "and_pos",
    AndNeg "and_neg",
    OrPos "or_pos",
    OrNeg "or_neg",
    ImpliesPos "implies_pos",
    ImpliesNeg1 "implies_neg1",
    ImpliesNeg2 "implies_neg2",
    EquivPos1 "equiv_pos1",
    EquivPos2 "equiv_pos2",
    EquivNeg1 "equiv_neg1",
    EquivNeg2 "equiv_neg2",
    XorPos1 "xor_pos1",
    XorPos2 "xor_pos2",
    XorNeg1 "xor_neg1",
    XorNeg2 "xor_neg2",
    ItePos1 "ite_pos1",
    ItePos2 "ite_pos2",
    IteNeg1 "ite_neg1",
    IteNeg2 "ite_neg2",
    IteIntro "ite_intro",
    DistinctElim "distinct_elim",
    NaryElim "nary_elim",
    EqReflexive "eq_reflexive",
    EqSymmetric "eq_symmetric",
    EqTransitive "eq_transitive",
    EqCongruent "eq_congruent",
    LaGeneric "la_generic",
    LaDisequality "la_disequality",
    LaRwEq "la_rw_eq",
    PolySimp "poly_simp",
    ConnectiveDef "connective_def",
    ForallInst "forall_inst",
    SkoForall "sko_forall",
    BitblastConst "bitblast_const",
    BitblastNot "bitblast_not",
    BitblastAnd "bitblast_and",
    BitblastOr "bitblast_or",
    BitblastXor "bitblast_xor",
    BitblastXnor "bitblast_xnor",
    BitblastComp "bitblast_comp",
    BitblastEqual "bitblast_equal",
    BitblastUlt "bitblast_ult",
    BitblastSlt "bitblast_slt",
    BitblastAdd "bitblast_add",
    BitblastNeg "bitblast_neg",
    BitblastMult "bitblast_mult",
    BitblastExtract "bitblast_extract",
    BitblastConcat "bitblast_concat",
    BitblastSignExtend "bitblast_sign_extend",
    Circuit "circuit",
    Unfold "unfold",
    Rounding "rounding",
    Remainder "remainder",
    Ring "ring",
    ArrayWrite "array_write",
    ArrayOther "array_other",
    ArrayConst "array_const",
    ArrayWitness "array_witness",
    DataCases "data_cases",
    DataClash "data_clash",
    DataField "data_field",
    DataCycle "data_cycle",
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.name())
    }
}
