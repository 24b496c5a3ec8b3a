//! A folder in which a client runs, with one solver on its `PATH`.

use crate::peers::{Kind, Peer};
use crate::workspace::{self, Scratch, Subject};
use anyhow::{Context, Result};
use std::ffi::{OsStr, OsString};
use std::fs::{self, Permissions};
use std::os::unix::fs::{PermissionsExt, symlink};
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

const OUR_NAMES: [&str; 4] = ["quilt-smt", "z3", "yices-smt2", "cvc5"];

pub(super) struct Stage {
    pub(super) is_ours: bool,
    scratch: Scratch,
    path: OsString,
}

impl Stage {
    pub(super) fn ours(subject: &Subject) -> Result<Self> {
        let (stage, binary) = (Self::new("clients-ours", true)?, subject.binary()?);
        for name in OUR_NAMES {
            stage.link(&binary, name, &subject.arguments)?;
        }
        Ok(stage)
    }

    /// `None` if there is no Z3.
    pub(super) fn z3() -> Result<Option<Self>> {
        let Some(peer) = Peer::find(Kind::Z3) else { return Ok(None) };
        let stage = Self::new("clients-z3", false)?;
        stage.link(&std::path::absolute(peer.command().get_program())?, "z3", &[])?;
        Ok(Some(stage))
    }

    fn new(label: &str, is_ours: bool) -> Result<Self> {
        let scratch = Scratch::new(label)?;
        let first = std::path::absolute(scratch.file("bin"))?;
        fs::create_dir_all(first.join("linked"))?;
        let inherited = std::env::var_os("PATH").unwrap_or_default();
        let folders = [first.clone(), first.join("linked")];
        let path =
            std::env::join_paths(folders.into_iter().chain(std::env::split_paths(&inherited)))?;
        Ok(Self { is_ours, scratch, path })
    }

    /// Puts `binary` on the `PATH` as `name`, behind a script if it is to get `arguments`.
    fn link(&self, binary: &Path, name: &str, arguments: &[String]) -> Result<()> {
        let link = std::path::absolute(self.file("bin/linked").join(name))?;
        symlink(binary, &link)?;
        if !arguments.is_empty() {
            let quote = |word: &str| format!("'{}' ", word.replace('\'', r"'\''"));
            let words: String = arguments.iter().map(|word| quote(word)).collect();
            let script = self.file("bin").join(name);
            let program = quote(&link.to_string_lossy());
            workspace::write(&script, format!("#!/bin/sh\nexec {program}{words}\"$@\"\n"))?;
            fs::set_permissions(script, Permissions::from_mode(0o755))?;
        }
        Ok(())
    }

    pub(super) fn file(&self, name: &str) -> PathBuf {
        self.scratch.file(name)
    }

    pub(super) fn command(&self, program: impl AsRef<OsStr>) -> Command {
        let mut command = Command::new(program);
        command.env("PATH", &self.path).current_dir(self.file("")).stdin(Stdio::null());
        command
    }
}

/// A file of the set-ups that we ship.
pub(super) fn shipped(name: &str) -> PathBuf {
    workspace::root().join("clients").join(name)
}

/// What a client prints. Its complaints are shown, and its exit code only repeats its verdict.
pub(super) fn printed(command: &mut Command) -> Result<String> {
    let output = command.stderr(Stdio::inherit()).output();
    let output = output.with_context(|| format!("cannot run {:?}", command.get_program()))?;
    Ok(String::from_utf8_lossy(&output.stdout).into_owned())
}
