//! The flags for many documents.

use std::num::NonZero;
use std::ops::ControlFlow;

use clap::{ArgGroup, Args, value_parser};

#[derive(Debug, Args)]
#[command(next_help_heading = "Many documents")]
#[command(group = ArgGroup::new("many").args(["lines", "concatenated", "seq"]).multiple(true))]
#[command(group = ArgGroup::new("recovering").args(["lines", "seq"]).multiple(true))]
pub struct FramingFlags {
    /// Read one document a line
    #[arg(long, overrides_with_all = ["concatenated", "seq"])]
    lines: bool,
    /// Read documents that follow one another, however they are laid out
    #[arg(long, overrides_with_all = ["lines", "seq"])]
    concatenated: bool,
    /// Read a JSON text sequence (RFC 7464), with U+001E before each document
    #[arg(long, overrides_with_all = ["lines", "concatenated"])]
    seq: bool,
    /// With --lines or --seq, report a bad document and go on with the next
    #[arg(long, requires = "recovering")]
    keep_going: bool,
    /// With --lines, parse on N threads; the output stays in order [default: one a core, up to 8]
    #[arg(long, value_name = "N", requires = "many", value_parser = value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

/// How the documents of an input are separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Document,
    Lines,
    Concatenated,
    Sequence,
}

impl FramingFlags {
    pub fn chosen(&self) -> Framing {
        match (self.lines, self.concatenated, self.seq) {
            (true, ..) => Framing::Lines,
            (_, true, _) => Framing::Concatenated,
            (.., true) => Framing::Sequence,
            _ => Framing::Document,
        }
    }

    pub fn after_error(&self) -> ControlFlow<()> {
        if self.keep_going { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub fn threads(&self) -> usize {
        // Past this, one thread cannot read fast enough to keep the others busy.
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get).min(8);
        self.threads.map_or_else(cores, usize::from)
    }
}
