//! The commands that ask about the assertions and the last check.

use std::borrow::Cow;
use std::collections::BTreeSet;

use quilt_smtlib::{NamedTerm, SourceTerm, quote_string};
use quilt_term::{Evaluator, Function, Model, Sort, Term, Value, quote_symbol};
use quilt_theory::{Reason, Statistics};

use super::model::lines;
use super::{Check, Reply, Response, State, dialect};
use crate::estimate::Estimate;
use crate::{Answer, Core};

const ONE_LINE: &str = " ";
const OWN_LINES: &str = "\n ";

fn list(items: impl Iterator<Item = impl Into<String>>, separator: &str) -> Reply {
    Reply::Text(format!("({})", items.map(Into::into).collect::<Vec<_>>().join(separator)))
}

fn require(is_on: bool, option: &str) -> Result<(), String> {
    if is_on { Ok(()) } else { Err(format!("the option {option} is off")) }
}

impl State {
    /// The cause of a refusal to give `wanted`, which the last check did not leave.
    fn lacks(&self, wanted: &str) -> String {
        match &self.last_check {
            Some(Check { answer, .. }) => format!("there is no {wanted}: the answer was {answer}"),
            None => format!("there is no {wanted}: the present assertions have not been checked"),
        }
    }

    fn model(&self) -> Result<&Model, String> {
        // The solver may have a model although the script was told `unknown`.
        match (&self.last_check, self.solver.model()) {
            (Some(Check { has_model: true, .. }), Some(model)) => Ok(model),
            _ => Err(self.lacks("model")),
        }
    }

    fn core(&self) -> Result<&Core, String> {
        self.solver.core().ok_or_else(|| self.lacks("core"))
    }

    pub(super) fn definitions(&mut self, functions: &[Function]) -> Response {
        require(self.settings.produces_models, ":produce-models")?;
        self.model()?;
        Ok(Reply::Text(self.model_text(functions)))
    }

    pub(super) fn model_text(&mut self, functions: &[Function]) -> String {
        let (terms, model) = self.solver.terms_and_model().expect("there is a model");
        let lines = lines(terms, model, functions, self.settings.notation())
            .into_iter()
            .map(|line| format!("  {line}\n"));
        format!("(\n{})", lines.collect::<String>())
    }

    /// The values of `terms` in the model, where some constants stand for `elements`.
    fn evaluate(
        &mut self,
        terms: &[Term],
        elements: &[(Term, u32)],
    ) -> Result<Vec<Estimate>, String> {
        let (store, mut model) = (self.solver.terms(), Cow::Borrowed(self.model()?));
        for &(constant, number) in elements {
            if model.universe(store.sort(constant)).is_some_and(|size| number >= size) {
                let sort = store.display_sort(store.sort(constant));
                return Err(format!("the model has no element {number} of the sort {sort}"));
            }
            model.to_mut().assign(store, constant, Value::Element(number));
        }
        let mut evaluator = Evaluator::default();
        let values: Vec<_> =
            terms.iter().map(|&term| evaluator.try_evaluate(store, &model, term)).collect();
        if values.iter().all(Option::is_some) {
            return Ok(values.into_iter().flatten().map(Estimate::Exact).collect());
        }
        let model = model.into_owned();
        self.within_settings(|state| {
            let settle = |(value, &term): (Option<Value>, &Term)| {
                let value = value
                    .map(Estimate::Exact)
                    .map_or_else(|| state.solver.estimate(&model, term), Ok);
                value.map_err(|reason| format!("a term has no known value: {reason}"))
            };
            values.into_iter().zip(terms).map(settle).collect()
        })
    }

    pub(super) fn values(&mut self, items: &[SourceTerm]) -> Response {
        require(self.settings.produces_models, ":produce-models")?;
        let elements: Vec<_> = items.iter().flat_map(|item| &item.elements).copied().collect();
        let values = self.evaluate(&Vec::from_iter(items.iter().map(|it| it.term)), &elements)?;
        let pair = |(SourceTerm { term, text, .. }, value): (&SourceTerm, &Estimate)| {
            format!("({text} {})", self.show(value, *term))
        };
        Ok(list(items.iter().zip(&values).map(pair), OWN_LINES))
    }

    /// Z3's `eval`.
    pub(super) fn value(&mut self, SourceTerm { term, elements, .. }: &SourceTerm) -> Response {
        require(self.settings.produces_models, ":produce-models")?;
        let values = self.evaluate(&[*term], elements)?;
        Ok(Reply::Text(self.show(&values[0], *term)))
    }

