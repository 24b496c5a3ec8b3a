//! Standard input for a client that sends its next command as soon as it has a reply.

use std::io::{self, Read, StdinLock};
use std::os::fd::AsFd;
use std::time::{Duration, Instant};

use nix::poll::{PollFd, PollFlags, PollTimeout, poll};

/// Being woken can take longer than a small check, so a read stays awake this long before it blocks.
const WAKEFUL: Duration = Duration::from_micros(100);

pub(super) struct Eager(pub StdinLock<'static>);

impl Read for Eager {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let start = Instant::now();
        while poll(&mut [PollFd::new(self.0.as_fd(), PollFlags::POLLIN)], PollTimeout::ZERO)
            == Ok(0)
            && start.elapsed() < WAKEFUL
        {
            // The client may need this core.
            std::thread::yield_now();
        }
        self.0.read(buffer)
    }
}
