//! Standard input for a client that sends its next command as soon as it has a reply.

use std::io::{self, Read, StdinLock};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};

/// Being woken can take longer than a small check, so a read stays awake this long before it blocks.
const WAKEFUL: Duration = Duration::from_micros(100);

pub(super) struct Eager(pub StdinLock<'static>);

impl Read for Eager {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let (start, at_once) = (Instant::now(), Timespec::default());
        while poll(&mut [PollFd::new(&self.0, PollFlags::IN)], Some(&at_once)) == Ok(0)
            && start.elapsed() < WAKEFUL
        {
            // The client may need this core.
            std::thread::yield_now();
        }
        self.0.read(buffer)
    }
}
