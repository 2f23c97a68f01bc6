use stackjson::edit::{self, EditError, Reformatter};
use stackjson::{Error, NonFinite, Options, Push, Style, Value, Writer, parse_with};

use crate::dice::Dice;
use crate::{generate, layout, options};

/// Formatting with comments and a width, and `set` and `remove` against the same edit of a `Value`.
pub fn hand_written(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let mut text = match dice.one_in(2) {
        true => generate::document(dice).relaxed.into_bytes(),
        false => data.into(),
    };
    let options = &options::switched(dice).allow_comments(true).allow_trailing_commas(true);
    if dice.one_in(4) {
        generate::mix_in_json5(&mut text, dice);
    }
    check_formatting(&text, options, dice);
    if let (Ok(text), Ok(value)) = (str::from_utf8(&text), Value::parse_with(&text, options)) {
        check_edits(text, value, options, dice);
    }
}

fn spelled(value: &Value) -> String {
    value.replay(Writer::for_string(Style::compact().non_finite(NonFinite::Literal))).unwrap()
}

fn check_formatting(text: &[u8], options: &Options, dice: &mut Dice) {
    let style = dice.pick(&[Style::pretty(), Style::indented_with_tabs(1).crlf(true)]);
    let (style, width) = (style.non_finite(NonFinite::Literal), dice.below(60));
    let builder = || Reformatter::new(Writer::for_string(style)).keep_comments().width(width);
    let format = |text: &[u8]| parse_with(text, builder(), options).map_err(Error::into_untyped);
    let read = |text: &[u8]| Value::parse_with(text, options).map(|value| spelled(&value));

    let once = format(text);
    let pushed = layout::feed(&layout::cut(text, dice), builder(), options).and_then(Push::finish);
    assert_eq!(pushed.map_err(Error::into_untyped), once, "with {options:?}");
    assert_eq!(once.as_ref().err(), read(text).as_ref().err());
    if let Ok(once) = once {
        assert_eq!(read(once.as_bytes()), read(text), "{once:?}");
        assert_eq!(format(once.as_bytes()).as_ref(), Ok(&once), "at a width of {width}");
    }
}

fn check_edits(text: &str, mut root: Value, options: &Options, dice: &mut Dice) {
    let (mut pointer, mut parent) = (String::new(), &root);
    let name = loop {
        let (name, child) = match parent {
            Value::Array(elements) => {
                let at = dice.below(elements.len() + 1);
                (at.to_string(), elements.get(at))
            }
            Value::Object(members) => match members.keys().nth(dice.below(members.len() + 1)) {
                Some(key) => (key.to_string(), members.get(key)),
                None => ("new/~".into(), None),
            },
            _ => return,
        };
        pointer += &format!("/{}", name.replace('~', "~0").replace('/', "~1"));
        match child {
            Some(child) if (child.is_array() || child.is_object()) && dice.one_in(2) => {
                parent = child
            }
            _ => break name,
        }
    };
    let is_there = root.pointer(&pointer).is_some();
    let new = (!is_there || dice.one_in(2))
        .then(|| dice.pick(&["1", "[]", r#"{"a":[1,2]}"#]).parse().unwrap());
    let edited = match &new {
        Some(value) => edit::set(text, &pointer, value, options),
        None => edit::remove(text, &pointer, options),
    };
    let edited = match edited {
        Err(EditError::RepeatedKey(_)) => {
            return assert!(
                Value::parse_with(text, &options.clone().reject_duplicates(true)).is_err()
            );
        }
        Err(EditError::Refused(error)) if error.is_limit() => return,
        edited => edited.unwrap(),
    };
    match (root.pointer_mut(pointer.rsplit_once('/').unwrap().0).unwrap(), new) {
        (Value::Array(elements), Some(new)) if is_there => {
            elements[name.parse::<usize>().unwrap()] = new
        }
        (Value::Array(elements), Some(new)) => elements.push(new),
        (Value::Array(elements), None) => drop(elements.remove(name.parse().unwrap())),
        (object, Some(new)) => drop(object.as_object_mut().unwrap().insert(name, new)),
        (object, None) => drop(object.as_object_mut().unwrap().shift_remove(&name)),
    }
    let found = Value::parse_with(&edited, options).map(|value| spelled(&value));
    assert_eq!(found, Ok(spelled(&root)), "{pointer} of {text:?} gave {edited:?}");
}
