//! Which scripts our solver must decide. On the others, `unknown` and a timeout are no fault.

use super::script::Script;
use super::sexp::Sexp;

/// Whether `node` has a power, a product of unknowns or a division by one.
fn is_nonlinear(node: &Sexp) -> bool {
    fn is_unknown(node: &Sexp) -> bool {
        node.text().starts_with(char::is_alphabetic) || node.arguments().iter().any(is_unknown)
    }
    let is_at_root = match (node.head(), node.arguments()) {
        ("^", _) => true,
        ("*", factors) => factors.iter().filter(|factor| is_unknown(factor)).count() > 1,
        ("div" | "mod", [_, divisors @ ..]) => divisors.iter().any(is_unknown),
        _ => false,
    };
    is_at_root || node.items().iter().any(is_nonlinear)
}

/// Whether `script` has no quantifier, or nothing but constants and unary predicates, and is linear
/// if it has integers.
pub(super) fn is_decidable(script: &Script) -> bool {
    let text = script.to_string();
    if text.contains("Int") && script.commands.iter().any(is_nonlinear) {
        return false;
    }
    let is_monadic = |command: &Sexp| match command.items() {
        [_, _, Sexp::List(domain), range] if command.head() == "declare-fun" => {
            domain.is_empty() || domain.len() == 1 && range.text() == "Bool"
        }
        _ => true,
    };
    !text.contains("(forall ") && !text.contains("(exists ")
        || !text.contains("Int") && script.commands.iter().all(is_monadic)
}
