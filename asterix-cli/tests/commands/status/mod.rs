//! `asterix status`.

mod alerts;
mod browser;
mod editions;
mod fields;
mod options;
mod page;
mod sample;
mod serve;
mod time;
