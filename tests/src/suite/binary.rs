//! The command: its flags, streams and exit codes.

use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

use quilt_smt::{Interpreter, Options, Procedure, TheoryCheck, TraceFormat, Tracer};

use super::build::program;
use super::support::{forcing, pigeons, run_on, script, script_path};

pub(super) fn start(arguments: &[&str]) -> Child {
    let mut command = Command::new(program("quilt-smt"));
    command.args(arguments).current_dir(script_path(""));
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap()
}

/// The exit code, standard output and standard error.
pub(super) fn finish(child: Child) -> (i32, String, String) {
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|it| String::from_utf8(it).unwrap());
    (output.status.code().expect("no signal"), out, err)
}

pub(super) fn quilt(arguments: &[&str], input: impl AsRef<[u8]>) -> (i32, String, String) {
    let mut child = start(arguments);
    child.stdin.take().unwrap().write_all(input.as_ref()).unwrap();
    finish(child)
}

pub(super) fn quietly(replies: &str) -> (i32, String, String) {
    (0, replies.into(), String::new())
}

#[test]
fn reads_a_file_or_standard_input() {
    let file = "lra/strict-gap.smt2";
    assert_eq!(quilt(&[file], ""), quietly("sat\nunsat\n"));
    assert_eq!(quilt(&[], script(file)), quietly("sat\nunsat\n"));
    assert_eq!(quilt(&["-"], script(file)), quietly("sat\nunsat\n"));
    assert_eq!(quilt(&[], ""), quietly(""));
}

#[test]
fn an_error_reply_gives_code_1() {
    let replies = "(error \"line 1 column 9: p is not declared\")\nunknown\n";
    assert_eq!(quilt(&[], "(assert p) (check-sat) (exit)"), (1, replies.into(), String::new()));
    assert_eq!(quilt(&[], "(set-option :colour blue)"), quietly("unsupported\n"));
}

#[test]
fn a_bad_flag_or_file_gives_code_2_and_its_cause() {
    let cases: [(&[&str], &str); 13] = [
        (&["lra"], "cannot read lra"),
        (&["--option", "colour"], "expected NAME=VALUE"),
        (&["--precision", "0"], "a positive number such as"),
        (&["--completions", "dos"], "bash"),
        (&["missing.smt2"], "cannot open missing.smt2"),
        (&["--procedure", "guess"], "there is no procedure guess; there are congruence-closure"),
        (&["--theory-check", "never"], "eager, somewhat-lazy, lazy"),
        (&["--trace=xml"], "text, json"),
        (&["--trace-file", "missing/trace"], "cannot write the trace to missing/trace"),
        (&["--timeout", "-1"], "a positive number of seconds"),
        (&["--timeout", "NaN"], "a positive number of seconds"),
        (&["--memory", "0"], "a positive whole number of megabytes"),
        (&["--colour"], "unexpected argument"),
    ];
    for (arguments, cause) in cases {
        let (code, out, err) = quilt(arguments, "");
        assert!(code == 2 && out.is_empty() && err.contains(cause), "{arguments:?}: {code} {err}");
    }
}

#[test]
fn lists_the_procedures_name_first() {
    let (code, out, _) = quilt(&["--list-procedures"], "");
    let names = out.lines().map(|line| line.split(' ').next().unwrap());
    assert!(code == 0 && names.eq(Procedure::all().map(Procedure::name)), "{out}");
}

#[test]
fn flags_reach_the_solver() {
    let problem = script("difference/job-shop.smt2");
    let mut seen = Vec::new();
    let mut compare = |flags: &str, options: Options, format| {
        let mut interpreter = Interpreter::with_options(options);
        interpreter.monitor().tracer = Tracer::recording(format);
        let replies = run_on(&mut interpreter, &problem).replies;
        let trace = interpreter.monitor().tracer.recorded().to_owned();
        assert!(!seen.contains(&trace), "{flags} changes nothing, so this shows nothing");
        seen.push(trace.clone());
        let arguments: Vec<_> = flags.split(' ').chain(["difference/job-shop.smt2"]).collect();
        assert_eq!(quilt(&arguments, ""), (0, replies, trace), "{flags}");
    };
    let (mut seeded, mut lazy) = (Options::default(), Options::default());
    (seeded.seed, lazy.theory_check) = (7, TheoryCheck::Lazy);
    compare("--trace", Options::default(), TraceFormat::Text);
    compare("--trace=json", Options::default(), TraceFormat::Json);
    compare("--trace=text --seed 7", seeded, TraceFormat::Text);
    compare("--trace --theory-check lazy", lazy, TraceFormat::Text);
    let both = forcing(&["omega", "offline"]);
    compare("--trace --procedure omega --procedure offline", both, TraceFormat::Text);
}

