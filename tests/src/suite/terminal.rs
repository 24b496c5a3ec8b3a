//! The command on a terminal, and Ctrl-C.

use std::fs::File;
use std::io::{Read, Write};
use std::os::unix::process::ExitStatusExt;
use std::path::Path;
use std::process::{Child, Command, Stdio};
use std::sync::mpsc::{self, Receiver};
use std::time::Duration;

use nix::pty::{Winsize, openpty};
use nix::sys::signal::{Signal, kill};
use nix::unistd::Pid;

use super::build::program;
use super::support::pigeons;

/// Only a failing test waits this long.
const PATIENCE: Duration = Duration::from_secs(120);
const PROMPT: &str = "quilt> ";
const UP: &str = "\x1B[A";

/// The running command, its keyboard and its screen.
struct Session {
    child: Child,
    keyboard: File,
    screen: Receiver<Vec<u8>>,
    unread: Vec<u8>,
}

impl Session {
    /// All three streams are on one terminal, but for what `redirect` changes.
    fn start(folder: &Path, arguments: &[&str], redirect: impl FnOnce(&mut Command)) -> Session {
        let size = Winsize { ws_row: 24, ws_col: 200, ws_xpixel: 0, ws_ypixel: 0 };
        let terminal = openpty(&size, None).unwrap();
        let [input, output, errors] = [(); 3].map(|()| terminal.slave.try_clone().unwrap());
        let mut command = Command::new(program("quilt-smt"));
        command.args(arguments).current_dir(folder).env("XDG_STATE_HOME", folder);
        redirect(command.env("TERM", "xterm").stdin(input).stdout(output).stderr(errors));
        let (keyboard, (sender, screen)) = (File::from(terminal.master), mpsc::channel());
        let (mut shown, mut buffer) = (keyboard.try_clone().unwrap(), [0; 4096]);
        std::thread::spawn(move || {
            while let Ok(count @ 1..) = shown.read(&mut buffer) {
                let _ = sender.send(buffer[..count].to_vec());
            }
        });
        Session { child: command.spawn().unwrap(), keyboard, screen, unread: Vec::new() }
    }

    /// Waits for `text`, and gives what came before it.
    fn until(&mut self, text: &str) -> String {
        loop {
            if let Some(at) = self.unread.windows(text.len()).position(|it| it == text.as_bytes()) {
                let before = String::from_utf8_lossy(&self.unread[..at]).into_owned();
                self.unread.drain(..at + text.len());
                return before;
            }
            let Ok(more) = self.screen.recv_timeout(PATIENCE) else {
                panic!("no {text:?} in {:?}", String::from_utf8_lossy(&self.unread));
            };
            self.unread.extend(more);
        }
    }

    fn press(&mut self, keys: &str) {
        self.keyboard.write_all(keys.as_bytes()).unwrap();
    }

    /// Types at the next prompt, and waits for a line.
    fn enter(&mut self, keys: &str, reply: &str) {
        self.until(PROMPT);
        self.press(&format!("{keys}\r"));
        self.until(&format!("{reply}\r\n"));
    }

    /// What Ctrl-C does while no prompt is reading keys.
    fn interrupt(&self) {
        kill(Pid::from_raw(self.child.id().try_into().unwrap()), Signal::SIGINT).unwrap();
    }
}

impl Drop for Session {
    fn drop(&mut self) {
        let _ = self.child.kill().and_then(|()| self.child.wait());
    }
}

#[test]
fn the_prompt_has_history_and_takes_whole_commands() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = Session::start(folder.path(), &[], |_| {});
    session.enter("(simplify (+ 1\r 20 300))", "321");
    session.enter(UP, "321");
    session.until(PROMPT);
    session.press("(assert false\r\x03");
    session.until("\r\n");
    session.enter("(check-sat) (simplify (* 6 7))", "sat\r\n42");
    session.until(PROMPT);
    session.press("\x04");
    assert_eq!(session.child.wait().unwrap().code(), Some(0));

    Session::start(folder.path(), &[], |_| {}).enter(UP, "sat\r\n42");
}

#[test]
fn an_error_shows_its_line_and_a_near_name() {
    let folder = tempfile::tempdir().unwrap();
    let lines = ["(declare-const weight Int)", "(assert (< wieght 3))"];
    let shown = "wieght is not declared\")\r\n 2 | (assert (< wieght 3))\r
   |            ^ did you mean weight?";
    std::fs::write(folder.path().join("a.smt2"), lines.join("\n")).unwrap();
    Session::start(folder.path(), &["a.smt2"], |_| {}).until(shown);

    let mut session = Session::start(folder.path(), &[], |_| {});
    session.enter(&format!("{} (echo \"a\")", lines[0]), "\"a\"");
    session.enter(lines[1], shown);
}

#[test]
fn a_long_check_shows_progress_and_ctrl_c_ends_only_that() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("(push) {} (check-sat) (get-info :reason-unknown) (pop)", pigeons(20));
    std::fs::write(folder.path().join("a.smt2"), script + "(check-sat)").unwrap();
    let mut session = Session::start(folder.path(), &["a.smt2"], |_| {});
    assert!(session.until(" steps; Ctrl-C stops").starts_with("\r\rsolving: "));
    session.interrupt();
    session.until("   \runknown\r\n(:reason-unknown interrupted)\r\nsat\r\n");
    assert_eq!(session.child.wait().unwrap().code(), Some(0));
}

#[test]
fn ctrl_c_outside_a_check_ends_the_program() {
    let folder = tempfile::tempdir().unwrap();
    let mut session = Session::start(folder.path(), &["-in"], |_| {});
    session.press("(check-sat)\n");
    assert_eq!(session.until("sat\r\n"), "(check-sat)\r\n", "a client gets no prompt");
    session.interrupt();
    assert_eq!(session.child.wait().unwrap().signal(), Some(Signal::SIGINT as i32));
}

#[test]
fn a_clients_terminal_stays_blank() {
    let folder = tempfile::tempdir().unwrap();
    let script = format!("(assert q) {} (check-sat)", pigeons(20));
    std::fs::write(folder.path().join("a.smt2"), script).unwrap();
    let arguments = ["--timeout", "2", "--stats", "a.smt2"];
    let mut session = Session::start(folder.path(), &arguments, |it| _ = it.stdout(Stdio::null()));
    assert_eq!(session.until("checks"), "");
}
