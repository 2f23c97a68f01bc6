//! Serialises the plans that read our tables, so that a scheduler can send them to its executors.
//!
//! Both ends must run the same version of this crate: the encoding is not meant to be stored.

mod logical;
mod physical;

use datafusion::common::{Result, plan_datafusion_err};
use datafusion::datasource::file_format::file_compression_type::FileCompressionType;
use prost::Message;

use crate::{BadRecords, JsonLinesFormat};
pub use logical::LogicalCodec;
pub use physical::PhysicalCodec;

/// Tells our messages from those of the inner codec. No protobuf message starts with a zero byte.
const TAG: &[u8] = b"\0stackjson";

fn encode(message: &impl Message, out: &mut Vec<u8>) {
    out.extend_from_slice(TAG);
    out.extend(message.encode_to_vec());
}

/// Gives `None` if the bytes are not ours.
fn decode<M: Message + Default>(bytes: &[u8]) -> Result<Option<M>> {
    let message = bytes.strip_prefix(TAG).map(M::decode).transpose();
    message.map_err(|error| plan_datafusion_err!("a damaged JSON Lines plan: {error}"))
}

/// The settings that a scan needs. The schema has been inferred before a plan is made.
#[derive(Clone, Message)]
struct FormatMessage {
    #[prost(string, tag = "1")]
    compression: String,
    #[prost(bool, tag = "2")]
    skips_bad_records: bool,
}

impl FormatMessage {
    fn new(format: &JsonLinesFormat) -> Self {
        Self {
            compression: format.compression.get_variant().to_string(),
            skips_bad_records: format.bad_records == BadRecords::Skip,
        }
    }

    fn format(&self) -> Result<JsonLinesFormat> {
        let compression: FileCompressionType = self.compression.parse()?;
        let bad_records =
            if self.skips_bad_records { BadRecords::Skip } else { BadRecords::Report };
        Ok(JsonLinesFormat::new()
            .with_file_compression_type(compression)
            .with_bad_records(bad_records))
    }
}

/// Passes the methods for user-defined functions, which both kinds of codec have, to `self.inner`.
macro_rules! forward_functions {
    () => {
        forward_functions! {
            ScalarUDF: try_decode_udf, try_encode_udf;
            AggregateUDF: try_decode_udaf, try_encode_udaf;
            WindowUDF: try_decode_udwf, try_encode_udwf;
            HigherOrderUDF: try_decode_higher_order_function, try_encode_higher_order_function;
        }
    };
    ($($kind:ident: $decode:ident, $encode:ident;)+) => {$(
        fn $decode(&self, name: &str, bytes: &[u8]) -> Result<Arc<datafusion::logical_expr::$kind>> {
            self.inner.$decode(name, bytes)
        }

        fn $encode(&self, node: &datafusion::logical_expr::$kind, out: &mut Vec<u8>) -> Result<()> {
            self.inner.$encode(node, out)
        }
    )+};
}
use forward_functions;