#[test]
fn a_trace_file_takes_the_trace_but_never_replaces_the_script() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("steps");
    let (path, file) = (path.to_str().unwrap(), "euf/lazy-loop.smt2");
    assert_eq!(quilt(&["--trace-file", path, file], ""), quietly("unsat\n"));
    let trace = std::fs::read_to_string(path).unwrap();
    assert_eq!(trace, quilt(&["--trace", file], "").2);

    assert_eq!(quilt(&["--trace-file", path, path], "").0, 2);
    assert_eq!(std::fs::read_to_string(path).unwrap(), trace);
}

#[test]
fn dumped_clauses_have_the_answer_of_their_check() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("blasted.cnf");
    let (path, byte) = (path.to_str().unwrap(), "(declare-const x (_ BitVec 8))");
    for (square, answer, code) in [("#x31", "sat\n", 10), ("#x03", "unsat\n", 20)] {
        let script = format!("{byte} (check-sat-assuming ((= (bvmul x x) {square})))");
        assert_eq!(quilt(&["--dump-cnf", path], &script), quietly(answer));
        assert_eq!(quilt(&[path], "").0, code);
    }
    let script = "(declare-const x Int) (assert (< 0 x)) (check-sat)";
    let (code, replies, _) = quilt(&["--dump-cnf", path], script);
    assert!(code == 1 && replies.contains("only Booleans and bit-vectors"), "{replies}");
}

#[test]
fn statistics_and_the_reason_of_a_forced_procedure_go_to_standard_error() {
    let (code, out, err) = quilt(&["--stats", "lra/strict-gap.smt2"], "");
    assert_eq!((code, out.as_str()), (0, "sat\nunsat\n"));
    assert!(err.lines().any(|line| line.split_whitespace().eq(["checks", "2"])), "{err}");

    let (code, out, err) = quilt(&["--procedure", "bellman-ford", "lia/splinters.smt2"], "");
    assert_eq!((code, out.as_str()), (0, "unknown\n"));
    assert!(err.starts_with("; incomplete: bellman-ford cannot decide ("), "{err}");
}

#[test]
fn limits_give_unknown_and_the_script_goes_on() {
    let input = pigeons(4) + "(check-sat) (get-info :reason-unknown)";
    let unknown = |reason: &str| quietly(&format!("unknown\n(:reason-unknown {reason})\n"));
    // These are used up before a check starts.
    assert_eq!(quilt(&["--timeout", "0.0000000001"], &input), unknown("timeout"));
    assert_eq!(quilt(&["--memory", "1"], &input), unknown("memout"));
    let ample = ["--timeout", "1e30", "--memory", "100000"];
    assert_eq!(quilt(&ample, pigeons(4) + "(check-sat)"), quietly("unsat\n"));
}

#[test]
fn replies_come_while_the_input_is_open() {
    let mut child = start(&[]);
    let mut input = child.stdin.take().unwrap();
    let mut replies = BufReader::new(child.stdout.take().unwrap()).lines();
    for (command, reply) in [
        ("(set-option :print-success true)", "success"),
        ("(assert false)", "success"),
        ("(check-sat)", "unsat"),
        ("(exit)", "success"),
    ] {
        input.write_all(command.as_bytes()).unwrap();
        assert_eq!(replies.next().unwrap().unwrap(), reply);
    }
    assert_eq!(finish(child), quietly(""));
}

#[test]
fn a_closed_pipe_is_a_silent_exit() {
    let mut child = start(&[]);
    drop(child.stdout.take());
    // More than a pipe holds, in case a sibling test's child has the other end for a moment.
    let command = format!("(echo \"{}\")", "a".repeat(1 << 21));
    child.stdin.take().unwrap().write_all(command.as_bytes()).unwrap();
    assert_eq!(finish(child), (2, String::new(), String::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_exit_with_its_cause() {
    let (script, formula) = ("euf/lazy-loop.smt2", "../files/unit.cnf.xz");
    let cases: [(&[&str], bool); 6] = [
        (&[script], true),
        (&[formula], true),
        (&["--completions", "bash"], true),
        (&["--list-procedures"], true),
        (&["--trace-file", "/dev/full", script], false),
        (&["--proof", "/dev/full", script], false),
    ];
    for (arguments, is_output_full) in cases {
        let mut command = Command::new(program("quilt-smt"));
        if is_output_full {
            command.stdout(std::fs::File::options().write(true).open("/dev/full").unwrap());
        }
        let output = command.args(arguments).current_dir(script_path("")).output().unwrap();
        let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
        let has_failed = matches!(output.status.code(), Some(1 | 2));
        assert!(has_failed && said.contains("No space left"), "{arguments:?}: {said}");
    }
}

#[test]
fn help_has_examples_and_completions_have_the_flags() {
    let (code, help, _) = quilt(&["--help"], "");
    assert!(code == 0 && help.contains("Examples:\n  quilt-smt"), "{help}");
    for shell in ["bash", "elvish", "fish", "powershell", "zsh"] {
        let (code, script, _) = quilt(&["--completions", shell], "");
        assert!(code == 0 && script.contains("total-timeout"), "{shell}");
    }
}
