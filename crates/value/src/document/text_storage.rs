//! The ways to fill a tape: borrowing from a whole `str` or from a part of one, or copying from anything.

use alloc::borrow::Cow;
use core::convert::Infallible;
use core::mem;

use super::Document;
use super::tape::Tape;

/// The error for more text or values than a [`Document`] can address.
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("a `Document` addresses less than 4 GiB; read this as records, or into a `Value`")]
#[non_exhaustive]
pub struct DocumentTooLarge;

/// Whether a tape's strings may point into the source text, or must all be copied.
pub(super) trait TextStorage {
    type Error;
    type Output;

    /// Whether spans are offsets into text that the document will have.
    const HAS_SOURCE: bool;

    /// Whether that text is a part of the input, so that its start has to be taken off each offset.
    const IS_PART: bool = false;

    /// Converts a position in the slots or in the copied text to the size that a slot stores.
    fn to_u32(index: usize) -> Result<u32, Self::Error>;

    /// What the builder gives for a finished tape.
    fn output(tape: &mut Tape) -> Self::Output;
}

/// For any input. The tape goes to a document that owns all its text.
pub(super) enum Copying {}

impl TextStorage for Copying {
    type Error = DocumentTooLarge;
    type Output = Document<'static>;
    const HAS_SOURCE: bool = false;

    #[inline(always)]
    fn to_u32(index: usize) -> Result<u32, DocumentTooLarge> {
        index.try_into().map_err(|_| DocumentTooLarge)
    }

    fn output(tape: &mut Tape) -> Document<'static> {
        Document { source: Cow::Borrowed(""), tape: mem::take(tape) }
    }
}

/// For a parse of a whole `str`. The tape stays in the builder.
pub(super) enum Borrowing {}

impl TextStorage for Borrowing {
    type Error = Infallible;
    type Output = ();
    const HAS_SOURCE: bool = true;

    /// The length of the input is checked before the parse, and that of the copied text after it.
    #[inline(always)]
    fn to_u32(index: usize) -> Result<u32, Infallible> {
        Ok(index as u32)
    }

    #[inline(always)]
    fn output(_: &mut Tape) {}
}

/// For one record of a slice. The tape stays in the builder.
pub(super) enum BorrowingPart {}

impl TextStorage for BorrowingPart {
    type Error = Infallible;
    type Output = ();
    const HAS_SOURCE: bool = true;
    const IS_PART: bool = true;

    /// The length of a record is known only at its end. If it is too long, the tape is not used.
    #[inline(always)]
    fn to_u32(index: usize) -> Result<u32, Infallible> {
        Ok(index as u32)
    }

    #[inline(always)]
    fn output(_: &mut Tape) {}
}
