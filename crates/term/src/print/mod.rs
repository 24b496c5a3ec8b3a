//! Sorts and terms in SMT-LIB syntax.

mod binders;
mod number;
mod term;

pub(crate) use number::{rounded, truncated, write_number, write_root};

use std::borrow::Cow;
use std::fmt::{self, Display, Formatter};

use crate::sort::Head;
use crate::{Op, SetOp, Sort, Term, TermStore};
use term::write_term;

const RESERVED_WORDS: [&str; 14] = [
    "!",
    "_",
    "as",
    "BINARY",
    "DECIMAL",
    "exists",
    "forall",
    "HEXADECIMAL",
    "lambda",
    "let",
    "match",
    "NUMERAL",
    "par",
    "STRING",
];

/// A name as an SMT-LIB symbol: between bars unless it reads back the same without them.
pub fn quote_symbol(name: &str) -> Cow<'_, str> {
    let is_plain = |byte: u8| byte.is_ascii_alphanumeric() || b"~!@$%^&*_-+=<>.?/".contains(&byte);
    let unsigned = name.strip_prefix('-').unwrap_or(name);
    let is_simple = !name.is_empty()
        && name.bytes().all(is_plain)
        && !unsigned.starts_with(|first: char| first.is_ascii_digit())
        && !RESERVED_WORDS.contains(&name);
    if is_simple { name.into() } else { format!("|{name}|").into() }
}

impl TermStore {
    /// `term` in SMT-LIB syntax, in text linear in its size as a graph.
    pub fn display(&self, term: Term) -> impl Display + '_ {
        self.display_renamed(term, &|_| None)
    }

    /// Like [`display`](Self::display), with the text that `alias` gives for a constant in its place.
    pub fn display_renamed<'a>(
        &'a self,
        term: Term,
        alias: &'a dyn Fn(Term) -> Option<String>,
    ) -> impl Display + 'a {
        fmt::from_fn(move |f| write_term(f, self, term, alias))
    }

    /// `sort` in SMT-LIB syntax.
    pub fn display_sort(&self, sort: Sort) -> impl Display + '_ {
        fmt::from_fn(move |f| {
            write_nested(f, sort, |f, sort| {
                let (head, args) = &self.sorts[sort].key;
                f.write_str(if args.is_empty() { "" } else { "(" })?;
                match *head {
                    Head::Declared(symbol) => {
                        f.write_str(&quote_symbol(&self.sorts.names[symbol.0 as usize]))?;
                    }
                    Head::BitVec(width) => write!(f, "(_ BitVec {width})")?,
                    Head::Array => f.write_str("Array")?,
                    Head::Set => f.write_str("Set")?,
                    Head::Bag => f.write_str("Bag")?,
                }
                Ok(args)
            })
        })
    }

    /// An operator in SMT-LIB syntax, with its indices, and with its sort where that is needed.
    pub fn display_op(&self, op: Op) -> impl Display + '_ {
        fmt::from_fn(move |f| match op {
            Op::Apply(function) => f.write_str(&quote_symbol(self.name(function))),
            Op::BitVec(op) => write!(f, "{op}"),
            Op::ConstArray(sort) => write!(f, "(as const {})", self.display_sort(sort)),
            Op::Set(op @ (SetOp::Empty | SetOp::BagEmpty), sort) => {
                write!(f, "(as {} {})", op.name(), self.display_sort(sort))
            }
            Op::Construct(constructor) if self.is_ambiguous(constructor) => {
                let name = quote_symbol(self.constructor_name(constructor));
                write!(f, "(as {name} {})", self.display_sort(self.datatype_of(constructor)))
            }
            Op::Construct(each) => f.write_str(&quote_symbol(self.constructor_name(each))),
            Op::Field(selector) => f.write_str(&quote_symbol(self.selector_name(selector))),
            Op::Is(each) => write!(f, "(_ is {})", quote_symbol(self.constructor_name(each))),
            op => f.write_str(op.name().unwrap_or_default()),
        })
    }
}

/// Writes a tree without recursion. `open` writes a node's head, with the opening parenthesis if it
/// has children, and returns those.
fn write_nested<'a, T: Copy + 'a>(
    f: &mut Formatter<'_>,
    root: T,
    open: impl Fn(&mut Formatter<'_>, T) -> Result<&'a [T], fmt::Error>,
) -> fmt::Result {
    let mut unfinished: Vec<std::slice::Iter<'_, T>> = Vec::new();
    let mut next = Some(root);
    loop {
        if let Some(node) = next {
            let children = open(f, node)?;
            if !children.is_empty() {
                unfinished.push(children.iter());
            }
        } else {
            unfinished.pop();
        }
        let Some(siblings) = unfinished.last_mut() else {
            return Ok(());
        };
        next = siblings.next().copied();
        f.write_str(if next.is_some() { " " } else { ")" })?;
    }
}
