//! Tests of stackjson in one program with serde_json and other serde crates.
