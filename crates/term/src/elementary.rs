//! The elementary functions of the reals, and bounds on their values.

use std::fmt;

use quilt_num::Rational;

use crate::print::rounded;

macro_rules! functions {
    ($($variant:ident $name:literal $arity:literal, $summary:literal;)*) => {
        /// An elementary function. Outside its domain it is total, with values that are up to the model.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[non_exhaustive]
        pub enum Elementary {
            $(#[doc = $summary] $variant,)*
        }

        impl Elementary {
            /// The name in SMT-LIB.
            pub fn name(self) -> &'static str {
                match self {
                    $(Elementary::$variant => $name,)*
                }
            }

            /// The function that has this name in SMT-LIB.
            pub fn named(name: &str) -> Option<Elementary> {
                match name {
                    $($name => Some(Elementary::$variant),)*
                    _ => None,
                }
            }

            /// How many arguments it takes.
            pub fn arity(self) -> usize {
                match self {
                    $(Elementary::$variant => $arity,)*
                }
            }
        }
    };
}

functions! {
    Pi "real.pi" 0, "The number pi.";
    Sqrt "sqrt" 1, "The square root that is not negative.";
    Exp "exp" 1, "The exponential function.";
    Log "log" 1, "The natural logarithm.";
    Sin "sin" 1, "The sine.";
    Cos "cos" 1, "The cosine.";
    Tan "tan" 1, "The tangent.";
    Arcsin "arcsin" 1, "The inverse of the sine, within [-pi/2, pi/2].";
    Arccos "arccos" 1, "The inverse of the cosine, within [0, pi].";
    Arctan "arctan" 1, "The inverse of the tangent, within (-pi/2, pi/2).";
    Arctan2 "arctan2" 2, "The angle, within (-pi, pi], of the point whose arguments are y and x.";
}

/// Closed bounds on a number that is not known exactly.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Enclosure {
    /// The number is at least this.
    pub lower: Option<Rational>,
    /// The number is at most this.
    pub upper: Option<Rational>,
}

/// `(interval LOWER UPPER)`, with decimals that are rounded outward, and `oo` for no bound.
impl fmt::Display for Enclosure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lower = self.lower.as_ref().map_or("(- oo)".into(), |it| rounded(it, Rational::floor));
        let upper = self.upper.as_ref().map_or("oo".into(), |it| rounded(it, Rational::ceil));
        write!(f, "(interval {lower} {upper})")
    }
}
