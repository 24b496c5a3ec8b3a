//! Numeric constants, and the many ways to write a linear comparison.

use super::builder::{Builder, apply, join};

pub(super) const INT: &str = "Int";
pub(super) const REAL: &str = "Real";

impl Builder {
    /// An integer of the script's magnitude. Large ones gather where machine words overflow.
    pub(super) fn integer(&mut self) -> i128 {
        let magnitude = match self.setting("magnitude", 10) {
            0..=3 => self.rng.i128(0..=3),
            4..=6 => self.rng.i128(0..=12),
            7 => self.rng.i128(0..=200),
            _ if self.chance(65) => self.rng.i128(0..=4),
            class => {
                let bits = if class == 8 { [15, 30, 31, 32] } else { [62, 63, 64, 90] };
                let power = 1 << self.pick(&bits);
                if self.chance(70) {
                    power + self.rng.i128(-2..=1)
                } else {
                    self.rng.i128(0..power)
                }
            }
        };
        if self.rng.bool() { magnitude } else { -magnitude }
    }

    pub(super) fn nonzero(&mut self) -> i128 {
        match self.integer() {
            0 => self.pick(&[-1, 1]),
            value => value,
        }
    }

    /// A numeral is a real only in a logic that has no integers.
    pub(super) fn spell(&mut self, value: i128, sort: &str) -> String {
        let bare = sort == INT
            || (self.announced && self.logic.sorts == [REAL] && self.enabled("numerals"));
        let digits = format!("{}{}", value.abs(), if bare { "" } else { ".0" });
        if value < 0 { format!("(- {digits})") } else { digits }
    }

    /// A constant with the sign of `value`: for a real, sometimes a fraction of it.
    pub(super) fn coefficient(&mut self, value: i128, sort: &str) -> String {
        if sort == INT || !self.sometimes("fractions", 30) {
            return self.spell(value, sort);
        }
        if value > 0 && self.chance(30) {
            return format!("{}.{}", value - 1, self.pick(&["5", "25", "1", "001", "9990"]));
        }
        let denominator = self.nonzero().abs() + 1;
        apply("/", &[self.spell(value, sort), self.spell(denominator, sort)])
    }

    pub(super) fn number(&mut self, sort: &str) -> String {
        let value = self.integer();
        self.coefficient(value, sort)
    }

    pub(super) fn relation(&mut self) -> &'static str {
        if self.sometimes("equations", 35) {
            self.pick(&["=", "=", "distinct"])
        } else if self.sometimes("strict", 60) {
            self.pick(&["<", ">"])
        } else {
            self.pick(&["<=", ">="])
        }
    }

    pub(super) fn scaled(&mut self, factor: i128, term: &str, sort: &str) -> String {
        match factor {
            1 if self.chance(90) => term.into(),
            -1 if self.chance(70) => format!("(- {term})"),
            _ if self.chance(20) => format!("(* {term} {})", self.spell(factor, sort)),
            _ => format!("(* {} {term})", self.spell(factor, sort)),
        }
    }

    /// The sum of factors times terms, of which there must be one.
    pub(super) fn sum(&mut self, row: &[(i128, String)], sort: &str) -> String {
        let products: Vec<_> =
            row.iter().map(|(factor, term)| self.scaled(*factor, term, sort)).collect();
        join("+", &products)
    }

    /// Says `left relation right`, perhaps mirrored or as the negation of the opposite.
    pub(super) fn compare(&mut self, relation: &str, left: &str, right: &str) -> String {
        let (mirrored, opposite) = match relation {
            "<=" => (">=", ">"),
            "<" => (">", ">="),
            ">=" => ("<=", "<"),
            ">" => ("<", "<="),
            "=" => ("=", "distinct"),
            _ => ("distinct", "="),
        };
        match self.rng.u32(..10) {
            0..=2 => format!("({mirrored} {right} {left})"),
            3 => format!("(not ({opposite} {left} {right}))"),
            _ => format!("({relation} {left} {right})"),
        }
    }

    /// Says `low <= term <= high`.
    pub(super) fn between(&mut self, low: i128, term: &str, high: i128, sort: &str) -> String {
        let [low, high] = [low, high].map(|bound| self.spell(bound, sort));
        if self.chance(30) {
            return format!("(<= {low} {term} {high})");
        }
        apply("and", &[self.compare(">=", term, &low), self.compare("<=", term, &high)])
    }
}
