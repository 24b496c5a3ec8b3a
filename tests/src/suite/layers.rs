//! Who may depend on whom.

use std::collections::BTreeSet;

use serde_json::Value;

use super::build::cargo;

const BASE: [&str; 3] = ["num", "term", "theory"];
const THEORIES: [&str; 11] = [
    "sat",
    "euf",
    "lra",
    "lia",
    "difference",
    "bitvec",
    "arrays",
    "datatypes",
    "sets",
    "nra",
    "intervals",
];
const ENGINES: [&str; 4] = ["preprocess", "elimination", "quantifiers", "optimize"];

/// The crates of the workspace that `name` may use, other than in its tests.
fn allowed(name: &str) -> Vec<&'static str> {
    let base_and = |others: &[&'static str]| [&BASE, others].concat();
    match name {
        "num" | "benchmarks" | "tests" => Vec::new(),
        "term" => vec!["num"],
        "theory" => vec!["num", "term"],
        "sat" | "euf" | "lra" | "difference" | "intervals" | "smtlib" | "nelson-oppen" => {
            base_and(&[])
        }
        "bitvec" => base_and(&["sat"]),
        "arrays" | "datatypes" => base_and(&["euf"]),
        "lia" => base_and(&["lra"]),
        "nra" => base_and(&["lra", "lia"]),
        "sets" => base_and(&["euf", "lra", "lia"]),
        "proof" => base_and(&["smtlib"]),
        "prover" => base_and(&["sat", "lra", "proof"]),
        _ if ENGINES.contains(&name) => base_and(&THEORIES),
        "smt" => {
            [&base_and(&THEORIES), &ENGINES[..], &["nelson-oppen", "smtlib", "proof", "prover"]]
                .concat()
        }
        "driver" => vec!["sat", "smt"],
        "xtask" => vec!["benchmarks"],
        _ => panic!("{name} needs a layer"),
    }
}

#[test]
fn a_crate_depends_only_on_the_layers_below() {
    let metadata: Value =
        serde_json::from_str(&cargo("metadata --format-version 1 --no-deps")).unwrap();
    for package in metadata["packages"].as_array().unwrap() {
        let name = package["name"].as_str().unwrap().trim_start_matches("quilt-");
        let allowed = allowed(name);
        for dependency in package["dependencies"].as_array().unwrap() {
            if dependency["kind"] != "dev" && dependency["path"].is_string() {
                let used = dependency["name"].as_str().unwrap().trim_start_matches("quilt-");
                assert!(allowed.contains(&used), "{name} must not depend on {used}");
            }
        }
    }
}

/// All that is built for a program that depends on `package` alone.
fn built_with(package: &str) -> BTreeSet<String> {
    let tree = cargo(&format!("tree --edges normal,build --prefix none --package {package}"));
    tree.lines().map(|line| line.split(' ').next().unwrap().into()).collect()
}

fn ours(names: &BTreeSet<String>) -> BTreeSet<&str> {
    names.iter().filter_map(|name| name.strip_prefix("quilt-")).collect()
}

/// `libc` and `windows-sys` only declare what the system has.
fn brings_c(name: &str) -> bool {
    ["cc", "cmake", "pkg-config"].contains(&name) || name.ends_with("-sys") && name != "windows-sys"
}

#[test]
fn one_theory_brings_no_other_no_parser_and_no_c_library() {
    for theory in THEORIES {
        let names = built_with(&format!("quilt-{theory}"));
        let permitted: BTreeSet<_> = allowed(theory).into_iter().chain([theory]).collect();
        assert!(ours(&names).contains(theory) && ours(&names).is_subset(&permitted), "{names:?}");
        assert!(!names.iter().any(|name| brings_c(name)), "{theory}: {names:?}");
    }
}

#[test]
fn the_features_of_the_binary_choose_its_theories_and_gmp() {
    assert!(built_with("quilt-driver").iter().any(|name| brings_c(name)));
    let names = built_with("quilt-driver --no-default-features --features euf");
    let theories: Vec<_> = THEORIES.into_iter().filter(|it| ours(&names).contains(it)).collect();
    assert_eq!(theories, ["sat", "euf"]);
    assert!(!names.iter().any(|name| brings_c(name)), "{names:?}");
}
