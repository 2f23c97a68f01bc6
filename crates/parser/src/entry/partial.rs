//! Documents that may be cut off.

use core::borrow::BorrowMut;

use stackjson_builder::Builder;
use stackjson_lexer::internal::ChunkEnd;

use crate::drive::{Driver, Parser, PooledParser};
use crate::error::{Error, ErrorKind};
use crate::input::ChunkText;

/// The best value that a document which may be cut off has so far.
///
/// See [`parse_partial`](crate::parse_partial).
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Partial<T> {
    value: Option<T>,
    is_complete: bool,
}

impl<T> Partial<T> {
    /// Whether the input was a whole document. A number at the root counts as whole, though more
    /// digits could follow.
    pub fn is_complete(&self) -> bool {
        self.is_complete
    }

    /// The value so far, or `None` if the input stops before there is one.
    pub fn value(&self) -> Option<&T> {
        self.value.as_ref()
    }

    /// The value so far, or `None` if the input stops before there is one.
    pub fn into_value(self) -> Option<T> {
        self.value
    }
}

/// Reads the last chunk, which has been loaded, and closes the document if it ends too soon. `rest`
/// is the bytes after `text`, which are not UTF-8.
pub(super) fn finish_partial<'a, B: Builder<'a>, H: BorrowMut<B>, T: ChunkText<'a> + ?Sized>(
    driver: &mut Driver<'a, B, PooledParser, H>,
    text: &T,
    rest: &[u8],
) -> Result<Partial<B::Output>, Error<B::Error>> {
    let (built, text) = (driver.build_document(text), text.all());
    let is_complete = built.is_ok();
    if let Err(reason) = built {
        let error = reason.into_error();
        let is_in_character =
            error.kind() == ErrorKind::InvalidUtf8 && is_cut_in_character(&driver.parser, rest);
        if !error.is_eof() && !is_in_character {
            return Err(error);
        }
        if !driver.has_value() {
            driver.cut_short(text)?;
        }
    }
    let end = driver.parser.lexer.end_offset();
    let value = driver.has_value().then(|| driver.finish(text, end)).transpose()?;
    Ok(Partial { value, is_complete })
}

/// Whether `rest` is the start of a character that would be allowed where the parser stands.
fn is_cut_in_character(parser: &Parser, rest: &[u8]) -> bool {
    let is_in_byte_order_mark = parser.lexer.end_offset() == 0
        && parser.machine.options.lexer.skip_byte_order_mark
        && "\u{FEFF}".as_bytes().starts_with(rest);
    matches!(parser.lexer.chunk_end(), ChunkEnd::CutCharacter(_))
        && (is_in_byte_order_mark || parser.lexer.takes_any_character())
}
