//! The input and output layer, on files and sockets that the tests make.

mod captures;
mod datagrams;
mod detection;
mod fragments;
mod hex;
mod lines;
mod live;
mod make;
mod output;
mod read;
mod recordings;
mod robustness;
mod time;
