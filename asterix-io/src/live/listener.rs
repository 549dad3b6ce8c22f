//! The public face of live feeds.

use std::fmt;
use std::sync::Arc;
use std::thread::{self, JoinHandle};

use super::feeds::Feeds;
use super::receiver::{Receiver, Shared};
use super::{Endpoint, invalid, socket};
use crate::pull::Events;
use crate::{Error, ErrorKind, Event, Form, Options, Received, Summary};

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
        let (endpoints, sockets): (Vec<_>, _) = socket::open_all(feeds)?.into_iter().unzip();
        let receiver = Receiver::new(sockets).map_err(|error| Error::new(name, error))?;
        let feeds = Feeds::new(Arc::clone(&receiver.shared), &endpoints, options);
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
