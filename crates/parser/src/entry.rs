//! The ways in that users call. Each joins a kind of input to a way of driving the grammar.
//!
//! | | one document | many documents |
//! | --- | --- | --- |
//! | a slice or a reader, into a builder | `parse` | `records` |
//! | fed chunks, into a builder | `push` | `push_records` |
//! | a slice or a reader, as events | `pull` | |

mod built;
mod framings;
mod from_fn;
mod parse;
mod partial;
mod pull;
mod push;
mod push_records;
mod range;
mod records;

pub use built::Built;
pub use from_fn::{FromFn, from_fn};
pub use parse::{parse, parse_into, parse_partial, parse_partial_with, parse_with};
#[cfg(feature = "std")]
pub use parse::{parse_reader, parse_reader_with};
pub use parse::{text_of, validate, validate_with};
pub use partial::Partial;
pub use pull::Pull;
pub use push::{Pending, Push};
pub use push_records::{Feed, PushRecords, fed_elements, read_fed_record};
pub use records::{Records, read_record, restart_offset};
