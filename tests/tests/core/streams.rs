//! One document from chunks, from a reader, and from UTF-16 or UTF-32.

use std::io::{self, Read};

use stackjson::streams::Pending;
use stackjson::{
    DocumentBuilder, ErrorKind, Options, Pull, Push, PushRecords, Reader, Records, Style,
    Transcoder, Value, ValueBuilder, Writer, parse_reader,
};
use stackjson_tests::entry::{accepted, agreed_in, push, refused};
use stackjson_tests::random::Random;
use stackjson_tests::readers::{Endless, Pieces, bytewise, cuttings};

use crate::{STRICT, prints_as, scaled};

#[test]
fn a_surrogate_pair_survives_any_cut() {
    assert_eq!(accepted(r#""\uD83E\uDD80""#, STRICT), "\"\u{1F980}\"");
}

#[test]
fn chunks_of_plain_text_change_no_result() {
    let text = "plain é 日 ".repeat(60);
    let inputs = [
        format!("{{\n\"{text}\": [\"{text}\\n{text}\"]}}"),
        format!("{{\n\"{text}\": [\"{text}\" x"),
        format!("[\n \"{text}\t{text}\"]"),
        format!("[\"{text}\\ud83e{text}\"]"),
        format!("[\n \"{text}"),
    ];
    let limits = [text.len() - 1, text.len(), 2 * text.len()].into_iter().flat_map(|bytes| {
        [Options::new().max_token_bytes(bytes), Options::new().max_document_bytes(bytes as u64)]
    });
    let mut accepted = 0;
    for options in limits.chain([Options::untrusted()]) {
        // Chunks of more than 256 bytes are scanned.
        for (input, len) in
            inputs.iter().flat_map(|input| [5, 16, 256, 257].map(|len| (input, len)))
        {
            let pieces: Vec<_> = input.as_bytes().chunks(len).collect();
            accepted += usize::from(agreed_in(&pieces, &options).is_ok());
        }
    }
    assert_eq!(accepted, 4);
}

#[test]
fn parsers_move_between_threads_half_way() {
    fn moved<T: Send + 'static>(parser: T) -> T {
        std::thread::spawn(|| parser).join().unwrap()
    }
    let mut push = Push::new(ValueBuilder::new());
    push.feed(r#"{"a":["cu"#).unwrap();
    let mut push = moved(push);
    push.feed(r#"t"]}"#).unwrap();
    assert_eq!(push.finish().unwrap()["a"][0], "cut");

    assert!(!moved(Push::new(Writer::for_bytes(Style::compact()))).is_complete());
    assert!(moved(PushRecords::lines(DocumentBuilder::new(), STRICT)).finish().is_empty());
    assert_eq!(moved(Records::lines(Reader::new(&b"1"[..]), STRICT)).build(()).count(), 1);
}

#[test]
fn push_knows_when_the_root_has_ended() {
    let mut push = Push::new(());
    let steps = ["", "12", "3", " "].map(|piece| push.feed(piece).map(|()| push.is_complete()));
    assert_eq!(steps, [Ok(false), Ok(false), Ok(false), Ok(true)]);
    assert_eq!(push.feed("4").unwrap_err().kind(), ErrorKind::TrailingContent);
}

#[test]
fn push_fails_at_once_and_stays_failed() {
    let mut push = Push::new(());
    let error = Some(push.feed("[1,?").unwrap_err());
    assert_eq!(push.feed("2]").err(), error);
    assert_eq!(push.finish_partial().err(), error);
}

#[test]
fn output_can_be_taken_from_the_builder_between_chunks() {
    let mut push = Push::new(Writer::for_io(Vec::new(), Style::compact()));
    push.feed(format!("[{}", "\"0123456789\", ".repeat(3000))).unwrap();
    assert!(push.builder_mut().get_mut().starts_with(br#"["0123456789","0"#));
}

/// If a token were rescanned for each chunk, this would not finish.
#[test]
fn a_long_token_comes_in_tiny_chunks() {
    let len = scaled(4_000_000);
    for text in [
        format!("\"{}\"", "x".repeat(len)),
        format!("\"{}\"", "\\n".repeat(len / 2)),
        "7".repeat(len),
    ] {
        let pieces: Vec<_> = text.as_bytes().chunks(16).collect();
        assert!(prints_as(&push(&pieces, ValueBuilder::new(), STRICT).unwrap(), &text));
    }
}

#[test]
fn a_bare_reader_is_read_in_large_pieces() {
    struct Counted<'c>(&'c [u8], usize);
    impl Read for Counted<'_> {
        fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
            self.1 += 1;
            self.0.read(out)
        }
    }
    let text = format!("\"{}\"", "é".repeat(128 * 1024));
    let mut reader = Counted(text.as_bytes(), 0);
    assert_eq!(parse_reader(&mut reader, ()), Ok(()));
    assert!(reader.1 < 16, "{} reads", reader.1);
    reader = Counted(text.as_bytes(), 0);
    assert_eq!(Pull::new(Reader::new(&mut reader)).skip_value(), Ok(true));
    assert!(reader.1 < 16, "{} reads", reader.1);
}

#[test]
fn reading_stops_at_the_first_fault() {
    let mut input = Endless::new("[?", " ");
    assert_eq!(parse_reader(&mut input, ()).unwrap_err().offset(), 1);
    assert_eq!(input.given, 2);
}

#[test]
fn a_failed_read_has_its_place_and_its_cause() {
    for pieces in cuttings(b"{\"a\":\n[1,\"cut") {
        let reader = || Pieces::new(&pieces).then_fail(io::ErrorKind::TimedOut);
        let error = parse_reader(reader(), ()).unwrap_err();
        assert_eq!((error.is_io(), error.path()), (true, "/a/1"));
        assert_eq!((error.offset(), error.line(), error.column()), (13, 2, 8));
        let mut pull = Pull::new(Reader::new(reader()));
        assert_eq!(pull.skip_value().unwrap_err(), error);
        assert_eq!(pull.next_event().unwrap_err(), error);
        assert_eq!(io::Error::from(error).kind(), io::ErrorKind::TimedOut);
    }
}

fn encodings(text: &str) -> [(&'static str, Vec<u8>); 4] {
    let points = || text.chars().map(u32::from);
    [
        ("UTF-16LE", text.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", text.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("UTF-32LE", points().flat_map(u32::to_le_bytes).collect()),
        ("UTF-32BE", points().flat_map(u32::to_be_bytes).collect()),
    ]
}

fn transcoded(pieces: &[&[u8]]) -> stackjson::Result<Value> {
    parse_reader(Transcoder::new(Pieces::new(pieces)), ValueBuilder::new())
}

#[test]
fn other_encodings_are_named_or_decoded_with_or_without_a_mark() {
    for text in ["{}", "7", "\"日本\"", "\"Ā\"", "\"🦀\"", "\n[\"é🦀\"]"] {
        for marked in [text.into(), format!("\u{FEFF}{text}")] {
            assert_eq!(transcoded(&bytewise(marked.as_bytes())), Value::parse(text));
            for (name, bytes) in encodings(&marked) {
                assert!(refused(&bytes, STRICT).message().contains(name), "{text} in {name}");
                cuttings(&bytes).for_each(|cut| assert_eq!(transcoded(&cut), Value::parse(text)));
            }
        }
    }
}

#[test]
fn long_text_is_decoded_across_buffers() {
    let text = format!("\"{}\"", "é🦀".repeat(2000));
    for (_, bytes) in encodings(&text) {
        let mut decoded = String::new();
        Transcoder::new(&bytes[..]).read_to_string(&mut decoded).unwrap();
        assert!(decoded == text);
    }
}

#[test]
fn bad_text_in_another_encoding_is_an_error_at_its_place() {
    let [(_, utf16), _, (_, utf32), _] = encodings("[\n\"é");
    let tails: [(_, &[u8]); 6] = [
        (&utf16, b"\x00\xDC\"\0"),
        (&utf16, b"\x00\xD8\"\0"),
        (&utf16, b"\x00\xD8"),
        (&utf16, b"\""),
        (&utf32, b"\0\0\x11\0"),
        (&utf32, b"\"\0"),
    ];
    for (head, tail) in tails {
        for pieces in cuttings(&[head, tail].concat()) {
            let error = transcoded(&pieces).unwrap_err();
            assert_eq!((error.kind(), error.line(), error.column()), (ErrorKind::Encoding, 2, 3));
        }
    }
}

#[test]
fn a_read_that_fails_before_the_encoding_is_known_gives_one_error() {
    // One byte does not tell the encoding, so it is still held back when the read fails.
    let reader = || Pieces::new(&[b"["]).then_fail(io::ErrorKind::TimedOut);
    let error = parse_reader(reader(), ()).unwrap_err();
    assert_eq!(Pull::new(Reader::new(reader())).skip_value().unwrap_err(), error);
}

#[test]
fn the_value_that_a_chunk_stops_in_can_be_looked_at() {
    for (text, expected) in [
        ("", None),
        ("[", Some(Pending::Text(b"["))),
        ("[1, -2.", Some(Pending::Text(b"-2."))),
        ("[tr", Some(Pending::Text(b"tr"))),
        (r#"["a\nb\u00"#, Some(Pending::String("a\nb"))),
        (r#"{"ke"#, None),
        ("[1, ", None),
    ] {
        let mut push = Push::new(ValueBuilder::new());
        push.feed(text).unwrap();
        assert_eq!(push.pending(), expected, "{text}");
    }
}

#[test]
fn fed_records_can_be_interrupted_at_any_point() {
    let mut random = Random(25);
    for _ in 0..2000 {
        let input = [random.damaged(2), random.damaged(2), random.damaged(2)].join(&b'\n');
        let records = PushRecords::lines(ValueBuilder::new(), &random.options());
        let mut records = records.select_paths([["", "$.*"][random.below(2)]]).unwrap();
        for piece in random.pieces(&input[..input.len() / 2]) {
            records.feed_iter(piece).take(random.below(3)).for_each(drop);
        }
        for _ in 0..2 {
            let error = records.interrupt(io::ErrorKind::TimedOut.into());
            assert_eq!(error.io_error_kind(), Some(io::ErrorKind::TimedOut));
            assert!(error.offset() <= input.len() as u64 && error.line() > 0);
            assert!(records.has_ended() && records.feed("\n1\n").is_empty());
        }
        assert_eq!(records.finish(), []);
    }
}
