//! Restates a script in the plain SMT-LIB on which the peers agree with the standard.
//!
//! Z3 lacks `divisible` and polices the difference logics. Yices lacks division by zero, and
//! mistakes symbols that a bound variable has hidden. Neither is asked for more than `check-sat`.

use super::script::{Script, assumptions, naming};
use super::sexp::Sexp;
use crate::peers::Kind;

/// Division by zero is some function of the dividend: operator, function and sort.
const BY_ZERO: [(&str, &str, &str); 3] =
    [("/", "by-zero", "Real"), ("div", "div-zero", "Int"), ("mod", "mod-zero", "Int")];

/// Parts of the words that only Z3 reads.
const ONLY_Z3: [&str; 2] = ["ext_rotate", "mul_no"];
/// Parts of the words that only cvc5 reads.
const ONLY_CVC5: [&str; 4] = ["(Set ", "(Bag ", "(set.", "(bag"];
/// Parts of the other words that Yices lacks.
const NOT_YICES: [&str; 11] = [
    "datatype",
    "(as const",
    "bv_to_int",
    "int_to_bv",
    "bv2nat",
    "int2bv",
    "addo ",
    "subo ",
    "mulo ",
    "(bvnego",
    "(bvsdivo",
];
const NOT_BITWUZLA: [&str; 4] = ["Int", "Real", "datatype", "declare-sort"];

/// A restated script, without a logic.
pub(super) struct Plain {
    text: String,
    open_levels: usize,
}

impl Plain {
    pub(super) fn is_readable_by(&self, peer: Kind) -> bool {
        let has = |words: &[&str]| words.iter().any(|word| self.text.contains(word));
        match peer {
            _ if has(&ONLY_CVC5) => peer == Kind::Cvc5,
            Kind::Z3 => true,
            _ if has(&ONLY_Z3) => false,
            Kind::Yices => !has(&NOT_YICES),
            Kind::Bitwuzla => has(&["BitVec"]) && !has(&NOT_BITWUZLA),
            _ => true,
        }
    }

    pub(super) fn alone(&self) -> String {
        // Without this option, cvc5 refuses to count the elements of a finite sort.
        let option = if self.text.contains("(Set ") { "(set-option :sets-exp true)\n" } else { "" };
        format!("{option}(set-logic ALL)\n{}", self.text)
    }

    /// A text that leaves the solver as it found it.
    pub(super) fn scoped(&self) -> String {
        format!("(push 1)\n{}(pop {})\n", self.text, self.open_levels + 1)
    }
}

pub(super) fn plain(script: &Script) -> Plain {
    let (mut text, mut numerals_are_real) = (String::new(), false);
    for command in &script.commands {
        let restate =
            |node: &Sexp| unshadowed(node, &[]).map(&|node| restate(node, numerals_are_real));
        text += &match (command.head(), naming(command)) {
            (_, Some((name, definition))) => format!("{}\n(assert {name})\n", restate(&definition)),
            ("assert" | "define-fun", _) => format!("{}\n", restate(command)),
            ("check-sat-assuming", _) => {
                let asserts = assumptions(command).iter().map(|item| format!("(assert {item})\n"));
                format!("(push 1)\n{}(check-sat)\n(pop 1)\n", asserts.collect::<String>())
            }
            (scope @ ("push" | "pop"), _) if command.arguments().is_empty() => {
                format!("({scope} 1)\n")
            }
            ("set-logic", _) => {
                let ends_in = |suffix| command.arguments()[0].text().ends_with(suffix);
                numerals_are_real = ends_in("LRA") || ends_in("NRA") || ends_in("RDL");
                continue;
            }
            ("set-option" | "get-unsat-core" | "get-unsat-assumptions", _) => continue,
            _ => format!("{command}\n"),
        };
    }
    let used = BY_ZERO.iter().filter(|(_, name, _)| text.contains(name));
    let functions = used.map(|(_, name, sort)| format!("(declare-fun {name} ({sort}) {sort})\n"));
    Plain { text: functions.collect::<String>() + &text, open_levels: script.open_levels() }
}

/// Renames each bound variable after its place among the variables in scope, which are `bound`.
fn unshadowed(node: &Sexp, bound: &[&str]) -> Sexp {
    let renamed = |place: usize| Sexp::Atom(format!("bound{place}"));
    let Sexp::List(items) = node else {
        return bound.iter().rposition(|&name| name == node.text()).map_or(node.clone(), renamed);
    };
    let rebind = |(binding, place): (&Sexp, usize)| {
        let value = binding.arguments().iter().map(|value| unshadowed(value, bound));
        Sexp::apply(renamed(place).text(), value)
    };
    let (mut result, mut inner) = (Vec::new(), bound.to_vec());
    for (index, item) in items.iter().enumerate() {
        if matches!((node.head(), index), ("let", 1) | ("define-fun", 2)) {
            inner.extend(item.items().iter().map(Sexp::head));
            result.push(Sexp::List(item.items().iter().zip(bound.len()..).map(rebind).collect()));
        } else {
            result.push(unshadowed(item, &inner));
        }
    }
    Sexp::List(result)
}

