//! Finds the blocks in what live feeds bring.

use std::collections::VecDeque;
use std::net::SocketAddr;
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::{fmt, io};

use super::backlog::{Content, Message};
use super::receiver::{Receiver, Shared, Socket};
use super::{Endpoint, invalid, socket};
use crate::datagram::{Flow, Framing, Payload};
use crate::queue::{Cursor, Events, Queue, Source};
use crate::stream::Stream;
use crate::{Error, ErrorKind, Event, Form, Note, Options, Origin, Received, Summary, Unit};

/// Receives data blocks from live feeds, in the order of their arrival.
///
/// A thread empties the sockets from the moment they are open, so the caller may fall some
/// megabytes behind. Beyond that the system drops datagrams, which Linux counts and the listener
/// reports. On Linux the time of a datagram is the kernel's, however late it is read.
///
/// ```no_run
/// use asterix_io::Listener;
///
/// let mut listener = Listener::open(&[
///     "udp://239.1.2.3:8600?interface=eth1".parse()?,
///     "udp://239.1.2.3:8600?interface=eth2".parse()?,
/// ])?;
/// while let Some(received) = listener.next_block() {
///     match received {
///         Ok(received) => println!("{}: {:02x?}", received.place().input, received.octets()),
///         Err(error) => eprintln!("{error}"),
///     }
/// }
/// # Ok::<(), asterix_io::Error>(())
/// ```
pub struct Listener {
    events: Events<Feeds>,
    endpoints: Vec<Endpoint>,
    thread: Option<JoinHandle<()>>,
}

/// Ends a [`Listener`] from another thread.
#[derive(Clone)]
pub struct Stopper(Arc<Shared>);

impl Stopper {
    /// The listener still gives all that has arrived, and then ends.
    pub fn stop(&self) {
        self.0.stop();
    }
}

impl Listener {
    /// Listens on each `udp://` endpoint, and connects to each `tcp://` one.
    ///
    /// # Errors
    ///
    /// If there is no feed, or one cannot be opened.
    pub fn open(feeds: &[Endpoint]) -> Result<Self, Error> {
        Self::open_with(feeds, &Options::new())
    }

    /// Like [`open`](Self::open), with options. Their ports are not used.
    ///
    /// # Errors
    ///
    /// Also if the options name a form other than raw or ORADIS.
    pub fn open_with(feeds: &[Endpoint], options: &Options) -> Result<Self, Error> {
        let first = feeds.first().ok_or_else(|| Error::new("live feeds", invalid("none given")))?;
        let name = &first.to_string();
        if let Some(form) = options.form.filter(|form| !matches!(form, Form::Raw | Form::Oradis)) {
            return Err(Error::new(name, ErrorKind::LiveForm(form)));
        }
        let (endpoints, sockets): (Vec<_>, _) = open_sockets(feeds)?.into_iter().unzip();
        let receiver = Receiver::new(sockets).map_err(|error| Error::new(name, error))?;
        let feeds = Feeds {
            shared: Arc::clone(&receiver.shared),
            feeds: endpoints.iter().map(|endpoint| Feed::new(endpoint, options)).collect(),
            framing: Framing::live(options),
            messages: VecDeque::new(),
            has_said_waiting: false,
        };
        let thread = thread::Builder::new().name("asterix-io".into()).spawn(|| receiver.run());
        let thread = Some(thread.map_err(|error| Error::new(name, error))?);
        Ok(Self { events: Events::new(feeds, name.as_str().into()), endpoints, thread })
    }

    /// The feeds, as places name them. Where port 0 was asked for, they have the port chosen.
    pub fn endpoints(&self) -> &[Endpoint] {
        &self.endpoints
    }

    /// Waits for the next block. `None` once the listener is stopped or all connections have ended.
    ///
    /// # Errors
    ///
    /// Damage, dropped datagrams and a broken connection are errors, after which reading goes on.
    /// After a [fatal](Error::is_fatal) error no more is read.
    #[inline]
    pub fn next_block(&mut self) -> Option<Result<Received<'_>, Error>> {
        self.events.next_block()
    }

    /// Waits for the next thing that happens, which is about a quarter of a second at most.
    ///
    /// # Errors
    ///
    /// Only if a socket cannot be read any further.
    #[inline]
    pub fn next_event(&mut self) -> Option<Result<Event<'_>, Error>> {
        self.events.next_event()
    }

    /// A handle that ends this listener.
    pub fn stopper(&self) -> Stopper {
        Stopper(Arc::clone(&self.events.source.shared))
    }

    /// The counts and notes so far.
    pub fn summary(&self) -> &Summary {
        &self.events.queue.summary
    }
}

/// The sockets are closed when this returns.
impl Drop for Listener {
    fn drop(&mut self) {
        let shared = &self.events.source.shared;
        shared.backlog.close();
        shared.stop();
        // A panic of that thread has been printed already.
        let _ = self.thread.take().map(JoinHandle::join);
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Listener").field("endpoints", &self.endpoints).finish_non_exhaustive()
    }
}

