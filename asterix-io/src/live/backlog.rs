//! What has been received and not yet read, between the receiving thread and the caller's.

use std::collections::VecDeque;
use std::io;
use std::net::SocketAddr;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

use crate::Time;

/// About how many octets of memory may wait. The caller may hold as many again.
const CAPACITY: usize = 4 << 20;

pub(super) struct Message {
    /// The number of the feed.
    pub feed: usize,
    pub time: Time,
    pub event: FeedEvent,
}

pub(super) enum FeedEvent {
    /// A datagram or a piece of a stream, and its sender.
    Octets(Vec<u8>, Option<SocketAddr>),
    /// The system has dropped this many more datagrams.
    Dropped(u64),
    /// The connection has ended.
    Closed(Option<io::Error>),
    Failed(io::Error),
    /// All feeds have been read up to the message's time.
    Tick,
}

#[derive(Default)]
pub(super) struct Backlog {
    state: Mutex<State>,
    changed: Condvar,
}

#[derive(Default)]
struct State {
    messages: VecDeque<Message>,
    size: usize,
    is_closed: bool,
}

impl Backlog {
    /// Moves the messages in, once there is room. Returns false if nobody reads any more.
    pub fn put(&self, messages: &mut Vec<Message>) -> bool {
        let mut state = self.lock_when(|state| state.size < CAPACITY);
        for message in messages.drain(..) {
            // A queue that grows may have twice the room that it uses.
            state.size += 2 * size_of::<Message>();
            if let FeedEvent::Octets(octets, _) = &message.event {
                state.size += octets.len();
            }
            state.messages.push_back(message);
        }
        self.changed.notify_all();
        !state.is_closed
    }

    /// Moves all messages out, into an empty queue. If it is to `wait`, it gives none only at the end.
    pub fn take(&self, messages: &mut VecDeque<Message>, wait: bool) {
        let mut state = self.lock_when(|state| !wait || !state.messages.is_empty());
        std::mem::swap(&mut state.messages, messages);
        state.size = 0;
        self.changed.notify_all();
    }

    /// Tells the other side that this one is done.
    pub fn close(&self) {
        self.lock_when(|_| true).is_closed = true;
        self.changed.notify_all();
    }

    fn lock_when(&self, is_ready: impl Fn(&State) -> bool) -> MutexGuard<'_, State> {
        let state = self.state.lock().unwrap_or_else(PoisonError::into_inner);
        let state = self.changed.wait_while(state, |state| !state.is_closed && !is_ready(state));
        state.unwrap_or_else(PoisonError::into_inner)
    }
}
