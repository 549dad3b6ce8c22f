//! Inputs, live feeds, output files and `replay`.

mod cases;
#[cfg(target_os = "linux")]
mod feeds;
#[cfg(target_os = "linux")]
mod output_file;
mod replay;
