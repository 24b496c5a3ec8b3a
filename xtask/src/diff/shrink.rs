//! Shrinks a script while it keeps failing, by delta debugging on commands and then on terms.
//!
//! Nothing here knows sorts: the caller's test rejects the candidates that are ill-sorted.

use super::script::{Script, is_check, is_core_query};
use super::sexp::Sexp;
use anyhow::Result;

const LITERALS: [&str; 6] = ["0", "1", "0.0", "1.0", "true", "false"];

struct Shrinker<F> {
    best: Script,
    still_fails: F,
}

/// A script for which `still_fails` holds, and from which no single step leads to another.
pub(super) fn shrink(
    script: &Script,
    still_fails: impl FnMut(&Script) -> Result<bool>,
) -> Result<Script> {
    let mut shrinker = Shrinker { best: script.clone(), still_fails };
    loop {
        let before = shrinker.best.clone();
        shrinker.drop_commands()?;
        for index in 0..shrinker.best.commands.len() {
            let command = &shrinker.best.commands[index];
            if matches!(command.head(), "assert" | "define-fun" | "check-sat-assuming") {
                shrinker.simplify(&mut vec![index, command.arguments().len()])?;
            }
        }
        if shrinker.best == before {
            return Ok(before);
        }
    }
}

impl<F: FnMut(&Script) -> Result<bool>> Shrinker<F> {
    fn adopt(&mut self, candidate: Script) -> Result<bool> {
        let fails = queries_are_in_order(&candidate) && (self.still_fails)(&candidate)?;
        if fails {
            self.best = candidate;
        }
        Ok(fails)
    }

    /// Works from the end, so that uses go before their declarations.
    fn drop_commands(&mut self) -> Result<()> {
        let mut chunk = self.best.commands.len() / 2;
        while chunk > 0 {
            for start in (0..self.best.commands.len()).step_by(chunk).rev() {
                let mut candidate = self.best.clone();
                let end = candidate.commands.len().min(start + chunk);
                // The logic gives numerals their sort.
                if candidate.commands.drain(start..end).all(|command| command.head() != "set-logic")
                {
                    self.adopt(candidate)?;
                }
            }
            chunk /= 2;
        }
        Ok(())
    }

    /// Simplifies the node at `path`, and then its children. Each step shortens the text.
    fn simplify(&mut self, path: &mut Vec<usize>) -> Result<()> {
        'node: loop {
            let current = node(&mut self.best, path).clone();
            let length = current.to_string().len();
            for replacement in replacements(&current, &self.best) {
                if replacement.to_string().len() < length {
                    let mut candidate = self.best.clone();
                    *node(&mut candidate, path) = replacement;
                    if self.adopt(candidate)? {
                        continue 'node;
                    }
                }
            }
            for child in usize::from(!current.head().is_empty())..current.items().len() {
                path.push(child);
                self.simplify(path)?;
                path.pop();
            }
            return Ok(());
        }
    }
}

fn node<'a>(script: &'a mut Script, path: &[usize]) -> &'a mut Sexp {
    path[1..].iter().fold(&mut script.commands[path[0]], |node, &index| match node {
        Sexp::List(items) => &mut items[index],
        Sexp::Atom(_) => unreachable!("paths lead through lists"),
    })
}

/// What might stand in for `node`, the boldest first.
fn replacements(node: &Sexp, script: &Script) -> Vec<Sexp> {
    let Sexp::List(items) = node else {
        let digits = node.text().trim_end_matches(".0");
        let Ok(value) = digits.parse::<u128>() else { return Vec::new() };
        let point = &node.text()[digits.len()..];
        return [1, value / 10].map(|value| Sexp::Atom(format!("{value}{point}"))).into();
    };
    let mut all = node.arguments().to_vec();
    all.extend(inline_let(node));
    // An operator keeps two operands, as the standard asks.
    if items.len() > 3 || node.head().is_empty() {
        all.extend((0..items.len()).map(|i| Sexp::List([&items[..i], &items[i + 1..]].concat())));
    }
    let declarations =
        script.commands.iter().filter(|c| matches!(c.head(), "declare-const" | "declare-fun"));
    all.extend(LITERALS.map(Sexp::atom));
    all.extend(declarations.map(|declaration| declaration.arguments()[0].clone()));
    all
}

/// May capture variables, which does no harm: every candidate is tested.
fn inline_let(node: &Sexp) -> Option<Sexp> {
    let ("let", [bindings, body]) = (node.head(), node.arguments()) else { return None };
    Some(body.map(&|leaf| {
        let binding =
            bindings.items().iter().find(|binding| binding.items().first() == Some(&leaf));
        binding.and_then(|binding| binding.arguments().first().cloned()).unwrap_or(leaf)
    }))
}

/// The oracle never sees core queries, so it cannot object to one that lost its check or option.
fn queries_are_in_order(script: &Script) -> bool {
    let commands = &script.commands;
    commands.iter().enumerate().filter(|(_, command)| is_core_query(command)).all(
        |(index, query)| {
            let option = query.head().replace("get-", ":produce-");
            let enables = |c: &Sexp| {
                c.arguments().first().is_some_and(|name| name.text().starts_with(&option))
            };
            let check = commands[..index].iter().rfind(|command| !is_core_query(command));
            let fits = |check: &Sexp| {
                is_check(check) && (query.head() == "get-unsat-core" || check.head() != "check-sat")
            };
            check.is_some_and(fits) && commands.iter().any(enables)
        },
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn shrunk(text: &str, needles: &[&str]) -> String {
        let fails = |script: &Script| Ok(needles.iter().all(|n| script.to_string().contains(n)));
        shrink(&Script::parse(text), fails).unwrap().to_string().replace('\n', "")
    }

    #[test]
    fn commands_operands_bindings_and_digits_go() {
        let text = "(set-logic QF_LIA)(assert p)(push 1)\
                    (assert (or q (let ((y (* 12345 x))) (distinct z (+ y 77) w))))(check-sat)";
        assert_eq!(
            shrunk(text, &["(distinct", "(* 12", "check-sat"]),
            "(set-logic QF_LIA)(assert (distinct (* 12 x) w))(check-sat)"
        );
    }

    #[test]
    fn a_core_query_keeps_its_check_and_option() {
        let text = "(set-option :produce-unsat-cores true)(assert p)(check-sat)(get-unsat-core)";
        assert_eq!(shrunk(text, &["get-"]), text.replace("(assert p)", ""));
    }
}
