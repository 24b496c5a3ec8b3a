//! `cargo xtask package`: the crates can be packaged, and each way to install the binary works.

use crate::workspace::{self, Scratch};
use anyhow::{Context, Result, ensure};
use serde_json::Value;
use std::ffi::OsStr;
use std::path::Path;
use std::process::{Command, Stdio};

const LOGIC: &str = "(declare-const p Bool) (assert p) (check-sat) (check-sat-assuming ((not p)))";
const NUMBERS: &str = "(declare-const x Int) (declare-const y Int)
    (assert (< 0 (* 2 x) y (+ x 1))) (check-sat)";

#[derive(clap::Args)]
pub(crate) struct Options {
    /// Install release builds, as a user would; debug builds are quicker
    #[arg(long)]
    release: bool,
}

pub(crate) fn run(options: &Options) -> Result<()> {
    check_metadata()?;
    // Cargo takes a crate of one name and version for the one that it unpacked before, so what is
    // verified must be built in a folder that no earlier run has used.
    let scratch = Scratch::new("package")?;
    let mut package = cargo("package");
    package.args(["--workspace", "--allow-dirty", "--target-dir"]).arg(scratch.file("target"));
    output(&mut package)?;
    println!("packaged and verified every crate");

    let (driver, url) = (
        workspace::root().join("crates/driver"),
        format!("file://{}", workspace::root().display()),
    );
    let sources: [&[&OsStr]; 2] = [
        &["--path".as_ref(), driver.as_os_str()],
        &["--git", &url, "quilt-driver"].map(OsStr::new),
    ];
    for source in sources {
        for has_theories in [true, false] {
            let mut install = cargo("install");
            install.args(source).args(["--locked", "--force", "--root"]).arg(scratch.file("root"));
            install.arg("--target-dir").arg(scratch.file("target"));
            install.args((!options.release).then_some("--debug"));
            install.args((!has_theories).then_some("--no-default-features"));
            output(&mut install)?;
            try_binary(&scratch, has_theories)?;
            let features = if has_theories { "with" } else { "without" };
            println!("installed by {} {features} default features", source[0].display());
        }
    }
    Ok(())
}

fn cargo(task: &str) -> Command {
    let mut command = workspace::cargo();
    command.arg(task).current_dir(workspace::root());
    command
}

/// The standard output of a command that must succeed.
fn output(command: &mut Command) -> Result<String> {
    let output = command
        .stderr(Stdio::inherit())
        .output()
        .with_context(|| format!("cannot run {command:?}"))?;
    ensure!(output.status.success(), "{command:?} failed");
    Ok(String::from_utf8(output.stdout)?)
}

/// Each crate for a registry must describe itself in full.
fn check_metadata() -> Result<()> {
    let text = output(cargo("metadata").args(["--format-version", "1", "--no-deps"]))?;
    let metadata: Value = serde_json::from_str(&text)?;
    for package in metadata["packages"].as_array().context("cargo lists no packages")? {
        let text = |field: &str| {
            package[field].as_str().with_context(|| format!("{} has no {field}", package["name"]))
        };
        if package["publish"].is_array() {
            continue;
        }
        for field in ["description", "license", "rust_version"] {
            text(field)?;
        }
        for field in ["keywords", "categories"] {
            ensure!(package[field][0].is_string(), "{} has no {field}", package["name"]);
        }
        for file in [text("readme")?, "LICENSE-MIT", "LICENSE-APACHE"] {
            let path = Path::new(text("manifest_path")?).with_file_name(file);
            ensure!(path.is_file(), "there is no {}", path.display());
        }
    }
    Ok(())
}

/// Runs the installed binary in a folder that has nothing but the script.
fn try_binary(scratch: &Scratch, has_theories: bool) -> Result<()> {
    let arithmetic = if has_theories { "unsat\n" } else { "unknown\n" };
    for (script, expected) in [(LOGIC, "sat\nunsat\n"), (NUMBERS, arithmetic)] {
        workspace::write(&scratch.file("elsewhere/script.smt2"), script)?;
        let mut solver = Command::new(scratch.file("root/bin/quilt-smt"));
        let replies = output(solver.arg("script.smt2").current_dir(scratch.file("elsewhere")))?;
        ensure!(replies == expected, "{script} gets {replies:?}, and not {expected:?}");
    }
    Ok(())
}
