//! The two trees of stackjson: [`Value`], owned and editable, and [`Document`], flat, borrowed and
//! fastest. Both are made through the public builder trait, and replay into any builder.
//! [`LiveValue`] follows a document as it arrives, and [`Filter`] edits one on its way to a builder.
//!
//! Nothing here recurses, so a tree of any depth can be cloned, compared, hashed, printed and
//! dropped. The `stackjson` crate re-exports all of it.
//!
//! ```
//! use stackjson_value::{Document, Value};
//!
//! let text = r#"{"ids": [7, 8]}"#;
//! assert_eq!(Document::parse(text)?.pointer("/ids/1").and_then(|id| id.as_u64()), Some(8));
//!
//! let mut value = Value::parse(text)?;
//! value["ids"][0] = "seven".into();
//! assert_eq!(value.to_string(), r#"{"ids":["seven",8]}"#);
//! # Ok::<(), stackjson_parser::Error>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;
#[cfg(feature = "std")]
extern crate std;

mod array;
pub mod document;
mod filter;
mod hasher;
mod index;
mod live;
pub mod map;
mod number;
mod repeats;
mod replay;
#[cfg(feature = "serde")]
mod serde;
mod tee;
mod tree;
mod value;

#[cfg(feature = "serde")]
#[doc(hidden)]
pub use crate::serde::macros::support as __json;
#[cfg(feature = "serde")]
pub use crate::serde::{CutScalar, from_partial, from_partial_with, from_value, to_value};
pub use array::Array;
#[doc(inline)]
pub use document::{Document, DocumentBuilder, DocumentParser, DocumentRecords, Node};
pub use filter::{Action, Filter, Path};
pub use index::Index;
pub use live::LiveValue;
#[doc(inline)]
pub use map::Map;
pub use number::Number;
pub use tee::{Tee, TeeError};
pub use tree::{Scalar, Tree, TreeBuilder};
pub use value::{Value, ValueBuilder};
