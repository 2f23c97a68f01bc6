//! The ready-made trees under a wrapper that calls them out of order.

mod careless;

use std::fmt::{Debug, Display};
use std::panic::{AssertUnwindSafe, catch_unwind};

use careless::Careless;
use stackjson::{
    Builder, DocumentBuilder, Map, Records, Span, Str, Value, ValueBuilder, parse, parse_partial,
};
use stackjson_tests::random::Random;

use crate::STRICT;

const SPAN: Span = Span::new(0, 0);

/// Makes one call for each word of `script`, and prints the root.
///
/// Brackets begin and end containers, `a:` is a key, and a number is itself. `,` adds the last value
/// to the innermost array, and `;` adds it to the innermost object. `-` retracts a key, `]?` and
/// `}?` discard a container, and `!` abandons the document. A call for which no value is left gets
/// a default, as it would from a wrapper that copies values.
fn play<B>(mut builder: B, script: &str) -> String
where
    B: Builder<'static, Key = (), Value: Default, Output: Display, Error: Debug>,
{
    let (mut arrays, mut objects, mut values) = (Vec::new(), Vec::new(), Vec::new());
    for word in script.split(' ') {
        let b = &mut builder;
        let mut value = || values.pop().unwrap_or_default();
        match word {
            "[" => arrays.push(b.begin_array(SPAN).unwrap()),
            "{" => objects.push(b.begin_object(SPAN).unwrap()),
            "]" => values.push(b.end_array(arrays.pop().unwrap(), SPAN).unwrap()),
            "}" => values.push(b.end_object(objects.pop().unwrap(), SPAN).unwrap()),
            "]?" => b.discard_array(arrays.pop().unwrap()),
            "}?" => b.discard_object(objects.pop().unwrap()),
            "," => b.element(arrays.last_mut().unwrap(), value()).unwrap(),
            ";" => b.member(objects.last_mut().unwrap(), (), value()).unwrap(),
            "-" => b.retract_key(objects.last_mut().unwrap(), ()),
            "!" => b.abandon(),
            _ => match word.strip_suffix(':') {
                Some(key) => b.key(objects.last_mut().unwrap(), Str::transient(key), SPAN).unwrap(),
                None => values.push(b.number(word.parse::<u8>().unwrap().into(), SPAN).unwrap()),
            },
        }
    }
    builder.finish(values.pop().unwrap_or_default()).unwrap().to_string()
}

#[track_caller]
fn assert_stops<T: Debug>(call: impl FnOnce() -> T, missed: &str) {
    let panic = catch_unwind(AssertUnwindSafe(call)).unwrap_err();
    let message = panic.downcast_ref::<String>().map(String::as_str);
    let message = message.or(panic.downcast_ref::<&str>().copied()).unwrap();
    assert!(message.contains(missed), "{message}");
}

