//! The examples in `README.md` and `docs/*.md`. Those in Rust run as doctests.
//!
//! In a `console` block, a line that starts with `$ ` is a command for `sh`, lines that start with
//! `> ` go on with it, and the rest is what it prints on both streams, where a line `...` stands for
//! any lines. The commands of a page run in one scratch folder that links to the folders of the
//! project. `cat FILE` of a missing file makes that file. `cargo run` runs what is already built.
//!
//! An `smt2` block must run with no error, and give the answers of its `; expect:` line.

use std::path::Path;
use std::process::Command;

use super::build::PROGRAMS;
use super::support::{expected_answers, root, run};

/// The name and the text of each page.
const PAGES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/pages.rs"));

/// The lines of each block that is fenced as `language`.
fn blocks<'a>(page: &'a str, language: &str) -> Vec<Vec<&'a str>> {
    let (mut lines, mut blocks) = (page.lines(), Vec::new());
    while lines.any(|line| line.strip_prefix("```") == Some(language)) {
        blocks.push(lines.by_ref().take_while(|line| *line != "```").collect());
    }
    blocks
}

/// Each command of a block, with the lines that it should print.
fn commands<'a>(block: &[&'a str]) -> Vec<(String, Vec<&'a str>)> {
    let mut commands: Vec<(String, Vec<&str>)> = Vec::new();
    for &line in block {
        if let Some(command) = line.strip_prefix("$ ") {
            commands.push((command.into(), Vec::new()));
            continue;
        }
        let (command, printed) =
            commands.last_mut().expect("a console block starts with a command");
        match line.strip_prefix("> ") {
            Some(more) if printed.is_empty() => *command += &format!("\n{more}"),
            _ => printed.push(line),
        }
    }
    commands
}

fn is_match(wanted: &[&str], found: &[&str]) -> bool {
    let Some(gap) = wanted.iter().position(|line| *line == "...") else { return wanted == found };
    found.starts_with(&wanted[..gap])
        && (gap..=found.len()).any(|resume| is_match(&wanted[gap + 1..], &found[resume..]))
}

/// Turns `cargo run [FLAGS] [--example NAME] [--] ARGUMENTS` into a call of the program.
const CARGO: &str = r#"cargo() {
    [ "$1" = run ] || { echo "only cargo run is tested: use an sh block"; return 1; }
    shift; program=quilt-smt
    while [ $# -gt 0 ]; do case $1 in
        --example) program=$2; shift 2;;
        -p | --package) shift 2;;
        --) shift; break;;
        -*) shift;;
        *) break;;
    esac; done
    "$program" "$@"
}"#;

fn shell(command: &str, folder: &Path) -> String {
    let inherited = std::env::var_os("PATH").unwrap_or_default();
    let built = PROGRAMS.values().map(|path| path.parent().unwrap().to_owned());
    let path = std::env::join_paths(built.chain(std::env::split_paths(&inherited))).unwrap();
    let script = format!("exec 2>&1\n{CARGO}\n{command}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script]).env("PATH", path).current_dir(folder);
    String::from_utf8(shell.output().unwrap().stdout).unwrap()
}

/// A complaint for each example of `page` that does not do what it shows.
fn faults(page: &str) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    for name in ["benchmarks", "crates", "docs", "tests"] {
        std::os::unix::fs::symlink(root().join(name), folder.path().join(name)).unwrap();
    }
    let mut faults = Vec::new();
    for (command, wanted) in blocks(page, "console").iter().flat_map(|block| commands(block)) {
        let shown = command.strip_prefix("cat ").filter(|name| !name.contains([' ', '/']));
        if let Some(file) = shown.map(|name| folder.path().join(name)).filter(|it| !it.exists()) {
            std::fs::write(file, wanted.join("\n") + "\n").unwrap();
        }
        let found = shell(&command, folder.path());
        if !is_match(&wanted, &found.lines().collect::<Vec<_>>()) {
            faults.push(format!("$ {command}\n{found}"));
        }
    }
    for script in blocks(page, "smt2").iter().map(|block| block.join("\n")) {
        let run = run(&script);
        if run.summary.errors > 0 || expected_answers(&script).is_some_and(|it| it != run.answers())
        {
            faults.push(format!("{script}\n{}", run.replies));
        }
    }
    faults
}

#[test]
fn every_page_shows_what_happens() {
    assert!(!PAGES.is_empty());
    for (name, page) in PAGES {
        let faults = faults(page);
        assert!(faults.is_empty(), "{name} shows something other than:\n{}", faults.join("\n"));
    }
}

#[test]
fn a_page_that_is_wrong_is_caught() {
    let page = "```console
$ cat own.smt2
(check-sat) (echo \"a\") (echo \"b\") (check-sat-assuming (false))
$ cargo run --release -- \\
> own.smt2
sat
...
unsat
$ quilt-smt tests/scripts/euf/ackermann.smt2
sat
$ cargo run -p quilt-smt --example clamp
...
for ordered bounds: holds
```
```smt2
; expect: unsat
(check-sat)
```";
    let wrong = [
        "$ quilt-smt tests/scripts/euf/ackermann.smt2\nunsat\n",
        "; expect: unsat\n(check-sat)\nsat\n",
    ];
    assert_eq!(faults(page), wrong);
}
