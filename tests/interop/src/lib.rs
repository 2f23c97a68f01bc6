//! Tests of stackjson in one program with serde_json and other serde crates.
//!
//! `.ci/run` runs them with each of the features `raw_value` and `arbitrary_precision` on and off.
//! They are one test program, so that each set of features is linked once.

#![cfg(test)]

mod marker_keys;
mod other_formats;
mod our_types;
mod precision;
mod support;
mod their_types;
