//! What is compared with what, and the target for each.

use crate::Group;
use crate::documents::Set;
use crate::report::Target::{self, AtLeast, AtMost, Untargeted};
use crate::workers::{Contender, Measure, Process};

pub struct Row {
    pub group: Group,
    pub label: &'static str,
    pub ours: Contender,
    /// We are compared with the best of these on each document. With none, the figure is ours alone.
    pub peers: Vec<Contender>,
    pub target: Target,
    pub set: Set,
    pub measure: Measure,
    pub summary: Summary,
}

/// How the documents' figures become one.
#[derive(Clone, Copy)]
pub enum Summary {
    GeometricMean,
    Lowest,
    Highest,
}

fn row(
    group: Group,
    label: &'static str,
    ours: &'static str,
    peers: &[&'static str],
    target: Target,
) -> Row {
    let peers = peers.iter().map(|&name| Contender { process: Process::Peers, name }).collect();
    let ours = Contender { process: Process::Ours, name: ours };
    let (set, measure, summary) = (Set::All, Measure::Seconds, Summary::GeometricMean);
    Row { group, label, ours, peers, target, set, measure, summary }
}

impl Row {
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
    use Group::{Avx2, Builder, Decode, Document, Memory, Messages, Stream, Validate, Value, Write};
    let documents = ["simdjson", "yyjson", "sonic-rs"];
    let validators = ["serde_json validate", "sonic-rs validate", "jiter validate"];
    let mut rows = vec![
        row(Document, "Document / simdjson, both reused", "Document reused", &["simdjson reused"], AtLeast(1.1)),
        row(Document, "Document / simdjson, both fresh", "Document", &["simdjson"], AtLeast(1.1)),
        row(Document, "Document / yyjson", "Document", &["yyjson"], AtLeast(1.3)),
        row(Document, "Document / sonic-rs", "Document", &["sonic-rs"], AtLeast(1.3)),
        row(Document, "Document / best peer, worst file", "Document", &documents, AtLeast(0.85)).by(Summary::Lowest),
        row(Document, "Document that owns its text / simdjson", "Document owned", &["simdjson"], Untargeted),
        row(Avx2, "Document / simdjson, both AVX2", "Document AVX2", &["simdjson reused"], AtLeast(1.0)).peers_in(Process::PeersOnAvx2),
        row(Validate, "validate / best Rust peer", "validate", &validators, AtLeast(1.7)),
        row(Value, "Value / serde_json", "Value", &["serde_json Value"], AtLeast(2.0)),
        row(Value, "Value / simd-json", "Value", &["simd-json owned"], AtLeast(1.2)),
        row(Builder, "own tree / serde_json visitor", "builder", &["serde_json visitor"], AtLeast(1.5)),
        row(Decode, "decode structs / serde_json", "decode", &["serde_json decode"], AtLeast(1.4)).on(Set::Modelled),
        row(Decode, "decode structs / sonic-rs", "decode", &["sonic-rs decode"], AtLeast(1.0)).on(Set::Modelled),
        row(Stream, "Push, 64 KiB chunks / our slice", "Push", &["validate"], AtLeast(0.85)).peers_in(Process::Ours),
        row(Stream, "parse_reader / our slice", "parse_reader", &["validate"], Untargeted).peers_in(Process::Ours),
        row(Stream, "parse_reader / serde_json from_reader", "parse_reader", &["serde_json from_reader"], AtLeast(4.0)),
        row(Write, "write Document / yyjson", "write Document", &["yyjson write"], AtLeast(1.0)),
        row(Write, "the same, by to_string", "display Document", &["yyjson write"], Untargeted),
        row(Write, "the same, by replay into a Writer", "replay Document", &["yyjson write"], Untargeted),
        row(Write, "write Value / serde_json", "write Value", &["serde_json write Value"], AtLeast(1.5)),
        row(Write, "encode structs / serde_json", "encode", &["serde_json encode"], AtLeast(1.5)).on(Set::Modelled),
        row(Write, "encode structs / sonic-rs", "encode", &["sonic-rs encode"], Untargeted).on(Set::Modelled),
        row(Messages, "small message / best peer", "Document", &documents, AtLeast(1.0)).on(Set::Messages),
        row(Memory, "memory: Document / serde_json Value", "Document", &["serde_json Value"], AtMost(0.5)).in_bytes(),
        row(Memory, "memory: the same, with its text", "Document owned", &["serde_json Value"], Untargeted).in_bytes(),
        row(Memory, "memory: Value / serde_json Value", "Value", &["serde_json Value"], AtMost(1.0)).in_bytes(),
        row(Memory, "memory: a stream, in MiB", "parse_reader", &[], AtMost(1.0)).in_bytes().by(Summary::Highest),
    ];
    rows.retain(|row| row.group != Avx2 || crate::ours::avx2().is_some());
    rows
}
