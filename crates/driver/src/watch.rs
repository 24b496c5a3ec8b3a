//! What goes on beside a check: Ctrl-C, the progress line, and the limit on the whole run.

use std::io::{self, Write};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::SeqCst};
use std::time::Duration;

use quilt_smt::Budget;
use signal_hook::consts::SIGINT;
use signal_hook::flag;

use crate::terminal::Progress;

/// Ctrl-C stops the check that is running. A second one, or one outside a check, ends the program.
#[derive(Clone)]
pub(crate) struct Watch {
    is_fatal: Arc<AtomicBool>,
    interrupt: Arc<AtomicBool>,
    progress: Option<Progress>,
}

impl Watch {
    pub(crate) fn new(budget: &mut Budget, shows_progress: bool) -> io::Result<Watch> {
        let (is_fatal, interrupt) = (Arc::new(AtomicBool::new(true)), budget.interrupt().flag());
        // The actions run in this order.
        flag::register_conditional_default(SIGINT, Arc::clone(&is_fatal))?;
        flag::register(SIGINT, Arc::clone(&is_fatal))?;
        flag::register(SIGINT, Arc::clone(&interrupt))?;
        let progress = shows_progress.then(|| Progress::new(budget.progress())).transpose()?;
        Ok(Watch { is_fatal, interrupt, progress })
    }

    pub(crate) fn start_check(&self) {
        // The last check may have ended before it saw its interrupt.
        self.interrupt.store(false, SeqCst);
        self.is_fatal.store(false, SeqCst);
        self.progress.iter().for_each(Progress::start);
    }

    pub(crate) fn finish_check(&self) {
        self.is_fatal.store(true, SeqCst);
        self.progress.iter().for_each(Progress::stop);
    }

    /// Standard output, which takes the progress line away before it writes.
    pub(crate) fn output(&self) -> Box<dyn Write> {
        match &self.progress {
            Some(progress) => Box::new(progress.clone()),
            None => Box::new(io::stdout()),
        }
    }
}

/// Ends the program with the reply `timeout` after `limit`, whatever it is doing.
pub(crate) fn end_after(limit: Duration) -> io::Result<()> {
    let end = move || {
        std::thread::sleep(limit);
        // The lock is never given back, so this is the last reply.
        let mut output = io::stdout().lock();
        let result = writeln!(output, "timeout").and_then(|()| output.flush());
        std::process::exit(if result.is_ok() { 0 } else { crate::CANNOT_RUN.into() })
    };
    std::thread::Builder::new().spawn::<_, ()>(end).map(drop)
}
