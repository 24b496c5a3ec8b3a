//! What cargo knows of the workspace, and the programs that it builds.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::sync::LazyLock;

use serde_json::Value;

use super::support::root;

/// The standard output of a cargo command that must succeed.
pub(super) fn cargo(arguments: &str) -> String {
    let mut command = Command::new(env!("CARGO"));
    let output = command.args(arguments.split(' ')).current_dir(root()).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    String::from_utf8(output.stdout).unwrap()
}

/// The binaries and examples by name. `cargo test --workspace` has built them with the same
/// features, so that after it this compiles next to nothing.
pub(super) static PROGRAMS: LazyLock<BTreeMap<String, PathBuf>> = LazyLock::new(|| {
    let messages =
        cargo("build --workspace --bins --examples --message-format=json-render-diagnostics");
    let program = |line: &str| {
        let message: Value = serde_json::from_str(line).unwrap();
        Some((message["target"]["name"].as_str()?.into(), message["executable"].as_str()?.into()))
    };
    messages.lines().filter_map(program).collect()
});

pub(super) fn program(name: &str) -> &'static Path {
    PROGRAMS.get(name).unwrap_or_else(|| panic!("there is no program {name}"))
}
