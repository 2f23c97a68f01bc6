//! The serde bridge and `Value`, with serde_json as the oracle.

mod agreement;
mod chunks;
mod data_kinds;
mod depth;
mod differences;
mod errors;
mod family;
mod layout;
mod live;
mod map;
mod places;
mod raw;
mod records;
mod streams;
mod support;
mod switching;
mod unruly;
mod value;
