//! One line on standard error that shows how a long check is going.

use std::io::{self, Write};
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

const FIRST_SHOWN: Duration = Duration::from_secs(1);
const PERIOD: Duration = Duration::from_millis(200);

#[derive(Default)]
struct Line {
    check_started: Option<Instant>,
    /// Of the text on the screen.
    width: usize,
}

impl Line {
    /// Uses no escape sequence, so that any terminal will do. A lost line is no failure.
    fn show(&mut self, text: &str) {
        if self.width + text.len() > 0 {
            let line = format!("\r{:1$}\r{text}", "", self.width);
            let _ = io::stderr().write_all(line.as_bytes());
        }
        self.width = text.len();
    }
}

#[derive(Clone)]
pub(crate) struct Progress(Arc<Mutex<Line>>);

impl Progress {
    /// Starts the thread that draws the line.
    pub(crate) fn new(steps: Arc<AtomicU64>) -> io::Result<Progress> {
        let progress = Progress(Arc::default());
        let drawn = progress.clone();
        std::thread::Builder::new().spawn::<_, ()>(move || {
            loop {
                std::thread::sleep(PERIOD);
                drawn.draw(steps.load(Ordering::Relaxed));
            }
        })?;
        Ok(progress)
    }

    fn line(&self) -> MutexGuard<'_, Line> {
        self.0.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn draw(&self, steps: u64) {
        let mut line = self.line();
        let time = line.check_started.map(|start| start.elapsed());
        if let Some(time) = time.filter(|&time| time >= FIRST_SHOWN) {
            line.show(&format!("solving: {} s, {steps} steps; Ctrl-C stops", time.as_secs()));
        }
    }

    pub(crate) fn start(&self) {
        self.line().check_started = Some(Instant::now());
    }

    pub(crate) fn stop(&self) {
        let mut line = self.line();
        line.check_started = None;
        // The terminal may have added its echo of Ctrl-C.
        line.width += if line.width > 0 { "^C".len() } else { 0 };
        line.show("");
    }
}

/// Writes to standard output, since an enumeration replies while its check goes on.
impl Write for Progress {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let mut line = self.line();
        line.show("");
        io::stdout().write_all(bytes).and(Ok(bytes.len()))
    }

    fn flush(&mut self) -> io::Result<()> {
        io::stdout().flush()
    }
}
