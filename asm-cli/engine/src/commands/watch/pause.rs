//! The pause between two reads.

use std::io;
use std::time::Duration;

/// Sleeps, but fails as soon as the reader of standard output has gone.
///
/// A watch writes only after a change, so a failed write could be a long time in coming.
#[cfg(unix)]
pub fn pause(time: Duration) -> io::Result<()> {
    use std::os::fd::AsRawFd;
    use std::time::Instant;

    use mio::unix::SourceFd;
    use mio::{Events, Interest, Poll, Token};

    let (started, mut poll) = (Instant::now(), Poll::new()?);
    let stdout = io::stdout().as_raw_fd();
    // A file cannot be registered, and has no reader to lose. The poll then only sleeps.
    let _ = (poll.registry()).register(&mut SourceFd(&stdout), Token(0), Interest::WRITABLE);
    let mut events = Events::with_capacity(1);
    loop {
        match poll.poll(&mut events, Some(time.saturating_sub(started.elapsed()))) {
            Err(error) if error.kind() != io::ErrorKind::Interrupted => return Err(error),
            _ if events
                .iter()
                .any(|event| event.is_write_closed() || event.is_error()) =>
            {
                return Err(io::ErrorKind::BrokenPipe.into());
            }
            _ if started.elapsed() >= time => return Ok(()),
            _ => {}
        }
    }
}

#[cfg(not(unix))]
pub fn pause(time: Duration) -> io::Result<()> {
    std::thread::sleep(time);
    Ok(())
}
