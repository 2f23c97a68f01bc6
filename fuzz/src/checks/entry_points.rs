use serde::de::IgnoredAny;
use stackjson::lexer::Tokens;
use stackjson::{
    Document, DocumentBuilder, DocumentParser, Error, NonFinite, Options, Pull, Style, Value,
    Writer, from_slice_with, parse_with, validate, validate_with,
};

use super::pulling;
use crate::dice::Dice;
use crate::recorder::{Recorder, Whims, record, record_piece};
use crate::trace::{Outcome, Step, Trace, steps, to_json};
use crate::{assert_same, generate, layout, options};

/// Every vector level, builder and entry point against one another, under any options.
pub fn entry_points(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = &layout::shift(&generate::text_from(data, dice), dice)[..];
    let options = &options::any(text.len(), dice);
    let whole = &record(text, options);

    for &(name, level) in options::LEVELS.iter() {
        let options = &options.clone().vector_level(level);
        assert_eq!(&record(text, options), whole, "at {name}");
        assert_eq!(validate_with(text, options).err().as_ref(), whole.as_ref().err(), "at {name}");
    }
    if let Ok(text) = str::from_utf8(text) {
        let outcome = parse_with(text, Recorder::default(), options).map_err(Error::into_untyped);
        assert_eq!(&outcome, whole, "from a `str`");
    }
    let ignored = from_slice_with::<IgnoredAny>(text, options);
    assert_eq!(ignored.err().as_ref(), whole.as_ref().err(), "skipped by serde");

    let whims = Whims::declining(dice);
    let declined = parse_with(text, Recorder::with(whims), options).map_err(Error::into_untyped);
    assert_eq!(declined.as_ref().cloned(), whole.as_ref().map(|all| whims.prune(all)));

    pulling::check_walk(Pull::with_options(text, options), whole, dice);
    pulling::check_selection(text, options, whole, dice);
    check_documents(text, options, whole);
    check_value(text, options, whole);
    check_writer(text, options, whole);
    if let Ok(trace) = whole {
        check_spans(text, options, trace);
    }
}

fn check_documents(text: &[u8], options: &Options, whole: &Outcome) {
    let borrowed = Document::parse_with(text, options);
    let copied = parse_with(text, DocumentBuilder::new(), options).map_err(Error::into_untyped);
    let mut parser = DocumentParser::with_options(options);
    assert!(parser.parse(r#"[{"left\n": ["behind", 1e999"#).is_err());
    let reused = parser.parse(text);

    let (borrowed, copied) =
        (borrowed.as_ref().map(Document::root), copied.as_ref().map(Document::root));
    for root in [borrowed, copied, reused.as_ref().copied()] {
        let replayed = root.map(|root| root.replay(Recorder::default()).map(steps));
        assert_eq!(replayed, whole.as_ref().map(|trace| Ok(steps(trace.clone()))));
    }
}

fn check_value(text: &[u8], options: &Options, whole: &Outcome) {
    let value = Value::parse_with(text, options);
    assert_eq!(value.as_ref().err(), whole.as_ref().err());
    let (Ok(value), Ok(trace)) = (value, whole) else { return };
    let replayed = value.clone().replay(Recorder::default()).expect("it refuses nothing");
    assert_same(&to_json(&replayed), &to_json(trace));
    let converted = Document::parse_with(text, options).map(|document| document.to_value());
    assert_eq!(converted.map(|value| value.to_string()), Ok(value.to_string()));
}

fn check_writer(text: &[u8], options: &Options, whole: &Outcome) {
    let writer = Writer::for_string(Style::compact().non_finite(NonFinite::Literal));
    let written = parse_with(text, writer, options).map_err(Error::into_untyped);
    assert_eq!(written.err().as_ref(), whole.as_ref().err());
}

/// Each span must hold its token and nothing else. Alone, a token also takes the lexer's slow path.
fn check_spans(text: &[u8], options: &Options, trace: &Trace) {
    for (step, span) in trace {
        let token = &text[span.range()];
        let alone = match step {
            Step::BeginArray => Ok(token == b"["),
            Step::EndArray => Ok(token == b"]"),
            Step::BeginObject => Ok(token == b"{"),
            Step::EndObject => Ok(token == b"}"),
            Step::Key(key) => {
                record_piece(token, options).map(|it| it == [Step::String(key.clone())])
            }
            _ => record_piece(token, options).map(|it| it == std::slice::from_ref(step)),
        };
        assert!(alone == Ok(true) && token.trim_ascii() == token, "{step:?} at {span:?}");
    }
    if validate(text).is_ok() {
        let spans = Tokens::new(text).map(|token| token.expect("the text is valid").span());
        let spans = spans.filter(|span| !matches!(&text[span.range()], b"," | b":"));
        assert!(spans.eq(trace.iter().map(|(_, span)| *span)), "the lexer alone differs");
    }
}
