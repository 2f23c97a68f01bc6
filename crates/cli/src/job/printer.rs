//! The writer that every verb prints JSON with.

use std::io::Write;

use stackjson::{IoSink, NonFinite, Style, Writer};

pub type Printer<'w> = Writer<IoSink<&'w mut dyn Write>>;

pub fn printer(out: &mut dyn Write, style: Style) -> Printer<'_> {
    // NaN gets this far only if a flag let it in.
    Writer::for_io(out, style.final_newline(true).non_finite(NonFinite::Literal))
}
