//! Input that is cut off.

use stackjson::{
    DocumentBuilder, Options, Push, Style, ValueBuilder, Writer, parse_partial, parse_partial_with,
    validate,
};
use stackjson_tests::random::Random;
use stackjson_tests::readers::cuttings;

/// The closed text of an incomplete document, on which each builder and each cutting agrees.
#[track_caller]
fn closed(input: &[u8], options: &Options) -> Option<String> {
    let whole = parse_partial_with(input, ValueBuilder::new(), options).unwrap();
    assert!(!whole.is_complete());
    let text = whole.value().map(ToString::to_string);
    let writer = Writer::for_string(Style::compact());
    assert_eq!(parse_partial_with(input, writer, options).unwrap().into_value(), text);
    for pieces in cuttings(input) {
        let mut push = Push::with_options(DocumentBuilder::new(), options);
        pieces.iter().for_each(|piece| push.feed(piece).unwrap());
        assert_eq!(push.finish_partial().unwrap().value().map(ToString::to_string), text);
    }
    text
}

#[test]
fn a_cut_document_is_closed_into_its_best_value() {
    let cases: &[(&[u8], &str)] = &[
        (br#"{"say":"caf\u00"#, r#"{"say":"caf"}"#),
        (b"[\"caf\xC3", r#"["caf"]"#),
        (br#"["a\n\"#, r#"["a\n"]"#),
        (br#"["a\ud83e\udd"#, r#"["a"]"#),
        (b"\"", r#""""#),
        (b"[[{", "[[{}]]"),
        (b"[1,", "[1]"),
        (b"[12", "[12]"),
        (b"[1.", "[1]"),
        (b"[1.5e-", "[1.5]"),
        (b"[1,-", "[1]"),
        (b"1.", "1"),
        (b"[true,fal", "[true]"),
        (b"[null", "[null]"),
        (br#"{"a":1,"b"#, r#"{"a":1}"#),
        (br#"{"a":1,"b""#, r#"{"a":1}"#),
        (br#"{"a":1,"b":"#, r#"{"a":1}"#),
        (br#"{"a":{"b":tr"#, r#"{"a":{}}"#),
        (b"[1/* a \xC3", "[1]"),
        (b"[1] /*", "[1]"),
    ];
    for &(input, expected) in cases {
        assert_eq!(closed(input, &Options::jsonc()).as_deref(), Some(expected));
    }
    for input in ["", " ", "-", "nul"] {
        assert_eq!(closed(input.as_bytes(), crate::STRICT), None);
    }
}

#[test]
fn a_cut_byte_order_mark_is_no_value_yet() {
    for input in [&b"\xEF"[..], b"\xEF\xBB", b"\xEF\xBB\xBF"] {
        assert_eq!(closed(input, crate::STRICT), None);
    }
    assert!(parse_partial(b"\xEF\xBC", ()).is_err());
    assert!(parse_partial_with(b"\xEF", (), &Options::new().reject_bom(true)).is_err());
}

#[test]
fn real_errors_remain_errors() {
    let cases: [&[u8]; 9] = [
        b"[10 20,30]",
        b"[1,]",
        b"[01",
        b"[tx",
        b"[\"\\x",
        b"[\"\xFF",
        b"[\xC3",
        b"[\"\\\xC3",
        b"[] [",
    ];
    for input in cases {
        assert_eq!(parse_partial(input, ()).unwrap_err(), validate(input).unwrap_err());
    }
    assert!(parse_partial_with("[[", (), &Options::new().max_depth(1)).unwrap_err().is_limit());
}

#[test]
fn every_prefix_of_a_valid_document_closes_into_valid_json() {
    let mut random = Random(7);
    for _ in 0..crate::scaled(1000) {
        let text = format!("[{}]", random.document(3));
        for len in 1..=text.len() {
            let writer = Writer::for_string(Style::pretty());
            let partial = parse_partial(&text.as_bytes()[..len], writer).unwrap();
            assert_eq!(partial.is_complete(), len == text.len());
            assert_eq!(validate(partial.value().unwrap()), Ok(()), "{len} bytes of {text}");
        }
    }
}
