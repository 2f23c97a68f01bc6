//! The Arrow reader, through its public API.

mod beside_arrow_json;
mod inference;
mod inputs;
mod records;
mod sparse;
mod support;
mod types;
