//! Each framing, and each way in.

use std::io::{self, Cursor, Read};

use arrow_schema::{ArrowError, DataType};
use stackjson_arrow::{BadRecords, Format, Framing, ReaderBuilder};

use crate::support::{Results, field, read, reading, rows};

fn numbers() -> ReaderBuilder {
    reading([field("n", DataType::Int64)])
}

fn framed(framing: Framing) -> Format {
    Format::new().with_framing(framing)
}

const ONE_AND_TWO: [&str; 2] = [r#"{"n":1}"#, r#"{"n":2}"#];

#[test]
fn every_framing_gives_its_records_and_goes_on_after_one_that_does_not_fit() {
    for (format, text) in [
        (Format::new(), "\u{feff}{\"n\":1}\r\n\r\n{\"n\":[]}\r\n{\"n\":2}"),
        (framed(Framing::Concatenated), "{\n\"n\": 1\n}{\"n\":[]} {\"n\":2}"),
        (framed(Framing::Sequence), "\x1e{\"n\":1}\n\x1e{\"n\":[]}\n\x1e{\"n\":\n2}\n"),
        (framed(Framing::Document).with_array_at(""), r#"[{"n":1},{"n":[]},{"n":2}]"#),
        (framed(Framing::Document).with_array_at("/a"), r#"{"a":[{"n":1},7,{"n":2}],"b":0}"#),
        (Format::new().with_array_at("/a"), "{\"a\": [\n{\"n\":1},\n7,\n{\"n\":2}\n]}"),
        (
            framed(Framing::Concatenated).with_array_at("/a"),
            r#"{"a":[{"n":1}]} {"a":null} {"a":[{"n":2}]}"#,
        ),
        (
            framed(Framing::Lines).with_array_at("/a"),
            "{\"a\":[{\"n\":1}]}\n{\"a\":[{\"n\":3}],}\n{\"a\":[{\"n\":2}]}",
        ),
    ] {
        let results = read(numbers().with_format(format.clone()), text);
        assert_eq!((results.rows, results.errors.len()), (ONE_AND_TWO.map(String::from).into(), 1));
        let results = read(numbers().with_format(format.with_bad_records(BadRecords::Skip)), text);
        assert_eq!((results.rows.len(), results.errors.len()), (2, 0), "{text}");
    }
}

#[test]
fn an_error_that_ends_the_input_is_never_skipped() {
    let array_at = |pointer| Format::new().with_array_at(pointer);
    for (format, text, rows) in [
        (framed(Framing::Concatenated), &br#"{"n":1} {"n":} {"n":2}"#[..], 1),
        (array_at(""), br#"[{"n":1},{"n":2"#, 1),
        (array_at("/rows"), br#"{"row":[]}"#, 0),
        (array_at("/rows"), br#"{"rows":1}"#, 0),
        (Format::new(), b"\x1f\x8b\x08\0\0\0\0\0\n{}\n", 0),
    ] {
        let results = read(numbers().with_format(format.with_bad_records(BadRecords::Skip)), text);
        assert_eq!((results.rows.len(), results.errors.len()), (rows, 1), "{results:?}");
    }

    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::ErrorKind::TimedOut.into())
        }
    }
    let skipping = numbers().with_format(Format::new().with_bad_records(BadRecords::Skip));
    let items: Vec<_> = skipping.build(b"{\"n\":1}\n{\"n\"".chain(Broken)).unwrap().collect();
    assert!(matches!(
        &items[..],
        [Err(ArrowError::IoError(_, cause)), Ok(batch)]
            if cause.kind() == io::ErrorKind::TimedOut && batch.num_rows() == 1
    ));
}

#[test]
fn ranges_that_adjoin_give_what_the_whole_file_does() {
    let text = "{\"n\":1}\n\n{\"n\":\"é\"}\r\n{\"n\":2}\n{\n{\"n\":3}";
    let whole = read(numbers(), text);
    for size in 1..=text.len() as u64 {
        let in_range =
            |start| numbers().build_range(Cursor::new(text), start..start + size).unwrap();
        let starts = (0..text.len() as u64).step_by(size as usize);
        assert_eq!(starts.flat_map(in_range).collect::<Results>(), whole);
    }
    let other = numbers().with_format(framed(Framing::Concatenated));
    assert!(other.build_range(Cursor::new(text), 0..1).is_err());
}

#[test]
fn a_decoder_loses_nothing_when_its_iterator_is_dropped() {
    let text: String = (0..30_000).map(|n| format!("{{\"n\":{n}}}\n")).collect();
    let mut decoder = numbers().with_batch_size(7000).build_decoder().unwrap();
    let (first, second) = text.split_at(text.len() / 2);
    let mut batches = vec![decoder.feed(first).next().unwrap()];
    drop(decoder.feed(second));
    batches.extend(decoder.finish());
    let sizes: Vec<_> = batches.iter().flatten().map(|batch| batch.num_rows()).collect();
    assert_eq!(sizes, [7000, 7000, 7000, 7000, 2000]);
    assert!(batches.into_iter().collect::<Results>().rows.iter().eq(text.lines()));
}

#[test]
fn a_decoder_flushes_between_records() {
    let mut decoder = numbers().build_decoder().unwrap();
    assert_eq!(decoder.feed("{\"n\":1}\n{\"n\":2").count(), 0);
    assert!(decoder.has_partial_record() && decoder.flush().is_err());
    assert_eq!(decoder.feed("}\n").count(), 0);
    assert_eq!(rows(&decoder.flush().unwrap().unwrap()), ONE_AND_TWO);
    assert_eq!(decoder.finish().count(), 0);
}

#[test]
fn readers_and_decoders_can_move_between_threads() {
    let mut reader = numbers().build(&b"{}"[..]).unwrap();
    let mut decoder = numbers().build_decoder().unwrap();
    let counts = std::thread::spawn(move || (reader.by_ref().count(), decoder.finish().count()));
    assert_eq!(counts.join().unwrap(), (1, 0));
}
