//! The codec for physical plans, which the scheduler sends to executors.

use std::sync::Arc;

use datafusion::common::Result;
use datafusion::datasource::file_format::FileFormat;
use datafusion::datasource::source::DataSourceExec;
use datafusion::execution::TaskContext;
use datafusion::physical_expr_common::physical_expr::proto_decode::PhysicalExprDecodeCtx;
use datafusion::physical_expr_common::physical_expr::proto_encode::PhysicalExprEncodeCtx;
use datafusion::physical_plan::{ExecutionPlan, PhysicalExpr};
use datafusion_proto::physical_plan::from_proto::{
    parse_protobuf_file_scan_config, parse_table_schema_from_proto,
};
use datafusion_proto::physical_plan::to_proto::serialize_file_scan_config;
use datafusion_proto::physical_plan::{
    PhysicalExtensionCodec, PhysicalPlanDecodeContext, PhysicalProtoConverterExtension,
};
use datafusion_proto::protobuf::FileScanExecConf;
use prost::Message;

use super::{FormatMessage, decode, encode, forward_functions};
use crate::source::JsonLinesSource;

/// Serialises a scan of JSON Lines in a physical plan, with its byte ranges and its projection, and
/// leaves all else to another codec.
#[derive(Debug)]
pub struct PhysicalCodec {
    inner: Arc<dyn PhysicalExtensionCodec>,
}

impl PhysicalCodec {
    /// Wraps `inner`, which for Ballista is its `BallistaPhysicalExtensionCodec`.
    pub fn new(inner: Arc<dyn PhysicalExtensionCodec>) -> Self {
        Self { inner }
    }
}

#[derive(Message)]
struct ScanMessage {
    #[prost(message, required, tag = "1")]
    format: FormatMessage,
    #[prost(message, required, tag = "2")]
    config: FileScanExecConf,
}

impl PhysicalExtensionCodec for PhysicalCodec {
    fn try_encode(
        &self,
        node: Arc<dyn ExecutionPlan>,
        out: &mut Vec<u8>,
        converter: &dyn PhysicalProtoConverterExtension,
    ) -> Result<()> {
        let scan = node.downcast_ref::<DataSourceExec>();
        let Some((config, source)) =
            scan.and_then(|scan| scan.downcast_to_file_source::<JsonLinesSource>())
        else {
            return self.inner.try_encode(node, out, converter);
        };
        let config = serialize_file_scan_config(config, self, converter)?;
        encode(&ScanMessage { format: FormatMessage::new(&source.format), config }, out);
        Ok(())
    }

    fn try_decode(
        &self,
        bytes: &[u8],
        inputs: &[Arc<dyn ExecutionPlan>],
        context: &TaskContext,
        converter: &dyn PhysicalProtoConverterExtension,
    ) -> Result<Arc<dyn ExecutionPlan>> {
        let Some(ScanMessage { format, config }) = decode(bytes)? else {
            return self.inner.try_decode(bytes, inputs, context, converter);
        };
        let format = format.format()?;
        let source = format.file_source(parse_table_schema_from_proto(&config)?);
        let context = PhysicalPlanDecodeContext::new(context, self);
        Ok(format.scan(parse_protobuf_file_scan_config(&config, &context, converter, source)?))
    }

    fn try_encode_expr(
        &self,
        node: &Arc<dyn PhysicalExpr>,
        out: &mut Vec<u8>,
        context: &PhysicalExprEncodeCtx<'_>,
    ) -> Result<()> {
        self.inner.try_encode_expr(node, out, context)
    }

    fn try_decode_expr(
        &self,
        bytes: &[u8],
        inputs: &[Arc<dyn PhysicalExpr>],
        context: &PhysicalExprDecodeCtx<'_>,
    ) -> Result<Arc<dyn PhysicalExpr>> {
        self.inner.try_decode_expr(bytes, inputs, context)
    }

    forward_functions!();
}
