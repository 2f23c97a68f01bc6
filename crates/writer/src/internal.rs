//! What the other stackjson crates use. It may change in any release.

pub use crate::number::write as write_number;
pub use crate::sink::as_str;
pub use crate::string::write as write_string;
pub use crate::text::Text;
use crate::{Sink, WriteError, Writer};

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
