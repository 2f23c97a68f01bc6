//! Our side of each race.

mod composed;
mod events;
mod records;
#[allow(dead_code, reason = "the example has a `main`")]
#[path = "../../stackjson/examples/serde_json_value.rs"]
mod serde_json_value;
mod tree_builder;
mod typed;

use jobs::columns;
use jobs::digest::Digest;
use jobs::input::Input;
use jobs::job::{Job, job};
use stackjson::{Document, DocumentParser, Node, Options, Push, Style, Value, Writer};
use stackjson_arrow::{Drift, ReaderBuilder};

use tree_builder::TreeBuilder;

/// The limits that the docs recommend for untrusted input. No document that fits in
/// `max_document_bytes` reaches the limit on values, so it costs only its counting.
pub const LIMITS: Options = Options::untrusted().max_values(10_000_000);

pub fn prepare(contender: &str, input: Input) -> Job {
    let bytes = input.bytes;
    let document = move || Document::parse(bytes).unwrap();
    match contender {
        "Document reused" => {
            let mut parser = DocumentParser::new();
            Job::new(move |results| results.put(parser.parse(bytes).unwrap(), digest_node))
        }
        "Document" => job(document, digest_document),
        "Document owned" => job(move || document().into_owned(), digest_document),
        "Document untrusted" => {
            job(move || Document::parse_with(bytes, &LIMITS).unwrap(), digest_document)
        }
        "validate" => job(move || stackjson::validate(bytes).unwrap(), Digest::accepted),
        "Pull" => job(move || events::add_up(bytes).unwrap(), Digest::of_value),
        "Value" => job(move || Value::parse(bytes).unwrap(), Digest::of_value),
        "from_slice Value" => {
            job(move || stackjson::from_slice::<Value>(bytes).unwrap(), Digest::of_value)
        }
        "builder" => job(move || stackjson::parse(bytes, TreeBuilder).unwrap(), Digest::of_tree),
        "Push" => job(move || push_in_chunks(bytes), Digest::accepted),
        "parse_reader" => {
            job(move || stackjson::parse_reader(bytes, ()).unwrap(), Digest::accepted)
        }
        "write Document" => {
            let document = document();
            job(move || document.to_bytes(), Digest::of_text)
        }
        "display Document" => {
            let document = document();
            job(move || document.to_string(), Digest::of_text)
        }
        "replay Document" => {
            let document = document();
            let replay = move || document.replay(Writer::for_bytes(Style::compact())).unwrap();
            job(replay, Digest::of_text)
        }
        "write Value" => {
            let value = Value::parse(bytes).unwrap();
            job(move || stackjson::to_vec(&value).unwrap(), Digest::of_text)
        }
        "Arrow all columns" | "Arrow two columns" | "Arrow keeping drift" => {
            let drift = if contender.ends_with("drift") { Drift::Keep } else { Drift::Ignore };
            let builder = ReaderBuilder::new(columns::schema(contender, bytes)).with_drift(drift);
            Job::new(move |results| {
                let batches = builder.clone().build(bytes).unwrap();
                batches.for_each(|batch| results.put(batch.unwrap(), columns::digest));
            })
        }
        _ if contender.ends_with("messages") || contender.ends_with("lines") => {
            records::prepare(contender, input)
        }
        _ => {
            composed::prepare(contender, bytes).unwrap_or_else(|| typed::prepare(contender, input))
        }
    }
}

fn push_in_chunks(bytes: &[u8]) {
    let mut push = Push::new(());
    bytes.chunks(1 << 16).for_each(|chunk| push.feed(chunk).unwrap());
    push.finish().unwrap();
}

fn digest_document(document: &Document<'_>) -> Digest {
    digest_node(&document.root())
}

fn digest_node(node: &Node<'_>) -> Digest {
    Digest::of_text(&node.to_bytes())
}
