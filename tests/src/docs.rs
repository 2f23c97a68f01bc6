//! Runs the examples in the documentation pages.

#[doc = include_str!("../../docs/options.md")]
struct OptionsPage;

#[doc = include_str!("../../docs/streaming.md")]
struct StreamingPage;
