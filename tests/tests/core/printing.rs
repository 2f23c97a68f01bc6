//! A document writes its compact text by a path of its own, which has to agree with the writer.

use stackjson::{Document, DocumentBuilder, Node, NonFinite, Options, Style, Writer, parse_with};
use stackjson_tests::random::Random;

use crate::{STRICT, scaled};

#[track_caller]
fn assert_prints_as_the_writer_does(node: Node<'_>) {
    let expected =
        node.replay(Writer::for_bytes(Style::compact().non_finite(NonFinite::Literal))).unwrap();
    assert!(node.to_bytes() == expected && node.to_string().as_bytes() == expected);
}

/// As it is borrowed from the text, and as it is copied.
fn both_documents<'t>(text: &'t str, options: &Options) -> [Document<'t>; 2] {
    [
        Document::parse_with(text, options).unwrap(),
        parse_with(text, DocumentBuilder::new(), options).unwrap(),
    ]
}

#[test]
fn every_node_of_any_document_prints_as_it_replays() {
    let mut random = Random(11);
    for _ in 0..scaled(20_000) {
        let text = random.document(4);
        for document in both_documents(&text, &Options::new().exact_numbers(random.one_in(4))) {
            let mut nodes = vec![document.root()];
            while let Some(node) = nodes.pop() {
                assert_prints_as_the_writer_does(node);
                nodes.extend(node.elements().chain(node.members().map(|(_, value)| value)));
            }
        }
    }
}

#[test]
fn strings_of_every_length_are_copied_whole_however_near_the_end() {
    for (len, room) in (0..70).flat_map(|len| [0, 1, 30, 31, 62, 63, 70].map(|room| (len, room))) {
        let string = "é".repeat(len / 2) + &"x".repeat(len % 2);
        let compact = format!(r#"{{"{string}":["{string}",{{}}],"{string}":"{string}"}}"#);
        let text = compact.clone() + &" ".repeat(room);
        assert_eq!(Document::parse(&text).unwrap().to_bytes(), compact.as_bytes());
    }
}

#[test]
fn long_text_is_displayed_in_pieces_wherever_they_end() {
    for shift in 0..24 {
        let text =
            format!(r#"["{}"{}]"#, "x".repeat(shift), r#",[{"é":[1,[]]},"\n"]"#.repeat(4000));
        assert!(Document::parse(&text).unwrap().to_string() == text);
    }
}

#[test]
fn what_is_not_finite_is_printed_by_name() {
    let text = "[NaN,Infinity,-Infinity]";
    let document = Document::parse_with(text, &Options::new().allow_non_finite(true)).unwrap();
    assert_eq!(document.to_bytes(), text.as_bytes());

    let mut builder = DocumentBuilder::new();
    stackjson::Builder::number(&mut builder, f64::NEG_INFINITY.into(), stackjson::Span::default())
        .unwrap();
    assert_eq!(stackjson::Builder::finish(&mut builder, ()).unwrap().to_bytes(), b"-Infinity");
}

/// A slot has 24 bits for the length of a key, which counts its quotes if it is borrowed.
#[test]
fn keys_too_long_for_a_slot_are_kept_whole() {
    let names = [(1 << 24) - 3, (1 << 24) - 2, (1 << 24) - 1, 1 << 24].map(|len| "k".repeat(len));
    let members: String = names.iter().map(|name| format!(r#""{name}":{},"#, name.len())).collect();
    let text = format!(r#"{{{members}"\n{}":[0],"last":1}}"#, names[3]);
    for document in both_documents(&text, STRICT) {
        for name in &names {
            assert_eq!(document.get(name).and_then(|len| len.as_u64()), Some(name.len() as u64));
        }
        assert!(document.get(format!("\n{}", names[3])).is_some_and(|value| value.is_array()));
        assert!(document.to_bytes() == text.as_bytes());
    }
}
