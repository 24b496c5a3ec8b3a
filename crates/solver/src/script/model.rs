//! A model as SMT-LIB definitions.

use std::collections::BTreeSet;
use std::fmt::{self, Display, Formatter};

use quilt_term::{
    Evaluator, Function, Model, Op, Otherwise, PostOrder, Sort, Term, TermStore, Value,
    quote_symbol,
};

/// The most decimal places of a real, unless reals are printed exactly.
#[derive(Clone, Copy)]
pub(super) struct Notation(pub Option<usize>);

impl Notation {
    pub(super) fn show(self, terms: &TermStore, value: &Value, sort: Sort) -> impl Display {
        fmt::from_fn(move |f| match self.0 {
            Some(places) => write!(f, "{:.places$}", terms.display_value(value, sort)),
            None => write!(f, "{}", terms.display_value(value, sort)),
        })
    }
}

/// The finite universes as comments, and the definitions of `functions` and of all that they mention.
/// Each comes after those that it needs, and the recursive ones come last.
pub(super) fn lines(
    terms: &mut TermStore,
    model: &Model,
    functions: &[Function],
    notation: Notation,
) -> Vec<String> {
    let universe = |(sort, size)| {
        let element = |at| terms.display_value(&Value::Element(at), sort).to_string();
        let elements: Vec<String> = (0..size).map(element).collect();
        let line = format!("; universe of {}: {}", terms.display_sort(sort), elements.join(" "));
        line.replace(['\n', '\r'], " ")
    };
    let mut lines: Vec<String> = model.universes().map(universe).collect();
    let (mut known, mut waiting) = (BTreeSet::from_iter(functions.iter().copied()), Vec::new());
    let (mut all, mut next) = (functions.to_vec(), 0);
    while let Some(&function) = all.get(next) {
        next += 1;
        let needs = mentions(terms, model, function);
        all.extend(needs.iter().filter(|&&each| known.insert(each)));
        waiting.push((function, needs));
    }
    known.clear();
    while !waiting.is_empty() {
        let count = waiting.len();
        waiting.retain(|&(function, ref needs)| {
            let is_ready = needs.iter().all(|each| known.contains(each));
            if is_ready {
                known.insert(function);
                let body = body(terms, model, function, notation);
                lines.push(format!("(define-fun {}{body})", header(terms, function)));
            }
            !is_ready
        });
        if waiting.len() == count {
            let group = std::mem::take(&mut waiting);
            let bodies: String =
                group.iter().map(|it| body(terms, model, it.0, notation)).collect();
            let headers: Vec<_> = group.iter().map(|it| header(terms, it.0).to_string()).collect();
            lines.push(match &headers[..] {
                [only] => format!("(define-fun-rec {only}{bodies})"),
                _ => format!("(define-funs-rec (({})) ({}))", headers.join(") ("), bodies.trim()),
            });
        }
    }
    lines
}

/// The symbols that the formula of `function` has, if it has one.
fn mentions(terms: &TermStore, model: &Model, function: Function) -> BTreeSet<Function> {
    let Some(Otherwise::Formula { parameters, body }) = model.otherwise(function) else {
        return BTreeSet::new();
    };
    let (mut seen, mut walk) = (BTreeSet::new(), PostOrder::new(*body));
    let mut bound = parameters.clone();
    while let Some(term) = walk.next(terms, |term| seen.contains(&term)) {
        seen.insert(term);
        if let Some(quantifier) = terms.quantifier(term) {
            bound.extend(quantifier.variables.iter().chain(quantifier.annotations));
        }
    }
    let symbol = |term: Term| match terms.op(term) {
        Op::Apply(function) if !bound.contains(&term) => Some(function),
        _ => None,
    };
    seen.into_iter().filter_map(symbol).collect()
}

fn header(terms: &TermStore, function: Function) -> impl Display {
    fmt::from_fn(move |f| {
        write!(f, "{} (", quote_symbol(terms.name(function)))?;
        for (index, &sort) in terms.domain(function).iter().enumerate() {
            let space = if index == 0 { "" } else { " " };
            write!(f, "{space}(x!{index} {})", terms.display_sort(sort))?;
        }
        write!(f, ") {}", terms.display_sort(terms.range(function)))
    })
}

/// The value of a constant, or of a function as a chain of `ite` with a row to a line.
fn body(terms: &mut TermStore, model: &Model, function: Function, notation: Notation) -> String {
    let (domain, range) = (terms.domain(function).to_vec(), terms.range(function));
    let mut rows: Vec<_> = model.rows(Op::Apply(function)).collect();
    let otherwise = match model.otherwise(function) {
        Some(Otherwise::Formula { parameters, body }) => {
            let mut evaluator = Evaluator::default();
            rows.retain(|&(args, value)| {
                let place: Vec<_> = parameters.iter().copied().zip(args.iter().cloned()).collect();
                evaluator.evaluate_under(terms, model, *body, &place).as_ref() != Some(value)
            });
            let (mark, mut pairs) = (terms.mark(), Vec::new());
            for (index, &old) in parameters.iter().enumerate() {
                pairs.push((old, terms.declare_constant(&format!("x!{index}"), domain[index])));
            }
            let body = terms.substitute(*body, &pairs);
            let text = terms.display(body).to_string();
            terms.truncate(mark);
            text
        }
        Some(Otherwise::Within(enclosure)) => enclosure.to_string(),
        other => {
            let value = match other {
                Some(Otherwise::Value(value)) => value,
                _ => model.lookup(Op::Apply(function), &[]).unwrap_or(terms.default_value(range)),
            };
            rows.retain(|row| row.1 != value);
            notation.show(terms, value, range).to_string()
        }
    };
    let text = fmt::from_fn(|f| {
        for (args, value) in &rows {
            f.write_str("\n    (ite ")?;
            write_condition(f, terms, &domain, args)?;
            write!(f, " {}", notation.show(terms, value, range))?;
        }
        write!(f, " {otherwise}{}", ")".repeat(rows.len()))
    });
    text.to_string()
}

/// Writes that the parameters have the values `args`.
fn write_condition(
    f: &mut Formatter<'_>,
    terms: &TermStore,
    domain: &[Sort],
    args: &[Value],
) -> fmt::Result {
    let (open, close) = if args.len() > 1 { ("(and ", ")") } else { ("", "") };
    for (index, (value, &sort)) in args.iter().zip(domain).enumerate() {
        f.write_str(if index == 0 { open } else { " " })?;
        match value {
            Value::Bool(true) => write!(f, "x!{index}")?,
            Value::Bool(false) => write!(f, "(not x!{index})")?,
            _ => write!(f, "(= x!{index} {})", terms.display_value(value, sort))?,
        }
    }
    f.write_str(close)
}