    fn show(&self, estimate: &Estimate, term: Term) -> String {
        let terms = self.solver.terms();
        match estimate {
            Estimate::Exact(value) => {
                self.settings.notation().show(terms, value, terms.sort(term)).to_string()
            }
            Estimate::Within(enclosure) => enclosure.to_string(),
        }
    }

    pub(super) fn assignment(&mut self, named: &[NamedTerm]) -> Response {
        require(self.settings.produces_assignments, ":produce-assignments")?;
        let is_formula = |each: &&NamedTerm| self.solver.terms().sort(each.term) == Sort::BOOL;
        let formulas: Vec<_> = named.iter().filter(is_formula).collect();
        let values = self.evaluate(&Vec::from_iter(formulas.iter().map(|it| it.term)), &[])?;
        let pair = |(each, value): (&NamedTerm, Estimate)| {
            format!(
                "({} {})",
                quote_symbol(&each.name),
                value == Estimate::Exact(Value::Bool(true))
            )
        };
        Ok(list(formulas.into_iter().zip(values).map(pair), OWN_LINES))
    }

    pub(super) fn assertions(&self) -> Response {
        require(self.settings.produces_assertions, ":produce-assertions")?;
        let texts = self.stack.texts().ok_or("the option :produce-assertions was set too late")?;
        Ok(list(texts.iter(), OWN_LINES))
    }

    pub(super) fn unsat_core(&self) -> Response {
        let lists_assumptions = self.settings.has_assumptions_in_cores;
        require(self.settings.produces_unsat_cores || lists_assumptions, ":produce-unsat-cores")?;
        let mut unlisted: BTreeSet<_> = self.core()?.assertions.iter().copied().collect();
        // What was asserted while the option was off may have been used.
        let named = self.stack.named().iter();
        let used = named.filter(|each| unlisted.remove(&each.formula) || !each.is_tracked);
        let assumed = self.failed_assumptions()?.filter(|_| lists_assumptions).map(Cow::from);
        Ok(list(used.map(|each| quote_symbol(&each.name)).chain(assumed), ONE_LINE))
    }

    pub(super) fn unsat_assumptions(&self) -> Response {
        require(self.settings.produces_unsat_assumptions, ":produce-unsat-assumptions")?;
        Ok(list(self.failed_assumptions()?, ONE_LINE))
    }

    fn failed_assumptions(&self) -> Result<impl Iterator<Item = &str>, String> {
        let mut unlisted: BTreeSet<_> = self.core()?.assumptions.iter().copied().collect();
        let assumed = self.last_check.iter().flat_map(|check| &check.assumptions);
        Ok(assumed.filter(move |each| unlisted.remove(&each.term)).map(|each| each.text.as_str()))
    }

    pub(super) fn info(&self, keyword: &str) -> Response {
        let value = match keyword {
            ":all-statistics" => return Ok(self.statistics()),
            ":assertion-stack-levels" => self.stack.depth().to_string(),
            ":authors" => quote_string("The quilt-smt project"),
            ":error-behavior" => "continued-execution".into(),
            ":name" => quote_string(env!("CARGO_PKG_NAME")),
            ":reason-unknown" => self.reason_unknown(),
            ":rlimit" => self.steps.to_string(),
            ":version" => quote_string(env!("CARGO_PKG_VERSION")),
            _ => return Ok(Reply::Unsupported),
        };
        Ok(Reply::Text(format!("({keyword} {value})")))
    }

    fn statistics(&self) -> Reply {
        // The standard wants at least one attribute.
        let mut counters = Statistics::default();
        counters.add("checks", 0);
        counters.merge(&self.solver.statistics());
        counters.add("rlimit-count", self.steps);
        let attribute = |(name, count): (&str, u64)| match name.split_once(' ') {
            Some((keyword, subject)) => format!(":{keyword} ({} {count})", quote_string(subject)),
            None => format!(":{name} {count}"),
        };
        list(counters.iter().map(attribute), ONE_LINE)
    }

    fn reason_unknown(&self) -> String {
        // Why3 and Boogie ask whatever the answer was.
        let Some(Check { answer: Answer::Unknown(reason), .. }) = &self.last_check else {
            return quote_string("");
        };
        match reason {
            _ if self.settings.has_brief_reasons => dialect::brief_reason(reason).into(),
            Reason::Timeout | Reason::Memory | Reason::Interrupted => reason.to_string(),
            _ => quote_string(&reason.to_string()),
        }
    }
}
