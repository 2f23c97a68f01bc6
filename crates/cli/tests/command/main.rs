//! Runs the real binary.

mod check;
#[cfg(unix)]
mod docs;
mod encodings;
mod files;
mod fmt;
mod framings;
mod get;
mod harness;
mod in_place;
mod lines;
mod options;
mod released;
mod streams;
#[cfg(target_os = "linux")]
mod terminal;
mod usage;
