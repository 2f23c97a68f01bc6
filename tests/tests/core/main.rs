//! The parser, the builders and the streams, through the public API.

mod builders;
mod canonical;
mod deep;
mod duplicates;
mod errors;
mod files;
mod filter;
mod grammar;
mod hand_written;
mod json5;
mod levels;
mod limits;
mod lines;
mod live;
mod lookups;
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
mod short_trees;
mod streams;
mod suites;
mod tee;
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

const UNLIMITED: &stackjson::Options = &stackjson::Options::new().max_depth(usize::MAX);
const MILLION: usize = 1_000_000;

fn with_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(64 * 1024).spawn_scoped(scope, test).unwrap();
    });
}
