//! Runs a program under a time limit, and measures its wall time and peak memory.
//!
//! Linux starts a child's `ru_maxrss` at the size of the address space that `exec` replaces. So the
//! harness, which holds whole benchmarks, does not start a solver itself. It starts a fresh copy of
//! this program, the launcher, which forks the solver and blocks in `wait4`: nothing polls.

use crate::workspace::{self, Scratch};
use anyhow::{Context, Result, ensure};
use serde::{Deserialize, Serialize};
use std::ffi::OsString;
use std::fs::{self, File};
use std::io;
use std::os::unix::process::{CommandExt, ExitStatusExt};
use std::path::PathBuf;
use std::process::{Command, ExitStatus, Stdio};
use std::sync::{LazyLock, mpsc};
use std::time::{Duration, Instant};

/// Looked up once: after a rebuild the running program's own path no longer resolves.
static LAUNCHER: LazyLock<PathBuf> = LazyLock::new(|| std::env::current_exe().unwrap_or_default());

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) enum Ending {
    Exit(i32),
    Signal(i32),
    Timeout,
}

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub(crate) struct Usage {
    pub(crate) seconds: f64,
    pub(crate) peak_kib: u64,
    pub(crate) ending: Ending,
}

pub(crate) struct Measured {
    pub(crate) usage: Usage,
    pub(crate) stdout: String,
    pub(crate) stderr: String,
}

/// Runs the program, arguments and environment of `command` through the launcher.
pub(crate) fn run(command: &Command, limit: Duration, scratch: &Scratch) -> Result<Measured> {
    let (stdout, stderr) = (scratch.file("stdout"), scratch.file("stderr"));
    let output = Command::new(&*LAUNCHER)
        .args(["launch", &limit.as_secs_f64().to_string()])
        .args([&stdout, &stderr])
        .arg("--")
        .arg(command.get_program())
        .args(command.get_args())
        .envs(command.get_envs().filter_map(|(name, value)| Some((name, value?))))
        .output()
        .context("cannot start the launcher")?;
    ensure!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr).trim());
    let read = |path| fs::read(path).map(|bytes| String::from_utf8_lossy(&bytes).into_owned());
    let usage = serde_json::from_slice(&output.stdout)?;
    Ok(Measured { usage, stdout: read(stdout)?, stderr: read(stderr)? })
}

/// The launcher's command line.
#[derive(clap::Args)]
pub(crate) struct Launch {
    #[arg(value_parser = workspace::parse_seconds)]
    limit: Duration,
    stdout: PathBuf,
    stderr: PathBuf,
    #[arg(last = true, required = true)]
    command: Vec<OsString>,
}

impl Launch {
    /// Runs the command and prints its [`Usage`].
    pub(crate) fn run(self) -> Result<()> {
        let mut command = Command::new(&self.command[0]);
        command.args(&self.command[1..]).stdin(Stdio::null());
        command.stdout(File::create(&self.stdout)?).stderr(File::create(&self.stderr)?);
        force_fork(&mut command);

        let start = Instant::now();
        let mut child =
            command.spawn().with_context(|| format!("cannot run {:?}", self.command[0]))?;
        let pid = libc::pid_t::try_from(child.id())?;
        let (finish, finished) = mpsc::channel::<()>();
        let watchdog = std::thread::spawn(move || {
            finished.recv_timeout(self.limit) == Err(mpsc::RecvTimeoutError::Timeout)
                && child.kill().is_ok()
        });
        let (status, peak_kib) = wait(pid)?;
        let seconds = start.elapsed().as_secs_f64();
        drop(finish);

        let ending = match (watchdog.join().expect("the watchdog panicked"), status.code()) {
            (true, _) => Ending::Timeout,
            (false, Some(code)) => Ending::Exit(code),
            (false, None) => Ending::Signal(status.signal().unwrap_or(0)),
        };
        println!("{}", serde_json::to_string(&Usage { seconds, peak_kib, ending })?);
        Ok(())
    }
}

/// A hook makes the standard library fork. Its usual `posix_spawn` shares the launcher's address
/// space, whose mapped code would then count towards the child's peak.
#[allow(unsafe_code)]
fn force_fork(command: &mut Command) {
    // SAFETY: the hook does nothing, so it is async-signal-safe.
    unsafe { command.pre_exec(|| Ok(())) };
}

/// Reaps a child, and gives its status and its peak resident memory in KiB.
#[allow(unsafe_code)]
fn wait(pid: libc::pid_t) -> io::Result<(ExitStatus, u64)> {
    let mut status = 0;
    // SAFETY: `rusage` holds only integers, for which zero is valid.
    let mut usage: libc::rusage = unsafe { std::mem::zeroed() };
    // SAFETY: both pointers are to live locals of the types that `wait4` writes.
    if unsafe { libc::wait4(pid, &raw mut status, 0, &raw mut usage) } < 0 {
        return Err(io::Error::last_os_error());
    }
    let units_per_kib = if cfg!(target_os = "macos") { 1024 } else { 1 };
    Ok((ExitStatus::from_raw(status), u64::try_from(usage.ru_maxrss).unwrap_or(0) / units_per_kib))
}
