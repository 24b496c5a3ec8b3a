//! The options that a script sets.

use quilt_num::Rational;
use quilt_smtlib::{Attribute, AttributeValue, quote_string};

use super::channels::Channel;
use super::model::Notation;
use super::{Reply, Response};

const MOST_PLACES: u64 = 10_000;

/// The values of `:opt.priority`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum PriorityName {
    Lex,
    Box,
    Pareto,
}

impl PriorityName {
    const ALL: [PriorityName; 3] = [PriorityName::Lex, PriorityName::Box, PriorityName::Pareto];

    fn as_str(self) -> &'static str {
        match self {
            PriorityName::Lex => "lex",
            PriorityName::Box => "box",
            PriorityName::Pareto => "pareto",
        }
    }
}

/// For each number, 0 leaves the matter to the host.
#[derive(Debug)]
pub(super) struct Settings {
    pub prints_success: bool,
    pub produces_assertions: bool,
    pub produces_assignments: bool,
    pub produces_models: bool,
    pub produces_proofs: bool,
    pub produces_unsat_assumptions: bool,
    pub produces_unsat_cores: bool,
    pub minimizes_cores: bool,
    pub has_global_declarations: bool,
    pub reset_keeps_declarations: bool,
    pub has_assumptions_in_cores: bool,
    pub counts_formulas: bool,
    pub has_brief_reasons: bool,
    pub quotes_echo: bool,
    pub dumps_models: bool,
    prints_decimals: bool,
    decimal_places: u64,
    pub priority: PriorityName,
    /// As written, and its value.
    pub precision: Option<(String, Rational)>,
    pub seed: u64,
    pub step_limit: u64,
    pub timeout_millis: u64,
    pub memory_megabytes: u64,
    pub verbosity: u64,
    pub regular_channel: Channel,
    pub diagnostic_channel: Channel,
}

impl Default for Settings {
    fn default() -> Settings {
        Settings {
            prints_success: false,
            produces_assertions: false,
            produces_assignments: false,
            // Clients that were written for Z3 ask for models without setting the option.
            produces_models: true,
            produces_proofs: false,
            produces_unsat_assumptions: false,
            produces_unsat_cores: false,
            minimizes_cores: false,
            has_global_declarations: false,
            reset_keeps_declarations: false,
            has_assumptions_in_cores: false,
            counts_formulas: false,
            has_brief_reasons: false,
            quotes_echo: true,
            dumps_models: false,
            prints_decimals: false,
            decimal_places: 10,
            priority: PriorityName::Lex,
            precision: None,
            seed: 0,
            step_limit: 0,
            timeout_millis: 0,
            memory_megabytes: 0,
            verbosity: 0,
            regular_channel: Channel::Output,
            diagnostic_channel: Channel::Diagnostics,
        }
    }
}

