//! The thread that empties the sockets, so that a slow caller loses nothing for a while.
//!
//! It hands on the datagrams of all feeds in the order of their arrival, and a tick only when every
//! socket has been read up to its time. So a feed never seems silent because it is still unread.

use std::collections::VecDeque;
use std::io::{self, ErrorKind, Read};
use std::net::SocketAddr;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::thread;
use std::time::{Duration, Instant};

use mio::{Events, Interest, Poll, Token, Waker};

use super::backlog::{Backlog, FeedEvent, Message};
use super::socket::FeedSocket;
use super::system;
use crate::Time;

/// How many datagrams one system call receives.
pub(super) const BATCH: usize = 16;
const MAX_DATAGRAM: usize = 1 << 16;
/// How much of a stream is handed on at once.
const PIECE: usize = 16 << 10;
const TICK: Duration = Duration::from_millis(250);
/// How long datagrams gather after the sockets have been emptied. Waking for each one would cost
/// more than decoding it.
const GATHER: Duration = Duration::from_micros(500);

pub(super) type Buffers = [Vec<u8>; BATCH];

/// A datagram as the system gives it.
pub(super) struct Incoming {
    pub payload: Vec<u8>,
    pub source: Option<SocketAddr>,
    pub time: Time,
    /// How many datagrams the socket had dropped when this one arrived. The count wraps around.
    pub drops: Option<u32>,
}

/// What the thread shares with the listener.
pub(super) struct Shared {
    pub backlog: Backlog,
    is_stopped: AtomicBool,
    waker: Waker,
}

impl Shared {
    pub fn stop(&self) {
        self.is_stopped.store(true, Relaxed);
        // If waking fails, the thread sees the flag at its next tick.
        let _ = self.waker.wake();
    }
}

pub(super) struct Receiver {
    pub shared: Arc<Shared>,
    poll: Poll,
    feeds: Vec<PolledFeed>,
    buffers: Buffers,
    /// Messages in their final order.
    ready: Vec<Message>,
}

struct PolledFeed {
    number: usize,
    /// None once it has ended.
    socket: Option<FeedSocket>,
    /// Messages that may have to wait for earlier ones of other feeds.
    unmerged: VecDeque<Message>,
    /// Whether the socket was read in this round, and whether that emptied it.
    was_read: bool,
    is_drained: bool,
    drops: u32,
}

impl Receiver {
    pub fn new(sockets: Vec<FeedSocket>) -> io::Result<Self> {
        let poll = Poll::new()?;
        let waker = Waker::new(poll.registry(), Token(sockets.len()))?;
        let mut feeds = Vec::new();
        for (number, mut socket) in sockets.into_iter().enumerate() {
            let source: &mut dyn mio::event::Source = match &mut socket {
                FeedSocket::Udp(socket) => socket,
                FeedSocket::Tcp(stream, _) => stream,
            };
            poll.registry().register(source, Token(number), Interest::READABLE)?;
            let (socket, unmerged) = (Some(socket), VecDeque::new());
            feeds.push(PolledFeed {
                number,
                socket,
                unmerged,
                was_read: false,
                is_drained: false,
                drops: 0,
            });
        }
        let shared =
            Arc::new(Shared { backlog: Backlog::default(), is_stopped: false.into(), waker });
        let buffers = std::array::from_fn(|_| vec![0; MAX_DATAGRAM]);
        Ok(Self { shared, poll, feeds, buffers, ready: Vec::new() })
    }

