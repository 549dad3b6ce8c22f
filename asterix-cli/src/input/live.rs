//! Live UDP feeds: a thread for each socket, and one bounded queue to the caller's thread.

use std::io::{self, ErrorKind};
use std::net::{SocketAddr, UdpSocket};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, SyncSender};
use std::thread;
use std::time::{Duration, Instant};

use signal_hook::consts::{SIGINT, SIGTERM};

use super::datagram::{Datagram, Flow, Framing};
use super::error::{Step, conclude};
use super::net::{self, Interface};
use super::outlet::{Cursor, Outlet};
use super::{Console, Event, Form, InputArgs, InputError, Origin, Problem, Summary, Time, Unit};

/// Datagrams waiting for the caller: 8 MiB at the very most.
const QUEUE: usize = 128;
const TICK: Duration = Duration::from_millis(250);
/// How soon a thread notices that the run is over.
const POLL: Duration = Duration::from_millis(100);
/// How long a run has to end cleanly before another signal kills it.
const GRACE: Duration = Duration::from_secs(1);

struct Feed {
    name: String,
    socket: UdpSocket,
}

struct Arrival {
    payload: Vec<u8>,
    at: Cursor,
}

/// The number of a feed, and what its socket gave.
type Message = (usize, io::Result<Arrival>);

pub(super) fn read(
    args: &InputArgs,
    console: &Console,
    summary: &mut Summary,
    handler: &mut dyn FnMut(Event<'_>) -> Step,
) -> Result<(), InputError> {
    let feeds = args.inputs.iter().map(|input| {
        open(net::udp_address(input), args)
            .map_err(|problem| InputError { input: input.display().to_string(), problem })
    });
    let feeds = feeds.collect::<Result<Vec<_>, _>>()?;
    let over = catch_signals()
        .map_err(|error| InputError { input: feeds[0].name.clone(), problem: error.into() })?;
    for feed in &feeds {
        console.say(format_args!("listening on {}", feed.name));
    }

    let mut out = Outlet { input: &feeds[0].name, summary, handler };
    let step = thread::scope(|scope| {
        let (queue, arrivals) = mpsc::sync_channel(QUEUE);
        for (number, feed) in feeds.iter().enumerate() {
            let (queue, over) = (queue.clone(), &over);
            scope.spawn(move || feed.receive(number, &queue, over));
        }
        drop(queue);
        let step = dispatch(&arrivals, &feeds, Framing::new(args), &mut out);
        over.store(true, Relaxed);
        step
    });
    conclude(step, out.input)
}

fn open(address: Option<&str>, args: &InputArgs) -> Result<Feed, Problem> {
    let address = address.ok_or(Problem::LiveAmongFiles)?;
    if !matches!(args.form, Form::Auto | Form::Raw | Form::Oradis) {
        return Err(Problem::LiveForm);
    }
    let mut address = net::resolve(address)?;
    let socket = net::listen(address, Interface::find(args.interface.as_deref())?)?;
    socket.set_read_timeout(Some(POLL))?;
    address.set_port(socket.local_addr()?.port());
    Ok(Feed { name: format!("udp://{address}"), socket })
}

/// A flag that Ctrl-C and SIGTERM set.
fn catch_signals() -> io::Result<Arc<AtomicBool>> {
    let [over, overdue] = [(); 2].map(|()| Arc::new(AtomicBool::new(false)));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register_conditional_default(signal, Arc::clone(&overdue))?;
        signal_hook::flag::register(signal, Arc::clone(&over))?;
    }
    // A run stuck on its output must be killable, but `timeout` sends its one signal twice.
    let watched = Arc::clone(&over);
    thread::spawn(move || {
        while !watched.load(Relaxed) {
            thread::sleep(POLL);
        }
        thread::sleep(GRACE);
        overdue.store(true, Relaxed);
    });
    Ok(over)
}

impl Feed {
    fn receive(&self, number: usize, queue: &SyncSender<Message>, over: &AtomicBool) {
        let mut buffer = vec![0; 1 << 16];
        let (mut datagrams, mut offset) = (0, 0);
        while !over.load(Relaxed) {
            let arrival = match self.socket.recv_from(&mut buffer) {
                Ok((length, source)) => {
                    datagrams += 1;
                    let origin = Origin {
                        time: Some(Time::now()),
                        source: Some(SocketAddr::new(source.ip().to_canonical(), source.port())),
                    };
                    let at = Cursor { unit: Some(Unit::Datagram(datagrams)), offset, origin };
                    offset += length as u64;
                    Ok(Arrival { payload: buffer[..length].to_vec(), at })
                }
                Err(error) => match error.kind() {
                    ErrorKind::WouldBlock | ErrorKind::TimedOut | ErrorKind::Interrupted => {
                        continue;
                    }
                    _ => Err(error),
                },
            };
            if queue.send((number, arrival)).is_err() {
                return;
            }
        }
    }
}

/// Hands on datagrams and ticks until every socket's thread has ended and the queue is empty.
fn dispatch<'a>(
    arrivals: &Receiver<Message>,
    feeds: &'a [Feed],
    framing: Framing,
    out: &mut Outlet<'a>,
) -> Step {
    let mut flows: Vec<_> = feeds.iter().map(|_| Flow::default()).collect();
    let mut next_tick = Instant::now() + TICK;
    loop {
        (out.handler)(Event::Waiting)?;
        // A tick never runs ahead of datagrams still queued, or their senders would seem silent.
        let now = match arrivals.recv_timeout(next_tick.saturating_duration_since(Instant::now())) {
            Ok((number, arrival)) => {
                out.input = &feeds[number].name;
                let Arrival { payload, mut at } = arrival?;
                let time = at.origin.time;
                let datagram = Datagram { payload: &payload, missing: None };
                framing.deliver(datagram, &mut flows[number], &mut at, out)?;
                time
            }
            Err(RecvTimeoutError::Timeout) => None,
            Err(RecvTimeoutError::Disconnected) => return Ok(()),
        };
        if Instant::now() >= next_tick {
            next_tick = Instant::now() + TICK;
            (out.handler)(Event::Tick(now.unwrap_or_else(Time::now)))?;
        }
    }
}
