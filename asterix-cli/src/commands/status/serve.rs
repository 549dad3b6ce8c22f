//! `--serve`: a read-only HTTP server on a thread of its own.
//!
//! It holds the monitor's lock only to copy the state, and never while it waits for a client.

use std::collections::VecDeque;
use std::convert::Infallible;
use std::net::SocketAddr;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{io, thread};

use http_body_util::Full;
use hyper::body::Bytes;
use hyper::header::{self, HeaderValue};
use hyper::server::conn::http1;
use hyper::service::service_fn;
use hyper::{Method, Response, StatusCode};
use hyper_util::rt::TokioIo;
use tokio::net::TcpListener;
use tokio::task::JoinHandle;

use super::watch::{Snapshot, Watch, lock};
use super::{html, json, metrics};
use crate::{Failure, signals};

/// One more takes the place of the oldest, so that silent clients cannot keep others out.
const CONNECTIONS: usize = 256;
/// How long a client has to ask, and to take the answer.
const PATIENCE: Duration = Duration::from_secs(10);
/// How long an answer is used again, so that many requests cost no more than a few.
const FRESH: Duration = Duration::from_millis(250);
const POLL: Duration = Duration::from_millis(50);

/// The page may ask this server for itself again, and nothing else of anyone.
const POLICY: &str = "default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'; \
                      connect-src 'self'; img-src data:";

struct Resource {
    path: &'static str,
    media_type: &'static str,
    render: fn(&Snapshot, bool) -> Vec<u8>,
}

const RESOURCES: [Resource; 3] = [
    Resource {
        path: "/",
        media_type: "text/html; charset=utf-8",
        render: |snapshot, only_problems| html::page(snapshot, only_problems, true).into(),
    },
    Resource { path: "/status.json", media_type: "application/json", render: json::document },
    Resource {
        path: "/metrics",
        media_type: "text/plain; version=0.0.4; charset=utf-8",
        render: |snapshot, _| metrics::text(&snapshot.network).into(),
    },
];

struct Site {
    watch: Arc<Mutex<Watch>>,
    only_problems: bool,
    /// The last answer for each of the resources, and when it was made.
    answers: Mutex<[Option<(Instant, Bytes)>; RESOURCES.len()]>,
}

/// Serves until the program ends. Returns the address, whose port the system may have picked.
pub(super) fn start(
    address: SocketAddr,
    watch: &Arc<Mutex<Watch>>,
    only_problems: bool,
) -> Result<SocketAddr, Failure> {
    let site = Site { watch: Arc::clone(watch), only_problems, answers: Mutex::default() };
    let start = || {
        let runtime = tokio::runtime::Builder::new_current_thread().enable_all().build()?;
        let listener = runtime.block_on(TcpListener::bind(address))?;
        let address = listener.local_addr()?;
        thread::Builder::new().spawn(move || runtime.block_on(accept(listener, Arc::new(site))))?;
        Ok(address)
    };
    start()
        .map_err(|error: io::Error| Failure::Usage(format!("cannot serve on {address}: {error}")))
}

/// Goes on serving a recording until a signal comes or the time is up.
pub(super) fn until_stopped(
    start: Instant,
    duration: Option<Duration>,
    announce: impl FnOnce(),
) -> Result<(), Failure> {
    let has_come = Arc::new(AtomicBool::new(false));
    for signal in signals::ending() {
        signal_hook::flag::register(signal, Arc::clone(&has_come))
            .map_err(|error| Failure::Usage(format!("cannot wait for a signal: {error}")))?;
    }
    announce();
    while !has_come.load(Relaxed) && duration.is_none_or(|duration| start.elapsed() < duration) {
        thread::sleep(POLL);
    }
    Ok(())
}

async fn accept(listener: TcpListener, site: Arc<Site>) {
    let mut connections: VecDeque<JoinHandle<_>> = VecDeque::new();
    loop {
        let accepted = listener.accept().await;
        connections.retain(|connection| !connection.is_finished());
        // A failure is most often a lack of descriptors.
        if connections.len() == CONNECTIONS || accepted.is_err() {
            connections.pop_front().inspect(JoinHandle::abort);
        }
        let Ok((stream, _)) = accepted else {
            tokio::time::sleep(POLL).await;
            continue;
        };
        let site = Arc::clone(&site);
        let service = service_fn(move |request: hyper::Request<_>| {
            std::future::ready(Ok::<_, Infallible>(
                site.respond(request.method(), request.uri().path()),
            ))
        });
        let connection = http1::Builder::new()
            .keep_alive(false)
            .half_close(true)
            .max_buf_size(32 << 10)
            .serve_connection(TokioIo::new(stream), service);
        connections.push_back(tokio::spawn(tokio::time::timeout(PATIENCE, connection)));
    }
}

impl Site {
    fn respond(&self, method: &Method, path: &str) -> Response<Full<Bytes>> {
        let refusal =
            |status, text: &'static str| (status, "text/plain; charset=utf-8", Bytes::from(text));
        let (status, media_type, body) = match RESOURCES.iter().position(|it| it.path == path) {
            _ if !matches!(*method, Method::GET | Method::HEAD) => {
                refusal(StatusCode::METHOD_NOT_ALLOWED, "This server is read-only.\n")
            }
            None => refusal(StatusCode::NOT_FOUND, "There is only /, /status.json and /metrics.\n"),
            Some(index) => (StatusCode::OK, RESOURCES[index].media_type, self.answer(index)),
        };
        let mut response = Response::new(Full::new(body));
        *response.status_mut() = status;
        let headers = [
            (header::CONTENT_TYPE, media_type),
            (header::ALLOW, "GET, HEAD"),
            (header::CACHE_CONTROL, "no-store"),
            (header::CONTENT_SECURITY_POLICY, POLICY),
            (header::X_CONTENT_TYPE_OPTIONS, "nosniff"),
        ];
        response
            .headers_mut()
            .extend(headers.map(|(name, value)| (name, HeaderValue::from_static(value))));
        response
    }

    fn answer(&self, index: usize) -> Bytes {
        let answer = &mut lock(&self.answers)[index];
        answer.take_if(|(made, _)| made.elapsed() > FRESH);
        let make = || {
            let snapshot = lock(&self.watch).snapshot();
            let body = (RESOURCES[index].render)(&snapshot, self.only_problems);
            (Instant::now(), body.into())
        };
        answer.get_or_insert_with(make).1.clone()
    }
}
