//! Inputs, live feeds, output files and `replay`.

#[cfg(target_os = "linux")]
mod feeds;
mod guesses;
#[cfg(target_os = "linux")]
mod output_file;
mod replay;