fn restate(node: Sexp, numerals_are_real: bool) -> Sexp {
    if numerals_are_real && node.is_numeral() {
        return Sexp::Atom(format!("{node}.0"));
    }
    if let ("^", [base, exponent]) = (node.head(), node.arguments())
        && let Some(product) = product(base, exponent)
    {
        return product;
    }
    if let [indexed, dividend] = node.items()
        && let [name, divisor] = indexed.arguments()
        && name.text() == "divisible"
    {
        let remainder = Sexp::apply("mod", [dividend.clone(), divisor.clone()]);
        return Sexp::apply("=", [remainder, Sexp::atom("0")]);
    }
    // Z3 finds the instance of a parametric datatype only for the older form of a tester.
    if let [indexed, subject] = node.items()
        && let [name, constructor] = indexed.arguments()
        && (indexed.head(), name.text()) == ("_", "is")
    {
        return Sexp::apply(&format!("is-{constructor}"), [subject.clone()]);
    }
    match (BY_ZERO.iter().find(|(operator, ..)| *operator == node.head()), node.arguments()) {
        (Some((operator, function, _)), [dividend, divisors @ ..]) if !divisors.is_empty() => {
            divisors.iter().fold(dividend.clone(), |dividend, divisor| {
                if is_zero(divisor) {
                    Sexp::apply(function, [dividend])
                } else {
                    Sexp::apply(operator, [dividend, divisor.clone()])
                }
            })
        }
        _ => node,
    }
}

/// A power with a whole exponent, written out. Z3 leaves `0^0` open, and the others differ again.
fn product(base: &Sexp, exponent: &Sexp) -> Option<Sexp> {
    if let ("-", [size]) = (exponent.head(), exponent.arguments()) {
        return Some(Sexp::apply("/", [Sexp::atom("1.0"), product(base, size)?]));
    }
    Some(match exponent.text().trim_end_matches(".0").parse().ok()? {
        // The sum has the sort of the base.
        0 => Sexp::apply("+", [Sexp::atom("1"), Sexp::apply("-", [base.clone(), base.clone()])]),
        1 => base.clone(),
        count => Sexp::apply("*", vec![base.clone(); count]),
    })
}

/// Generated constant divisors are literals, their negations and their quotients.
fn is_zero(constant: &Sexp) -> bool {
    match (constant.head(), constant.arguments()) {
        ("-", [operand]) | ("/", [operand, _]) => is_zero(operand),
        _ => matches!(constant.text(), "0" | "0.0"),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn restated(text: &str) -> String {
        plain(&Script::parse(text)).alone().replace('\n', "")
    }

    #[test]
    fn integer_operators_are_spelled_out() {
        assert_eq!(
            restated("(set-logic QF_LIA)(assert ((_ divisible 3) (div x 2 (- 0))))"),
            "(set-logic ALL)(declare-fun div-zero (Int) Int)(assert (= (mod (div-zero (div x 2)) 3) 0))"
        );
    }

    #[test]
    fn powers_are_spelled_out() {
        assert_eq!(
            restated("(set-logic QF_NRA)(assert (< (^ x 3) (^ y (- 2)) (^ z 0)))"),
            "(set-logic ALL)(assert (< (* x x x) (/ 1.0 (* y y)) (+ 1 (- z z))))"
        );
    }

    #[test]
    fn a_scoped_script_closes_its_own_levels() {
        let scoped = plain(&Script::parse("(set-logic QF_UF)(push 2)(pop)(push)")).scoped();
        assert_eq!(scoped.replace('\n', ""), "(push 1)(push 2)(pop 1)(push 1)(pop 3)");
    }

    #[test]
    fn a_peer_gets_only_what_it_reads() {
        let readers = |text| {
            let plain = plain(&Script::parse(text));
            [Kind::Z3, Kind::Cvc5, Kind::Yices].map(|peer| plain.is_readable_by(peer))
        };
        assert_eq!(readers("(assert (bvult x y))"), [true; 3]);
        assert_eq!(readers("(assert (bvumulo x y))"), [true, true, false]);
        assert_eq!(readers("(assert (bvumul_noovfl x y))"), [true, false, false]);
        assert_eq!(readers("(declare-const s (Set Int))"), [false, true, false]);
    }

    #[test]
    fn bound_variables_hide_nothing() {
        assert_eq!(
            restated("(define-fun f ((x Int)) Int (let ((x y) (y x)) (+ x y z)))"),
            "(set-logic ALL)(define-fun f ((bound0 Int)) Int \
             (let ((bound1 y) (bound2 bound0)) (+ bound1 bound2 z)))"
        );
    }

    #[test]
    fn names_and_assumptions_become_assertions() {
        assert_eq!(
            restated(
                "(set-logic QF_LRA)(push)(assert (! (< x 1) :named n))\
                 (check-sat-assuming (p))(get-unsat-core)"
            ),
            "(set-logic ALL)(push 1)(define-fun n () Bool (< x 1.0))(assert n)\
             (push 1)(assert p)(check-sat)(pop 1)"
        );
    }
}
