//! Runs the `asterix` program as its users do.

mod cases;
mod check;
mod csv;
mod decode;
mod editions;
mod encode;
mod info;
mod io;
mod live;
mod made_up;
mod manners;
mod program;
#[cfg(target_os = "linux")]
mod progress;
mod reports;
mod samples;
mod special_values;
mod specs;
mod status;
