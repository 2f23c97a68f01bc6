use std::io::{Cursor, read_to_string};

use stackjson::{
    Error, ErrorKind, Options, Records, Source, Transcoder, parse_reader_with, validate,
};

use super::partial;
use crate::dice::Dice;
use crate::layout::{self, Trickle};
use crate::recorder::{Recorder, Whims, record};
use crate::trace::{Outcome, steps};
use crate::{generate, options};

/// Partial input, JSON Lines and their ranges, stray bytes, UTF-16 and UTF-32.
pub fn streams(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = generate::text_from(data, dice);
    check_encodings(&text, dice);

    let mut text = layout::shift(&text, dice);
    partial::check_any_text(&text[..text.trim_ascii_end().len()], dice);
    partial::check_prefix(&text, dice);

    if dice.one_in(4) {
        text.extend(dice.pick(&["", "\n", "\r\n", "\n\n"]).bytes());
        text.extend(generate::text_from(data, dice));
    }
    let options = &options::any(data.len(), dice);
    let whims = Whims::any(dice);
    if let Ok(trace) = record(&text, options) {
        assert_eq!(collect(Records::concatenated(&text, options), Whims::default()), [Ok(trace)]);
    }
    check_ranges(&text, options, whims, dice);
    check_lines_alone(&text, &options::switched(dice).reject_bom(true));
}

fn collect<'a>(records: Records<impl Source<'a>>, whims: Whims) -> Vec<Outcome> {
    records.build(Recorder::with(whims)).map(|it| it.map_err(Error::into_untyped)).collect()
}

fn check_ranges(text: &[u8], options: &Options, whims: Whims, dice: &mut Dice) {
    let whole = collect(Records::lines(text, options), whims);
    let mut edges = [0, dice.below(text.len() + 1), dice.below(text.len() + 1), text.len()];
    edges.sort_unstable();
    let (mut from_slice, mut from_file) = (Vec::new(), Vec::new());
    for range in edges.windows(2).map(|pair| pair[0] as u64..pair[1] as u64) {
        from_slice.extend(collect(Records::lines_in_range(text, range.clone(), options), whims));
        let file = Records::lines_in_file_range(Cursor::new(text), range, options);
        from_file.extend(collect(file.expect("a cursor can seek"), whims));
    }
    for mut ranged in [from_slice, from_file] {
        // Only the first range sees that a file is not UTF-8, and its error ends the reading.
        if is_foreign(text) {
            ranged.truncate(1);
        }
        assert_eq!(ranged, whole, "in the ranges {edges:?}, with {options:?}");
    }
}

/// Each line that is not blank must give what it gives as a document of its own.
fn check_lines_alone(text: &[u8], options: &Options) {
    let mut records = collect(Records::lines(text, options), Whims::default()).into_iter();
    let mut start = 0;
    for (index, line) in text.split(|&byte| byte == b'\n').enumerate() {
        // The spaces keep the start of a line from being taken for the start of a file.
        let alone = record(&[b"  ", line].concat(), options);
        let is_blank = record(&[line, b"\n0"].concat(), options)
            .is_ok_and(|trace| trace[0].1.range().start > line.len());
        if is_foreign(text) {
            let error = records.next().and_then(Result::err);
            assert_eq!(error.map(|error| error.kind()), Some(ErrorKind::Encoding));
            break;
        } else if !is_blank {
            let ours = records.next().expect("a line gave no record");
            let ours = ours.map(steps).map_err(|error| (error.offset(), error.line()));
            let place = |error: Error| (start + error.offset() - 2, index + 1);
            assert_eq!(ours, alone.map(steps).map_err(place), "with {options:?}");
        }
        start += line.len() as u64 + 1;
    }
    assert_eq!(records.next(), None);
}

fn is_foreign(text: &[u8]) -> bool {
    validate(text).is_err_and(|error| error.kind() == ErrorKind::Encoding)
}

fn check_encodings(bytes: &[u8], dice: &mut Dice) {
    let options = &options::switched(dice);
    let mut transcode = |bytes: &[u8]| {
        let whole = parse_reader_with(Transcoder::new(bytes), Recorder::default(), options);
        let reader = Transcoder::new(Trickle::new(bytes, dice));
        assert_eq!(parse_reader_with(reader, Recorder::default(), options), whole);
        whole.map_err(Error::into_untyped)
    };
    let as_given = transcode(bytes);
    if !is_foreign(bytes) {
        assert_eq!(as_given, record(bytes, options));
        let repaired = Transcoder::new(Trickle::new(bytes, &mut Dice::seeded(bytes)))
            .replace_invalid_utf8(true);
        assert_eq!(
            read_to_string(repaired).expect("all is repaired"),
            String::from_utf8_lossy(bytes)
        );
    }

    // Without a mark, only the first characters of valid JSON are sure to tell the encoding. With
    // one, a zero right after it would make UTF-16 look like UTF-32.
    let text = String::from_utf8_lossy(bytes);
    let dice = &mut Dice::seeded(text.as_bytes());
    let mark = if validate(&*text).is_ok() && dice.one_in(2) { "" } else { "\u{FEFF}" };
    let text = format!("{mark}{}", text.trim_start_matches('\0'));
    let encoded: Vec<u8> = match dice.below(4) {
        0 => text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        2 => text.chars().map(u32::from).flat_map(u32::to_le_bytes).collect(),
        _ => text.chars().map(u32::from).flat_map(u32::to_be_bytes).collect(),
    };
    assert!(is_foreign(&encoded), "{encoded:x?} was taken for UTF-8");
    assert_eq!(transcode(&encoded), record(text.as_bytes(), options), "{encoded:x?}");
}
