//! The serde bridge and `Value`, with serde_json as the oracle.

mod agreement;
mod depth;
mod differences;
mod errors;
mod family;
mod layout;
mod map;
mod raw;
mod records;
mod support;
mod switching;
mod unruly;
mod value;
