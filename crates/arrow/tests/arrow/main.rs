//! The Arrow reader, through its public API.

mod beside_arrow_json;
mod drift;
mod formats;
mod inference;
mod inputs;
mod rebuilding;
mod records;
mod sparse;
mod support;
mod types;
