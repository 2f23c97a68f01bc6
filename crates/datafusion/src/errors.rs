//! Puts errors in the terms of SQL: with the file's name, and with hints that name the table's options.

use datafusion::arrow::error::ArrowError;
use datafusion::common::{DataFusionError, exec_datafusion_err};
use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use datafusion::object_store::path::Path;
use stackjson_arrow::RecordError;
use stackjson_arrow::internal::WrongFormat;

use crate::options::framing_name;

/// Names the file in an error of its store or its compression.
pub(crate) fn read_error(location: &Path, error: impl Into<DataFusionError>) -> DataFusionError {
    error.into().context(format!("reading {:?}", location.as_ref()))
}

/// Names the file in an error of the reader, whose line was counted from after `lines_before` lines.
pub(crate) fn record_error(
    location: &Path,
    error: ArrowError,
    lines_before: usize,
) -> DataFusionError {
    let record = match &error {
        ArrowError::ExternalError(cause) => cause.downcast_ref::<RecordError>(),
        _ => None,
    };
    let Some(record) = record else { return read_error(location, error) };
    let (file, line, column) = (location.as_ref(), lines_before + record.line(), record.column());
    let path: String = record.path().chars().take(200).collect();
    let hint = record.hint().map(|hint| format!(" ({})", sql_hint(hint))).unwrap_or_default();
    let message = record.message();
    exec_datafusion_err!("{file:?}, line {line} column {column}, at {path:?}: {message}{hint}")
}

/// The parser's switches and limits have the same names in SQL. Its other settings do not.
fn sql_hint(hint: &str) -> String {
    if hint.contains("`Transcoder") {
        return "convert the file to UTF-8".into();
    }
    hint.replace("`concatenated`", "`framing 'concatenated'`")
        .replace("`sequence`", "`framing 'sequence'`")
        .replace("as JSON Lines or concatenated values", "with `framing 'concatenated'`")
}

pub(crate) fn format_error(location: &Path, wrong: WrongFormat) -> DataFusionError {
    let hint = match (wrong, wrong.framing()) {
        (_, Some(framing)) => format!(" (`framing '{}'` reads it)", framing_name(framing)),
        (WrongFormat::Compressed(name), _) if name.parse::<FileCompressionType>().is_ok() => {
            format!(" (`compression '{name}'` reads it)")
        }
        _ => String::new(),
    };
    exec_datafusion_err!("{:?}: {wrong}{hint}", location.as_ref())
}
