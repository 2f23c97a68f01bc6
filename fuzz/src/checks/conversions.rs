use std::io;

use serde::Deserialize;
use serde::de::IgnoredAny;
use stackjson::{
    Deserializer, Error, Options, RawValue, Records, StreamDeserializer, Value, ValueBuilder,
};

use crate::dice::Dice;
use crate::trace::depth;
use crate::{assert_same, generate, oracle, recorder};

/// The keys by which serde_json tells its own types. In text they are ordinary keys.
const MARKERS: [&str; 2] = ["$serde_json::private::RawValue", "$serde_json::private::Number"];

/// `from_slice` takes another way to a `Value` from this many bytes on.
const LARGE_INPUT: usize = 128 * 1024;

/// `Value` and `RawValue` through our serde functions and through serde_json's, against `Value::parse`.
pub fn conversions(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let mut text = generate::text_from(data, dice);
    if dice.one_in(8) {
        let opening = format!("{{\"{}\":", dice.pick(&MARKERS));
        text = [opening.as_bytes(), &text, b"}"].concat();
    }
    check_restart(&text, dice);
    if dice.one_in(16) {
        let at = dice.pick(&[0, text.len()]);
        text.splice(at..at, std::iter::repeat_n(b' ', LARGE_INPUT));
    }
    // serde_json and the comparisons recurse, and serde_json stops at 128 levels.
    let trace = recorder::record(&text, &Options::new());
    if trace.is_ok_and(|trace| depth(&trace) > 120) {
        return;
    }
    match decoded_value(&text) {
        Ok(value) => {
            check_value(&value);
            check_raw(&text);
        }
        Err(error) => check_error(error),
    }
}

fn decoded_value(text: &[u8]) -> Result<Value, Error> {
    let parsed = stackjson::parse(text, ValueBuilder::new()).map_err(Error::into_untyped);
    assert_eq!(stackjson::from_slice(text), parsed);
    assert_eq!(stackjson::from_reader(text), parsed);
    if let Ok(text) = str::from_utf8(text) {
        assert_eq!(stackjson::from_str(text), parsed);
    }
    for preset in [Options::jsonc(), Options::untrusted()] {
        let built = stackjson::parse_with(text, ValueBuilder::new(), &preset);
        assert_eq!(stackjson::from_slice_with(text, &preset), built.map_err(Error::into_untyped));
    }
    parsed
}

fn check_value(value: &Value) {
    let (compact, pretty) = (value.to_string(), format!("{value:#}"));
    assert_eq!(stackjson::to_vec(value).as_deref(), Ok(compact.as_bytes()));
    assert_eq!(stackjson::to_string_pretty(value).as_ref(), Ok(&pretty));
    let mut written = Vec::new();
    stackjson::to_writer(&mut written, value).expect("a vector takes any text");
    stackjson::to_writer_pretty(&mut written, value).expect("as above");
    assert_eq!(written, [compact.as_bytes(), pretty.as_bytes()].concat());

    assert_eq!(stackjson::to_value(value).as_ref(), Ok(value));
    assert_eq!(stackjson::from_value::<Value>(value.clone()).as_ref(), Ok(value));
    let raw = stackjson::to_raw_value(value).expect("the numbers are finite");
    assert_eq!(raw.get(), compact);
}

fn check_raw(text: &[u8]) {
    let raw: RawValue = stackjson::from_slice(text).expect("it is JSON");
    let expected = oracle::judge(text).expect("as above");
    let reread = |written: &str| oracle::judge(written.as_bytes()).expect("JSON was written");
    assert_eq!(stackjson::to_string(&raw).as_deref(), Ok(raw.get()));
    assert_eq!(Value::deserialize(&raw).ok(), Value::parse(text).ok());
    assert_eq!(stackjson::to_value(&raw).ok(), Value::parse(text).ok());

    match serde_json::to_string(&raw) {
        Ok(written) => assert_same(&reread(&written), &expected),
        Err(error) => assert!(error.to_string().contains("would be rounded"), "{error}"),
    }
    // serde_json refuses a number beyond `f64`.
    if let Ok(theirs) = serde_json::from_str::<serde_json::Value>(raw.get()) {
        let through_theirs: RawValue = serde_json::from_str(raw.get()).expect("it took the text");
        assert_same(&reread(through_theirs.get()), &theirs);
        let ours: Value = serde_json::from_str(raw.get()).expect("as above");
        assert_same(&serde_json::to_value(&ours).expect("the numbers fit"), &theirs);
    }
}

/// No input can put a control character into a message.
fn check_error(error: Error) {
    for shown in [format!("{error}"), format!("{error:?}"), format!("{:?}", error.kind())] {
        assert!(!shown.contains(char::is_control), "{shown:?}");
    }
    assert_eq!(error.is_eof(), io::Error::from(error).kind() == io::ErrorKind::UnexpectedEof);
}

/// A stream that is cut, and started again at its `byte_offset`, gives each document once.
fn check_restart(document: &[u8], dice: &mut Dice) {
    let text = [b"[", document, b"] "].concat().repeat(3);
    let count = |text| {
        let records = Records::concatenated(text, &Options::new());
        let mut stream = StreamDeserializer::<_, IgnoredAny>::new(records);
        (stream.by_ref().take_while(Result::is_ok).count(), stream.byte_offset())
    };
    let whole = Deserializer::from_slice(&text).into_iter::<Vec<IgnoredAny>>();
    let Ok(documents) = whole.collect::<Result<Vec<_>, _>>() else { return };
    let (before, offset) = count(&text[..dice.below(text.len())]);
    assert_eq!(before + count(&text[offset..]).0, documents.len());
}
