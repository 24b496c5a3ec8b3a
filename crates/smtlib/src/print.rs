//! Commands back to text.

use std::fmt::{self, Display, Formatter};

use quilt_term::{Sort, Term, TermStore, Value, quote_symbol};

use crate::{
    Assertion, Attribute, AttributeValue, Command, Datatype, RecursiveDefinition, SoftAssertion,
    SourceTerm,
};

/// `text` as an SMT-LIB string literal.
pub fn quote_string(text: &str) -> String {
    format!("\"{}\"", text.replace('"', "\"\""))
}

impl Command {
    /// The command in SMT-LIB syntax. Its terms are printed from `terms`, so definitions are
    /// expanded, and only the names of a whole assertion are kept.
    pub fn display<'a>(&'a self, terms: &'a TermStore) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            write!(f, "({}", self.name())?;
            self.write_arguments(f, terms)?;
            f.write_str(")")
        })
    }

    /// The word that begins the command.
    pub fn name(&self) -> &'static str {
        match self {
            Command::Apply(_) => "apply",
            Command::Assert(_) => "assert",
            Command::AssertSoft(_) => "assert-soft",
            Command::CheckAllSat(_) => "check-allsat",
            Command::CheckSat => "check-sat",
            Command::CheckSatAssuming(_) => "check-sat-assuming",
            Command::CheckSatUsing(_) => "check-sat-using",
            Command::DeclareDatatypes(_) => "declare-datatypes",
            Command::DeclareFun(_) => "declare-fun",
            Command::DeclareSort { .. } => "declare-sort",
            Command::DefineFun { .. } => "define-fun",
            Command::DefineFunsRec(_) => "define-funs-rec",
            Command::DefineSort { .. } => "define-sort",
            Command::Echo(_) => "echo",
            Command::Eval(_) => "eval",
            Command::Exit => "exit",
            Command::GetAssertions => "get-assertions",
            Command::GetAssignment => "get-assignment",
            Command::GetInfo(_) => "get-info",
            Command::GetModel => "get-model",
            Command::GetObjectives => "get-objectives",
            Command::GetOption(_) => "get-option",
            Command::GetProof => "get-proof",
            Command::GetQe(_) => "get-qe",
            Command::GetUnsatAssumptions => "get-unsat-assumptions",
            Command::GetUnsatCore => "get-unsat-core",
            Command::GetValue(_) => "get-value",
            Command::Maximize(_) => "maximize",
            Command::Minimize(_) => "minimize",
            Command::Pop(_) => "pop",
            Command::Push(_) => "push",
            Command::Reset => "reset",
            Command::ResetAssertions => "reset-assertions",
            Command::SetInfo(_) => "set-info",
            Command::SetLogic(_) => "set-logic",
            Command::SetOption(_) => "set-option",
            Command::Simplify(_) => "simplify",
            Command::Labels => "labels",
        }
    }

    fn write_arguments(&self, f: &mut Formatter<'_>, terms: &TermStore) -> fmt::Result {
        let sort = |&sort| terms.display_sort(sort);
        let sort_of = |term: Term| terms.display_sort(terms.sort(term));
        let sorted = |&term: &Term| format!("({} {})", terms.display(term), sort_of(term));
        match self {
            Command::Apply(words) | Command::CheckSatUsing(words) => match &words[..] {
                [only] => write!(f, " {only}"),
                _ => write!(f, " {}", list(words, |word| word)),
            },
            Command::AssertSoft(SoftAssertion { term, weight, group }) => {
                let weight = Value::Number(weight.clone());
                let weight = terms.display_value(&weight, Sort::REAL);
                write!(f, " {} :weight {weight}", terms.display(*term))?;
                group.iter().try_for_each(|group| write!(f, " :id {group}"))
            }
            Command::GetQe(term)
            | Command::Simplify(term)
            | Command::Eval(SourceTerm { term, .. })
            | Command::Maximize(SourceTerm { term, .. })
            | Command::Minimize(SourceTerm { term, .. }) => write!(f, " {}", terms.display(*term)),
            Command::DefineFunsRec(group) => {
                let header = |each: &RecursiveDefinition| {
                    let name = quote_symbol(terms.name(each.function));
                    format!("({name} {} {})", list(&each.parameters, sorted), sort_of(each.body))
                };
                let bodies = list(group, |each| terms.display(each.body));
                write!(f, " {} {bodies}", list(group, header))
            }
            Command::Assert(Assertion { term, names, .. }) if names.is_empty() => {
                write!(f, " {}", terms.display(*term))
            }
            Command::Assert(Assertion { term, names, .. }) => {
                write!(f, " (! {}", terms.display(*term))?;
                names.iter().try_for_each(|name| write!(f, " :named {}", quote_symbol(name)))?;
                f.write_str(")")
            }
            Command::CheckAllSat(items)
            | Command::CheckSatAssuming(items)
            | Command::GetValue(items) => {
                write!(f, " {}", list(items, |item: &SourceTerm| terms.display(item.term)))
            }
            Command::DeclareDatatypes(group) => {
                let arity = |sort| terms.sort_application(sort).1.len();
                let head = |each: &Datatype| {
                    format!("({} {})", quote_symbol(&each.name), arity(each.sort))
                };
                write!(
                    f,
                    " {} {}",
                    list(group, head),
                    list(group, |each| datatype(terms, each.sort))
                )
            }
            Command::DeclareFun(function) => {
                let name = quote_symbol(terms.name(*function));
                let range = terms.display_sort(terms.range(*function));
                write!(f, " {name} {} {range}", list(terms.domain(*function), sort))
            }
            Command::DeclareSort { name, arity } => write!(f, " {} {arity}", quote_symbol(name)),
            Command::DefineFun { name, parameters, body } => {
                write!(f, " {} {}", quote_symbol(name), list(parameters, sorted))?;
                write!(f, " {} {}", sort_of(*body), terms.display(*body))
            }
            Command::DefineSort { name, parameters, body } => {
                write!(f, " {} {} {}", quote_symbol(name), list(parameters, sort), sort(body))
            }
            Command::Echo(text) => write!(f, " {}", quote_string(text)),
            Command::GetInfo(keyword) | Command::GetOption(keyword) => write!(f, " {keyword}"),
            Command::Pop(levels) | Command::Push(levels) => write!(f, " {levels}"),
            Command::SetInfo(attribute) | Command::SetOption(attribute) => {
                write!(f, " {attribute}")
            }
            Command::SetLogic(name) => write!(f, " {}", quote_symbol(name)),
            Command::CheckSat
            | Command::Exit
            | Command::GetAssertions
            | Command::GetAssignment
            | Command::GetModel
            | Command::GetObjectives
            | Command::GetProof
            | Command::GetUnsatAssumptions
            | Command::GetUnsatCore
            | Command::Labels
            | Command::Reset
            | Command::ResetAssertions => Ok(()),
        }
    }
}

