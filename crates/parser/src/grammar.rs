//! The JSON grammar: the state table, the stack of frames, and the limits.
//!
//! It takes tokens from the lexer and knows nothing of builders, sources or error messages.
//!
//! - `table` has the transitions, and `shortcuts` takes the commonest of them faster.
//! - `machine` is what they change: a `state` and a `stack`.
//! - `limits` has every check that is not syntax, with help from `duplicates`.
//! - `path` spells out where the machine stands.

mod duplicates;
mod limits;
mod machine;
mod path;
mod shortcuts;
mod stack;
mod state;
mod table;
mod token;

pub(crate) use machine::{GrammarFault, Machine};
pub use stack::Container;
pub(crate) use stack::{FrameKind, Stack};
pub(crate) use state::State;
pub(crate) use table::{Due, Next, Table};
pub use token::{Token, ValueKind};
