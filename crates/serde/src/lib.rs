//! Reads and writes serde's data model as JSON, mapped as serde_json maps it.
//!
//! Decoding steps through the parser's own grammar, straight from the input, so it has no rules or
//! limits of its own but one: visitors recurse, so their depth is bounded. Encoding feeds the
//! writer. The `stackjson` crate re-exports all of it.
//!
//! ```
//! use stackjson_serde::{from_str, to_string};
//!
//! let pairs: Vec<(&str, u8)> = from_str(r#"[["Ada", 36]]"#)?;
//! assert_eq!(to_string(&pairs)?, r#"[["Ada",36]]"#);
//!
//! let error = from_str::<Vec<(&str, u8)>>(r#"[["Ada", 300]]"#).unwrap_err();
//! assert_eq!(error.to_string(), "/0/1: expected u8, found 300 at line 1 column 10");
//! # Ok::<(), stackjson_parser::Error>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod de;
mod foreign;
mod marker;
mod precision;
mod raw_value;
mod ser;
mod tree;

pub use de::{
    Deserializer, PushDeserializer, StreamDeserializer, from_slice, from_slice_with, from_str,
    from_str_with,
};
#[cfg(feature = "std")]
pub use de::{from_reader, from_reader_with};
pub use raw_value::{BorrowedRawValue, RawValue, to_raw_value};
#[cfg(feature = "std")]
pub use ser::{
    CompactFormatter, Formatter, PrettyFormatter, Serializer, to_writer, to_writer_pretty,
    to_writer_with,
};
pub use ser::{to_string, to_string_pretty, to_string_with, to_vec, to_vec_pretty, to_vec_with};

/// What the other stackjson crates need, chiefly to put trees through serde. It may change in any release.
#[doc(hidden)]
pub mod internal {
    pub use crate::__deserializer_methods as deserializer_methods;
    pub use crate::de::key::KeyDeserializer;
    pub use crate::de::scalar::{Wanted, unexpected, visit_event};
    pub use crate::foreign::fills_buffer;
    pub use crate::marker::Marker;
    pub use crate::ser::flat::Part;
    pub use crate::ser::number::serialize_spelling;
    pub use crate::ser::{Encoder, Target};
    pub use crate::tree::flat::FlatSource;
    pub use crate::tree::{TreeDepth, deserialize_tree};
}
