//! Runs the `asterix` program as its users do.

mod check;
mod decode;
mod encode;
mod io;
mod live;
mod manners;
mod program;
#[cfg(target_os = "linux")]
mod progress;
mod reports;
mod samples;
mod special_values;
mod status;
