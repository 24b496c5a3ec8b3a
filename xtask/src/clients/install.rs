//! Installing the clients that are missing.

use crate::workspace;
use anyhow::{Context, Result, ensure};
use std::path::PathBuf;
use std::process::Command;

pub(super) fn runs(program: &str, argument: &str) -> bool {
    Command::new(program).arg(argument).output().is_ok_and(|output| output.status.success())
}

fn succeed(command: &mut Command) -> Result<()> {
    let status = command.status().with_context(|| format!("cannot run {command:?}"))?;
    ensure!(status.success(), "{command:?} failed");
    Ok(())
}

pub(super) fn debian_package(name: &str, is_there: bool) -> Result<()> {
    if is_there {
        return Ok(());
    }
    let is_root = Command::new("id").arg("-u").output()?.stdout == b"0\n";
    let apt = |arguments: &[&str]| {
        let mut command = Command::new(if is_root { "env" } else { "sudo" });
        succeed(command.args(["DEBIAN_FRONTEND=noninteractive", "apt-get", "-qq"]).args(arguments))
    };
    apt(&["update"])
        .and_then(|()| apt(&["install", "--yes", "--no-install-recommends", name]))
        .with_context(|| format!("cannot install {name}; install it by hand"))
}

/// Where a requirement such as `name==1.0` is installed.
pub(super) fn python_path(requirement: &str) -> Result<PathBuf> {
    Ok(std::path::absolute(workspace::target().join("clients").join(requirement))?)
}

pub(super) fn python_package(requirement: &str) -> Result<()> {
    let folder = python_path(requirement)?;
    if folder.is_dir() {
        return Ok(());
    }
    let mut pip = Command::new("python3");
    succeed(pip.args(["-m", "pip", "install", "--quiet", requirement, "--target"]).arg(folder))
}
