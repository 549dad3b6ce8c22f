//! Finds the blocks in what live feeds bring.

use std::collections::VecDeque;
use std::io;
use std::net::SocketAddr;
use std::sync::Arc;

use super::Endpoint;
use super::backlog::{FeedEvent, Message};
use super::receiver::Shared;
use crate::datagram::{Flow, Framing, Payload};
use crate::queue::{Cursor, Queue, Source};
use crate::stream::Stream;
use crate::{ErrorKind, Form, Note, Options, Origin, Summary, Unit};

pub(super) struct Feeds {
    pub shared: Arc<Shared>,
    feeds: Vec<Feed>,
    framing: Framing,
    messages: VecDeque<Message>,
    has_said_waiting: bool,
}

struct Feed {
    name: Arc<str>,
    state: FeedState,
}

enum FeedState {
    Datagrams { flow: Flow, datagrams: u64, offset: u64 },
    Stream(Stream),
    Ended,
}

impl Feeds {
    pub fn new(shared: Arc<Shared>, endpoints: &[Endpoint], options: &Options) -> Self {
        Self {
            shared,
            feeds: endpoints.iter().map(|endpoint| Feed::new(endpoint, options)).collect(),
            framing: Framing::live(options),
            messages: VecDeque::new(),
            has_said_waiting: false,
        }
    }
}

impl Source for Feeds {
    fn refill(&mut self, out: &mut Queue) -> Result<bool, ErrorKind> {
        if self.messages.is_empty() {
            self.shared.backlog.take(&mut self.messages, self.has_said_waiting);
        }
        let Some(Message { feed, time, event }) = self.messages.pop_front() else {
            self.has_said_waiting = !self.has_said_waiting;
            if self.has_said_waiting {
                out.waiting();
            }
            return Ok(self.has_said_waiting);
        };
        self.has_said_waiting = false;
        let feed = &mut self.feeds[feed];
        out.input = Arc::clone(&feed.name);
        match event {
            FeedEvent::Octets(octets, source) => {
                let source = source.map(|it| SocketAddr::new(it.ip().to_canonical(), it.port()));
                feed.take(&octets, Origin::new(Some(time), source), self.framing, out)?;
            }
            FeedEvent::Dropped(datagrams) => {
                out.summary.dropped += datagrams;
                out.note(Summary::drop_note(datagrams));
            }
            FeedEvent::Closed(error) => feed.close(error, out)?,
            FeedEvent::Failed(error) => return Err(error.into()),
            FeedEvent::Tick => out.tick(time),
        }
        if self.feeds.iter().all(|feed| matches!(feed.state, FeedState::Ended)) {
            self.shared.stop();
        }
        Ok(true)
    }
}

impl Feed {
    fn new(endpoint: &Endpoint, options: &Options) -> Self {
        let state = if endpoint.is_tcp {
            let form = options.form.unwrap_or(Form::Raw);
            FeedState::Stream(Stream::new(&options.clone().form(form), true))
        } else {
            FeedState::Datagrams { flow: Flow::default(), datagrams: 0, offset: 0 }
        };
        Self { name: endpoint.to_string().into(), state }
    }

    fn take(
        &mut self,
        octets: &[u8],
        origin: Origin,
        framing: Framing,
        out: &mut Queue,
    ) -> Result<(), ErrorKind> {
        match &mut self.state {
            FeedState::Datagrams { flow, datagrams, offset } => {
                *datagrams += 1;
                let mut at =
                    Cursor { unit: Some(Unit::Datagram(*datagrams)), offset: *offset, origin };
                *offset += octets.len() as u64;
                framing.deliver(Payload { octets, missing: None }, flow, &mut at, out);
            }
            FeedState::Stream(stream) => {
                stream.window.extend(octets);
                stream.drain(out)?;
                out.complete(|at| {
                    at.origin = Origin::new(at.origin.time.or(origin.time), origin.source)
                });
                if stream.is_lost() {
                    self.close(Some(io::Error::other("no more blocks can be found in it")), out)?;
                }
            }
            FeedState::Ended => {}
        }
        Ok(())
    }

    fn close(&mut self, error: Option<io::Error>, out: &mut Queue) -> Result<(), ErrorKind> {
        let FeedState::Stream(mut stream) = std::mem::replace(&mut self.state, FeedState::Ended)
        else {
            return Ok(());
        };
        stream.window.end();
        stream.drain(out)?;
        let name = &self.name;
        let note = match error {
            None => Note::remark(format!("{name} has closed the connection")),
            Some(error) => Note::fault(format!("the connection to {name} has ended: {error}")),
        };
        out.summary.broken_connections.extend(note.is_fault().then(|| note.clone()));
        out.note(note);
        Ok(())
    }
}
