//! Runs the examples in the documentation pages.

#[doc = include_str!("../../docs/options.md")]
struct OptionsPage;

#[doc = include_str!("../../docs/streaming.md")]
struct StreamingPage;

#[doc = include_str!("../../docs/serde.md")]
struct SerdePage;

#[doc = include_str!("../../docs/hostile-input.md")]
struct HostileInputPage;

#[doc = include_str!("../../docs/builders.md")]
struct BuildersPage;

#[doc = include_str!("../../README.md")]
struct Readme;
