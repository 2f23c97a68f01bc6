use std::fmt::Debug;
use std::str::FromStr;

use stackjson::{Document, Event, NumberRef, Pull, Reader, Value, from_slice};

use crate::dice::Dice;
use crate::layout::{self, Trickle};
use crate::trace::Step;
use crate::{generate, options, rules};

/// Numbers against `str::parse`: those in the input, and generated ones at the edges of rounding.
pub fn numbers(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let text = String::from_utf8_lossy(data);
    let words = text.split(|character| !"0123456789+-.eE".contains(character));
    for word in words.filter(|word| !word.is_empty()).take(4) {
        check_word(word, dice);
    }
    check_word(&generate::number(&mut Dice::scripted(data)), dice);
    check_word(&generate::number(dice), dice);
}

fn check_word(word: &str, dice: &mut Dice) {
    let is_number = rules::is_number(word);
    assert_eq!(NumberRef::parse(word).map(|number| check_number(number, word)).is_ok(), is_number);

    let text = &layout::shift(word.as_bytes(), dice)[..];
    let options = &options::strict(dice);
    let document = Document::parse_with(text, options);
    assert_eq!(document.is_ok(), is_number, "{word}");
    let Ok(document) = document else { return };

    let mut whole = Pull::with_options(text, options);
    let mut read = Pull::with_options(Reader::new(Trickle::new(text, dice)), options);
    for event in [whole.next_event(), read.next_event()] {
        let Ok(Some(Event::Number(number))) = event else { panic!("{word} gave {event:?}") };
        check_number(number, word);
    }

    let double = Some(float::<f64>(word)).filter(|it| it.is_finite()).map(f64::to_bits);
    let single = Some(float::<f32>(word)).filter(|it| it.is_finite()).map(f32::to_bits);
    let value = Value::parse(text).expect("`Document` accepted it");
    assert_eq!(document.as_f64().map(f64::to_bits), double, "{word}");
    assert_eq!(value.as_f64().map(f64::to_bits), double, "{word}");
    assert_eq!(from_slice(text).ok().map(f64::to_bits), double, "{word}");
    assert_eq!(from_slice(text).ok().map(f32::to_bits), single, "{word}");
    assert_eq!(narrowest(&value.to_string()), narrowest(word), "{word} was written as {value}");
}

fn check_number(number: NumberRef<'_>, word: &str) {
    assert_eq!(number.text(), word);
    assert_eq!(number.to_f64().to_bits(), float::<f64>(word).to_bits(), "{word}");
    assert_eq!(number.to_f32().to_bits(), float::<f32>(word).to_bits(), "{word}");
    assert_eq!(Step::number(number), narrowest(word), "{word}");
    assert_eq!(number.is_integer(), is_integer(word), "{word}");

    // `str::parse` refuses a minus sign for an unsigned type, even before zero.
    let word = if word == "-0" { "0" } else { word };
    assert_eq!(number.as_integer::<u8>(), word.parse().ok());
    assert_eq!(number.as_integer::<i32>(), word.parse().ok());
    assert_eq!((number.as_u64(), number.as_i64()), (word.parse().ok(), word.parse().ok()));
    assert_eq!((number.as_u128(), number.as_i128()), (word.parse().ok(), word.parse().ok()));
}

/// The form that a tree should store.
fn narrowest(word: &str) -> Step {
    match (word.parse(), word.parse(), float::<f64>(word)) {
        (Ok(value), _, _) => Step::Unsigned(value),
        (_, Ok(value @ ..0), _) => Step::Negative(value),
        (_, _, value) if word == "-0" || (value.is_finite() && !is_integer(word)) => {
            Step::Float(value.to_bits())
        }
        _ => Step::Spelling(word.into()),
    }
}

fn is_integer(word: &str) -> bool {
    !word.contains(['.', 'e', 'E'])
}

fn float<F: FromStr<Err: Debug>>(word: &str) -> F {
    word.parse().expect("`str::parse` reads every JSON number")
}
