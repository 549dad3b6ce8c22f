//! `asterix status`.

mod alerts;
mod browser;
mod cases;
mod editions;
mod fields;
mod options;
mod page;
mod sample;
mod serve;
mod time;
