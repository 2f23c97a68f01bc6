//! We write the bytes that serde_json writes, and accept and decode what it does.

use std::borrow::Cow;
use std::collections::BTreeMap;
use std::fmt::Debug;

use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::{Index, select};
use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use stackjson::{Document, ErrorKind, Options, Value};

use crate::family::{self, Bytes};
use crate::support::{decode, decode_with, for_all};

#[rustfmt::skip]
const VALUES: &[&str] = &[
    "null", "true", "false", "0", "-0", "-0.0", "1", "-1", "1.0", "1e2", "255", "256", "-129", "0.1",
    "16777217", "1e39", "1e999", "-1e-999", "9223372036854775808", "-9223372036854775809",
    "18446744073709551615", "18446744073709551616", "340282366920938463463374607431768211456",
    r#""""#, r#""1""#, r#""-0""#, r#""01""#, r#""1 ""#, r#""+1""#, r#""1.5""#, r#""\u0031""#,
    r#""true""#, r#""tru\u0065""#, r#""é""#, r#""\ud83e\udd80""#, r#""Unit""#, r#""Red""#,
    r#""Newtype""#, r#""x""#, r#""type""#, "[]", "[1]", "[1,2]", r#"[1,"a"]"#, "[1,2,3]", "{}",
    r#"{"Unit":null}"#, r#"{"Unit":1}"#, r#"{"Red":null}"#, r#"{"Unit":null,"Unit":null}"#,
    r#"{"id":1}"#, r#"{"id":1,"id":2}"#, r#"{"x":1,"junk":[{}]}"#,
];

#[derive(Clone, Debug)]
enum Damage {
    Cut,
    Remove,
    Insert(u8),
    /// Most damage to bytes is a syntax error. This keeps the syntax, and so reaches the types.
    Swap(&'static str),
}

impl Damage {
    fn any() -> impl Strategy<Value = Self> {
        prop_oneof![
            1 => Just(Self::Cut),
            2 => Just(Self::Remove),
            2 => select(&b"\"\\,:[]{}0-.e n\n\x01\xFF"[..]).prop_map(Self::Insert),
            6 => select(VALUES).prop_map(Self::Swap),
        ]
    }

