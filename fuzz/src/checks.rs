//! The fuzz targets. Each takes any bytes, and panics on a finding.

#[cfg(feature = "arrow")]
mod arrow;
mod builders;
mod calls;
mod chunks;
mod composed;
mod conversions;
mod cost;
mod decoding;
mod depth;
mod differential;
mod entry_points;
mod framings;
mod hand_written;
mod json5;
mod kept;
mod limits;
mod numbers;
mod partial;
mod pulling;
mod round_trip;
mod streams;
mod stretched;
mod typed;

#[cfg(feature = "arrow")]
pub use arrow::arrow;
pub use builders::builders;
pub use calls::calls;
pub use chunks::chunks;
pub use composed::composed;
pub use conversions::conversions;
pub use cost::cost;
pub use decoding::decoding;
pub use depth::depth;
pub use differential::{differential, generated};
pub use entry_points::entry_points;
pub use framings::framings;
pub use hand_written::hand_written;
pub use json5::json5;
pub use kept::kept;
pub use limits::limits;
pub use numbers::numbers;
pub use round_trip::round_trip;
pub use streams::streams;
pub use stretched::stretched;
pub use typed::typed;
