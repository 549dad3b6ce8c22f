//! The library as its users call it, on files and sockets that the tests make.

mod captures;
mod datagrams;
mod detection;
mod fragments;
mod hex;
mod live;
mod make;
mod read;
mod recordings;
mod robustness;
mod time;
