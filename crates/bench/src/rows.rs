//! What is compared with what, and the target for each at `--level avx2`.

use crate::inputs::Set;
use crate::report::Target::{self, AtLeast, AtMost, Untargeted};
use crate::workers::{Contender, Measure, Process};

pub struct Row {
    /// `group/row`, for `--only` and `--profile`.
    pub name: &'static str,
    pub label: &'static str,
    pub ours: Contender,
    /// We are compared with the best of these on each input. With none, the figure is ours alone.
    pub peers: Vec<Contender>,
    pub target: Target,
    pub set: Set,
    pub measure: Measure,
    pub summary: Summary,
}

/// How the inputs' figures become one.
#[derive(Clone, Copy)]
pub enum Summary {
    GeometricMean,
    Lowest,
    Highest,
}

fn row(
    name: &'static str,
    label: &'static str,
    ours: &'static str,
    peers: &[&'static str],
    target: Target,
) -> Row {
    let peers = peers.iter().map(|&name| Contender { process: Process::Peers, name }).collect();
    let ours = Contender { process: Process::Ours, name: ours };
    let (set, measure, summary) = (Set::Documents, Measure::Seconds, Summary::GeometricMean);
    Row { name, label, ours, peers, target, set, measure, summary }
}

impl Row {
    pub fn contenders(&self) -> impl Iterator<Item = Contender> {
        self.peers.iter().copied().chain([self.ours])
    }

    fn unoptimised(mut self) -> Self {
        self.ours.process = Process::Unoptimised;
        self.peers_in(Process::Unoptimised)
    }

    fn peers_in(mut self, process: Process) -> Self {
        self.peers.iter_mut().for_each(|peer| peer.process = process);
        self
    }

    fn on(self, set: Set) -> Self {
        Self { set, ..self }
    }

    fn by(self, summary: Summary) -> Self {
        Self { summary, ..self }
    }

    fn in_bytes(self) -> Self {
        Self { measure: Measure::Bytes, ..self }
    }
}

#[rustfmt::skip]
pub fn all() -> Vec<Row> {
    use Set::{Huge, Large, Modelled, ModelledRecords, PartlyModelled, Records, Small, Tables, TinyRecords, WithinLimits};
    let documents = ["simdjson", "yyjson", "sonic-rs"];
    let validators = ["serde_json validate", "sonic-rs validate", "jiter validate"];
    vec![
        row("document/reused", "Document / simdjson, both reused", "Document reused", &["simdjson reused"], AtLeast(1.2)),
        row("document/fresh", "Document / simdjson, both fresh", "Document", &["simdjson"], AtLeast(1.2)),
        row("document/yyjson", "Document / yyjson", "Document", &["yyjson"], AtLeast(1.2)),
        row("document/sonic-rs", "Document / sonic-rs", "Document", &["sonic-rs"], AtLeast(1.2)),
        row("document/worst", "Document / best peer, worst file", "Document", &documents, AtLeast(0.95)).by(Summary::Lowest),
        row("document/owned", "Document that owns its text / simdjson", "Document owned", &["simdjson"], Untargeted),
        row("huge/document", "Document of 100 MB / simdjson, both reused", "Document reused", &["simdjson reused"], AtLeast(1.1)).on(Huge),
        row("validate/peers", "validate / best Rust peer", "validate", &validators, AtLeast(1.4)),

        row("untrusted/document", "untrusted Document / our default", "Document untrusted", &["Document"], AtLeast(0.8)).peers_in(Process::Ours).on(WithinLimits),
        row("untrusted/structs", "untrusted structs / our default", "decode untrusted", &["decode"], AtLeast(0.8)).peers_in(Process::Ours).on(Modelled),
        row("pull/events", "every event from Pull / jiter", "Pull", &["jiter events"], AtLeast(1.2)),

        row("value/parse", "Value::parse / serde_json", "Value", &["serde_json Value"], AtLeast(2.0)),
        row("value/simd-json", "Value::parse / simd-json", "Value", &["simd-json owned"], AtLeast(1.2)),
        row("value/from-slice", "from_slice of a Value / serde_json", "from_slice Value", &["serde_json Value"], AtLeast(2.0)),
        row("value/worst", "from_slice of a Value, worst file", "from_slice Value", &["serde_json Value"], AtLeast(1.3)).by(Summary::Lowest),
        row("builder/tree", "own tree / serde_json visitor", "builder", &["serde_json visitor"], AtLeast(1.5)),
        row("builder/short", "serde_json's Value from a Tree / its own from_slice", "serde_json Value by Tree", &["serde_json Value"], AtLeast(1.4)),
        row("builder/tee", "Tee of two builders / two parses", "Tee", &["two parses"], AtLeast(1.1)).peers_in(Process::Ours),
        row("builder/canonical", "Canonical / serde_json_canonicalizer", "Canonical", &["serde_json_canonicalizer"], AtLeast(3.0)),

        row("decode/structs", "decode structs / serde_json", "decode", &["serde_json decode"], AtLeast(1.4)).on(Modelled),
        row("decode/sonic-rs", "decode structs / sonic-rs", "decode", &["sonic-rs decode"], AtLeast(1.1)).on(Modelled),
        row("decode/skipping", "decode structs, skipping fields / serde_json", "decode some fields", &["serde_json decode some fields"], AtLeast(1.8)).on(PartlyModelled),
        row("unoptimised/structs", "decode structs / serde_json, unoptimised", "decode", &["serde_json decode"], AtLeast(0.6)).unoptimised().on(Modelled),

        row("stream/push", "Push, 64 KiB chunks / our slice", "Push", &["validate"], AtLeast(0.85)).peers_in(Process::Ours),
        row("stream/reader", "parse_reader / our slice", "parse_reader", &["validate"], Untargeted).peers_in(Process::Ours),
        row("stream/from-reader", "parse_reader / serde_json from_reader", "parse_reader", &["serde_json from_reader"], AtLeast(4.0)),

        row("write/document", "write Document / yyjson", "write Document", &["yyjson write"], AtLeast(1.0)),
        row("write/display", "the same, by to_string", "display Document", &["yyjson write"], Untargeted),
        row("write/replay", "the same, by replay into a Writer", "replay Document", &["yyjson write"], Untargeted),
        row("write/value", "write Value / serde_json", "write Value", &["serde_json write Value"], AtLeast(1.5)),
        row("write/structs", "encode structs / serde_json", "encode", &["serde_json encode"], AtLeast(1.5)).on(Modelled),
        row("write/sonic-rs", "encode structs / sonic-rs", "encode", &["sonic-rs encode"], Untargeted).on(Modelled),
        row("write/indented", "encode structs, indented / serde_json", "indent", &["serde_json indent"], AtLeast(1.5)).on(Modelled),

        row("messages/decode", "message to struct / serde_json", "decode messages", &["serde_json decode messages"], AtLeast(1.3)).on(ModelledRecords),
        row("messages/worst", "the same, worst set", "decode messages", &["serde_json decode messages"], AtLeast(1.0)).on(ModelledRecords).by(Summary::Lowest),
        row("messages/tiny", "the same, for three numbers in 40 bytes", "decode messages", &["serde_json decode messages"], AtLeast(1.0)).on(TinyRecords),
        row("messages/encode", "small struct to String / serde_json", "encode messages", &["serde_json encode messages"], AtLeast(1.3)).on(ModelledRecords),
        row("messages/indented", "the same, indented", "indent messages", &["serde_json indent messages"], Untargeted).on(ModelledRecords),
        row("messages/document", "message to Document / simdjson, both reused", "Document reused messages", &["simdjson messages"], AtLeast(1.0)).on(Records),
        row("messages/fresh", "the same, with our Document fresh", "Document messages", &["simdjson messages"], Untargeted).on(Records),
        row("messages/repeated", "one message in a loop / best peer", "Document", &documents, Untargeted).on(Small),

        row("lines/decode", "JSON Lines to structs / serde_json", "decode lines", &["serde_json decode lines"], AtLeast(1.6)).on(ModelledRecords),
        row("lines/validate", "validate JSON Lines / our one array", "validate lines", &["validate array of lines"], AtLeast(0.8)).peers_in(Process::Ours).on(Records),
        row("lines/document", "JSON Lines to Documents / simdjson", "Document lines", &["simdjson lines"], AtLeast(1.1)).on(Records),

        row("filter/writer", "Filter that keeps all / a Writer alone", "filtered reformat", &["reformat"], AtLeast(0.7)).peers_in(Process::Ours),
        row("filter/value", "Filter that keeps all / a ValueBuilder alone", "filtered Value", &["ValueBuilder"], AtLeast(0.7)).peers_in(Process::Ours),
        row("filter/nothing", "Filter that keeps all / validate", "filtered validate", &["validate"], Untargeted).peers_in(Process::Ours),
        row("paths/three", "three paths / validate", "three paths", &["validate"], Untargeted).peers_in(Process::Ours).on(Large),
        row("paths/descendant", "$..name / validate", "descendants", &["validate"], AtLeast(0.6)).peers_in(Process::Ours).on(Large),
        row("paths/rsonpath", "$..name / rsonpath, which does not validate", "count descendants", &["rsonpath"], Untargeted).on(Large),
        row("edit/comments", "Reformatter that keeps comments / a Writer", "keep comments", &["reindent"], Untargeted).peers_in(Process::Ours),
        row("edit/width", "Reformatter at 80 columns / a Writer", "fit width", &["reindent"], Untargeted).peers_in(Process::Ours),
        row("edit/json5", "JSON5 to a Value / json5", "JSON5 Value", &["json5"], AtLeast(2.0)),
        row("live/value", "LiveValue / Push, in 16-byte chunks", "LiveValue", &["Push a Value"], AtLeast(0.5)).peers_in(Process::Ours),

        row("arrow/all", "Arrow batches, all columns / arrow-json", "Arrow all columns", &["arrow-json all columns"], Untargeted).on(Tables),
        row("arrow/two", "the same, two columns", "Arrow two columns", &["arrow-json two columns"], Untargeted).on(Tables),
        row("arrow/keep", "keeping drift, with none / ignoring it", "Arrow keeping drift", &["Arrow all columns"], AtLeast(0.91)).peers_in(Process::Ours).on(Tables),

        row("memory/document", "memory: Document / serde_json Value", "Document", &["serde_json Value"], AtMost(0.5)).in_bytes(),
        row("memory/owned", "memory: the same, with its text", "Document owned", &["serde_json Value"], Untargeted).in_bytes(),
        row("memory/value", "memory: Value / serde_json Value", "Value", &["serde_json Value"], AtMost(1.0)).in_bytes(),
        row("memory/from-slice", "memory: the same, by from_slice", "from_slice Value", &["serde_json Value"], Untargeted).in_bytes(),
        row("memory/stream", "memory: a stream, in MiB", "parse_reader", &[], AtMost(1.0)).in_bytes().by(Summary::Highest),
    ]
}