impl fmt::Debug for Stopper {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Stopper").finish_non_exhaustive()
    }
}

/// The sockets in the order of their feeds, each with the endpoint that it turned out to have.
fn open_sockets(feeds: &[Endpoint]) -> Result<Vec<(Endpoint, Socket)>, Error> {
    let failure = |feed: &Endpoint, error| Error::new(&feed.to_string(), error);
    let mut resolved = Vec::new();
    for (number, feed) in feeds.iter().enumerate() {
        resolved.push((number, feed, feed.addresses().map_err(|error| failure(feed, error))?));
    }
    // A wildcard can join groups on their port, but lets no one join it.
    resolved.sort_by_key(|(.., addresses)| addresses[0].ip().is_unspecified());
    let mut opened = Vec::new();
    for (number, feed, addresses) in resolved {
        opened.push((number, open_socket(feed, &addresses).map_err(|error| failure(feed, error))?));
    }
    opened.sort_by_key(|&(number, _)| number);
    Ok(opened.into_iter().map(|(_, opened)| opened).collect())
}

fn open_socket(feed: &Endpoint, addresses: &[SocketAddr]) -> io::Result<(Endpoint, Socket)> {
    if feed.is_tcp {
        let stream = socket::connect(addresses)?;
        // A server that has hung up at once has no peer address any more, but may have sent data.
        let server = stream.peer_addr().unwrap_or(addresses[0]);
        return Ok((feed.clone(), Socket::Tcp(mio::net::TcpStream::from_std(stream), server)));
    }
    let mut address = addresses[0];
    let socket = socket::listen(feed, address)?;
    address.set_port(socket.local_addr()?.port());
    Ok((feed.at(address), Socket::Udp(mio::net::UdpSocket::from_std(socket))))
}

struct Feeds {
    shared: Arc<Shared>,
    feeds: Vec<Feed>,
    framing: Framing,
    messages: VecDeque<Message>,
    has_said_waiting: bool,
}

struct Feed {
    name: Arc<str>,
    state: State,
}

enum State {
    Datagrams { flow: Flow, datagrams: u64, offset: u64 },
    Stream(Stream),
    Ended,
}

impl Source for Feeds {
    fn refill(&mut self, out: &mut Queue) -> Result<bool, ErrorKind> {
        if self.messages.is_empty() {
            self.shared.backlog.take(&mut self.messages, self.has_said_waiting);
        }
        let Some(Message { feed, time, content }) = self.messages.pop_front() else {
            self.has_said_waiting = !self.has_said_waiting;
            if self.has_said_waiting {
                out.waiting();
            }
            return Ok(self.has_said_waiting);
        };
        self.has_said_waiting = false;
        let feed = &mut self.feeds[feed];
        out.input = Arc::clone(&feed.name);
        match content {
            Content::Octets(octets, source) => {
                let source = source.map(|it| SocketAddr::new(it.ip().to_canonical(), it.port()));
                feed.take(&octets, Origin::new(Some(time), source), self.framing, out)?;
            }
            Content::Dropped(datagrams) => {
                out.summary.dropped += datagrams;
                out.note(Summary::drop_note(datagrams));
            }
            Content::Closed(error) => feed.close(error, out)?,
            Content::Failed(error) => return Err(error.into()),
            Content::Tick => out.tick(time),
        }
        if self.feeds.iter().all(|feed| matches!(feed.state, State::Ended)) {
            self.shared.stop();
        }
        Ok(true)
    }
}

impl Feed {
    fn new(endpoint: &Endpoint, options: &Options) -> Self {
        let state = if endpoint.is_tcp {
            let form = options.form.unwrap_or(Form::Raw);
            State::Stream(Stream::new(&options.clone().form(form), true))
        } else {
            State::Datagrams { flow: Flow::default(), datagrams: 0, offset: 0 }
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
            State::Datagrams { flow, datagrams, offset } => {
                *datagrams += 1;
                let mut at =
                    Cursor { unit: Some(Unit::Datagram(*datagrams)), offset: *offset, origin };
                *offset += octets.len() as u64;
                framing.deliver(Payload { octets, missing: None }, flow, &mut at, out);
            }
            State::Stream(stream) => {
                stream.window.extend(octets);
                stream.drain(out)?;
                out.complete(|at| {
                    at.origin = Origin::new(at.origin.time.or(origin.time), origin.source)
                });
                if stream.is_lost() {
                    self.close(Some(io::Error::other("no more blocks can be found in it")), out)?;
                }
            }
            State::Ended => {}
        }
        Ok(())
    }

    fn close(&mut self, error: Option<io::Error>, out: &mut Queue) -> Result<(), ErrorKind> {
        let State::Stream(mut stream) = std::mem::replace(&mut self.state, State::Ended) else {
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
