use std::fmt;

use serde::de::{DeserializeSeed, Deserializer, MapAccess, SeqAccess, Visitor};
use stackjson::{ErrorKind, Event, Options, from_fn, parse_with};

use crate::dice::Dice;
use crate::{generate, options};

/// JSON5 against the json5 crate: the verdict, and every value.
pub fn json5(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let mut text = generate::text_from(data, dice);
    generate::mix_in_json5(&mut text, dice);
    let Ok(text) = str::from_utf8(&text) else { return };
    let options = options::strict(dice).allow_json5(true).max_depth(100);

    let mut theirs = Vec::new();
    let verdict = json5::from_str::<Parts>(text).map(|parts| theirs = parts.0);
    match (our_parts(text, &options), verdict) {
        (Ok(ours), Ok(())) => assert_eq!(ours, theirs, "{text:?}"),
        (Err(_), Err(_)) => {}
        // A zero among the first two bytes is taken for UTF-16 or UTF-32.
        (Err(error), Ok(())) if error.kind() == ErrorKind::Encoding => {
            assert_eq!(text.as_bytes()[1], 0, "{error}: {text:?}");
        }
        // It joins the escapes of a surrogate pair in a key without quotes. ECMAScript 5.1 tests each alone.
        (Err(error), Ok(())) if error.expected().is_some_and(|it| it.ends_with("identifier")) => {
            let key = text[error.offset() as usize..].split(':').next().unwrap_or_default();
            assert!(key.to_ascii_lowercase().contains(r"\ud"), "{error}: {text:?}");
        }
        (Err(error), Ok(())) => assert!(error.kind() == ErrorKind::DepthLimit, "{error}: {text:?}"),
        (Ok(ours), Err(error)) => {
            // It refuses an integer that does not fit 128 bits, and a float that overflows.
            let is_huge = |part: &Part| matches!(part, Part::Number(bits) if f64::from_bits(*bits).abs() >= 1e38);
            assert!(ours.iter().any(is_huge), "{error}: {text:?}");
        }
    }
}

#[derive(Debug, PartialEq)]
enum Part {
    Word(&'static str),
    Number(u64),
    Text(String),
}

impl Part {
    /// The signs of zero and of NaN do not count.
    fn number(value: f64) -> Self {
        Self::Number(if value.is_nan() { f64::NAN } else { value + 0.0 }.to_bits())
    }

    fn boolean(value: bool) -> Self {
        Self::Word(if value { "true" } else { "false" })
    }
}

fn our_parts(text: &str, options: &Options) -> Result<Vec<Part>, stackjson::Error> {
    let mut parts = Vec::new();
    let note = from_fn(|event, _| {
        parts.push(match event {
            Event::Null => Part::Word("null"),
            Event::Bool(value) => Part::boolean(value),
            Event::Number(number) => Part::number(number.to_f64()),
            Event::String(text) | Event::Key(text) => Part::Text(text.into()),
            Event::BeginArray => Part::Word("["),
            Event::BeginObject => Part::Word("{"),
            Event::EndArray | Event::EndObject => Part::Word("end"),
        });
        Ok(())
    });
    parse_with(text, note, options)?;
    Ok(parts)
}

struct Parts(Vec<Part>);

impl<'de> serde::Deserialize<'de> for Parts {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut parts = Self(Vec::new());
        deserializer.deserialize_any(&mut parts).map(|()| parts)
    }
}

impl<'de> DeserializeSeed<'de> for &mut Parts {
    type Value = ();

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<(), D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visit {
    ($($method:ident($($value:ident: $type:ty)?) => $part:expr;)*) => {$(
        fn $method<E>(self $(, $value: $type)?) -> Result<(), E> {
            self.0.push($part);
            Ok(())
        }
    )*};
}

impl<'de> Visitor<'de> for &mut Parts {
    type Value = ();

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any value")
    }

    visit! {
        visit_unit() => Part::Word("null");
        visit_bool(value: bool) => Part::boolean(value);
        visit_u64(value: u64) => Part::number(value as f64);
        visit_i64(value: i64) => Part::number(value as f64);
        visit_u128(value: u128) => Part::number(value as f64);
        visit_i128(value: i128) => Part::number(value as f64);
        visit_f64(value: f64) => Part::number(value);
        visit_str(value: &str) => Part::Text(value.into());
    }

    fn visit_seq<A: SeqAccess<'de>>(self, mut elements: A) -> Result<(), A::Error> {
        self.0.push(Part::Word("["));
        while elements.next_element_seed(&mut *self)?.is_some() {}
        self.0.push(Part::Word("end"));
        Ok(())
    }

    fn visit_map<A: MapAccess<'de>>(self, mut members: A) -> Result<(), A::Error> {
        self.0.push(Part::Word("{"));
        while members.next_key_seed(&mut *self)?.is_some() {
            members.next_value_seed(&mut *self)?;
        }
        self.0.push(Part::Word("end"));
        Ok(())
    }
}
