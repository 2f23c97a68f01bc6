//! Runs the real binary.

mod archives;
mod archives_at_random;
mod canonical;
mod check;
mod compress;
#[cfg(unix)]
mod docs;
mod encodings;
mod files;
mod fmt;
mod framings;
mod get;
mod hand_written;
mod harness;
mod in_place;
mod lines;
mod options;
mod released;
mod streams;
#[cfg(target_os = "linux")]
mod terminal;
mod usage;
