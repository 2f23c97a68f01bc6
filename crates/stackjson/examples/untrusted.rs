//! Decodes a request body from a stranger, under limits, and chooses an HTTP status for each fault.

use std::io::{self, Read};

use serde::Deserialize;
use stackjson::{Category, Options};

#[derive(Deserialize)]
struct Login {
    user: String,
}

const LIMITS: Options = Options::untrusted().max_document_bytes(64 * 1024).max_values(1000);

fn handle(body: impl Read) -> u16 {
    let (status, text) = match stackjson::from_reader_with::<_, Login>(body, &LIMITS) {
        Ok(login) => (200, format!("welcome, {:?}", login.user)),
        // An error is one short line with no control characters, so it is safe to log or send.
        Err(error) => match error.classify() {
            Category::Limit => (413, error.to_string()),
            Category::Data => (422, error.to_string()),
            _ => (400, error.to_string()),
        },
    };
    println!("{status} {text}");
    status
}

fn main() {
    assert_eq!(handle(&br#"{"user": "ada"}"#[..]), 200);
    assert_eq!(handle(&br#"{"user": 7}"#[..]), 422);
    assert_eq!(handle(&br#"{"role": "guest", "r\u006fle": "root", "user": "ada"}"#[..]), 400);

    // Bodies that never end are refused as soon as they pass a limit, even in a skipped field.
    assert_eq!(handle(br#"{"junk": "#.chain(io::repeat(b'['))), 413);
    assert_eq!(handle(br#"{"user": ""#.chain(io::repeat(b'a'))), 413);
}
