//! Our side of the races on filters, paths and live values, with what each is compared with.

use std::hint::black_box;

use jobs::digest::Digest;
use jobs::job::{Job, job};
use stackjson::builders::{Canonical, DocumentBuilder, Tee, TreeBuilder};
use stackjson::edit::Reformatter;
use stackjson::{
    Action, Builder, Document, Filter, LiveValue, Node, Options, Push, Records, Style, Value,
    ValueBuilder, Writer, parse, parse_with,
};

use super::serde_json_value::SerdeJson;

const JSONC: &Options = &Options::jsonc();
const LIVE_CHUNK_BYTES: usize = 16;

pub fn prepare(contender: &str, bytes: &'static [u8]) -> Option<Job> {
    let writer = || Writer::for_bytes(Style::compact());
    Some(match contender {
        "reformat" => job(move || parse(bytes, writer()).unwrap(), Digest::of_text),
        "filtered reformat" => {
            job(move || parse(bytes, keeping(writer())).unwrap(), Digest::of_text)
        }
        "ValueBuilder" => job(move || parse(bytes, ValueBuilder::new()).unwrap(), Digest::of_value),
        "filtered Value" => {
            job(move || parse(bytes, keeping(ValueBuilder::new())).unwrap(), Digest::of_value)
        }
        "filtered validate" => job(move || parse(bytes, keeping(())).unwrap(), Digest::accepted),
        "three paths" => {
            let paths = three_paths(Document::parse(bytes).unwrap().root());
            job(move || assert!(count_matches(bytes, &paths) >= 3), Digest::accepted)
        }
        "descendants" => job(move || count_matches(bytes, &["$..name".into()]), Digest::accepted),
        "count descendants" => {
            job(move || count_matches(bytes, &["$..name".into()]), Digest::of_value)
        }
        "serde_json Value by Tree" => {
            job(move || parse(bytes, TreeBuilder::new(SerdeJson)).unwrap(), Digest::of_value)
        }
        "Tee" => job(
            move || parse(bytes, Tee::new(DocumentBuilder::new(), writer())).unwrap(),
            digest_both,
        ),
        "two parses" => job(
            move || {
                (parse(bytes, DocumentBuilder::new()).unwrap(), parse(bytes, writer()).unwrap())
            },
            digest_both,
        ),
        "Canonical" => job(
            move || parse(bytes, Canonical::new().round_integers(true)).unwrap(),
            |text| Digest::string(text.as_bytes()),
        ),
        "reindent" => job(move || parse_with(bytes, indenting(), JSONC).unwrap(), Digest::of_text),
        "keep comments" => {
            let keeping = || Reformatter::new(indenting()).keep_comments();
            job(move || parse_with(bytes, keeping(), JSONC).unwrap(), digest_reindented)
        }
        "fit width" => {
            let fitting = || Reformatter::new(indenting()).width(80);
            job(move || parse_with(bytes, fitting(), JSONC).unwrap(), digest_reindented)
        }
        "JSON5 Value" => {
            let text = jobs::input::as_json5(bytes);
            job(move || Value::parse_with(&text, &Options::json5()).unwrap(), Digest::of_value)
        }
        "Push a Value" => job(move || push_value(bytes), Digest::of_value),
        "LiveValue" => job(move || follow(bytes), Digest::of_value),
        _ => return None,
    })
}

fn indenting() -> Writer<Vec<u8>> {
    Writer::for_bytes(Style::pretty())
}

/// Text that is fitted, or keeps blank lines, is indented afresh to be compared with a writer's.
fn digest_reindented(text: &impl AsRef<[u8]>) -> Digest {
    Digest::of_text(&parse(text.as_ref(), indenting()).unwrap())
}

fn digest_both((document, text): &(Document<'_>, Vec<u8>)) -> Digest {
    Digest::of_text(&document.to_bytes()) + Digest::of_text(text)
}

/// A filter that has to look at each key, and keeps everything.
fn keeping<'a, B: Builder<'a>>(
    builder: B,
) -> impl Builder<'a, Output = B::Output, Error = B::Error> {
    Filter::new(builder, |path| match path.key() {
        Some("no such key") => Action::Skip,
        _ => Action::Keep,
    })
}

fn count_matches(bytes: &[u8], paths: &[String]) -> usize {
    let records = Records::document(bytes, &Options::new()).select_paths(paths).unwrap();
    records.build(()).map(Result::unwrap).count()
}

/// The paths to a document's first scalar, to its last, and to one field of each of its rows. The
/// rows are the children of the outermost container that has ten objects or more. If there is none,
/// the third path goes through the middle child at each level.
fn three_paths(root: Node<'_>) -> [String; 3] {
    let mut level = vec![("$".to_owned(), root)];
    let field_of_rows = loop {
        let has_rows =
            |node| children(node).iter().filter(|(_, child)| child.is_object()).count() >= 10;
        if let Some((path, rows)) = level.iter().find(|(_, node)| has_rows(*node)) {
            break descend(format!("{path}[*]"), children(*rows)[0].1, |len| len / 2);
        }
        if level.is_empty() {
            break descend("$".into(), root, |len| len / 2);
        }
        let below = |(path, node): &(String, _)| {
            let path = path.clone();
            children(*node).into_iter().map(move |(step, child)| (format!("{path}{step}"), child))
        };
        level = level.iter().flat_map(below).collect();
    };
    [descend("$".into(), root, |_| 0), descend("$".into(), root, |len| len - 1), field_of_rows]
}

/// Extends `path` down to a value with no children. `choose` picks one of so many at each level.
fn descend(mut path: String, mut node: Node<'_>, choose: fn(usize) -> usize) -> String {
    while let mut children = children(node)
        && !children.is_empty()
    {
        let (step, child) = children.swap_remove(choose(children.len()));
        (path, node) = (path + &step, child);
    }
    path
}

/// Each child, with the segment of JSONPath that picks it.
fn children(node: Node<'_>) -> Vec<(String, Node<'_>)> {
    let elements = node.elements().enumerate().map(|(at, child)| (format!("[{at}]"), child));
    let members = node.members().map(|(key, child)| (format!("[{}]", Value::from(key)), child));
    elements.chain(members).collect()
}

fn push_value(bytes: &[u8]) -> Value {
    let mut push = Push::new(ValueBuilder::new());
    bytes.chunks(LIVE_CHUNK_BYTES).for_each(|chunk| push.feed(chunk).unwrap());
    push.finish().unwrap()
}

fn follow(bytes: &[u8]) -> Value {
    let mut live = LiveValue::new();
    for chunk in bytes.chunks(LIVE_CHUNK_BYTES) {
        live.feed(chunk).unwrap();
        black_box(live.value());
    }
    live.finish().unwrap()
}
