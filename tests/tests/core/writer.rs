//! The writer: by hand, in each style, and into each sink.

use std::io;

use stackjson::{
    NonFinite, Options, Records, Sink, Style, Value, WriteError, Writer, parse, parse_with,
};

use crate::STRICT;

fn call(writer: &mut Writer<impl Sink>, call: u8) -> Result<(), WriteError> {
    match call {
        b'[' => writer.open_array(),
        b'{' => writer.open_object(),
        b')' => writer.close(),
        b'k' => writer.write_key("k"),
        b'1' => writer.write_number(1),
        _ => writer.write_number(f64::NAN),
    }
}

#[test]
fn no_sequence_of_calls_gives_invalid_json() {
    const CALLS: &[u8] = b"[{)k1!";
    let mut finished = 0;
    for code in 0..CALLS.len().pow(6) {
        let (mut writer, mut taken) = (Writer::for_string(Style::pretty()), Vec::new());
        let calls = (0..6).map(|place| CALLS[code / CALLS.len().pow(place) % CALLS.len()]);
        taken.extend(calls.filter(|&next| call(&mut writer, next).is_ok()));
        if let Ok(text) = writer.end() {
            assert!(serde_json::from_str::<serde_json::Value>(&text).is_ok(), "{text}");
            // A refused call has left no trace.
            taken.iter().for_each(|&next| call(&mut writer, next).unwrap());
            assert_eq!(writer.end().unwrap(), text);
            finished += 1;
        }
    }
    assert!(finished > 1000);
}

#[test]
fn a_misplaced_call_says_what_is_due() {
    for (calls, due) in [
        ("{1", "a key"),
        ("[k", "an element"),
        ("{k)", "a value"),
        (")", "a value"),
        ("11", "complete"),
    ] {
        let mut writer = Writer::for_string(Style::compact());
        let error = calls.bytes().try_for_each(|next| call(&mut writer, next)).unwrap_err();
        assert!(
            matches!(error, WriteError::Misplaced(message) if message.contains(due)),
            "{calls}"
        );
    }
}

#[test]
fn scalars_are_written_by_hand() -> Result<(), WriteError> {
    let mut writer = Writer::for_string(Style::compact());
    writer.open_array()?;
    writer.write_null()?;
    writer.write_bool(true)?;
    writer.write_bool(false)?;
    writer.write_number(u64::MAX)?;
    writer.write_number(i64::MIN)?;
    writer.write_number(0.1_f32)?;
    writer.write_number(1.0)?;
    writer.write_str("\"")?;
    writer.close()?;
    assert_eq!(
        writer.end()?,
        r#"[null,true,false,18446744073709551615,-9223372036854775808,0.1,1.0,"\""]"#
    );
    Ok(())
}

