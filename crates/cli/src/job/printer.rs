//! The writer that every verb prints JSON with.

use std::io::Write;

use stackjson::edit::Reformatter;
use stackjson::{IoSink, NonFinite, Style, Writer};

pub type Printer<'w> = Writer<IoSink<&'w mut dyn Write>>;

pub fn printer(out: &mut dyn Write, style: Style) -> Printer<'_> {
    // NaN gets this far only if a flag let it in.
    Writer::for_io(out, style.final_newline(true).non_finite(NonFinite::Literal))
}

/// A layout that a plain [`Printer`] cannot give.
#[derive(Clone, Copy, Debug)]
pub struct Tidy {
    pub style: Style,
    pub width: Option<usize>,
}

impl Tidy {
    pub fn printer(self, out: &mut dyn Write) -> Reformatter<IoSink<&mut dyn Write>> {
        let plain = Reformatter::new(printer(out, self.style));
        self.width.into_iter().fold(plain, Reformatter::width)
    }
}
