//! The fuzz targets. Each takes any bytes, and panics on a finding.

mod chunks;
mod differential;
mod entry_points;
mod numbers;
mod partial;
mod pulling;
mod round_trip;
mod streams;
mod typed;

pub use chunks::chunks;
pub use differential::{differential, generated};
pub use entry_points::entry_points;
pub use numbers::numbers;
pub use round_trip::round_trip;
pub use streams::streams;
pub use typed::typed;