/// Where the value of an option is kept.
enum Slot<'a> {
    Flag(&'a mut bool),
    Number(&'a mut u64),
    Channel(&'a mut Channel),
    Priority(&'a mut PriorityName),
    Width(&'a mut Option<(String, Rational)>),
}

impl Settings {
    fn slot(&mut self, keyword: &str) -> Option<Slot<'_>> {
        Some(match keyword {
            ":print-success" => Slot::Flag(&mut self.prints_success),
            ":produce-assertions" | ":interactive-mode" => {
                Slot::Flag(&mut self.produces_assertions)
            }
            ":produce-assignments" => Slot::Flag(&mut self.produces_assignments),
            ":produce-models" => Slot::Flag(&mut self.produces_models),
            ":produce-proofs" => Slot::Flag(&mut self.produces_proofs),
            ":smt.core.minimize" => Slot::Flag(&mut self.minimizes_cores),
            ":produce-unsat-assumptions" => Slot::Flag(&mut self.produces_unsat_assumptions),
            ":produce-unsat-cores" => Slot::Flag(&mut self.produces_unsat_cores),
            ":global-declarations" => Slot::Flag(&mut self.has_global_declarations),
            ":reset-keeps-declarations" => Slot::Flag(&mut self.reset_keeps_declarations),
            ":assumptions-in-cores" => Slot::Flag(&mut self.has_assumptions_in_cores),
            ":bool-as-number" => Slot::Flag(&mut self.counts_formulas),
            ":brief-reasons" => Slot::Flag(&mut self.has_brief_reasons),
            ":quote-echo" => Slot::Flag(&mut self.quotes_echo),
            ":dump-models" => Slot::Flag(&mut self.dumps_models),
            ":pp.decimal" => Slot::Flag(&mut self.prints_decimals),
            ":pp.decimal_precision" => Slot::Number(&mut self.decimal_places),
            ":opt.priority" => Slot::Priority(&mut self.priority),
            ":precision" => Slot::Width(&mut self.precision),
            ":random-seed" => Slot::Number(&mut self.seed),
            ":reproducible-resource-limit" => Slot::Number(&mut self.step_limit),
            ":timeout" => Slot::Number(&mut self.timeout_millis),
            ":memory-limit" => Slot::Number(&mut self.memory_megabytes),
            ":verbosity" => Slot::Number(&mut self.verbosity),
            ":regular-output-channel" => Slot::Channel(&mut self.regular_channel),
            ":diagnostic-output-channel" => Slot::Channel(&mut self.diagnostic_channel),
            _ => return None,
        })
    }

    /// How values are printed.
    pub(super) fn notation(&self) -> Notation {
        Notation(self.prints_decimals.then_some(self.decimal_places.min(MOST_PLACES) as usize))
    }

    pub(super) fn has(&mut self, keyword: &str) -> bool {
        self.slot(keyword).is_some()
    }

    pub(super) fn set(&mut self, Attribute { keyword, value }: &Attribute) -> Response {
        let must_be = |what: &str| format!("{keyword} must be {what}");
        match (self.slot(keyword), value) {
            (None, _) => return Ok(Reply::Unsupported),
            (Some(Slot::Flag(flag)), Some(AttributeValue::Bool(value))) => *flag = *value,
            (Some(Slot::Number(number)), Some(AttributeValue::Numeral(value))) => {
                *number = value.to_string().parse().map_err(|_| must_be("less than 2^64"))?;
            }
            (Some(Slot::Channel(channel)), Some(AttributeValue::String(name))) => {
                *channel = Channel::open(name)?;
            }
            (Some(Slot::Priority(priority)), _) => {
                let is_named = |each: &PriorityName| matches!(value, Some(AttributeValue::Symbol(name)) if name == each.as_str());
                let named = PriorityName::ALL.into_iter().find(is_named);
                *priority = named.ok_or_else(|| must_be("lex, box or pareto"))?;
            }
            (Some(Slot::Width(width)), _) => {
                let text = value.as_ref().map(ToString::to_string).unwrap_or_default();
                let number = text.parse().ok().filter(Rational::is_positive);
                *width = Some((text, number.ok_or_else(|| must_be("a positive number"))?));
            }
            (Some(Slot::Flag(_)), _) => return Err(must_be("true or false")),
            (Some(Slot::Number(_)), _) => return Err(must_be("a numeral")),
            (Some(Slot::Channel(_)), _) => return Err(must_be("a string")),
        }
        Ok(Reply::Success)
    }

    pub(super) fn get(&mut self, keyword: &str) -> Reply {
        match self.slot(keyword) {
            None => Reply::Unsupported,
            Some(Slot::Flag(flag)) => Reply::Text(flag.to_string()),
            Some(Slot::Number(number)) => Reply::Text(number.to_string()),
            Some(Slot::Priority(priority)) => Reply::Text(priority.as_str().into()),
            Some(Slot::Width(width)) => Reply::Text(width.as_ref().map_or("0", |it| &it.0).into()),
            Some(Slot::Channel(channel)) => Reply::Text(quote_string(channel.name())),
        }
    }
}
