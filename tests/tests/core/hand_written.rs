//! Comments, the line width, and edits that leave every other byte.

use stackjson::builders::Tee;
use stackjson::edit::{self, EditError, Reformatter};
use stackjson::{ErrorKind, Event, Options, Pull, Style, Value, Writer, parse_with};
use stackjson_tests::entry::push;
use stackjson_tests::random::Random;

use crate::{MILLION, scaled, with_small_stack};

const JSONC: &Options = &Options::jsonc();

fn keeping(style: Style, width: Option<usize>) -> Reformatter<String, true> {
    let keeping = Reformatter::new(Writer::for_string(style)).keep_comments();
    match width {
        Some(columns) => keeping.width(columns),
        None => keeping,
    }
}

fn tidy(text: &str, width: Option<usize>) -> String {
    parse_with(text, keeping(Style::pretty(), width), JSONC).unwrap()
}

/// A document with comments in any gap. They are numbered, as in `#7#`.
struct Commented<'r> {
    random: &'r mut Random,
    text: String,
    comments: usize,
    /// Each value's pointer, and the comments inside its member or element.
    values: Vec<(String, std::ops::Range<usize>)>,
}

impl<'r> Commented<'r> {
    fn new(random: &'r mut Random) -> Self {
        let mut made = Self { random, text: String::new(), comments: 0, values: Vec::new() };
        made.gap();
        made.value(String::new(), made.comments, 3);
        made.gap();
        made
    }

    fn gap(&mut self) {
        while self.random.one_in(3) {
            let gaps = [
                " ",
                "\n",
                "\n\t",
                "\n\n  ",
                "\r\n",
                "/*#*/",
                "/* é, #\n ]*/",
                "//#,\n",
                " // #\r\n",
            ];
            let gap = gaps[self.random.below(gaps.len())];
            self.text += &gap.replace('#', &format!("#{}#", self.comments));
            self.comments += usize::from(gap.contains('#'));
        }
    }

    fn value(&mut self, pointer: String, first_comment: usize, levels: usize) {
        match self.random.below(if levels == 0 { 2 } else { 5 }) {
            0 => self.text += ["null", "\"é,]\"", "\"// no\""][self.random.below(3)],
            1 => self.text += ["1", "-22", "3.5"][self.random.below(3)],
            kind => {
                let (is_array, len) = (kind < 4, self.random.below(5));
                self.text += if is_array { "[" } else { "{" };
                for at in 0..len {
                    self.gap();
                    let first = self.comments;
                    if !is_array {
                        self.text += &format!("\"{at}\"");
                        self.gap();
                        self.text += ":";
                        self.gap();
                    }
                    self.value(format!("{pointer}/{at}"), first, levels - 1);
                    self.gap();
                    self.text += if at + 1 < len || self.random.one_in(3) { "," } else { "" };
                }
                self.gap();
                self.text += if is_array { "]" } else { "}" };
            }
        }
        self.values.push((pointer, first_comment..self.comments));
    }
}

fn comments_of(text: &str) -> Vec<usize> {
    text.split('#').skip(1).step_by(2).map(|number| number.parse().unwrap()).collect()
}

fn value_of(text: &str) -> Value {
    Value::parse_with(text, JSONC).unwrap_or_else(|error| panic!("{error} in {text:?}"))
}

#[test]
fn formatting_keeps_the_value_and_each_comment_and_then_changes_nothing() {
    let mut random = Random(27);
    for _ in 0..scaled(100_000) {
        let Commented { text, comments, .. } = Commented::new(&mut random);
        let styles = [Style::pretty(), Style::indented_with_tabs(1).crlf(true), Style::compact()];
        let (style, width) = (styles[random.below(3)], random.one_in(2).then(|| random.below(40)));
        let once = parse_with(&text, keeping(style, width), JSONC).unwrap();
        assert_eq!(value_of(&once), value_of(&text), "{text:?}");
        assert_eq!(comments_of(&once), Vec::from_iter(0..comments), "{text:?}");
        assert_eq!(
            parse_with(&once, keeping(style, width), JSONC).unwrap(),
            once,
            "{text:?} at {width:?}"
        );

        let beside_another = Tee::new((), keeping(style, width));
        assert_eq!(
            push(&random.pieces(text.as_bytes()), beside_another, JSONC).unwrap().1,
            once,
            "{text:?}"
        );
    }
}

