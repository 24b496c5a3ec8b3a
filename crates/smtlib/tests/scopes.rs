//! Random sequences of declarations and scopes, against a list of levels.

use std::io::Cursor;

use quilt_smtlib::{Command, Parser};
use quilt_term::TermStore;

/// A parser that is given one command at a time.
struct Session {
    parser: Option<Parser<Cursor<String>>>,
    terms: TermStore,
}

impl Session {
    fn new() -> Session {
        Session { parser: Some(Parser::new(Cursor::default())), terms: TermStore::new() }
    }

    fn run(&mut self, command: &str) -> Option<Command> {
        let parser = self.parser.take().unwrap().continue_with(Cursor::new(command.to_owned()));
        let before = self.terms.mark();
        let result = self.parser.insert(parser).next_command(&mut self.terms).unwrap();
        assert!(result.is_ok() || self.terms.mark() == before, "{command} changed the store");
        result.ok()
    }

    fn functions(&self) -> Vec<&str> {
        let functions = self.parser.as_ref().unwrap().functions();
        functions.iter().map(|&function| self.terms.name(function)).collect()
    }
}

/// Ways to introduce a name `N` that stands for the number `V`: the declaration, a use, and how the
/// use is printed.
const FORMS: [[&str; 3]; 5] = [
    ["(declare-const cN Int)", "(get-value ((+ cN V)))", "(get-value ((+ cN V)))"],
    ["(define-fun mN ((n Int)) Int (+ n V))", "(get-value ((mN 0)))", "(get-value ((+ 0 V)))"],
    ["(assert (! (< 0 V) :named nN))", "(get-value (nN))", "(get-value ((< 0 V)))"],
    ["(declare-sort SN 1)", "(define-sort U () (SN Int))", "(define-sort U () (SN Int))"],
    ["(define-sort DN (T) T)", "(define-sort U () (DN Int))", "(define-sort U () Int)"],
];

fn check_random_script(random: &mut fastrand::Rng, is_global: bool) {
    let mut session = Session::new();
    session.run(&format!("(set-option :global-declarations {is_global})")).unwrap();
    // What is live, as (form, name, value), and for each open level its size and the store's.
    let mut live: Vec<(usize, u32, u32)> = Vec::new();
    let bottom = (0, session.terms.mark());
    let mut levels = Vec::new();
    for step in 0..150 {
        let (form, name, count) = (random.usize(..5), random.u32(..3), random.usize(..4));
        let known = live.iter().find(|entry| (entry.0, entry.1) == (form, name)).map(|e| e.2);
        let fill = |text: &str| {
            text.replace('N', &name.to_string())
                .replace('V', &known.unwrap_or(step).to_string())
                .replace('U', &format!("U{step}"))
        };
        let [declaration, usage, printed] = FORMS[form].map(fill);
        let mut restored = None;
        match random.u32(..20) {
            0..3 => {
                session.run(&format!("(push {count})")).unwrap();
                levels.resize(levels.len() + count, (live.len(), session.terms.mark()));
            }
            3..6 => {
                let depth = levels.len().checked_sub(count);
                assert_eq!(session.run(&format!("(pop {count})")).is_some(), depth.is_some());
                restored = depth.and_then(|depth| levels.drain(depth..).next());
            }
            6 => {
                session.run("(reset-assertions)").unwrap();
                (levels, restored) = (Vec::new(), Some(bottom));
            }
            7 => assert_eq!(
                session.run(&format!("{} 0)", &declaration[..declaration.len() - 1])),
                None
            ),
            8..13 => {
                assert_eq!(session.run(&declaration).is_some(), known.is_none());
                live.extend(known.is_none().then_some((form, name, step)));
            }
            _ => {
                let text = session.run(&usage).map(|read| read.display(&session.terms).to_string());
                assert_eq!(text, known.and(Some(printed)));
            }
        }
        if let Some((size, mark)) = restored.filter(|_| !is_global) {
            live.truncate(size);
            session.terms.truncate(mark);
        }
        let constants = live.iter().filter(|entry| entry.0 == 0).map(|e| format!("c{}", e.1));
        assert_eq!(session.functions(), constants.collect::<Vec<_>>());
    }
}

#[test]
fn scopes_agree_with_a_list_of_levels() {
    for seed in 0..200 {
        check_random_script(&mut fastrand::Rng::with_seed(seed), seed % 4 == 0);
    }
}

#[test]
fn a_hidden_built_in_symbol_returns_at_pop() {
    let mut session = Session::new();
    for command in ["(assert (= (abs 1) 1))", "(push)", "(declare-const abs Bool)", "(assert abs)"]
    {
        session.run(command).unwrap();
    }
    session.run("(pop)").unwrap();
    assert!(session.run("(assert abs)").is_none());
    assert!(session.run("(assert (= (abs 1) 1))").is_some());
}

#[test]
fn reset_forgets_global_declarations_and_the_option() {
    let mut session = Session::new();
    for command in ["(set-option :global-declarations true)", "(declare-const p Bool)", "(push)"] {
        session.run(command).unwrap();
    }
    session.run("(reset)").unwrap();
    assert!(session.run("(assert p)").is_none());
    assert!(session.run("(pop)").is_none());
    assert!(!session.parser.unwrap().has_global_declarations());
}
