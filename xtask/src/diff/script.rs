//! A generated script, and the smaller one that an unsat core claims to be unsatisfiable.

use super::sexp::Sexp;
use std::fmt;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Script {
    pub(super) commands: Vec<Sexp>,
}

pub(super) fn is_check(command: &Sexp) -> bool {
    command.head().starts_with("check-sat")
}

/// Whether the command is `get-unsat-core` or `get-unsat-assumptions`.
pub(super) fn is_core_query(command: &Sexp) -> bool {
    command.head().starts_with("get-unsat-")
}

pub(super) fn assumptions(check: &Sexp) -> &[Sexp] {
    check.arguments().first().map_or(&[], Sexp::items)
}

/// How many levels a `push` or a `pop` is about.
fn levels(command: &Sexp) -> usize {
    command.arguments().first().and_then(|count| count.text().parse().ok()).unwrap_or(1)
}

/// The name of `(assert (! formula :named name))`, and the definition that it implies.
pub(super) fn naming(command: &Sexp) -> Option<(&Sexp, Sexp)> {
    let [annotated] = command.arguments() else { return None };
    let [formula, _, name] = annotated.arguments() else { return None };
    (command.head() == "assert" && annotated.head() == "!").then(|| {
        let parts = [name.clone(), Sexp::List(Vec::new()), Sexp::atom("Bool"), formula.clone()];
        (name, Sexp::apply("define-fun", parts))
    })
}

impl Script {
    pub(super) fn parse(text: &str) -> Self {
        Self { commands: Sexp::parse_all(text).expect("generated scripts are balanced") }
    }

    pub(super) fn check_count(&self) -> usize {
        self.commands.iter().filter(|command| is_check(command)).count()
    }

    /// Each check as a script of what is in force at it.
    pub(super) fn checks_alone(&self) -> impl Iterator<Item = Script> {
        let checks = self.commands.iter().enumerate().filter(|(_, command)| is_check(command));
        checks.map(|(at, check)| Self {
            commands: [self.live_before(at), vec![check.clone()]].concat(),
        })
    }

    /// How many levels are open at the end.
    pub(super) fn open_levels(&self) -> usize {
        self.commands.iter().fold(0, |open, command| match command.head() {
            "push" => open + levels(command),
            "pop" => open.saturating_sub(levels(command)),
            _ => open,
        })
    }

    /// The script that must be unsatisfiable if `core` rightly answers the query at `position`.
    /// An item that may not be in that core is the error.
    pub(super) fn narrowed<'a>(&self, position: usize, core: &'a [Sexp]) -> Result<Self, &'a Sexp> {
        let check = self.commands[..position].iter().rposition(is_check).unwrap_or(0);
        let (mut context, mut assumed) =
            (self.live_before(check), assumptions(&self.commands[check]));
        // Some solvers list assumptions among the names of a core.
        let mut allowed: Vec<_> = assumed.to_vec();
        if self.commands[position].head() == "get-unsat-core" {
            for command in &mut context {
                let Some((name, definition)) = naming(command) else { continue };
                allowed.push(name.clone());
                if !core.contains(name) {
                    *command = definition;
                }
            }
        } else {
            assumed = core;
        }
        context.push(Sexp::apply("check-sat-assuming", [Sexp::List(assumed.to_vec())]));
        core.iter().find(|item| !allowed.contains(item)).map_or(Ok(Self { commands: context }), Err)
    }

    /// The settings, declarations and assertions that are in force at a command.
    fn live_before(&self, position: usize) -> Vec<Sexp> {
        let (mut live, mut marks) = (Vec::new(), Vec::new());
        for command in &self.commands[..position] {
            let levels = 0..levels(command);
            match command.head() {
                "push" => marks.extend(levels.map(|_| live.len())),
                "pop" => levels.for_each(|_| live.truncate(marks.pop().unwrap_or(0))),
                _ if is_check(command) || is_core_query(command) => {}
                _ => live.push(command.clone()),
            }
        }
        live
    }
}

impl fmt::Display for Script {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.commands.iter().try_for_each(|command| writeln!(formatter, "{command}"))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn narrow(position: usize, core: &str) -> Result<String, String> {
        let script = Script::parse(
            "(assert p) (push 2) (assert (! q :named old)) (check-sat) (pop) \
             (assert (! r :named a)) (assert (! s :named b)) \
             (check-sat-assuming (t (not u))) (get-unsat-core) (get-unsat-assumptions)",
        );
        let core = Sexp::parse_all(core).unwrap();
        let narrowed = script.narrowed(position, &core).map_err(Sexp::to_string)?;
        Ok(narrowed.to_string().replace('\n', ""))
    }

    #[test]
    fn a_core_keeps_its_names_the_unnamed_assertions_and_the_assumptions() {
        assert_eq!(
            narrow(8, "b").unwrap(),
            "(assert p)(define-fun a () Bool r)(assert (! s :named b))(check-sat-assuming (t (not u)))"
        );
    }

    #[test]
    fn failed_assumptions_keep_every_assertion() {
        assert_eq!(
            narrow(9, "(not u)").unwrap(),
            "(assert p)(assert (! r :named a))(assert (! s :named b))(check-sat-assuming ((not u)))"
        );
    }

    #[test]
    fn popped_names_and_foreign_literals_are_refused() {
        assert_eq!(narrow(8, "a old").unwrap_err(), "old");
        assert_eq!(narrow(9, "u").unwrap_err(), "u");
        assert_eq!(narrow(9, "a").unwrap_err(), "a");
    }
}
