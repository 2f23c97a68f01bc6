//! Deep input gives a result or an error, never an overflow, even in an unoptimised build.

use std::collections::BTreeMap;
use std::fmt::Debug;

use serde::de::{DeserializeOwned, Visitor};
use serde::{Deserialize, Deserializer, forward_to_deserialize_any};
use stackjson::{ErrorKind, Options, RawValue, Value, json};

use crate::support::{arrays, decode, decode_with, hash_of, objects, unlimited};

/// The default for a spawned thread, set here so that `RUST_MIN_STACK` cannot hide a failure.
const DEFAULT_STACK: usize = 2 << 20;

fn on_stack(bytes: usize, test: impl FnOnce() + Send + 'static) {
    std::thread::Builder::new().stack_size(bytes).spawn(test).unwrap().join().unwrap();
}

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "only decoding matters")]
struct List(Vec<List>);

#[derive(Debug, Deserialize)]
#[allow(dead_code, reason = "only decoding matters")]
struct Chain {
    k: Option<Box<Chain>>,
}

#[test]
fn a_recursive_type_fed_a_million_brackets_gets_an_error() {
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "only decoding matters")]
    enum Variant {
        #[serde(rename = "k")]
        More(Box<Variant>),
    }
    #[derive(Debug, Deserialize)]
    #[allow(dead_code, reason = "only decoding matters")]
    struct Flat {
        #[serde(flatten)]
        rest: BTreeMap<String, Flat>,
    }
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    #[allow(dead_code, reason = "only decoding matters")]
    enum Buffered {
        List(Vec<Buffered>),
    }
    fn refuses<T: DeserializeOwned + Debug>(opening: &str, nest: fn(usize) -> String) {
        let text = opening.repeat(1_000_000);
        for options in [Options::new(), unlimited()] {
            assert_eq!(
                decode_with::<T>(&text, &options).unwrap_err().kind(),
                ErrorKind::DepthLimit
            );
        }
        let tree = Value::parse_with(&nest(10_000), &unlimited()).unwrap();
        assert_eq!(stackjson::from_value::<T>(tree).unwrap_err().kind(), ErrorKind::DepthLimit);
    }
    on_stack(DEFAULT_STACK, || {
        refuses::<List>("[", arrays);
        refuses::<Chain>("[", arrays);
        refuses::<Buffered>("[", arrays);
        refuses::<serde_json::Value>("[", arrays);
        refuses::<Chain>(r#"{"k":"#, objects);
        refuses::<Variant>(r#"{"k":"#, objects);
        refuses::<Flat>(r#"{"k":"#, objects);
    });
}

#[test]
fn the_typed_limit_is_exact_and_settable() {
    assert!(decode::<List>(arrays(128)).is_ok());
    assert!(decode::<List>(arrays(129)).unwrap_err().to_string().contains("max_typed_depth"));
    assert!(decode_with::<List>(arrays(129), &Options::new().max_typed_depth(129)).is_ok());
    assert!(stackjson::from_value::<Chain>(objects(128).parse().unwrap()).is_ok());
    assert!(stackjson::from_value::<Chain>(objects(129).parse().unwrap()).unwrap_err().is_limit());
}

#[test]
fn skipped_fields_and_raw_values_obey_only_the_parsers_limit() {
    #[derive(Debug, Deserialize)]
    struct Id {
        id: u8,
    }
    on_stack(DEFAULT_STACK, || {
        let junk = arrays(50_000);
        let text = format!(r#"{{"junk":{junk},"id":7}}"#);
        assert_eq!(decode::<Id>(&text).unwrap_err().kind(), ErrorKind::DepthLimit);
        assert_eq!(decode_with::<Id>(&text, &unlimited()).unwrap().id, 7);
        assert_eq!(decode::<RawValue>(&junk).unwrap_err().kind(), ErrorKind::DepthLimit);
        assert_eq!(decode_with::<RawValue>(&junk, &unlimited()).unwrap().get(), junk);
    });
}

/// Each way through another format takes the text and its tree, and gives the text that came out.
type Way = fn(&str, &Value) -> Result<String, String>;

fn theirs(result: serde_json::Result<impl ToString>) -> Result<String, String> {
    result.map(|value| value.to_string()).map_err(|error| error.to_string())
}

fn holds_1024_levels(way: Way) {
    on_stack(DEFAULT_STACK, move || {
        for nest in [arrays, objects] {
            for depth in [1024, 1025, 20_000] {
                let text = nest(depth);
                match way(&text, &Value::parse_with(&text, &unlimited()).unwrap()) {
                    Ok(output) => assert!(depth == 1024 && output == text, "at {depth}"),
                    Err(error) => assert!(depth > 1024 && error.contains("1024"), "{error}"),
                }
            }
        }
    });
}

macro_rules! ways {
    ($($name:ident: $way:expr;)*) => {$(
        #[test]
        fn $name() {
            holds_1024_levels($way);
        }
    )*};
}

ways! {
    value_to_serde_json_text: |_, tree| theirs(serde_json::to_string(tree));
    value_from_serde_json_text: |text, _| {
        let mut deserializer = serde_json::Deserializer::from_str(text);
        deserializer.disable_recursion_limit();
        theirs(Value::deserialize(&mut deserializer))
    };
    value_from_serde_json_reader: |text, _| {
        let mut deserializer = serde_json::Deserializer::from_reader(text.as_bytes());
        deserializer.disable_recursion_limit();
        theirs(Value::deserialize(&mut deserializer))
    };
    value_through_serde_json_value: |_, tree| {
        theirs(serde_json::to_value(tree).and_then(|other| Value::deserialize(&other)))
    };
    value_from_owned_serde_json_value: |_, tree| {
        theirs(serde_json::to_value(tree).and_then(serde_json::from_value::<Value>))
    };
}

#[test]
fn only_max_depth_limits_a_value_that_we_read() {
    for nest in [arrays, objects] {
        assert_eq!(decode::<Value>(nest(1025)), Value::parse(&nest(1025)));
        assert_eq!(decode::<Value>(nest(1025)).unwrap_err().kind(), ErrorKind::DepthLimit);
        assert_eq!(decode_with::<Value>(nest(1025), &unlimited()).unwrap().to_string(), nest(1025));
    }
}

#[test]
fn another_formats_endless_wrappers_are_an_error() {
    struct Endless(bool);
    impl<'de> Deserializer<'de> for Endless {
        type Error = serde::de::value::Error;

        fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Self::Error> {
            if self.0 { visitor.visit_some(self) } else { visitor.visit_newtype_struct(self) }
        }

        forward_to_deserialize_any! {
            bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf option unit
            unit_struct newtype_struct seq tuple tuple_struct map struct enum identifier ignored_any
        }
    }
    on_stack(DEFAULT_STACK, || {
        for is_option in [true, false] {
            assert!(
                Value::deserialize(Endless(is_option)).unwrap_err().to_string().contains("1024")
            );
        }
    });
}

#[test]
fn daily_use_of_a_deep_value_needs_little_stack() {
    on_stack(64 << 10, || {
        for (text, step) in [(arrays(20_001), "/0"), (objects(20_000), "/k")] {
            let value = Value::parse_with(&text, &unlimited()).unwrap();
            let mut copy = json!({ "inner": [value] })["inner"][0].take();
            copy.sort_all_objects();
            assert!(copy == value && hash_of(&copy) == hash_of(&value));
            assert!(copy.as_array().cloned() == value.as_array().cloned());
            assert!(copy.as_object().cloned() == value.as_object().cloned());
            *copy.pointer_mut(&step.repeat(20_000)).unwrap() = 1.into();
            assert!(copy != value && hash_of(&copy) != hash_of(&value));
        }
    });
}
