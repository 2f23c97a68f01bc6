//! What the other stackjson crates use. It may change in any release.

use stackjson_builder::NumberRef;

pub use crate::text::Text;
use crate::{Sink, WriteError, Writer, number, sink, string};

/// For a caller that writes its own punctuation, and so needs no `Writer` to check it.
impl Text {
    /// Appends a finite number, and a comma.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_number(&mut self, number: NumberRef<'_>) {
        number::write(self, number);
    }

    /// Appends a string with its quotes, and the byte `after`.
    #[inline(always)]
    pub fn write_string(&mut self, string: &str, after: u8) {
        string::write(self, string, after);
    }

    /// The text, which is checked to be UTF-8.
    pub fn as_str(&self) -> &str {
        sink::as_str(self.as_bytes())
    }
}

/// Writes text that the caller knows to be one valid JSON value, as it is.
#[inline]
pub fn write_verbatim(writer: &mut Writer<impl Sink>, json: &str) -> Result<(), WriteError> {
    writer.write_verbatim(json)
}

/// Whether the writer's style escapes every character outside printable ASCII.
pub fn is_ascii_only(writer: &Writer<impl Sink>) -> bool {
    writer.style().ascii_only
}

/// Ends the document if the writer streams and the root value is complete. If the sink fails, the
/// document is given up and the writer is ready for another.
#[inline(always)]
pub fn end_stream_if_complete(writer: &mut Writer<impl Sink>) -> Result<(), WriteError> {
    if writer.is_ready_to_stream() {
        writer.end().inspect_err(|_| writer.reset())?;
    }
    Ok(())
}
