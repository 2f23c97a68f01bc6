//! The entry points that parse one document in one call.

use stackjson_builder::Builder;
use stackjson_lexer::Input;
use stackjson_lexer::internal::{Chunk, ChunkEnd};

use super::partial::{Partial, finish_partial};
use crate::drive::{Driver, HaltReason, PooledParser};
use crate::error::Error;
use crate::input::ChunkText;
use crate::options::Options;

/// Checks that a `&str` or `&[u8]` is one JSON document.
///
/// ```
/// # use stackjson_parser as stackjson;
/// assert!(stackjson::validate(b"[1, 2]").is_ok());
/// assert!(stackjson::validate("[1, 2").unwrap_err().is_eof());
/// ```
///
/// # Errors
///
/// At the first byte where it is not, or where it passes a default limit.
#[inline]
pub fn validate(input: &(impl Input + ?Sized)) -> Result<(), Error> {
    validate_with(input, const { &Options::new() })
}

/// Like [`validate`], with options.
///
/// # Errors
///
/// At the first byte that the options do not allow.
#[inline]
pub fn validate_with(input: &(impl Input + ?Sized), options: &Options) -> Result<(), Error> {
    // This is not generic, so that the loops for validation are compiled once, here.
    fn validate_chunk(chunk: Chunk<'_>, options: &Options) -> Result<(), Error> {
        parse_chunk(chunk.text, chunk.end, &mut (), options)
    }
    validate_chunk(Chunk::whole(input), options)
}

/// Parses a `&str` or `&[u8]` into a builder, whose strings may borrow from it.
///
/// Pass `&mut builder` to keep the builder.
///
/// ```
/// # use stackjson_parser as stackjson;
/// assert_eq!(stackjson::parse("[1, 2]", ()), Ok(()));
/// ```
///
/// # Errors
///
/// If the input is not one JSON document, passes a default limit, or is refused by the builder.
#[inline]
pub fn parse<'a, B: Builder<'a>>(
    input: &'a (impl Input + ?Sized),
    builder: B,
) -> Result<B::Output, Error<B::Error>> {
    parse_with(input, builder, const { &Options::new() })
}

/// Like [`parse`], with options.
///
/// # Errors
///
/// If the options do not allow the input, or the builder refuses it.
#[inline]
pub fn parse_with<'a, B: Builder<'a>>(
    input: &'a (impl Input + ?Sized),
    mut builder: B,
    options: &Options,
) -> Result<B::Output, Error<B::Error>> {
    parse_into(input, &mut builder, options)
}

/// Like [`parse_with`] on `&mut builder`, but it saves a pointer in each call to the builder.
///
/// # Errors
///
/// As for [`parse_with`].
#[inline]
pub fn parse_into<'a, B: Builder<'a>>(
    input: &'a (impl Input + ?Sized),
    builder: &mut B,
    options: &Options,
) -> Result<B::Output, Error<B::Error>> {
    let chunk = Chunk::whole(input);
    parse_chunk(&chunk.text, chunk.end, builder, options)
}

/// Parses a document that may be cut off, such as a language model's answer so far.
///
/// Open containers are closed. A cut string keeps its whole characters, and a cut number its
/// longest valid prefix. A cut literal, and a key without a value, are left out.
///
/// ```
/// # use stackjson_parser as stackjson;
/// let partial = stackjson::parse_partial(r#"{"say":"caf\u00"#, ())?;
/// assert!(!partial.is_complete());
/// assert!(stackjson::parse_partial("[10 20", ()).is_err());
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// As for [`parse`], except that input which ends too soon is no error.
pub fn parse_partial<'a, B: Builder<'a>>(
    input: &'a (impl Input + ?Sized),
    builder: B,
) -> Result<Partial<B::Output>, Error<B::Error>> {
    parse_partial_with(input, builder, const { &Options::new() })
}

/// Like [`parse_partial`], with options.
///
/// # Errors
///
/// As for [`parse_with`], except that input which ends too soon is no error.
pub fn parse_partial_with<'a, B: Builder<'a>>(
    input: &'a (impl Input + ?Sized),
    mut builder: B,
    options: &Options,
) -> Result<Partial<B::Output>, Error<B::Error>> {
    let chunk = Chunk::whole(input);
    let rest = &input.input_bytes()[chunk.text.len()..];
    let mut driver = Driver::<B, _, _>::new(PooledParser::new(chunk, options), &mut builder);
    finish_partial(&mut driver, &chunk.text, rest)
}

/// The input as text or, if it is not UTF-8, the error that any parse of it gives.
#[inline]
pub fn text_of<'a>(input: &'a (impl Input + ?Sized), options: &Options) -> Result<&'a str, Error> {
    let chunk = Chunk::whole(input);
    if chunk.end != ChunkEnd::End {
        validate_with(input, options)?;
    }
    Ok(chunk.text)
}

/// Parses a document that is all in one chunk.
#[inline]
fn parse_chunk<'a, B: Builder<'a>, T: ChunkText<'a> + ?Sized>(
    text: &T,
    end: ChunkEnd,
    builder: &mut B,
    options: &Options,
) -> Result<B::Output, Error<B::Error>> {
    let mut parser = PooledParser::new(Chunk { text: text.all(), end }, options);
    let mut driver = Driver::<B, _, _>::new(&mut *parser, builder);
    let end = driver.build_document(text).map_err(HaltReason::into_error)?;
    driver.finish(text.all(), end)
}

/// Parses all that a reader gives into a builder. It buffers inside, so pass a bare `File`.
///
/// ```
/// # use stackjson_parser as stackjson;
/// let reader = std::io::Cursor::new("[1, 2]");
/// assert_eq!(stackjson::parse_reader(reader, ()), Ok(()));
/// ```
///
/// # Errors
///
/// As for [`parse`], or if a read fails with anything but `Interrupted`.
#[cfg(feature = "std")]
pub fn parse_reader<'a, B: Builder<'a>>(
    reader: impl std::io::Read,
    builder: B,
) -> Result<B::Output, Error<B::Error>> {
    parse_reader_with(reader, builder, const { &Options::new() })
}

/// Like [`parse_reader`], with options.
///
/// # Errors
///
/// As for [`parse_with`], or if a read fails with anything but `Interrupted`.
#[cfg(feature = "std")]
pub fn parse_reader_with<'a, B: Builder<'a>>(
    reader: impl std::io::Read,
    builder: B,
    options: &Options,
) -> Result<B::Output, Error<B::Error>> {
    let mut push = super::Push::with_options(builder, options);
    let mut buffer = crate::input::ReadBuffer::new(reader);
    loop {
        buffer.fill().map_err(|error| push.interrupt(error))?;
        if buffer.has_ended() {
            return push.finish();
        }
        push.feed(buffer.unread())?;
        buffer.consume(buffer.unread().len());
    }
}
