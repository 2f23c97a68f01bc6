//! JSON for axum 0.8, parsed by stackjson under limits that suit untrusted senders.
//!
//! [`Json`] stands in for `axum::Json`. [`JsonRecords`] reads a large body a record at a time, and
//! [`RecordsResponse`] writes one. A bad request gets a [`JsonRejection`], which is an RFC 9457 problem
//! document. Timeouts and the number of connections are left to the server.
//!
//! ```
//! use stackjson_axum::Json;
//!
//! #[derive(serde::Deserialize, serde::Serialize)]
//! struct Order {
//!     item: String,
//!     count: u32,
//! }
//!
//! async fn double(Json(order): Json<Order>) -> Json<Order> {
//!     Json(Order { count: order.count.saturating_mul(2), ..order })
//! }
//! ```

#![forbid(unsafe_code)]

mod config;
mod json;
mod media_type;
mod records;
mod records_response;
mod rejection;

pub use config::JsonConfig;
pub use json::Json;
pub use records::JsonRecords;
pub use records_response::RecordsResponse;
pub use rejection::JsonRejection;
pub use stackjson;