/// The parameters and constructors of a datatype.
fn datatype(terms: &TermStore, sort: Sort) -> String {
    let constructors: Vec<_> = terms.constructors(sort).collect();
    let constructors = list(&constructors, |&each| {
        let fields = terms.selectors(each).map(|field| {
            let name = quote_symbol(terms.selector_name(field));
            format!(" ({name} {})", terms.display_sort(terms.field_sort(field)))
        });
        format!("({}{})", quote_symbol(terms.constructor_name(each)), fields.collect::<String>())
    });
    match terms.sort_application(sort).1 {
        [] => constructors.to_string(),
        parameters => {
            format!("(par {} {constructors})", list(parameters, |&each| terms.display_sort(each)))
        }
    }
}

fn list<'a, T, D: Display>(items: &'a [T], show: impl Fn(&'a T) -> D) -> impl Display {
    fmt::from_fn(move |f| {
        f.write_str("(")?;
        for (index, item) in items.iter().enumerate() {
            write!(f, "{}{}", if index == 0 { "" } else { " " }, show(item))?;
        }
        f.write_str(")")
    })
}

impl Display for Attribute {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(&self.keyword)?;
        self.value.iter().try_for_each(|value| write!(f, " {value}"))
    }
}

impl Display for AttributeValue {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        match self {
            AttributeValue::Bool(value) => write!(f, "{value}"),
            AttributeValue::Numeral(value) => write!(f, "{value}"),
            AttributeValue::String(text) => f.write_str(&quote_string(text)),
            AttributeValue::Symbol(name) => f.write_str(&quote_symbol(name)),
            AttributeValue::Other(text) => f.write_str(text),
        }
    }
}
