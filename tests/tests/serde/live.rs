//! A typed view of a document that is still arriving.

use serde::{Deserialize, Serialize};
use stackjson::{LiveValue, Options, RawValue, Value, to_string, to_value};
use stackjson_tests::random::Random;

fn so_far(text: &str) -> LiveValue {
    let mut live = LiveValue::new();
    live.feed(text).unwrap();
    live
}

/// What a `T` shows of the text, as JSON.
fn shown<T: Serialize + for<'de> Deserialize<'de>>(text: &str) -> Option<String> {
    so_far(text).decode::<T>().unwrap().map(|value| to_string(&value).unwrap())
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
enum Level {
    High,
    Highest,
    #[serde(other)]
    Other,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type", rename_all = "snake_case")]
enum Block {
    Text {
        text: String,
    },
    TextLevel {
        level: Level,
        scores: Vec<u32>,
    },
    #[serde(other)]
    Unknown,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
enum Loose {
    Level(Level),
    Both { a: u32, b: u32 },
    One { a: u32 },
}

#[derive(Debug, Serialize, Deserialize)]
struct Flattened {
    #[serde(flatten)]
    block: Block,
}

#[derive(Debug, Serialize, Deserialize)]
enum Part {
    Level(Level),
    Pair(u32, String),
    Block(Block),
    Loose(Loose),
    Flattened(Flattened),
    Any(Value),
    Many { parts: Vec<Part>, last: Option<f64> },
}

#[test]
fn a_cut_string_is_shown_and_a_cut_number_or_name_is_not() {
    assert_eq!(shown::<Vec<String>>(r#"["a", "b\u00"#).unwrap(), r#"["a","b"]"#);
    assert_eq!(shown::<Vec<u32>>("[1, 123").unwrap(), "[1]");
    assert_eq!(shown::<Value>(r#"{"a": [{"b": 1.5"#).unwrap(), r#"{"a":[{}]}"#);
    assert_eq!(shown::<Vec<Level>>(r#"["high", "high"#).unwrap(), r#"["high"]"#);
    assert_eq!(shown::<Vec<bool>>("[true").unwrap(), "[true]");
    assert_eq!(shown::<Vec<u8>>("[").unwrap(), "[]");
    assert_eq!(
        [shown::<u32>("12"), shown::<u32>("12 "), shown::<u32>("")],
        [None, Some("12".into()), None]
    );
    assert_eq!(so_far(r#"["Ad"#).decode::<Vec<&str>>(), Ok(Some(vec!["Ad"])));
}

#[test]
fn serde_s_buffer_is_given_nothing_that_it_could_misread() {
    assert_eq!(
        shown::<Block>(r#"{"type":"text","text":"He"#).unwrap(),
        r#"{"type":"text","text":"He"}"#
    );
    assert_eq!(shown::<Block>(r#"{"text":"a","type":"text"#), None);
    assert_eq!(shown::<Block>(r#"{"type":"text_level","scores":[],"level":"high"#), None);
    assert_eq!(shown::<Flattened>(r#"{"text":"a","type":"text"#), None);
    assert_eq!(shown::<Flattened>(r#"{"type":"te"#), None);
    assert_eq!(shown::<Vec<Loose>>(r#"[{"a":1},{"a":1,"#).unwrap(), r#"[{"a":1}]"#);
    assert_eq!(shown::<Vec<Box<RawValue>>>("[[1],[2,").unwrap(), "[[1]]");
}

#[test]
fn only_a_finished_value_that_does_not_fit_is_an_error() {
    assert_eq!(shown::<Vec<(u8, u8)>>("[[1,2],[3,").unwrap(), "[[1,2]]");
    assert_eq!(shown::<Vec<u8>>(r#"[1,"tw"#).unwrap(), "[1]");
    assert_eq!(shown::<(u8, u8)>("[1,"), None);
    for (text, path) in
        [("[[1,2],[3],", "/1"), ("[[1,2],[300,", "/1/0"), ("[[1,2,3,", "/0/2"), ("{}", "")]
    {
        assert_eq!(so_far(text).decode::<Vec<(u8, u8)>>().unwrap_err().path(), path, "{text}");
    }
}

#[test]
fn a_type_is_held_to_its_depth_and_a_value_to_none() {
    let mut live = LiveValue::with_options(&Options::new().max_typed_depth(1));
    live.feed("[".repeat(1000)).unwrap();
    assert!(live.decode::<Vec<Vec<Value>>>().unwrap_err().is_limit());
    assert_eq!(live.decode::<Value>().unwrap().as_ref(), live.value());
}

fn part(random: &mut Random, depth: usize) -> Part {
    let level = [Level::High, Level::Highest, Level::Other][random.below(3)];
    let (a, text) =
        (random.below(100_000) as u32, ["", "high", "é \"🦀\""][random.below(3)].to_owned());
    let block = match random.below(3) {
        0 => Block::Text { text: text.clone() },
        1 => Block::TextLevel { level, scores: vec![a, 10] },
        _ => Block::Unknown,
    };
    match random.below(if depth == 0 { 8 } else { 12 }) {
        0 => Part::Level(level),
        1 => Part::Pair(a, text),
        2 => Part::Block(block),
        3 => Part::Flattened(Flattened { block }),
        4 => Part::Loose(Loose::Level(level)),
        5 => Part::Loose(Loose::Both { a, b: a }),
        6 => Part::Loose(Loose::One { a }),
        7 => Part::Any(random.document(2).parse().unwrap()),
        _ => Part::Many {
            parts: (0..random.below(4)).map(|_| part(random, depth - 1)).collect(),
            last: Some(1.25e30),
        },
    }
}

/// Whether more input can turn `part` into `whole`. Only the last string can grow, and a name cannot.
fn agrees(part: &Value, whole: &Value, key: &str) -> bool {
    match (part, whole) {
        (Value::Null, _) if key == "last" => true,
        (Value::String(part), Value::String(whole))
            if !["Level", "level", "Loose", "type"].contains(&key) =>
        {
            whole.starts_with(part)
        }
        (Value::Array(part), Value::Array(whole)) => {
            let Some((last, before)) = part.split_last() else { return true };
            whole.starts_with(before)
                && whole.get(before.len()).is_some_and(|it| agrees(last, it, ""))
        }
        (Value::Object(part), Value::Object(all)) if key != "Loose" => {
            part.iter().all(|(key, value)| all.get(key).is_some_and(|it| agrees(value, it, key)))
        }
        _ => part == whole,
    }
}

#[test]
fn no_prefix_shows_what_the_whole_document_contradicts() {
    let (mut random, mut views) = (Random(1234), 0);
    for _ in 0..300 {
        let whole = to_value([part(&mut random, 2), part(&mut random, 2)]).unwrap();
        let (text, mut live) = (whole.to_string(), LiveValue::new());
        let pieces = if random.one_in(2) {
            text.as_bytes().chunks(1).collect()
        } else {
            random.pieces(text.as_bytes())
        };
        for piece in pieces {
            live.feed(piece).unwrap();
            let Some(view) = live.decode::<Vec<Part>>().expect(&text) else { continue };
            let view = to_value(view).unwrap();
            assert!(agrees(&view, &whole, ""), "{view} from {live:?}, of {text}");
            views += usize::from(!view.is_empty());
        }
        assert_eq!(to_value(live.decode::<Vec<Part>>().unwrap()).unwrap(), whole);
    }
    assert!(views > 5000, "{views}");
}
