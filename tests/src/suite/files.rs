//! Files as people save them, and their names as we print them.

use quilt_smt::{Interpreter, TraceFormat, Tracer};

use super::binary::{quietly, quilt};
use super::support::{root, run, run_on};

const REPLIES: &str = "sat\n((größe 3))\n";
const FORMULA: &str = "c Größe\np cnf 2 2\n1 2 0\n-1 0\n";
const PACKINGS: [&str; 4] = ["gz", "bz2", "xz", "zst"];

fn file(name: &str) -> Vec<u8> {
    std::fs::read(root().join("tests/files").join(name)).unwrap()
}

fn saved_forms(text: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (marked, windows) = (format!("\u{feff}{text}"), text.replace('\n', "\r\n"));
    let latin1 = |text: &str| text.chars().map(|it| u8::try_from(it).unwrap()).collect();
    vec![
        ("clean", text.into()),
        ("byte order mark", marked.clone().into()),
        ("UTF-16LE", marked.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", marked.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("unmarked UTF-16", windows.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("CRLF", windows.into()),
        ("CR", text.replace('\n', "\r").into()),
        ("Latin-1", latin1(text)),
        ("no-break spaces", text.replace(' ', "\u{a0}").into()),
        ("no-break spaces in Latin-1", latin1(&text.replace(' ', "\u{a0}"))),
        ("no final newline", text.trim_end().into()),
    ]
}

#[test]
fn every_form_of_a_script_gives_its_replies_and_positions() {
    let script = String::from_utf8(file("shelf.smt2")).unwrap();
    let error = "(error \"line 8 column 22: y is not declared\")\n";
    for (form, bytes) in saved_forms(&(script + "(assert (let ((é 1)) y))\n")) {
        assert_eq!(quilt(&[], bytes), (1, format!("{REPLIES}{error}"), String::new()), "{form}");
    }
}

#[test]
fn every_form_of_a_formula_is_known_by_its_text() {
    for (form, bytes) in saved_forms(FORMULA) {
        let answer = (10, "s SATISFIABLE\nv -1 2 0\n".into(), String::new());
        assert_eq!(quilt(&[], bytes), answer, "{form}");
    }
}

#[test]
fn compressed_files_are_read_alone_and_joined() {
    for ending in PACKINGS {
        let name = format!("shelf.smt2.{ending}");
        assert_eq!(quilt(&[&format!("../files/{name}")], ""), quietly(REPLIES), "{ending}");
        assert_eq!(quilt(&[], file(&name).repeat(2)), quietly(&REPLIES.repeat(2)), "{ending}");
    }
    let skipped = [b"\x50\x2A\x4D\x18\x01\0\0\0a".to_vec(), file("shelf.smt2.zst")].concat();
    assert_eq!(quilt(&[], skipped), quietly(REPLIES));
    assert_eq!(quilt(&["../files/unit.cnf.xz"], "").1, "s SATISFIABLE\nv -1 0\n");
    assert_eq!(quilt(&[], file("unit.cnf.xz")).0, 10);
}

#[test]
fn a_cut_or_damaged_archive_is_an_error() {
    for ending in PACKINGS {
        let whole = file(&format!("shelf.smt2.{ending}"));
        let mut damaged = whole.clone();
        damaged[whole.len() - 3] ^= 0x55;
        for bytes in [&whole[..8], &whole[..whole.len() / 2], &whole[..whole.len() - 2], &damaged] {
            let (code, out, err) = quilt(&[], bytes);
            assert!(code > 0 && (out + &err).contains("cannot read"), "{ending} {}", bytes.len());
        }
    }
    assert!(quilt(&[], b"PK\x03\x04").2.contains("zip archive"));
}

#[test]
fn an_ambiguous_form_gets_its_cause() {
    let cases: [(&[u8], &str); 5] = [
        (b"(assert (< 1,5 2))", "a decimal has a point"),
        ("(echo “a”)".as_bytes(), "curly quote"),
        (b"(echo \x93a\x94)", "curly quote"),
        ("(assert (< −1 0))".as_bytes(), "minus sign"),
        ("(assert (≤ 1 2))".as_bytes(), "written in ASCII"),
    ];
    for (script, cause) in cases {
        let (code, out, _) = quilt(&[], [script, b"(echo \"on\")"].concat());
        assert!(code == 1 && out.contains(cause) && out.ends_with("\n\"on\"\n"), "{out}");
    }
}

const NAMES: [&str; 11] =
    ["a b", "größe", "变量", "1st", "-5", "let", "", "a;b", "(\"<&>\")", "a\\n", "two\nlines"];

#[test]
fn a_symbol_reads_back() {
    for name in NAMES {
        let claim = format!("(assert (= |{name}| 3)) (check-sat)");
        let replies = run(&format!("(declare-const |{name}| Int) {claim} (get-model)")).replies;
        let model = replies.strip_prefix("sat\n(").and_then(|it| it.strip_suffix(")\n")).unwrap();
        assert_eq!(run(&format!("{model} {claim}")).replies, "sat\n", "{name}");
    }
}

#[test]
fn a_symbol_stays_text_in_json_and_graphviz() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("proof.dot");
    for name in NAMES {
        let script = format!(
            "(declare-const |{name}| Real) (declare-const y Real) (assert (< (+ |{name}| y) 0))
            (assert (< 1 y)) (assert (< 1 |{name}|)) (check-sat)"
        );
        let mut interpreter = Interpreter::with_options(super::support::forcing(&["simplex"]));
        interpreter.monitor().tracer = Tracer::recording(TraceFormat::Json);
        run_on(&mut interpreter, &script);
        let events = interpreter.monitor().tracer.recorded().lines();
        let events: Vec<serde_json::Value> = events.map(|it| it.parse().unwrap()).collect();
        let quoted = serde_json::to_string(&format!("|{name}|")).unwrap();
        assert!(events.iter().any(|it| it.to_string().contains(&quoted[1..quoted.len() - 1])));

        // A label ends where its line does, with the same escapes as in JSON.
        let flags = ["--proof-format", "graphviz", "--proof", path.to_str().unwrap()];
        assert_eq!(quilt(&flags, &script), quietly("unsat\n"));
        let graph = std::fs::read_to_string(&path).unwrap();
        let labels = graph.lines().filter_map(|line| line.split_once(" [label="));
        let text = |(_, rest): (_, &str)| -> String {
            serde_json::from_str(rest.strip_suffix("];").unwrap()).unwrap()
        };
        let labels = labels.map(text).collect::<String>().replace("&amp;", "&");
        assert!(labels.contains(&format!("|{name}|")), "{graph}");
    }
}
