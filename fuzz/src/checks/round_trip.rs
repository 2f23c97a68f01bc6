use stackjson::{Document, ErrorKind, NonFinite, Options, Style, Value, Writer, parse_with};

use crate::dice::Dice;
use crate::recorder::record;
use crate::trace::{Step, steps, to_json};
use crate::{assert_same, generate, layout, options, oracle};

/// Writing in any style, then parsing again; and the text against what serde_json writes.
pub fn round_trip(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    check_string(&String::from_utf8_lossy(data), dice);

    let text = &layout::shift(&generate::text_from(data, dice), dice)[..];
    let options = &options::switched(dice);
    let Ok(trace) = record(text, options) else { return };
    let json = to_json(&trace);
    assert_eq!(stackjson::to_string(&json).ok(), serde_json::to_string(&json).ok());
    assert_eq!(stackjson::to_vec_pretty(&json).ok(), serde_json::to_vec_pretty(&json).ok());

    let original = steps(trace);
    let widest = if original.len() < 16 { 256 } else { 5 };
    for layout in [Style::compact(), Style::indented(dice.below(widest) as u8)] {
        check_style(text, options, &original, layout, dice);
    }

    let value = Value::parse_with(text, options).expect("another builder accepted it");
    for shown in [format!("{value}"), format!("{value:#}")] {
        assert_same(&to_json(&record(shown.as_bytes(), options).expect("it is JSON")), &json);
    }
}

fn check_style(text: &[u8], options: &Options, original: &[Step], layout: Style, dice: &mut Dice) {
    let (is_ascii, has_newline) = (dice.one_in(2), dice.one_in(2));
    let choice = dice.pick(&[NonFinite::Error, NonFinite::Null, NonFinite::Literal]);
    let style = layout.ascii_only(is_ascii).final_newline(has_newline).non_finite(choice);

    let direct = parse_with(text, Writer::for_string(style), options);
    if choice == NonFinite::Error && original.iter().any(is_non_finite) {
        return assert_eq!(direct.map_err(|error| error.kind()), Err(ErrorKind::Builder));
    }
    let direct = direct.expect("the style can write every value");
    let again = parse_with(&direct[..], Writer::for_string(style), options).ok();
    assert_eq!(again.as_ref(), Some(&direct), "formatting twice changed the text");

    let document = Document::parse_with(text, options).expect("another builder accepted it");
    let replayed = document.replay(Writer::for_bytes(style)).expect("as above");
    let (mut through_io, mut through_fmt) = (Vec::new(), String::new());
    document.replay(Writer::for_io(&mut through_io, style)).expect("as above");
    document.replay(Writer::for_fmt(&mut through_fmt, style)).expect("as above");
    assert!(through_io == replayed && through_fmt.as_bytes() == replayed, "the sinks differ");

    let literal = Writer::for_string(Style::compact().non_finite(NonFinite::Literal));
    let compact = document.replay(literal).expect("as above");
    assert!(document.to_bytes() == compact.as_bytes() && document.to_string() == compact);

    let is_nulled = |step: &Step| choice == NonFinite::Null && is_non_finite(step);
    let expected: Vec<_> = original
        .iter()
        .map(|step| if is_nulled(step) { Step::Null } else { step.clone() })
        .collect();
    for written in [direct.as_bytes(), &replayed] {
        assert_eq!(record(written, options).map(steps).as_ref(), Ok(&expected), "{style:?}");
        assert_eq!(oracle::judge(written).is_ok(), !expected.iter().any(is_non_finite));
        assert_eq!(written.ends_with(b"\n"), has_newline);
        assert!(!is_ascii || written.iter().all(|byte| matches!(byte, b'\n' | b' '..=b'~')));
    }
}

fn is_non_finite(step: &Step) -> bool {
    matches!(step, Step::Spelling(text) if text == "NaN" || text.ends_with("Infinity"))
}

/// Any text is a string, so this reaches the escaping without having to be JSON first.
fn check_string(string: &str, dice: &mut Dice) {
    let string = "x".repeat(dice.below(64)) + string;
    assert_eq!(stackjson::to_string(&string).ok(), serde_json::to_string(&string).ok());
    let ascii = stackjson::to_string_with(&string, Style::compact().ascii_only(true));
    let ascii = ascii.expect("every string can be written");
    assert!(ascii.is_ascii());
    assert_eq!(serde_json::from_str(&ascii).ok(), Some(string));
}
