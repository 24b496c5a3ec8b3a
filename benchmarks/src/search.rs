//! Tests the answers that constructions claim, by a backtracking search over small ranges.
//!
//! The search gives a value to a constant or an application when evaluation first needs one.

use crate::Instance;
use std::collections::BTreeMap;
use std::ops::RangeInclusive;

/// A real is a whole number of these parts, and all values are scaled by it.
const UNIT: i64 = 7 * 11 * 100;

enum Node<'a> {
    Word(&'a str),
    List(Vec<Node<'a>>),
}

/// A symbol and its arguments.
type Cell<'a> = (&'a str, Vec<i64>);

#[derive(Default)]
struct Search<'a> {
    propositions: Vec<&'a str>,
    definitions: BTreeMap<&'a str, &'a Node<'a>>,
    assertions: Vec<&'a Node<'a>>,
    cells: BTreeMap<Cell<'a>, i64>,
}

/// Asserts that the instance states `sat` if it has a model in whole numbers of `range`, and
/// otherwise `unsat`. The caller picks a range that holds a model if there is one.
#[track_caller]
pub(crate) fn confirm(instance: &Instance, range: RangeInclusive<i64>) {
    let spaced = instance.text.replace('(', " ( ").replace(')', " ) ");
    let commands = parse(&mut spaced.split_whitespace());
    let mut search = Search::default();
    for command in &commands {
        let Node::List(items) = command else { panic!("a word is no command") };
        match items.as_slice() {
            [Node::Word("assert"), formula] => search.assertions.push(formula),
            [Node::Word("declare-fun"), Node::Word(name), _, Node::Word("Bool")] => {
                search.propositions.push(name);
            }
            [Node::Word("define-fun"), Node::Word(name), _, _, body] => {
                search.definitions.insert(name, body);
            }
            _ => {}
        }
    }
    let status = if search.extends(&range) { ":status sat" } else { ":status unsat" };
    assert!(instance.text.contains(status), "{} should have {status}", instance.name);
}

fn parse<'a>(tokens: &mut impl Iterator<Item = &'a str>) -> Vec<Node<'a>> {
    let mut items = Vec::new();
    while let Some(token) = tokens.next().filter(|&token| token != ")") {
        items.push(if token == "(" { Node::List(parse(tokens)) } else { Node::Word(token) });
    }
    items
}

impl<'a> Search<'a> {
    /// Whether the cells filled so far extend to a model.
    fn extends(&mut self, range: &RangeInclusive<i64>) -> bool {
        let cell = match self.connective(false, self.assertions.iter().copied()) {
            Ok(value) => return value != 0,
            Err(cell) => cell,
        };
        let mut values = if self.propositions.contains(&cell.0) { 0..=1 } else { range.clone() };
        let found = values.any(|value| {
            self.cells.insert(cell.clone(), value * UNIT);
            self.extends(range)
        });
        self.cells.remove(&cell);
        found
    }

    /// The value, with zero for false, or else a cell on which it depends.
    fn evaluate(&self, node: &'a Node<'a>) -> Result<i64, Cell<'a>> {
        let (head, operands) = match node {
            Node::Word(word) => (*word, &[][..]),
            Node::List(items) => match &items[0] {
                Node::Word(word) => (*word, &items[1..]),
                Node::List(_) => panic!("a list is no operator"),
            },
        };
        match head {
            "and" | "or" => return self.connective(head == "or", operands.iter()),
            "ite" => {
                return self
                    .evaluate(&operands[if self.evaluate(&operands[0])? != 0 { 1 } else { 2 }]);
            }
            "distinct" => return self.distinct(operands),
            _ => {}
        }
        let values =
            operands.iter().map(|operand| self.evaluate(operand)).collect::<Result<Vec<_>, _>>()?;
        Ok(match (head, values.as_slice()) {
            ("not", [a]) => i64::from(*a == 0),
            ("=", [a, b]) => i64::from(a == b),
            ("<=", [a, b]) | (">=", [b, a]) => i64::from(a <= b),
            ("<", [a, b]) | (">", [b, a]) => i64::from(a < b),
            ("+", all) => all.iter().sum(),
            ("-", [a]) => -a,
            ("-", [a, b]) => a - b,
            ("*", [a, b]) => exact_quotient(a * b, UNIT),
            ("/", [a, b]) => exact_quotient(a * UNIT, *b),
            _ if head.starts_with(|c: char| c.is_ascii_digit()) => {
                let places = head.split_once('.').map_or(0, |(_, fraction)| fraction.len());
                let digits: i64 = head.replace('.', "").parse().unwrap();
                exact_quotient(digits * UNIT, 10_i64.pow(places as u32))
            }
            _ if self.definitions.contains_key(head) => self.evaluate(self.definitions[head])?,
            _ => {
                let cell = (head, values);
                self.cells.get(&cell).copied().ok_or(cell)?
            }
        })
    }

    /// `or` if one true operand decides, and `and` if one false operand does.
    fn connective(
        &self,
        decisive: bool,
        operands: impl Iterator<Item = &'a Node<'a>>,
    ) -> Result<i64, Cell<'a>> {
        let mut open = None;
        for operand in operands {
            match self.evaluate(operand) {
                Ok(value) if (value != 0) == decisive => return Ok(i64::from(decisive)),
                Ok(_) => {}
                Err(cell) => open = open.or(Some(cell)),
            }
        }
        open.map_or(Ok(i64::from(!decisive)), Err)
    }

    fn distinct(&self, operands: &'a [Node<'a>]) -> Result<i64, Cell<'a>> {
        let values: Vec<_> = operands.iter().map(|operand| self.evaluate(operand)).collect();
        if values.iter().enumerate().any(|(i, value)| value.is_ok() && values[..i].contains(value))
        {
            return Ok(0);
        }
        values.into_iter().find(Result::is_err).unwrap_or(Ok(1))
    }
}

fn exact_quotient(dividend: i64, divisor: i64) -> i64 {
    assert_eq!(dividend % divisor, 0, "the unit is too coarse");
    dividend / divisor
}