#[test]
fn declined_keys_and_dropped_values_leave_no_trace() {
    for (text, expected) in [
        (r#"{"secret":1}"#, "{}"),
        (r#"{"secret":[1],"a":{"b":2,"secret":3},"c":4}"#, r#"{"a":{"b":2},"c":4}"#),
        (r#"{"a":null,"b":[null,1,null,null,[null]],"c":null}"#, r#"{"b":[1,[]]}"#),
        (r#"{"a":1,"a":null}"#, r#"{"a":1}"#),
    ] {
        assert_eq!(parse(text, Careless(ValueBuilder::new())).unwrap().to_string(), expected);
        assert_eq!(parse(text, Careless(DocumentBuilder::new())).unwrap().to_string(), expected);
    }
    let cut = r#"{"a":1,"b":"#;
    let value = parse_partial(cut, Careless(ValueBuilder::new())).unwrap();
    let document = parse_partial(cut, Careless(DocumentBuilder::new())).unwrap();
    assert_eq!(value.value().unwrap().to_string(), r#"{"a":1}"#);
    assert_eq!(document.value().unwrap().to_string(), r#"{"a":1}"#);
}

/// The lines that parse, as a tree prints them.
fn good_lines<'a>(text: &'a str, builder: impl Builder<'a, Output: Display>) -> Vec<String> {
    let records = Records::lines(text, STRICT).build(Careless(builder));
    records.flatten().map(|tree| tree.to_string()).collect()
}

#[test]
fn a_missed_abandon_never_shows_in_the_next_document() {
    let good = [r#""bob""#, r#"{"b":["bob"]}"#];
    let after = |bad: &str| format!("{bad}\n{}\n{bad}\n{}", good[0], good[1]);
    for bad in [r#""alice" x"#, r#"{"a":["alice"]} x"#] {
        assert_eq!(good_lines(&after(bad), ValueBuilder::new()), good);
        assert_eq!(good_lines(&after(bad), DocumentBuilder::new()), good);
    }
    for bad in [r#"["alice", x"#, r#"{"a":"alice" x"#, r#"{"a":["alice",{"b": x"#] {
        assert_eq!(good_lines(&after(bad), ValueBuilder::new()), good);
        let mut builder = DocumentBuilder::new();
        assert_stops(|| good_lines(&after(bad), &mut builder), "`abandon`");
        assert_eq!(good_lines(good[1], &mut builder), [good[1]]);
    }
}

#[test]
fn both_trees_follow_these_orders() {
    for (script, expected) in [
        // A container is dropped after its end, or discarded before it.
        ("[ 1 , [ 2 , ] 3 , { a: 4 ; } ]", "[1,3]"),
        ("{ a: { b: 1 ; }? 2 ; c: [ 3 , ]? }", r#"{"a":2}"#),
        // A value is replaced.
        ("{ a: { b: 1 ; } 2 ; }", r#"{"a":2}"#),
        ("[ 1 , ] 2", "2"),
        // A key is replaced, given after its value, or retracted when none is waiting.
        ("{ a: b: 1 ; }", r#"{"b":1}"#),
        ("{ { 1 a: ; } b: ; 2 c: ; }", r#"{"b":{"a":1},"c":2}"#),
        ("{ a: 1 ; - }", r#"{"a":1}"#),
    ] {
        assert_eq!(play(ValueBuilder::new(), script), expected, "{script}");
        assert_eq!(play(DocumentBuilder::new(), script), expected, "{script}");
    }
}

#[test]
fn a_member_needs_a_key_of_its_own() {
    for script in ["{ 1 ;", "{ a: 1 ; 2 ;", "{ a: - 1 ;", "{ a: { 1 ;", "{ a: b: 1 ; 2 ;"] {
        assert_stops(|| play(ValueBuilder::new(), script), "`key`");
        assert_stops(|| play(DocumentBuilder::new(), script), "`key`");
    }
}

#[test]
fn a_container_does_not_outlast_abandon() {
    for script in ["[ 1 , ! ]", "[ 1 , ! [ 2 , ]? ]"] {
        assert_stops(|| play(ValueBuilder::new(), script), "`abandon`");
        assert_stops(|| play(DocumentBuilder::new(), script), "`begin_array`");
    }
}

#[test]
fn a_document_stops_where_only_a_value_can_follow() {
    for (script, value, missed) in [
        ("[ 1 2 , , ]", "[2,1]", "a new value"),
        ("[ 1 , , ]", "[1,null]", "a new value"),
        ("1 [ , ]", "[1]", "a new value"),
        ("[ { a: 1 ; 2 , ]", "[2]", "`end_object`"),
        ("{ a: [ 1 , 2 ; }", r#"{"a":2}"#, "`end_array`"),
    ] {
        assert_eq!(play(ValueBuilder::new(), script), value, "{script}");
        assert_stops(|| play(DocumentBuilder::new(), script), missed);
    }
}

#[test]
fn values_are_right_whichever_container_is_filled_or_ended_next() {
    let (mut random, mut builder) = (Random(7), ValueBuilder::new());
    let (mut arrays, mut objects) = (Vec::new(), Vec::new());
    for n in 0..5000 {
        let (array, object) = (random.below(arrays.len() + 1), random.below(objects.len() + 1));
        // Ending or forgetting a container is rarer than filling one.
        let action = random.below(8);
        match (arrays.get_mut(array), action) {
            (None, _) => arrays.push((builder.begin_array(SPAN).unwrap(), Vec::new())),
            (Some(_), 0) => drop(arrays.remove(array)),
            (Some(_), 1..4) => {
                let (state, model) = arrays.remove(array);
                assert_eq!(builder.end_array(state, SPAN), Ok(Value::from(model)));
            }
            (Some((state, model)), _) => {
                builder.element(state, n.into()).unwrap();
                model.push(n);
            }
        }
        match (objects.get_mut(object), action) {
            (None, _) => objects.push((builder.begin_object(SPAN).unwrap(), Map::new(), None)),
            (Some(_), 0) => drop(objects.remove(object)),
            (Some(_), 1) => {
                let (state, model, _) = objects.remove(object);
                assert_eq!(builder.end_object(state, SPAN), Ok(Value::from(model)));
            }
            (Some((state, model, key @ Some(_))), 2..7) => {
                builder.member(state, (), n.into()).unwrap();
                model.insert(key.take().unwrap(), n.into());
            }
            (Some((state, _, key)), _) => {
                builder.key(state, Str::transient(key.insert(n.to_string())), SPAN).unwrap();
            }
        }
    }
}
