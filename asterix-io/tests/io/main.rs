//! The library as its users call it, on files and sockets that the tests make.

mod captures;
#[cfg(feature = "tokio")]
mod codec;
mod datagrams;
mod detection;
mod fragments;
mod gzip;
mod hex;
mod live;
mod make;
#[cfg(target_os = "linux")]
mod networks;
mod pasted;
mod read;
mod reader;
mod recordings;
mod robustness;
mod time;
mod tunnels;
