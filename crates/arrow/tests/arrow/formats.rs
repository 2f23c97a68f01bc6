//! Inputs that are in another format as a whole, which must not pass for bad records.

use std::io::Cursor;

use arrow_schema::DataType::Int64;
use stackjson_arrow::{BadRecords, Format, Framing};

use crate::support::{Results, field, read, reading};

fn skipping(framing: Framing) -> Format {
    Format::new().with_framing(framing).with_bad_records(BadRecords::Skip)
}

fn read_as(format: Format, text: &[u8]) -> Results {
    read(reading([field("a", Int64)]).with_format(format), text)
}

#[test]
fn the_error_names_the_format_and_what_reads_it() {
    use Framing::*;
    let array = "one JSON array (`Framing::Array` reads it)";
    let long_array = format!("[{}{{}}]", "{\"a\":1},".repeat(1000));
    for (framing, text, message) in [
        (Lines, &b"[\n{\"a\":1},\n{\"a\":2},\n{\"a\":3}\n]"[..], array),
        (Lines, b"\xEF\xBB\xBF\r\n [ {\"a\":1},\n{\"a\":2}\n]", array),
        (Lines, b"[{\"a\":1},{\"a\":2}]\n", array),
        (Lines, long_array.as_bytes(), array),
        (Concatenated, b"[{\"a\":1}]", array),
        (Document, b"[{\"a\":1}]", array),
        (Lines, b"{\n  \"l\": [\n    {\"a\":1}\n  ]\n}\n", "(`Framing::Concatenated` reads it)"),
        (Array, b"{\"x\":{\"a\":1}}", "starts with an object"),
        (Lines, b"\x1E{\"a\":1}\n", "(`Framing::Sequence` reads it)"),
        (Lines, b"BZh91AY&SY\x01\n{\"a\":1}\n", "compressed with bzip2 (decompress it first)"),
        (Lines, b"\x50\x2A\x4D\x18\x04\0\0\0", "compressed with zstd"),
        (Lines, b"\x1F\x8B\x08\0", "gzip"),
        (Sequence, b"PAR1\x15\x04", "Parquet"),
    ] {
        let Results { rows, errors } = read_as(skipping(framing), text);
        assert!(rows.is_empty() && errors.len() == 1 && errors[0].contains(message), "{errors:?}");
        for format in [skipping(framing), Format::new().with_framing(framing)] {
            let error = format.infer_schema(text, None).unwrap_err().to_string();
            assert!(error.contains(message), "{error}");
        }
        if framing == Lines {
            let builder = reading([field("a", Int64)]).with_format(skipping(framing));
            let range: Results = builder.build_range(Cursor::new(text), 0..1).unwrap().collect();
            assert_eq!(range.errors, errors);
        }
    }
}

#[test]
fn a_bad_first_line_is_still_skipped() {
    for line in ["[INFO] started", "[2024-01-01] up", "[1]", "[]", "[{\"a\":2}]", "{", "BZ", "\t"] {
        let results = read_as(skipping(Framing::Lines), format!("{line}\n{{\"a\":1}}").as_bytes());
        assert_eq!(results, Results { rows: vec![r#"{"a":1}"#.into()], errors: vec![] }, "{line}");
    }
    assert_eq!(read_as(skipping(Framing::Lines), b""), Results::default());
}

#[test]
fn the_elements_of_an_array_are_records() {
    let results = read_as(skipping(Framing::Array), b"[\n{\"a\":1},\n7,\n{\"a\":3}\n]");
    assert_eq!(results.rows, [r#"{"a":1}"#, r#"{"a":3}"#]);
    for cut_or_scalar in [&b"[{\"a\":1},"[..], b"7"] {
        assert_eq!(read_as(skipping(Framing::Array), cut_or_scalar).errors.len(), 1);
    }
}