    /// Receives until it is stopped and has read all that came before, or all feeds have ended.
    pub fn run(mut self) {
        let mut events = Events::with_capacity(self.feeds.len() + 1);
        let (mut next_tick, mut stop_time) = (Instant::now() + TICK, None);
        loop {
            if self.shared.is_stopped.load(Relaxed) {
                stop_time.get_or_insert(Time::now().elapsed());
            }
            let now = Time::now();
            let is_drained = self.round(now);
            let has_received = !self.ready.is_empty();
            let read_until =
                if is_drained { Some(now) } else { self.ready.last().map(|it| it.time) };
            let is_over = match stop_time {
                Some(stop) => is_drained || read_until.is_some_and(|time| time.elapsed() > stop),
                None => is_drained && self.feeds.iter().all(|feed| feed.socket.is_none()),
            };
            if is_over {
                self.count_last_drops(now);
            }
            if let Some(time) = read_until.filter(|_| is_over || Instant::now() >= next_tick) {
                self.ready.push(Message { feed: 0, time, event: FeedEvent::Tick });
                next_tick = Instant::now() + TICK;
            }
            if (!self.ready.is_empty() && !self.shared.backlog.put(&mut self.ready)) || is_over {
                return;
            }
            if is_drained && has_received {
                thread::sleep(GATHER);
            } else if is_drained {
                // Only a signal makes this fail, and the next round reads every socket anyway.
                let timeout = next_tick.saturating_duration_since(Instant::now());
                let _ = self.poll.poll(&mut events, Some(timeout));
            }
        }
    }

    /// Reads each socket once, and merges what is known to come next. Returns whether that is all
    /// that had arrived by `now`.
    fn round(&mut self, now: Time) -> bool {
        for feed in &mut self.feeds {
            feed.was_read = feed.unmerged.is_empty();
            feed.is_drained = feed.was_read && feed.receive(&mut self.buffers);
        }
        // A socket found empty says nothing of the time after `now`. What was read in an earlier
        // round came before, even if the clock has been set back since.
        let is_too_new = |feed: &PolledFeed, time: Duration| feed.was_read && time > now.elapsed();
        loop {
            if self.feeds.iter().any(|feed| feed.unmerged.is_empty() && !feed.is_drained) {
                return false;
            }
            let heads = self.feeds.iter_mut().filter_map(|feed| {
                let time = feed.unmerged.front()?.time.elapsed();
                Some((feed, time))
            });
            match heads.min_by_key(|&(_, time)| time) {
                Some((feed, time)) if is_too_new(feed, time) => return false,
                Some((feed, _)) => self.ready.extend(feed.unmerged.pop_front()),
                None => return true,
            }
        }
    }

    /// A count of drops comes with the next datagram, which the last ones do not have.
    fn count_last_drops(&mut self, now: Time) {
        for feed in &mut self.feeds {
            if let Some(FeedSocket::Udp(socket)) = &feed.socket {
                feed.count_drops(system::drops(socket), now);
            }
            self.ready.extend(feed.unmerged.drain(..));
        }
    }
}

impl Drop for Receiver {
    fn drop(&mut self) {
        self.shared.backlog.close();
    }
}

impl PolledFeed {
    /// Reads the socket once, and returns whether that has emptied it.
    fn receive(&mut self, buffers: &mut Buffers) -> bool {
        let end = match &mut self.socket {
            None => return true,
            Some(FeedSocket::Udp(socket)) => match system::receive(socket, buffers) {
                Ok(batch) => {
                    let is_all = batch.len() < BATCH;
                    for Incoming { payload, source, time, drops } in batch {
                        self.count_drops(drops, time);
                        self.push(time, FeedEvent::Octets(payload, source));
                    }
                    return is_all;
                }
                Err(error) if error.kind() == ErrorKind::Interrupted => return false,
                Err(error) => FeedEvent::Failed(error),
            },
            Some(FeedSocket::Tcp(stream, server)) => match stream.read(&mut buffers[0][..PIECE]) {
                Ok(0) => FeedEvent::Closed(None),
                Ok(length) => {
                    let event = FeedEvent::Octets(buffers[0][..length].to_vec(), Some(*server));
                    self.push(Time::now(), event);
                    return false;
                }
                Err(error) if error.kind() == ErrorKind::WouldBlock => return true,
                Err(error) if error.kind() == ErrorKind::Interrupted => return false,
                Err(error) => FeedEvent::Closed(Some(error)),
            },
        };
        self.socket = None;
        self.push(Time::now(), end);
        true
    }

    fn count_drops(&mut self, total: Option<u32>, time: Time) {
        if let Some(total) = total.filter(|&total| total != self.drops) {
            self.push(time, FeedEvent::Dropped(total.wrapping_sub(self.drops).into()));
            self.drops = total;
        }
    }

    fn push(&mut self, time: Time, event: FeedEvent) {
        self.unmerged.push_back(Message { feed: self.number, time, event });
    }
}
