use std::collections::HashMap;

use arrow_schema::extension::{EXTENSION_TYPE_METADATA_KEY, EXTENSION_TYPE_NAME_KEY};
use arrow_schema::{DataType, Field};

pub(super) const JSON_EXTENSION: &str = "arrow.json";

/// A nullable `Utf8` field that keeps any value as compact JSON text, with numbers as they are spelled.
///
/// What marks it is Arrow's `arrow.json` extension type, which works on `LargeUtf8` and `Utf8View` too.
pub fn json_field(name: impl Into<String>) -> Field {
    let metadata = [(EXTENSION_TYPE_NAME_KEY, JSON_EXTENSION), (EXTENSION_TYPE_METADATA_KEY, "")];
    let metadata = HashMap::from(metadata.map(|(key, value)| (key.into(), value.into())));
    Field::new(name, DataType::Utf8, true).with_metadata(metadata)
}