#[test]
fn a_setting_that_has_nothing_to_do_changes_nothing() {
    let mut random = Random(28);
    for _ in 0..scaled(20_000) {
        let text = random.document(4);
        let style = [Style::pretty(), Style::compact().ascii_only(true)][random.below(2)];
        let plain = Reformatter::new(Writer::for_string(style));
        let (columns, tight) = (random.below(60), text.replace(['\r', '\n'], ""));
        let fitting = Reformatter::new(Writer::for_string(Style::pretty())).width(columns);
        assert_eq!(parse_with(&text, fitting, JSONC).unwrap(), tidy(&tight, Some(columns)));
        assert_eq!(
            parse_with(&text, plain, JSONC).unwrap(),
            parse_with(&text, Writer::for_string(style), JSONC).unwrap()
        );
    }
}

#[test]
fn comments_and_blank_lines_stay_where_they_were() {
    let text = "// top\n\n\n{ \"a\":1 , // one\n\n\n/* two */\n\"b\":[ ],\"c\":[1 /* last */,]\n// end\n} // after";
    let expected = "// top\n\n{\n  \"a\": 1, // one\n\n  /* two */\n  \"b\": [],\n  \"c\": [\n    1 /* last */\n  ]\n  // end\n} // after";
    assert_eq!(tidy(text, Some(80)), expected);
}

