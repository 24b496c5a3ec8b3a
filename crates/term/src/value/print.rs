//! Values in SMT-LIB syntax.

use std::fmt::{self, Display, Formatter};

use rustc_hash::FxHashMap;

use super::shared::Part;
use crate::print::{truncated, write_number, write_root};
use crate::sort::Head;
use crate::{Op, Sort, SortKind, TermStore, Value, quote_symbol};

enum Piece<'a> {
    Text(&'static str),
    Value(&'a Value, Sort),
}

impl TermStore {
    /// A value of sort `sort` in SMT-LIB syntax. An element is an abstract value, `(as @U_0 U)`, an
    /// array is a chain of stores over a constant array, a set or a bag is a chain of unions, and an
    /// irrational number is a `root-obj`. With a precision, as in `{:.5}`, reals are decimals of at most
    /// that many places, and `?` ends one that is cut.
    /// Parts that recur are bound by `let` only if the text would otherwise be vastly longer.
    pub fn display_value<'a>(&'a self, value: &'a Value, sort: Sort) -> impl Display + 'a {
        fmt::from_fn(move |f| {
            let mut names = FxHashMap::default();
            for part in self.worth_naming((value, sort)) {
                write!(f, "(let ((.v{} ", names.len())?;
                self.write_value(f, part, &names)?;
                f.write_str(")) ")?;
                names.insert(part, names.len());
            }
            self.write_value(f, (value, sort), &names)?;
            (0..names.len()).try_for_each(|_| f.write_str(")"))
        })
    }

    fn write_value<'a>(
        &self,
        f: &mut Formatter<'_>,
        (value, sort): Part<'a>,
        names: &FxHashMap<Part<'a>, usize>,
    ) -> fmt::Result {
        let mut pending = vec![Piece::Value(value, sort)];
        while let Some(piece) = pending.pop() {
            match piece {
                Piece::Text(text) => f.write_str(text)?,
                Piece::Value(value, sort) => match names.get(&(value, sort)) {
                    Some(name) => write!(f, ".v{name}")?,
                    None => pending.extend(self.open_value(f, value, sort)?.into_iter().rev()),
                },
            }
        }
        Ok(())
    }

    /// Writes the start of a value, and returns the rest.
    fn open_value<'a>(
        &self,
        f: &mut Formatter<'_>,
        value: &'a Value,
        sort: Sort,
    ) -> Result<Vec<Piece<'a>>, fmt::Error> {
        let mut rest = Vec::new();
        let mut finish_call = |args: &mut dyn Iterator<Item = (&'a Value, Sort)>| {
            rest.extend(args.flat_map(|(arg, sort)| [Piece::Text(" "), Piece::Value(arg, sort)]));
            rest.push(Piece::Text(")"));
        };
        match (value, self.kind(sort)) {
            (Value::Bool(value), _) => write!(f, "{value}")?,
            (Value::Number(_) | Value::Irrational(_), SortKind::Real)
                if let (Some(digits), Some(real)) = (f.precision(), value.to_algebraic()) =>
            {
                f.write_str(&truncated(&real, digits))?;
            }
            (Value::Number(value), _) => write_number(f, value, sort)?,
            (Value::Irrational(value), _) => {
                write_root(f, &value.coefficients(), value.root_index())?;
            }
            (Value::BitVec(value), _) => write!(f, "{value}")?,
            (Value::Array(array), SortKind::Array { index, element }) => {
                array.entries().try_for_each(|_| f.write_str("(store "))?;
                write!(f, "({}", self.display_op(Op::ConstArray(sort)))?;
                finish_call(&mut [(array.default(), element)].into_iter());
                for (at, value) in array.entries() {
                    finish_call(&mut [(at, index), (value, element)].into_iter());
                }
            }
            (Value::Bag(bag), SortKind::Set(element) | SortKind::Bag(element)) => {
                let ([empty, one, union], arity) = self.collection_operators(sort);
                if bag.is_empty() {
                    write!(f, "{}", self.display_op(empty))?;
                }
                let open = |op: Op| ["(", op.name().unwrap_or_default(), " "].map(Piece::Text);
                for (at, (member, count)) in bag.pairs().enumerate() {
                    let is_last = at + 1 == bag.len();
                    rest.extend((!is_last).then(|| open(union)).into_iter().flatten());
                    rest.extend(open(one).into_iter().chain([Piece::Value(member, element)]));
                    if arity == 2 {
                        rest.extend([Piece::Text(" "), Piece::Value(count, Sort::INT)]);
                    }
                    rest.push(Piece::Text(if is_last { ")" } else { ") " }));
                }
                rest.extend((1..bag.len()).map(|_| Piece::Text(")")));
            }
            (Value::Array(_) | Value::Bag(_), _) => return Err(fmt::Error),
            (Value::Data(tree), _) => {
                let open = if tree.fields().is_empty() { "" } else { "(" };
                write!(f, "{open}{}", self.display_op(Op::Construct(tree.constructor())))?;
                if !tree.fields().is_empty() {
                    let sorts = self.selectors(tree.constructor()).map(|s| self.field_sort(s));
                    finish_call(&mut tree.fields().iter().zip(sorts));
                }
            }
            (Value::Element(index), _) => {
                let name = match self.sorts[sort].key.0 {
                    Head::Declared(symbol) => &self.sorts.names[symbol.0 as usize],
                    _ => "",
                };
                let name = format!("@{name}_{index}");
                write!(f, "(as {} {})", quote_symbol(&name), self.display_sort(sort))?;
            }
        }
        Ok(rest)
    }
}
