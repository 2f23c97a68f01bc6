//! The [`Builder`] trait, through which stackjson makes your data model, and the types that it
//! receives: [`Str`], [`NumberRef`] and [`Span`].
//!
//! This crate reads no JSON, so a library can offer a builder without depending on the
//! parser. The `stackjson` crate re-exports all of it.
//!
//! ```
//! use stackjson_builder::{NumberRef, Numeric};
//!
//! let number = NumberRef::parse("18446744073709551617")?;
//! assert_eq!(number.as_u64(), None);
//! assert_eq!(number.as_u128(), Some((1 << 64) + 1));
//! assert_eq!(number.value(), Numeric::Text("18446744073709551617"));
//! # Ok::<(), stackjson_builder::InvalidNumber>(())
//! ```

#![no_std]
#![forbid(unsafe_code)]

extern crate alloc;

mod builder;
mod by_ref;
mod comment;
mod number;
mod span;
mod string;
mod unit;

pub use builder::Builder;
pub use comment::Comment;
pub use number::{InvalidNumber, NumberRef, Numeric};
pub use span::Span;
pub use string::Str;

/// Tells the optimiser that the branch which calls it is seldom taken, as `core::hint::cold_path`
/// does from Rust 1.95 on. It is for the other stackjson crates, and may change in any release.
#[doc(hidden)]
#[cold]
#[inline(always)]
pub fn cold_path() {}

/// Whether Cargo optimises for size. The stackjson crates then leave out what is there only for speed.
/// It is for those crates, and may change in any release.
#[doc(hidden)]
pub const IS_SMALL_BUILD: bool = cfg!(small);