#[test]
fn a_container_is_on_one_line_just_if_it_fits_with_its_comma() {
    let text = r#"{"a":["é","b"],"b":["é","b"]}"#;
    assert_eq!(tidy(text, Some(34)), r#"{"a": ["é", "b"], "b": ["é", "b"]}"#);
    assert_eq!(tidy(text, Some(33)), "{\n  \"a\": [\"é\", \"b\"],\n  \"b\": [\"é\", \"b\"]\n}");
    assert_eq!(
        tidy(text, Some(17)),
        "{\n  \"a\": [\n    \"é\",\n    \"b\"\n  ],\n  \"b\": [\"é\", \"b\"]\n}"
    );
    assert_eq!(tidy("[1,22,333,4,5,6,7]", Some(13)), "[\n  1, 22, 333,\n  4, 5, 6, 7\n]");
}

#[test]
fn a_comment_that_is_read_is_held_to_the_limit_on_a_token() {
    let short = &JSONC.clone().max_token_bytes(8);
    let error = parse_with("1 // far too long", keeping(Style::pretty(), None), short).unwrap_err();
    assert_eq!((error.kind(), error.offset()), (ErrorKind::TokenLimit, 10));
    assert_eq!(
        Pull::with_options("/* far too long */ null", short).next_event(),
        Ok(Some(Event::Null))
    );
}

#[test]
fn an_edit_equals_that_of_a_value_and_keeps_the_other_comments() {
    let mut random = Random(29);
    for _ in 0..scaled(60_000) {
        let Commented { text, comments, values, .. } = Commented::new(&mut random);
        let (pointer, inside) = &values[random.below(values.len())];
        let new = value_of(["0", "[]", r#"{"x": [1, {"y": "\n"}]}"#][random.below(3)]);
        let outside: Vec<_> = (0..comments).filter(|it| !inside.contains(it)).collect();
        let context = format!("{pointer} of {text:?}");

        let (changed, mut expected) =
            (edit::set(&text, pointer, &new, JSONC).expect(&context), value_of(&text));
        let old = std::mem::replace(expected.pointer_mut(pointer).unwrap(), new.clone());
        assert_eq!(value_of(&changed), expected, "{context}");
        assert!(outside.iter().all(|it| comments_of(&changed).contains(it)), "{context}");

        let added = edit::set(&text, &format!("{pointer}/-"), &new, JSONC);
        let mut expected = value_of(&text);
        match expected.pointer_mut(pointer).unwrap() {
            Value::Array(elements) => elements.push(new),
            Value::Object(members) => drop(members.insert("-".into(), new)),
            _ => assert_eq!(added, Err(EditError::NoPlace(pointer.clone())), "{old} at {context}"),
        }
        if old.is_array() || old.is_object() {
            let added = added.expect(&context);
            assert_eq!(value_of(&added).to_string(), expected.to_string(), "{context}");
            assert_eq!(comments_of(&added), comments_of(&text), "{context}");
        }

        let Some((parent, name)) = pointer.rsplit_once('/') else { continue };
        let (removed, mut expected) =
            (edit::remove(&text, pointer, JSONC).unwrap(), value_of(&text));
        match expected.pointer_mut(parent).unwrap() {
            Value::Array(elements) => drop(elements.remove(name.parse().unwrap())),
            object => drop(object.as_object_mut().unwrap().remove(name)),
        }
        assert_eq!((value_of(&removed), comments_of(&removed)), (expected, outside), "{context}");
    }
}

#[test]
fn an_edit_follows_the_layout_around_it() {
    for (text, pointer, value, expected) in [
        (
            "\u{FEFF}{\r\n\t\"a\": 1 // c\r\n}",
            "/b",
            "[2]",
            "\u{FEFF}{\r\n\t\"a\": 1, // c\r\n\t\"b\": [\r\n\t\t2\r\n\t]\r\n}",
        ),
        ("{\n    \"a\": 1,\n}\n", "/b", "2", "{\n    \"a\": 1,\n    \"b\": 2,\n}\n"),
        ("{\n  \"a\": {}\n}", "/a/b", "2", "{\n  \"a\": {\n    \"b\": 2\n  }\n}"),
        (r#"{"a":1}"#, "/~1\"", "[1, 2]", r#"{"a":1,"/\"":[1,2]}"#),
        ("[1.50, 2]", "/2", "[3,4]", "[1.50, 2, [3, 4]]"),
        (" 1 // c", "", "2", " 2 // c"),
    ] {
        assert_eq!(edit::set(text, pointer, &value_of(value), JSONC).as_deref(), Ok(expected));
    }
    for (text, pointer, expected) in [
        ("{\n  \"a\": 1,\n  \"b\": 2\n}", "/a", "{\n  \"b\": 2\n}"),
        ("{\r\n  \"a\": 1, // c\r\n  \"b\": 2\r\n}", "/b", "{\r\n  \"a\": 1 // c\r\n}"),
        ("[1, 2]", "/0", "[2]"),
        ("[1, 2]", "/1", "[1]"),
        ("[1,]", "/0", "[]"),
    ] {
        assert_eq!(edit::remove(text, pointer, JSONC).as_deref(), Ok(expected));
    }
    let json5 = edit::set("{a: 0xFF, 'b': .5}", "/b", &1.into(), &Options::json5());
    assert_eq!(json5.as_deref(), Ok("{a: 0xFF, 'b': 1}"));
}

#[test]
fn an_edit_that_cannot_be_made_says_why() {
    let text = r#"{"a": [1], "b": {"c": 1}, "b": {}}"#;
    let set = |pointer| edit::set(text, pointer, &Value::Null, JSONC).unwrap_err();
    assert_eq!(set("/x/y/z"), EditError::Missing("/x".into()));
    assert_eq!(set("/a/2"), EditError::NoPlace("/a".into()));
    assert_eq!(set("/b/c"), EditError::RepeatedKey("/b".into()));
    assert!(matches!(set("a"), EditError::Pointer(_)));
    assert_eq!(edit::remove(text, "/a/-", JSONC), Err(EditError::Missing("/a/-".into())));
    assert_eq!(edit::remove(text, "", JSONC), Err(EditError::Root));
    assert!(matches!(edit::remove("[1] 2", "/0", JSONC), Err(EditError::Input(_))));
    let too_deep = edit::set("[1]", "/0", &value_of("[]"), &JSONC.clone().max_depth(1));
    assert!(matches!(too_deep, Err(EditError::Refused(error)) if error.is_limit()));
}

#[test]
fn a_million_levels_fit_a_small_stack() {
    let nested = |middle: &str| "[".repeat(MILLION) + middle + &"]".repeat(MILLION);
    let (text, pointer) = (nested("1 /**/"), "/0".repeat(MILLION));
    let options = &JSONC.clone().max_depth(usize::MAX);
    with_small_stack(|| {
        assert!(edit::set(&text, &pointer, &2.into(), options).unwrap() == nested("2 /**/"));
        assert!(edit::remove(&text, &pointer, options).unwrap() == nested("/**/"));
        let deep = Value::parse_with(&text, options).unwrap();
        assert!(edit::set("0", "", &deep, options).unwrap() == nested("1"));
        let formatted = parse_with(&text, keeping(Style::pretty(), Some(80)), options).unwrap();
        assert!(formatted.len() < 3 * text.len() && formatted.contains("1 /**/"));
        assert!(Value::parse_with(&formatted, options).unwrap() == deep);
    });
}
