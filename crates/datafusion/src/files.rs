//! What a file's name says about it.

use datafusion::common::GetExt;
use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use datafusion::object_store::path::Path;

/// Which of the files that DataFusion lists are read.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Files {
    /// All of them. Where DataFusion goes by the extension, it lists the `.jsonl` files.
    Jsonl,
    /// Those that are named as JSON, each with the compression that its name gives.
    AnyJson,
}

pub(crate) const JSON_EXTENSIONS: [&str; 3] = [".json", ".jsonl", ".ndjson"];

/// The name without the extension of a compression, and that compression, if it has one.
pub(crate) fn split_compression(location: &Path) -> Option<(&str, FileCompressionType)> {
    use FileCompressionType as Type;
    [Type::GZIP, Type::BZIP2, Type::XZ, Type::ZSTD].into_iter().find_map(|compression| {
        Some((location.as_ref().strip_suffix(&compression.get_ext())?, compression))
    })
}
