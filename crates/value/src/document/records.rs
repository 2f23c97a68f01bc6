//! One record after another as a [`Document`], in the same buffers.

use alloc::borrow::Cow;
use core::{fmt, mem};

use stackjson_parser::internal::read_record;
use stackjson_parser::{Error, ErrorKind, Records, Slice};

use super::Document;
use super::tape::Tape;
use super::tape_builder::TapeBuilder;
use super::text_storage::{BorrowingPart, DocumentTooLarge};

/// Gives each of some [`Records`] in memory as a [`Document`] that borrows the record's own text.
/// It reuses its buffers, so it soon stops allocating. This is the fastest way through JSON Lines.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_value::*; }
/// use stackjson::{DocumentRecords, Options, Records};
///
/// let input = "{\"n\": 1}\n{\"n\": 2}\n";
/// let (mut lines, mut sum) = (DocumentRecords::new(Records::lines(input, &Options::new())), 0);
/// while let Some(line) = lines.next_document() {
///     sum += line?.get("n").and_then(|n| n.as_u64()).unwrap_or(0);
/// }
/// assert_eq!(sum, 3);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
pub struct DocumentRecords<'a> {
    records: Records<Slice<'a>>,
    /// It has the tape only while a record is being parsed.
    builder: TapeBuilder<BorrowingPart>,
    document: Document<'a>,
}

impl<'a> DocumentRecords<'a> {
    /// Reads the records that are still to come.
    pub fn new(records: Records<Slice<'a>>) -> Self {
        let document = Document { source: Cow::Borrowed(""), tape: Tape::default() };
        Self { records, builder: TapeBuilder::new(Tape::default()), document }
    }

    /// The next record, or `None` at the end. It lasts until the next call; clone it to keep it.
    ///
    /// An item is an error if [`Records`] would give one, or if the record is 4 GiB or longer.
    #[inline]
    pub fn next_document(&mut self) -> Option<Result<&Document<'a>, Error>> {
        let Self { records, builder, document } = self;
        mem::swap(&mut builder.tape, &mut document.tape);
        let source = read_record(records, |mut cursor| {
            let start = cursor.value_offset()?;
            builder.start_part(start);
            cursor.build(builder)?;
            let source = cursor.text_since(start);
            if u32::try_from(source.len()).is_err() || builder.tape.is_too_large() {
                return Err(cursor.locate(Error::of_kind(ErrorKind::SizeLimit, DocumentTooLarge)));
            }
            Ok(source)
        });
        mem::swap(&mut builder.tape, &mut document.tape);
        Some(source?.map(|source| {
            document.source = Cow::Borrowed(source);
            &*document
        }))
    }

    /// The records, which tell the path and the end of the last one.
    pub fn records(&self) -> &Records<Slice<'a>> {
        &self.records
    }
}

impl fmt::Debug for DocumentRecords<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("DocumentRecords").field(&self.records).finish()
    }
}
