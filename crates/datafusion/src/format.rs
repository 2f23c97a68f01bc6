//! The file format's settings.

use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use datafusion::object_store::path::Path;
use stackjson_arrow::{BadRecords, Drift, Format, Framing};

use crate::files::{Files, JSON_EXTENSIONS, split_compression};
use crate::parser_options::ParserOptions;

/// The format's name in SQL, and the extension of its files.
pub(crate) const EXTENSION: &str = "jsonl";

/// JSON Lines of objects, as a DataFusion `FileFormat`.
///
/// It works in any `ListingTable`. For a plan that is sent to a cluster, use a
/// [`JsonLinesTable`](crate::JsonLinesTable).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub struct JsonLinesFormat {
    pub(crate) compression: FileCompressionType,
    pub(crate) bad_records: BadRecords,
    pub(crate) drift: Drift,
    pub(crate) files: Files,
    pub(crate) framing: Framing,
    pub(crate) sample_records: usize,
    pub(crate) parser: ParserOptions,
}

impl JsonLinesFormat {
    /// Uncompressed files, in which a bad record fails the query. A schema that is not given is
    /// inferred from the first 1,000 lines that are not blank.
    pub fn new() -> Self {
        Self {
            compression: FileCompressionType::UNCOMPRESSED,
            bad_records: BadRecords::Report,
            drift: Drift::Ignore,
            files: Files::Jsonl,
            framing: Framing::Lines,
            sample_records: 1000,
            parser: ParserOptions::default(),
        }
    }

    /// Sets how the files are compressed. A compressed file is not split.
    pub fn with_file_compression_type(self, compression: FileCompressionType) -> Self {
        Self { compression, ..self }
    }

    /// Sets what happens to bad records. Those that are skipped are counted in the scan's
    /// `skipped_records` metric. Only the columns that a query reads can make a record bad, so queries
    /// on different columns may skip different records.
    pub fn with_bad_records(self, bad_records: BadRecords) -> Self {
        Self { bad_records, ..self }
    }

    /// Sets how many records a schema is inferred from, good or bad, in all the files together.
    /// `usize::MAX` reads them all. Only the schema is held in memory.
    pub fn with_schema_infer_max_rec(self, sample_records: usize) -> Self {
        Self { sample_records, ..self }
    }

    /// Sets how the records of a file are separated. Only JSON Lines are split.
    pub fn with_framing(self, framing: Framing) -> Self {
        Self { framing, ..self }
    }

    /// Sets what happens to keys and values that the table's schema has no place for. They are counted
    /// in the scan's `drifted_values` metric.
    ///
    /// Under [`Drift::Keep`], a schema that is inferred or declared in SQL gains the column `_rest`. One
    /// that you give to a `ListingTable` needs a nullable string field of that name.
    pub fn with_drift(self, drift: Drift) -> Self {
        Self { drift, ..self }
    }

    pub(crate) fn reads(&self, location: &Path) -> bool {
        let name = split_compression(location).map_or(location.as_ref(), |(name, _)| name);
        self.files == Files::Jsonl || JSON_EXTENSIONS.iter().any(|end| name.ends_with(end))
    }

    pub(crate) fn compression_of(&self, location: &Path) -> FileCompressionType {
        match (self.files, split_compression(location)) {
            (Files::AnyJson, Some((_, compression))) => compression,
            _ => self.compression,
        }
    }

    pub(crate) fn record_format(&self) -> Format {
        Format::new()
            .with_framing(self.framing)
            .with_options(self.parser.to_options())
            .with_bad_records(self.bad_records)
            .with_start_checked()
    }
}

impl Default for JsonLinesFormat {
    fn default() -> Self {
        Self::new()
    }
}