#[test]
fn each_style_lays_out_as_it_says() {
    let text = r#"{"é":[1.50,{}],"🦀":[]}"#;
    for (style, expected) in [
        (Style::compact(), text),
        (Style::pretty(), "{\n  \"é\": [\n    1.50,\n    {}\n  ],\n  \"🦀\": []\n}"),
        (Style::indented(0), "{\n\"é\": [\n1.50,\n{}\n],\n\"🦀\": []\n}"),
        (Style::indented_with_tabs(1), "{\n\t\"é\": [\n\t\t1.50,\n\t\t{}\n\t],\n\t\"🦀\": []\n}"),
        (
            Style::indented(1).crlf(true).final_newline(true),
            "{\r\n \"é\": [\r\n  1.50,\r\n  {}\r\n ],\r\n \"🦀\": []\r\n}\r\n",
        ),
        (Style::compact().ascii_only(true), r#"{"\u00e9":[1.50,{}],"\ud83e\udd80":[]}"#),
        (Style::compact().final_newline(true), &format!("{text}\n")),
    ] {
        assert_eq!(parse(text, Writer::for_string(style)).unwrap(), expected);
    }
}

#[test]
fn an_escape_is_found_at_every_place_in_a_string() {
    let mut writer = Writer::for_string(Style::compact());
    let mut check = |string: String| {
        writer.write_str(&string).unwrap();
        assert_eq!(writer.end().unwrap(), serde_json::to_string(&string).unwrap());
    };
    ('\0'..='\u{100}').for_each(|character| check(format!("0123456789{character}01234567")));
    for (before, after) in (0..50).flat_map(|before| (0..35).map(move |after| (before, after))) {
        for middle in ["", "\"", "\\", "\x1F", "é"] {
            check("x".repeat(before) + middle + &"y".repeat(after));
        }
    }
}

#[test]
fn the_style_decides_on_non_finite_numbers() {
    let (text, options) = ("[NaN,-Infinity,1e999]", Options::new().allow_non_finite(true));
    let write = |choice| {
        parse_with(text, Writer::for_string(Style::compact().non_finite(choice)), &options)
    };
    assert_eq!(write(NonFinite::Null).unwrap(), "[null,null,1e999]");
    assert_eq!(write(NonFinite::Literal).unwrap(), text);
    let error = write(NonFinite::default()).unwrap_err();
    assert!(matches!(error.builder_error(), Some(WriteError::NonFinite)) && error.path() == "/0");
}

#[test]
fn every_sink_gets_the_same_text() {
    let text = format!("[{}0]", r#"{"é":"🦀 a string"},"#.repeat(5000));
    let value = Value::parse(&text).unwrap();
    let (mut formatted, mut streamed) = (String::new(), Vec::new());
    value.replay(Writer::for_fmt(&mut formatted, Style::compact())).unwrap();
    value.replay(Writer::for_io(&mut streamed, Style::compact())).unwrap();
    let bytes = value.replay(Writer::for_bytes(Style::compact())).unwrap();
    assert!([formatted.into_bytes(), streamed, bytes].iter().all(|sunk| sunk == text.as_bytes()));
}

#[test]
fn documents_in_a_stream_get_a_line_each_and_a_short_bad_one_leaves_nothing() {
    for (final_newline, expected) in [(false, "1\n2\n[3]"), (true, "1\n2\n[3]\n")] {
        let mut writer = Writer::for_io(Vec::new(), Style::compact().final_newline(final_newline));
        let records = Records::lines("1\n2\n[9,?\n9 9\n[ 3 ]", STRICT).build(&mut writer);
        assert_eq!(records.filter(Result::is_err).count(), 2);
        assert_eq!(writer.into_inner(), expected.as_bytes());
    }
}

#[test]
fn documents_in_a_stream_are_separated_by_the_styles_line_ending() {
    let mut writer = Writer::for_io(Vec::new(), Style::compact().crlf(true));
    assert_eq!(Records::lines("1\n\"\\n\"", STRICT).build(&mut writer).flatten().count(), 2);
    assert_eq!(writer.into_inner(), b"1\r\n\"\\n\"");
}

#[test]
fn a_failed_sink_is_reported_and_gets_no_more() {
    let mut room = [0; 2];
    let mut writer = Writer::for_io(&mut room[..], Style::compact());
    writer.write_str("long").unwrap();
    assert!(matches!(writer.end(), Err(WriteError::Io(e)) if e.kind() == io::ErrorKind::WriteZero));
    assert!(matches!(writer.write_null(), Err(WriteError::Misplaced(_))));
}

/// The lengths pass that of the buffer which a thread keeps from one writer to the next.
#[test]
fn a_writer_leaves_nothing_for_the_next() {
    for len in (4080..4100).chain([0, 9000, 1]) {
        let mut abandoned = Writer::for_bytes(Style::compact());
        abandoned.write_str("secret").unwrap();
        drop(abandoned);

        let text = "é".repeat(len % 2) + &"x".repeat(len);
        let mut writer = Writer::for_string(Style::compact());
        for _ in 0..2 {
            writer.write_str(&text).unwrap();
            let mut other = Writer::for_bytes(Style::compact());
            other.write_null().unwrap();
            assert_eq!(other.end().unwrap(), b"null");
            assert_eq!(writer.end().unwrap(), format!("\"{text}\""));
        }
    }
}

#[test]
fn every_depth_is_indented_by_its_own_amount() {
    let styles = [
        (Style::indented(1), "\n", " "),
        (Style::indented(0), "\n", ""),
        (Style::indented_with_tabs(3).crlf(true).ascii_only(true), "\r\n", "\t\t\t"),
    ];
    for (style, ending, indent) in styles {
        let line = |depth: usize| ending.to_owned() + &indent.repeat(depth);
        let (mut writer, mut expected) = (Writer::for_string(style), String::new());
        for depth in (0..60).step_by(2) {
            writer.open_array().unwrap();
            writer.open_object().unwrap();
            writer.write_key("k").unwrap();
            expected += &format!("[{}{{{}\"k\": ", line(depth + 1), line(depth + 2));
        }
        writer.write_str("v").unwrap();
        expected += "\"v\"";
        for depth in (0..60).step_by(2).rev() {
            writer.close().unwrap();
            writer.close().unwrap();
            expected += &format!("{}}}{}]", line(depth + 1), line(depth));
        }
        assert_eq!(writer.end().unwrap(), expected);
    }
}
