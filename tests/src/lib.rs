//! What the tests share: a recording builder, a naive parser, every entry point behind one call,
//! awkward readers, seeded documents and the public data.

pub mod data;
#[cfg(doctest)]
mod docs;
pub mod entry;
pub mod random;
pub mod readers;
pub mod reference;
pub mod trace;
