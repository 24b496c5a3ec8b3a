//! Where things are, and how our solver gets built.

use anyhow::{Context, Result, ensure};
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::Duration;
use std::{env, fs};

pub(crate) fn root() -> &'static Path {
    Path::new(env!("CARGO_MANIFEST_DIR")).parent().expect("xtask lies inside the workspace")
}

pub(crate) fn target() -> PathBuf {
    env::var_os("CARGO_TARGET_DIR").map_or_else(|| root().join("target"), PathBuf::from)
}

/// The solver under test, as every task's command line gives it.
#[derive(clap::Args)]
pub(crate) struct Subject {
    /// Use this binary, and build nothing
    #[arg(long, value_name = "PATH")]
    solver: Option<PathBuf>,
    /// Pass this argument to our solver (repeatable)
    #[arg(long = "arg", value_name = "ARG", allow_hyphen_values = true)]
    pub(crate) arguments: Vec<String>,
}

impl Subject {
    /// The binary that was given, or else a fresh release build.
    pub(crate) fn binary(&self) -> Result<PathBuf> {
        let Some(path) = &self.solver else { return build_solver() };
        ensure!(path.is_file(), "there is no solver at {}", path.display());
        Ok(std::path::absolute(path)?)
    }
}

pub(crate) fn cargo() -> Command {
    Command::new(env::var_os("CARGO").unwrap_or_else(|| "cargo".into()))
}

fn build_solver() -> Result<PathBuf> {
    let status = cargo()
        .args(["build", "--release", "--package", "quilt-driver", "--manifest-path"])
        .arg(root().join("Cargo.toml"))
        .arg("--target-dir")
        .arg(target())
        .status()
        .context("cannot run cargo")?;
    ensure!(status.success(), "the solver did not build");
    Ok(target().join("release/quilt-smt"))
}

/// Writes a file, and makes its folder if need be.
pub(crate) fn write(path: &Path, contents: impl AsRef<[u8]>) -> Result<()> {
    let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
    folder
        .and_then(|()| fs::write(path, contents))
        .with_context(|| format!("cannot write {}", path.display()))
}

/// Reads a time limit from the command line.
pub(crate) fn parse_seconds(text: &str) -> Result<Duration> {
    let limit = Duration::try_from_secs_f64(text.parse()?)?;
    ensure!(!limit.is_zero(), "the limit must be positive");
    Ok(limit)
}

/// A private folder that is removed with this value.
pub(crate) struct Scratch(PathBuf);

impl Scratch {
    pub(crate) fn new(label: &str) -> Result<Self> {
        let path = target().join(format!("scratch/{}-{label}", std::process::id()));
        fs::create_dir_all(&path).with_context(|| format!("cannot make {}", path.display()))?;
        Ok(Self(path))
    }

    pub(crate) fn file(&self, name: &str) -> PathBuf {
        self.0.join(name)
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        // A leftover folder under `target` does no harm.
        let _ = fs::remove_dir_all(&self.0);
    }
}
