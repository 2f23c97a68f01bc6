//! Tests through an axum server, which listens on loopback only.

#[cfg(test)]
mod json;
#[cfg(test)]
mod record_stream;
#[cfg(test)]
mod records;
#[cfg(test)]
mod support;

#[cfg(doctest)]
#[doc = include_str!("../../../docs/axum.md")]
struct AxumPage;
