//! The JSON grammar: the state table, the stack of frames, and the limits.
//!
//! It takes tokens from the lexer and knows nothing of builders, sources or error messages.
//!
//! - `table` has the transitions, and `shortcuts` takes the commonest of them faster.
//! - `machine` is what they change: a `state` and a `stack`.
//! - `machine/limits` checks the depth, the count of values and, with `duplicates`, the keys. The lexer
//!   checks lengths, and the serde crate checks `max_typed_depth`.
//! - `path` spells out where the machine stands, with help from `saved_keys`.

mod duplicates;
mod machine;
mod path;
mod saved_keys;
mod shortcuts;
mod stack;
mod state;
mod table;
mod token;

pub(crate) use duplicates::{RECORD_KEY, RecordKey};
pub(crate) use machine::{Checkpoint, GrammarFault, Limit, Machine};
pub(crate) use shortcuts::CommonToken;
pub use stack::Container;
pub(crate) use stack::{FrameKind, Stack};
pub(crate) use state::State;
pub(crate) use table::{Due, Next, Rows};
pub(crate) use token::AnyToken;
pub use token::ValueKind;
