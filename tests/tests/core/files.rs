//! Input as people have it: joined files, sequences, compression, raw control characters and stray
//! bytes.

use std::io::{self, Read};

use stackjson::{
    Document, Error, ErrorKind, Options, PushRecords, Reader, Records, Source, Transcoder, Value,
    ValueBuilder,
};
use stackjson_tests::entry::{accepted, refused, shown};
use stackjson_tests::random::Random;
use stackjson_tests::readers::{Pieces, bytewise, cuttings};

use crate::{STRICT, scaled};

type Item = Result<Value, Error>;

#[derive(Clone, Copy, Debug)]
enum Framing {
    Concatenated,
    Lines,
    Sequence,
}

impl Framing {
    fn read<'a, S: Source<'a>>(
        self,
        input: impl stackjson::IntoSource<'a, Source = S>,
        options: &Options,
    ) -> Vec<Item> {
        let records = match self {
            Self::Concatenated => Records::concatenated(input, options),
            Self::Lines => Records::lines(input, options),
            Self::Sequence => Records::sequence(input, options),
        };
        records.build(ValueBuilder::new()).collect()
    }

    /// The items on which a slice, a reader and chunks agree.
    #[track_caller]
    fn agreed(self, pieces: &[&[u8]], options: &Options) -> Vec<Item> {
        let input = pieces.concat();
        let (expected, context) =
            (self.read(&input, options), format!("{} with {options:?}", shown(&input)));
        assert_eq!(self.read(Reader::new(Pieces::new(pieces)), options), expected, "{context}");
        let mut records = match self {
            Self::Concatenated => PushRecords::concatenated(ValueBuilder::new(), options),
            Self::Lines => PushRecords::lines(ValueBuilder::new(), options),
            Self::Sequence => PushRecords::sequence(ValueBuilder::new(), options),
        };
        let mut fed: Vec<_> = pieces.iter().flat_map(|piece| records.feed(piece)).collect();
        fed.extend(records.finish());
        assert_eq!(fed, expected, "{context}");
        expected
    }

    /// Each value as its text and each error as its kind and place, however the input is cut.
    #[track_caller]
    fn described(self, input: impl AsRef<[u8]>, options: &Options) -> String {
        let describe = |item: Item| {
            item.map_or_else(
                |e| format!("{}@{}:{}", e.kind(), e.line(), e.column()),
                |value| value.to_string(),
            )
        };
        let items =
            cuttings(input.as_ref()).map(|pieces| self.agreed(&pieces, options)).last().unwrap();
        items.into_iter().map(describe).collect::<Vec<_>>().join(" ")
    }

    #[track_caller]
    fn first_error(self, input: &[u8]) -> Error {
        self.agreed(&bytewise(input), STRICT).into_iter().find_map(Result::err).unwrap()
    }
}

#[test]
fn joined_files_may_each_have_a_byte_order_mark() {
    for (framing, file) in [
        (Framing::Lines, "\u{FEFF}[1]\n"),
        (Framing::Concatenated, "\u{FEFF}[1]"),
        (Framing::Sequence, "\u{FEFF}\u{1E}[1]\n"),
    ] {
        assert_eq!(framing.described(format!("{file}\u{FEFF}{file}"), STRICT), "[1] [1]");
        let refusing =
            framing.described(file.repeat(2).split_off(3), &Options::new().reject_bom(true));
        assert!(refusing.starts_with("[1] unexpected_token@"), "{refusing}");
    }
    assert_eq!(refused("\u{FEFF}\u{FEFF}1", STRICT).offset(), 3);
    assert_eq!(Framing::Lines.described("[\u{FEFF}1]", STRICT), "unexpected_token@1:2");
}