    fn apply(&self, text: &str, place: Index) -> Vec<u8> {
        let (mut bytes, at) = (Vec::from(text), place.index(text.len()));
        match *self {
            Self::Cut => bytes.truncate(at),
            Self::Remove => drop(bytes.remove(at)),
            Self::Insert(byte) => bytes.insert(at, byte),
            Self::Swap(other) => {
                let starts = text.char_indices().filter(|(_, c)| "[{,:".contains(*c));
                let starts: Vec<_> = starts.map(|(at, _)| at + 1).chain([0]).collect();
                let start = *place.get(&starts);
                let mut rest = serde_json::Deserializer::from_str(&text[start..])
                    .into_iter::<serde::de::IgnoredAny>();
                rest.next();
                bytes.splice(start..start + rest.byte_offset(), other.bytes());
            }
        }
        bytes
    }
}

fn writes_alike<T: Serialize>(value: &T) {
    let compact = serde_json::to_string(value).unwrap();
    let pretty = serde_json::to_string_pretty(value).unwrap();
    assert_eq!(stackjson::to_string(value).unwrap(), compact);
    assert_eq!(stackjson::to_string_pretty(value).unwrap(), pretty);
    assert_eq!(stackjson::to_vec(value).unwrap(), compact.as_bytes());
    assert_eq!(stackjson::to_vec_pretty(value).unwrap(), pretty.as_bytes());
    let mut written = Vec::new();
    stackjson::to_writer(&mut written, value).unwrap();
    stackjson::to_writer_pretty(&mut written, value).unwrap();
    assert_eq!(written, (compact.clone() + &pretty).as_bytes());

    // serde_json's tree has no room for an integer beyond 64 bits.
    let expected = serde_json::to_value(value).map_or(compact, |tree| tree.to_string());
    assert_eq!(stackjson::to_value(value).unwrap().to_string(), expected);
}

fn shown<T: Debug, E>(result: &Result<T, E>) -> Option<String> {
    result.as_ref().ok().map(|value| format!("{value:?}"))
}

fn reads_alike<T: DeserializeOwned + Debug>(bytes: &[u8]) {
    let (ours, text) = (decode::<T>(bytes), bytes.escape_ascii());
    let theirs = serde_json::from_slice::<T>(bytes);
    if let Err(error) = &ours {
        assert!(error.line() > 0, "no position in {error} for {text}");
        // serde_json lets these pass in a string that it skips or takes as bytes.
        use ErrorKind::{ControlCharacter, InvalidUtf8, LoneSurrogate};
        if matches!(error.kind(), InvalidUtf8 | LoneSurrogate | ControlCharacter) {
            assert!(serde_json::from_slice::<serde_json::Value>(bytes).is_err(), "{text}");
            return;
        }
    }
    assert_eq!(shown(&ours), shown(&theirs), "{text}: {ours:?}, {theirs:?}");
    let exact = decode_with::<T>(bytes, &Options::new().exact_numbers(true));
    assert_eq!(shown(&exact), shown(&ours), "with exact numbers: {text}");

    let Ok(their_tree) = serde_json::from_slice::<serde_json::Value>(bytes) else { return };
    // Its text has any integer beyond 64 bits as a float, so that both trees hold the same.
    let canonical = their_tree.to_string();
    let tree: Value = canonical.parse().unwrap();
    let from_tree = shown(&T::deserialize(&tree));
    assert_eq!(shown(&stackjson::from_value::<T>(tree)), from_tree, "{text}");
    match shown(&serde_json::from_value::<T>(their_tree)) {
        None if from_tree.is_some() => assert_eq!(from_tree, shown(&ours), "as from text: {text}"),
        // serde_json's tree gives infinity for a number beyond `f32`, which we refuse as from text.
        Some(theirs) if from_tree.is_none() && theirs.contains("inf") => assert!(ours.is_err()),
        theirs => assert_eq!(from_tree, theirs, "from a tree: {text}"),
    }
    let document = Document::parse(&canonical).unwrap();
    if ours.is_ok() && from_tree == shown(&ours) {
        assert_eq!(shown(&T::deserialize(document.root())), from_tree, "from a document: {text}");
    }
}

fn agrees<T: Serialize + DeserializeOwned + Debug>(values: impl Strategy<Value = T>) {
    for_all(128, (values, vec((Damage::any(), any::<Index>()), 6)), |(value, damages)| {
        writes_alike(&value);
        let text = serde_json::to_string(&value).unwrap();
        reads_alike::<T>(text.as_bytes());
        reads_alike::<T>(&serde_json::to_vec_pretty(&value).unwrap());
        for (damage, place) in damages {
            reads_alike::<T>(&damage.apply(&text, place));
        }
    });
    VALUES.iter().for_each(|text| reads_alike::<T>(text.as_bytes()));
}

macro_rules! families {
    ($($name:ident)*) => {$(
        #[test]
        fn $name() {
            agrees(family::$name());
        }
    )*};
}

families!(scalars shapes external internal adjacent untagged flattened keyed tree);

#[test]
fn wide_integers() {
    agrees(any::<(i128, u128)>());
}

#[test]
fn every_scalar_type_on_every_edge_as_value_and_as_key() {
    fn check<T: DeserializeOwned + Debug + Ord>() {
        for text in VALUES {
            reads_alike::<T>(text.as_bytes());
            reads_alike::<BTreeMap<T, u8>>(format!("{{{text}:1}}").as_bytes());
            reads_alike::<BTreeMap<T, u8>>(format!("{{\"{text}\":1}}").as_bytes());
        }
    }
    check::<u8>();
    check::<i64>();
    check::<u128>();
    check::<i128>();
    check::<bool>();
    check::<char>();
    check::<Option<String>>();
    check::<family::Colour>();
    for text in VALUES {
        reads_alike::<f32>(text.as_bytes());
        reads_alike::<f64>(text.as_bytes());
        reads_alike::<Bytes>(text.as_bytes());
    }
}

#[test]
fn float_and_optional_keys_are_written_alike() {
    struct Pairs<K>(K);
    impl<K: Serialize> Serialize for Pairs<K> {
        fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            serializer.collect_map([(&self.0, 1)])
        }
    }
    for_all(64, family::double(), |key| writes_alike(&Pairs(key)));
    writes_alike(&Pairs(0.1_f32));
    assert_eq!(stackjson::to_string(&Pairs(Some(1))).unwrap(), r#"{"1":1}"#);
    assert!(stackjson::to_string(&Pairs(f64::NAN)).unwrap_err().is_data());
    assert!(stackjson::to_value(Pairs((1, 2))).unwrap_err().is_data());
}

#[test]
fn our_value_reads_and_writes_as_theirs() {
    for_all(256, family::tree(), |theirs| {
        let text = theirs.to_string();
        let ours: Value = decode(&text).unwrap();
        writes_alike(&ours);
        assert_eq!(ours.to_string(), text);
        assert_eq!(format!("{ours:#}"), format!("{theirs:#}"));
        assert_eq!(serde_json::from_str::<Value>(&text).unwrap(), ours);
        assert_eq!(serde_json::to_value(&ours).unwrap(), theirs);
        assert_eq!(stackjson::to_value(&theirs).unwrap(), ours);
    });
}

#[test]
fn strings_are_borrowed_unless_they_have_escapes() {
    #[derive(Debug, Deserialize)]
    struct Borrowing<'a> {
        plain: &'a str,
        bytes: &'a [u8],
        #[serde(borrow)]
        cow: Cow<'a, str>,
        #[serde(borrow)]
        escaped: Cow<'a, str>,
        #[serde(borrow, flatten)]
        rest: BTreeMap<&'a str, &'a str>,
    }
    let text = r#"{"plain":"é","bytes":"b","cow":"c","escaped":"\n","k":"v"}"#;
    for got in [stackjson::from_str::<Borrowing>(text), stackjson::from_slice(text.as_bytes())] {
        let got = got.unwrap();
        assert_eq!((got.plain, got.bytes, got.rest["k"]), ("é", &b"b"[..], "v"));
        assert!(matches!((got.cow, got.escaped), (Cow::Borrowed("c"), Cow::Owned(s)) if s == "\n"));
    }
    assert!(stackjson::from_str::<&str>(r#""\n""#).unwrap_err().is_data());
    let tree: Value = text.parse().unwrap();
    assert!(matches!(Borrowing::deserialize(&tree).unwrap().escaped, Cow::Borrowed("\n")));
}

#[test]
fn floats_are_rounded_once_and_zeros_keep_their_sign() {
    assert_eq!(decode::<f64>("0.9100000000000001").unwrap(), 0.910_000_000_000_000_1);
    // Just above halfway between two `f32`s, and exactly halfway once rounded to `f64`.
    let text = "1.00000005960464477539062500001";
    assert_eq!(decode::<f32>(text).unwrap(), text.parse::<f32>().unwrap());
    assert_ne!(decode::<f32>(text).unwrap(), text.parse::<f64>().unwrap() as f32);
    let zeros: [f64; 3] = decode("[-0,-0.0,-1e-500]").unwrap();
    assert_eq!(zeros.map(f64::to_bits), [(-0.0_f64).to_bits(); 3]);
}

#[test]
fn buffered_types_see_plain_numbers_under_every_option() {
    #[derive(Debug, Deserialize)]
    struct Price {
        price: f64,
    }
    #[derive(Debug, Deserialize)]
    struct Flat {
        #[serde(flatten)]
        inner: Price,
    }
    #[derive(Debug, Deserialize)]
    #[serde(untagged)]
    enum Either {
        Price(Price),
    }
    for (exact, non_finite) in [(false, false), (false, true), (true, false), (true, true)] {
        let options = Options::new().exact_numbers(exact).allow_non_finite(non_finite);
        let text = r#"{"price":2.5}"#;
        let Either::Price(untagged) = decode_with(text, &options).unwrap();
        let flat: Flat = decode_with(text, &options).unwrap();
        let tree = Value::parse_with(text, &options).unwrap();
        let from_tree: Flat = stackjson::from_value(tree).unwrap();
        assert_eq!([untagged.price, flat.inner.price, from_tree.inner.price], [2.5; 3]);
    }
}
