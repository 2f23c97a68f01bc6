//! Serialises the plans that read our tables, so that a scheduler can send them to its executors.
//!
//! Both ends must run the same version of this crate: the encoding is not meant to be stored.

mod logical;
mod physical;

use std::collections::BTreeMap;

use datafusion::common::{Result, plan_datafusion_err};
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

#[derive(Clone, Message)]
struct FormatMessage {
    /// This and the next are all that the first release sent.
    #[prost(string, tag = "1")]
    compression: String,
    #[prost(bool, tag = "2")]
    skips_bad_records: bool,
    /// Every option, as in SQL.
    #[prost(btree_map = "string, string", tag = "3")]
    options: BTreeMap<String, String>,
}

impl FormatMessage {
    fn new(format: &JsonLinesFormat) -> Self {
        Self {
            compression: format.compression.get_variant().to_string(),
            skips_bad_records: format.bad_records == BadRecords::Skip,
            options: format
                .options()
                .into_iter()
                .map(|(name, value)| (name.into(), value))
                .collect(),
        }
    }

    fn format(&self) -> Result<JsonLinesFormat> {
        let bad_records =
            if self.skips_bad_records { BadRecords::Skip } else { BadRecords::Report };
        let format = JsonLinesFormat::new()
            .with_file_compression_type(self.compression.parse()?)
            .with_bad_records(bad_records);
        self.options
            .iter()
            .try_fold(format, |format, (name, value)| format.with_option(name, value))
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

#[cfg(test)]
mod tests {
    use super::*;

    fn decoded(bytes: &[u8]) -> JsonLinesFormat {
        decode::<FormatMessage>(bytes).unwrap().unwrap().format().unwrap()
    }

    #[test]
    fn every_option_survives() {
        let options = "bad_records=skip compression=zstd drift=keep files=any_json framing=array \
            schema_infer_max_rec=all allow_comments=true allow_control_characters=true \
            allow_non_finite=true allow_trailing_commas=true reject_bom=true reject_duplicates=true \
            replace_lone_surrogates=false max_depth=1 max_document_bytes=2 max_token_bytes=3 max_values=4";
        let mut format = JsonLinesFormat::new();
        for (name, value) in options.split(' ').map(|option| option.split_once('=').unwrap()) {
            let (before, mut bytes) = (format, Vec::new());
            format = format.with_option(name, value).unwrap();
            encode(&FormatMessage::new(&format), &mut bytes);
            assert_ne!(format, before);
            assert_eq!(decoded(&bytes), format);
        }
    }

    #[test]
    fn a_message_of_the_first_release_is_decoded() {
        let format = JsonLinesFormat::new().with_bad_records(BadRecords::Skip);
        let expected = format.with_option("compression", "gzip").unwrap();
        assert_eq!(decoded(b"\0stackjson\x0a\x04GZIP\x10\x01"), expected);
    }
}
