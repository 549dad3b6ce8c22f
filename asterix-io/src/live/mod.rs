//! Live feeds. An `endpoint` becomes a `socket`. One thread, the `receiver`, empties all sockets
//! into the `backlog` in the order of arrival, and `feeds` finds the blocks for the `listener`.

mod backlog;
mod endpoint;
mod feeds;
mod interface;
mod listener;
mod receiver;
mod sender;
mod socket;
#[cfg_attr(target_os = "linux", path = "linux.rs")]
#[cfg_attr(not(target_os = "linux"), path = "portable.rs")]
mod system;

use std::io;

pub use self::endpoint::Endpoint;
pub use self::listener::{Listener, Stopper};
pub use self::sender::Sender;

fn invalid(message: impl Into<String>) -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, message.into())
}

/// Says what was being done when the system refused.
fn explain(action: &str, error: &io::Error) -> io::Error {
    io::Error::new(error.kind(), format!("cannot {action}: {error}"))
}