#[test]
fn a_sequence_recovers_at_each_separator() {
    let cases: [(&[u8], &str); 9] = [
        (b"\x1E{\"t\":0}\n\x1E{\n\"t\":1\n}\n", r#"{"t":0} {"t":1}"#),
        (b"\x1E\x1E \x1E\"a\"\x1E[]\x1E1 \x1Etrue\n\x1E", r#""a" [] 1 true"#),
        (
            b"\x1E12\x1Etrue\x1E3\n\x1E4",
            "unexpected_end@1:4 unexpected_end@1:9 3 unexpected_end@2:3",
        ),
        (b"\x1E[\"a\x1E\"\\u00\x1E\"b\"\n", r#"unexpected_end@1:5 unexpected_end@1:11 "b""#),
        (b"[0]\n\x1E[1] [2]\n\x1E[3]", "unexpected_token@1:1 [1] unexpected_token@2:6 [3]"),
        (b"\x1E[\"\xFF\",\n\"\xC3\xA9\"\x1E?", "invalid_utf8@1:4 unexpected_token@2:5"),
        (b"\x1E\"\xC3\x1E1\n", "invalid_utf8@1:3 1"),
        (b" \n", ""),
        (b"", ""),
    ];
    for (input, expected) in cases {
        assert_eq!(Framing::Sequence.described(input, STRICT), expected);
    }
    let commented = "\u{1E}[1] // a\u{1E}[2 /* \u{1E}[3]";
    assert_eq!(
        Framing::Sequence.described(commented, &Options::jsonc()),
        "[1] unexpected_end@1:17 [3]"
    );
}

#[test]
fn a_number_or_literal_in_a_sequence_needs_whitespace_after_it() {
    let cases: [(&[u8], &str); 5] = [
        (b"\x1E12\xEF\xBB\xBF\x1E3\n", "unexpected_token@1:4 3"),
        (b"\x1E12\0\0\0\0", "unexpected_token@1:4"),
        (b"\x1Etrue\"a\"\n\x1E3\t", "unexpected_token@1:6 3"),
        (b"\x1E12,\n\x1E3\r", "unexpected_token@1:4 3"),
        (b"\x1E12/**/\n", "unexpected_token@1:4"),
    ];
    for (input, expected) in cases {
        assert_eq!(Framing::Sequence.described(input, STRICT), expected);
    }
    assert_eq!(Framing::Sequence.described(b"\x1E12/**/\n", &Options::jsonc()), "12");
}

#[test]
fn text_around_the_json_is_named() {
    for (input, hint) in [
        ("data: {\"id\":1}\n\n", "server-sent events"),
        ("event: add\ndata: 1\n\n", "server-sent events"),
        (": ping\n\n", "server-sent events"),
        ("Here it is:\n```json\n{}\n```\n", "fence"),
        ("The answer:\n```\n1\n```\n", "fence"),
        ("I found:\n```\n1\n```\n", "fence"),
    ] {
        let error = Framing::Lines.first_error(input.as_bytes());
        assert!(error.hint().is_some_and(|found| found.contains(hint)), "{error}");
        assert_eq!(refused(input, STRICT).hint(), error.hint());
    }
    assert!(refused("{}\n```", STRICT).hint().unwrap().contains("fence"));
    assert_eq!(refused("[data]", STRICT).hint(), Some("strings need double quotes"));
}

#[test]
fn a_root_string_that_starts_with_a_zero_byte_is_taken_for_utf_16() {
    let options = Options::new().allow_control_characters(true);
    assert_eq!(refused("\"\0ab\"", &options).kind(), stackjson::ErrorKind::Encoding);
    assert_eq!(Value::parse_with(" \"\0ab\"", &options).unwrap(), "\0ab");
}

#[test]
fn each_good_record_of_a_sequence_is_read_whatever_comes_around_it() {
    let mut random = Random(81);
    for _ in 0..scaled(40_000) {
        let options = random.options();
        let (mut input, mut good) = (b"  ".to_vec(), Vec::new());
        for _ in 0..4 {
            let record = [random.damaged(2), b"\n".into()].concat();
            good.extend(Value::parse_with(&record, &options));
            input.extend([0x1E].into_iter().chain(record));
        }
        let mut found =
            Framing::Sequence.agreed(&random.pieces(&input), &options).into_iter().flatten();
        assert!(
            good.into_iter().all(|value| found.any(|other| other == value)),
            "{}",
            shown(&input)
        );
    }
}

#[test]
fn compressed_input_is_named_once() {
    for (name, head) in
        [("gzip", &b"\x1F\x8B\x08\0"[..]), ("zstd", b"\x28\xB5\x2F\xFD"), ("xz", b"\xFD7zXZ\0")]
    {
        let input = [head, b"\n?\n\x1E?\n"].concat();
        let error = refused(&input, STRICT);
        assert_eq!(
            (error.kind(), error.message()),
            (ErrorKind::Encoding, format!("the input is compressed with {name}"))
        );
        for framing in [Framing::Concatenated, Framing::Lines, Framing::Sequence] {
            assert_eq!(framing.described(&input, STRICT), "encoding@1:1");
        }
    }
}

#[test]
fn control_characters_are_let_in_by_an_option() {
    let lenient = Options::new().allow_control_characters(true);
    for code in 0..0x20 {
        let (raw, escaped) = (char::from(code).to_string(), format!("\\u{code:04x}"));
        let text = |control: &str| {
            format!(r#"{{"k{control}":["{control}","{control}\"{control}{control}\\{control}"]}}"#)
        };
        let expected = accepted(text(&escaped), STRICT);
        assert_eq!(accepted(text(&raw), &lenient), expected);
        assert_eq!(Document::parse_with(&text(&raw), &lenient).unwrap().to_string(), expected);
        assert_eq!(refused(text(&raw), STRICT).kind(), ErrorKind::ControlCharacter);
    }
    assert!(refused("\"\t\"", STRICT).hint().unwrap().contains("`allow_control_characters`"));
    assert_eq!(refused("[\u{1}]", &lenient).kind(), ErrorKind::UnexpectedToken);
    assert_eq!(Framing::Lines.described("\"a\n\"\t\"", &lenient), r#"unexpected_end@1:3 "\t""#);
    let raw: stackjson::RawValue = stackjson::from_str_with("[\"\t\"]", &lenient).unwrap();
    assert_eq!(raw.get(), r#"["\t"]"#);
}

#[test]
fn a_transcoder_replaces_invalid_utf8_as_the_standard_library_does() {
    let mut random = Random(82);
    let bytes = b"a\x80\xBF\xC3\xA9\xE2\x82\xED\xA0\xF0\x9F\xF4\x90\xFF";
    for _ in 0..scaled(40_000) {
        let mut input = b"[\"".to_vec();
        input.extend((0..random.below(12)).map(|_| bytes[random.below(bytes.len())]));
        let reader =
            Transcoder::new(Pieces::new(&random.pieces(&input))).replace_invalid_utf8(true);
        assert_eq!(io::read_to_string(reader).unwrap(), String::from_utf8_lossy(&input));
    }
    let hint = refused(b"{\"msg\":\"caf\xE9\"}", STRICT).hint().unwrap().to_owned();
    assert!(hint.contains("replace_invalid_utf8"), "{hint}");
}

#[test]
fn a_refusal_names_its_cause() {
    let utf16 = |text: &str| text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>();
    let mut mixed = Vec::new();
    Transcoder::new(&[&utf16("\u{FEFF}[1]\n")[..], b"{\"n\":2}\n"].concat()[..])
        .read_to_end(&mut mixed)
        .unwrap();
    for (input, cause) in [
        ([&b"[1]\n"[..], &utf16("{\"n\":2}\n")].concat(), "the encoding may change here"),
        (mixed, "the encoding may change here"),
        (b"[1]\n\0\0\0\0[2]\n".into(), "a write that was cut off"),
        (b"\x1E[1]\n".into(), "`sequence`"),
        (b"{\n}\n".into(), "`concatenated`"),
        (b"[1,\n[2]\n".into(), "found the end of the line"),
        (b"1 2\n".into(), "expected the end of the line"),
    ] {
        let error = Framing::Lines.first_error(&input).to_string();
        assert!(error.contains(cause), "{error}");
    }
    assert_eq!(
        refused("// nothing set yet\n", &Options::jsonc()).hint(),
        Some("the input has only comments")
    );
    assert_eq!(refused(" \n", &Options::jsonc()).hint(), Some("the input is empty"));
}
