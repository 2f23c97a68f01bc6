//! [`Document`], the flat tree, with its nodes and iterators.

mod accessors;
mod builder;
#[cfg(feature = "std")]
mod lookups;
mod node;
mod print;
mod records;
mod slot;
mod tape;
mod tape_builder;
mod text_storage;
mod walk;

use alloc::borrow::Cow;
use alloc::string::String;
use core::fmt;
use core::str::FromStr;

use stackjson_parser::internal::text_of;
use stackjson_parser::{Error, Input, Options};

pub use builder::DocumentBuilder;
pub use node::{Elements, Members, Node};
pub use records::DocumentRecords;
use tape::Tape;
use tape_builder::TapeBuilder;
pub use text_storage::DocumentTooLarge;

/// A read-only JSON tree in one flat vector: the fastest to parse, and the smallest.
///
/// Every number is converted and every string unescaped during the parse. Strings without escapes
/// stay in the input, which the document borrows; a `Document<'static>` owns its text instead.
///
/// `Display` and [`to_bytes`](Self::to_bytes) write it compactly, and `{:#}` with indentation.
///
/// It keeps every member, duplicates included, and a look-up finds the last. A container of more than
/// 128 children gets an index when it is first searched; without `std`, every look-up walks its
/// container. It addresses up to 4 GiB of input.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::Document;
///
/// let document = Document::parse(r#"{"points": [[0, 1.5], [2, 3]]}"#)?;
/// assert_eq!(document.pointer("/points/0/1").and_then(|y| y.as_f64()), Some(1.5));
///
/// let points = document.get("points").unwrap();
/// assert!(points.elements().map(|point| point.to_string()).eq(["[0,1.5]", "[2,3]"]));
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
#[derive(Clone)]
pub struct Document<'a> {
    source: Cow<'a, str>,
    tape: Tape,
}

impl<'a> Document<'a> {
    /// Parses a `&str` or `&[u8]`, and borrows it.
    ///
    /// # Errors
    ///
    /// If it is not one JSON document, passes a default limit, or is 4 GiB or longer.
    #[inline]
    pub fn parse(input: &'a (impl Input + ?Sized)) -> Result<Self, Error> {
        Self::parse_with(input, &Options::new())
    }

    /// Like [`parse`](Self::parse), with options.
    ///
    /// # Errors
    ///
    /// If the options do not allow the input, or it is 4 GiB or longer.
    #[inline]
    pub fn parse_with(input: &'a (impl Input + ?Sized), options: &Options) -> Result<Self, Error> {
        Self::parse_source(Cow::Borrowed(text_of(input, options)?), options)
    }

    /// Copies the input, if it is borrowed, so that the document can outlive it.
    pub fn into_owned(self) -> Document<'static> {
        Document { source: Cow::Owned(self.source.into_owned()), tape: self.tape }
    }

    /// The root value. Its methods are on the document too.
    #[inline]
    pub fn root(&self) -> Node<'_> {
        Node::root(&self.tape, &self.source)
    }

    #[inline]
    fn parse_source(source: Cow<'a, str>, options: &Options) -> Result<Self, Error> {
        let mut builder = TapeBuilder::sized_for(&source);
        builder.parse(&source, options)?;
        Ok(Self { source, tape: builder.tape })
    }
}

impl Document<'static> {
    /// Parses text that the document then owns, without copying it.
    ///
    /// # Errors
    ///
    /// As for [`parse_with`](Self::parse_with).
    pub fn from_string(text: String, options: &Options) -> Result<Self, Error> {
        Self::parse_source(Cow::Owned(text), options)
    }
}

/// Parses one document after another into the same buffers, so that it soon stops allocating.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::DocumentParser;
///
/// let mut parser = DocumentParser::new();
/// for (message, len) in [("[1]", 1), ("[1, 2]", 2)] {
///     assert_eq!(parser.parse(message)?.len(), len);
/// }
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct DocumentParser {
    builder: TapeBuilder<text_storage::Borrowing>,
    options: Options,
}

impl DocumentParser {
    /// A parser with the default options.
    pub fn new() -> Self {
        Self::with_options(&Options::new())
    }

    /// A parser with these options.
    pub fn with_options(options: &Options) -> Self {
        Self { builder: TapeBuilder::sized_for(""), options: options.clone() }
    }

    /// Parses a `&str` or `&[u8]`, and gives its root, which lasts until the next call.
    ///
    /// # Errors
    ///
    /// As for [`Document::parse_with`].
    #[inline]
    pub fn parse<'d>(&'d mut self, input: &'d (impl Input + ?Sized)) -> Result<Node<'d>, Error> {
        let source = text_of(input, &self.options)?;
        self.builder.parse(source, &self.options)?;
        Ok(Node::root(&self.builder.tape, source))
    }
}

impl Default for DocumentParser {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for DocumentParser {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DocumentParser").field("options", &self.options).finish_non_exhaustive()
    }
}

impl<'d> From<&'d Document<'_>> for Node<'d> {
    fn from(document: &'d Document<'_>) -> Self {
        document.root()
    }
}

impl FromStr for Document<'static> {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        Document::parse(text).map(Document::into_owned)
    }
}

/// Documents are equal when their [`Value`](crate::Value)s would be.
impl PartialEq<Document<'_>> for Document<'_> {
    fn eq(&self, other: &Document<'_>) -> bool {
        self.root() == other.root()
    }
}

impl Eq for Document<'_> {}

impl core::hash::Hash for Document<'_> {
    fn hash<H: core::hash::Hasher>(&self, state: &mut H) {
        self.root().hash(state);
    }
}

impl fmt::Display for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}

impl fmt::Debug for Document<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(&self.root(), f)
    }
}
