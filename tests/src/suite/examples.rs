//! Every crate's example programs run, and print what they did before.

use std::process::Command;

use super::build::PROGRAMS;
use super::support::script_path;

#[test]
fn each_prints_what_it_should() {
    let mut count = 0;
    for (name, path) in
        PROGRAMS.iter().filter(|(_, path)| path.parent().unwrap().ends_with("examples"))
    {
        let input = (name == "reprint").then(|| script_path("lra/strict-gap.smt2"));
        let output = Command::new(path).args(input).output().unwrap();
        assert!(output.status.success(), "{name}: {}", String::from_utf8_lossy(&output.stderr));
        insta::assert_snapshot!(name.as_str(), String::from_utf8(output.stdout).unwrap(), name);
        count += 1;
    }
    assert!(count > 0);
}
