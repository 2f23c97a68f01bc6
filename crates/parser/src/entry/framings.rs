//! The constructors of `Records` and `PushRecords`: one of each for each framing.

use stackjson_builder::Builder;

use super::push_records::PushRecords;
use super::records::Records;
use crate::framing::Framing;
use crate::input::{IntoSource, Source};
use crate::options::Options;

impl<'a, S: Source<'a>> Records<S> {
    /// Reads a single document from a `&str`, a `&[u8]` or a `Reader`.
    pub fn document(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(input.into_source(), options, Framing::Document)
    }

    /// Reads values that follow one another, with or without whitespace between them.
    pub fn concatenated(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(input.into_source(), options, Framing::Concatenated)
    }

    /// Reads JSON Lines: one document a line, with LF or CRLF, passing over blank lines.
    pub fn lines(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(input.into_source(), options, Framing::Lines)
    }

    /// Reads a JSON text sequence (RFC 7464): each document follows a record separator, U+001E, and
    /// may span lines. A number or literal at the root needs whitespace after it, or it may have
    /// been cut off.
    pub fn sequence(input: impl IntoSource<'a, Source = S>, options: &Options) -> Self {
        Self::new(input.into_source(), options, Framing::Sequence)
    }
}

impl<'a, B: Builder<'a>> PushRecords<'a, B> {
    /// Reads a single document, from which you will want to select.
    pub fn document(builder: B, options: &Options) -> Self {
        Self::new(builder, options, Framing::Document)
    }

    /// Reads values that follow one another, with or without whitespace between them.
    pub fn concatenated(builder: B, options: &Options) -> Self {
        Self::new(builder, options, Framing::Concatenated)
    }

    /// Reads JSON Lines: one document a line, with LF or CRLF, passing over blank lines.
    pub fn lines(builder: B, options: &Options) -> Self {
        Self::new(builder, options, Framing::Lines)
    }

    /// Reads a JSON text sequence (RFC 7464), as [`Records::sequence`](crate::Records::sequence) does.
    pub fn sequence(builder: B, options: &Options) -> Self {
        Self::new(builder, options, Framing::Sequence)
    }
}
