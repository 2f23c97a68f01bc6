//! The serializer's formatters, and how it goes on after its sink fails.

use std::io::{self, Write};

use serde::Serialize;
use stackjson::ser::{CompactFormatter, Formatter, PrettyFormatter, Serializer};

fn sample() -> impl Serialize {
    serde_json::json!({ "a": [1, { "b": null }], "c": [], "d": {} })
}

fn ours(formatter: impl Formatter) -> Vec<u8> {
    let mut serializer = Serializer::with_formatter(Vec::new(), formatter);
    sample().serialize(&mut serializer).unwrap();
    serializer.into_inner()
}

fn theirs(formatter: impl serde_json::ser::Formatter) -> Vec<u8> {
    let mut serializer = serde_json::Serializer::with_formatter(Vec::new(), formatter);
    sample().serialize(&mut serializer).unwrap();
    serializer.into_inner()
}

#[test]
fn formatters_write_what_serde_jsons_do() {
    assert_eq!(ours(CompactFormatter), theirs(serde_json::ser::CompactFormatter));
    assert_eq!(ours(PrettyFormatter::new()), theirs(serde_json::ser::PrettyFormatter::new()));
    for indent in [&b""[..], b"\t", b"\t\t", b"    ", &[b' '; 255]] {
        let expected = theirs(serde_json::ser::PrettyFormatter::with_indent(indent));
        assert_eq!(ours(PrettyFormatter::with_indent(indent)), expected);
    }
}

#[test]
fn an_indent_that_no_style_has_is_refused() {
    for indent in [&b"--"[..], b" \t", b"\xFF", &[b' '; 256]] {
        let formatter = PrettyFormatter::with_indent(indent);
        let mut serializer = Serializer::with_formatter(Vec::new(), formatter);
        let error = sample().serialize(&mut serializer).unwrap_err();
        assert_eq!(error.to_string(), "an indent must be up to 255 spaces or up to 255 tabs");
        assert_eq!(serializer.into_inner(), b"");
    }
}

/// Refuses its first write, and takes the others.
#[derive(Default)]
struct FailsOnce(Option<Vec<u8>>);

impl Write for FailsOnce {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        if let Some(taken) = &mut self.0 {
            return taken.write(bytes);
        }
        self.0 = Some(Vec::new());
        Err(io::ErrorKind::StorageFull.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn a_serializer_goes_on_after_its_sink_fails() {
    fn check(first: impl Serialize) {
        let mut serializer = Serializer::new(FailsOnce::default());
        assert!(first.serialize(&mut serializer).unwrap_err().is_io());
        2.serialize(&mut serializer).unwrap();
        [3].serialize(&mut serializer).unwrap();
        // The sink may have taken part of the first value, so the second starts a line.
        assert_eq!(serializer.into_inner().0.unwrap(), b"\n2\n[3]");
    }
    check(1);
    check("one");
    check(());
    check(u128::MAX);
    check(stackjson::RawValue::TRUE);
    check([1]);
}
