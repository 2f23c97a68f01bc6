//! Differential fuzzers for stackjson, and for builders of your own.
//!
//! Each function in [`checks`] is one fuzz target: it takes any bytes, and panics if two things
//! that should agree do not. [`Case`] puts any builder under the comparison with serde_json. Running
//! them is left to cargo-fuzz; see `docs/fuzzing.md`.
//!
//! ```
//! stackjson_fuzz::checks::differential(br#"{"big": 1e999, "crab": "\uD83E\uDD80"}"#);
//! ```

mod case;
pub mod checks;
mod dice;
mod framed;
mod generate;
mod heap;
mod layout;
mod ledger;
mod options;
mod oracle;
mod recorder;
mod rules;
mod samples;
mod stretch;
mod trace;
mod ways;

pub use case::Case;
pub use ledger::Ledger;
pub use oracle::assert_same;
pub use rules::json_number;
#[doc(hidden)]
pub use samples::run_samples;
pub use serde_json;

#[cfg(doctest)]
#[doc = include_str!("../../docs/fuzzing.md")]
struct Guide;
