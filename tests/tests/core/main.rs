//! The parser, the builders and the streams, through the public API.

mod builders;
mod deep;
mod duplicates;
mod errors;
mod files;
mod filter;
mod grammar;
mod levels;
mod limits;
mod lines;
mod live;
mod map;
mod numbers;
mod options;
mod panics;
mod partial;
mod paths;
mod printing;
mod properties;
mod pull;
mod records;
mod released_paths;
mod streams;
mod suites;
mod tokens;
mod traits;
mod trees;
mod wrappers;
mod writer;

const STRICT: &stackjson::Options = &stackjson::Options::new();

/// The size of a big case, which an unoptimised build gets a fraction of.
const fn scaled(full: usize) -> usize {
    if cfg!(debug_assertions) { full / 20 } else { full }
}

/// For long text, of which `assert_eq!` would print megabytes.
fn prints_as(value: &impl std::fmt::Display, text: &str) -> bool {
    value.to_string() == text
}
