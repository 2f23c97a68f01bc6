//! Derived types that between them use all of serde's data model, and ways to generate them.

use std::collections::BTreeMap;
use std::fmt;

use proptest::collection::{btree_map, vec};
use proptest::option;
use proptest::prelude::*;
use serde::de::{Error, SeqAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Scalars {
    unsigned: (u8, u16, u32, u64, usize),
    signed: (i8, i16, i32, i64),
    single: f32,
    double: f64,
    flag: bool,
    letter: char,
    text: String,
    nothing: (),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Unit;

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Newtype(i16);

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Pair(u8, String);

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Shapes {
    unit_struct: Unit,
    newtype: Newtype,
    #[serde(rename = "a \"pair\"\n")]
    pair: Pair,
    fixed: [i8; 2],
    #[serde(default, skip_serializing_if = "Option::is_none")]
    maybe: Option<Vec<Option<bool>>>,
    bytes: Bytes,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub enum Colour {
    Red,
    #[serde(rename = "grün\t")]
    Green,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub enum External {
    Unit,
    Newtype(Option<i32>),
    Tuple(u8, String),
    Struct { x: f64, y: Option<Colour> },
    Empty {},
    Nested(Vec<External>),
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "type")]
pub enum Internal {
    Unit,
    Struct {
        n: i64,
        inner: External,
    },
    Map(BTreeMap<String, f64>),
    #[serde(other)]
    Other,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(tag = "t", content = "c")]
pub enum Adjacent {
    Unit,
    Newtype(String),
    Tuple(i8, f32),
    Struct { inner: External },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Untagged {
    Null,
    Unsigned(u64),
    Signed(i64),
    Float(f64),
    Text(String),
    List(Vec<Untagged>),
    Struct { id: u8 },
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Flattened {
    id: u32,
    #[serde(flatten)]
    known: Point,
    #[serde(flatten)]
    rest: BTreeMap<String, Untagged>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Point {
    x: f64,
    y: Option<i8>,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Keyed {
    signed: BTreeMap<i64, u8>,
    wide: BTreeMap<u128, ()>,
    flags: BTreeMap<bool, u8>,
    letters: BTreeMap<char, u8>,
    colours: BTreeMap<Colour, u8>,
    newtypes: BTreeMap<Newtype, u8>,
}

/// Goes through `serialize_bytes` and `deserialize_byte_buf`, as `Vec<u8>` does not.
#[derive(Clone, Debug, PartialEq)]
pub struct Bytes(pub Vec<u8>);

impl Serialize for Bytes {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_bytes(&self.0)
    }
}

impl<'de> Deserialize<'de> for Bytes {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_byte_buf(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Bytes {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("bytes")
    }

    fn visit_bytes<E: Error>(self, bytes: &[u8]) -> Result<Self, E> {
        Ok(Self(bytes.into()))
    }

    fn visit_str<E: Error>(self, text: &str) -> Result<Self, E> {
        Ok(Self(text.into()))
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut access: A) -> Result<Self, A::Error> {
        while let Some(byte) = access.next_element()? {
            self.0.push(byte);
        }
        Ok(self)
    }
}

pub fn text() -> impl Strategy<Value = String> {
    vec(any::<char>(), 0..6).prop_map(String::from_iter)
}

pub fn double() -> impl Strategy<Value = f64> {
    let any_bits = any::<u64>().prop_map(f64::from_bits).prop_filter("finite", |x| x.is_finite());
    prop_oneof![any_bits, any::<i16>().prop_map(|n| f64::from(n) / 100.0), Just(-0.0), Just(1e16)]
}

fn single() -> impl Strategy<Value = f32> {
    any::<u32>().prop_map(f32::from_bits).prop_filter("finite", |x| x.is_finite())
}

fn colour() -> impl Strategy<Value = Colour> {
    prop_oneof![Just(Colour::Red), Just(Colour::Green)]
}

pub fn scalars() -> impl Strategy<Value = Scalars> {
    (
        any::<((u8, u16, u32, u64, usize), (i8, i16, i32, i64), bool, char)>(),
        single(),
        double(),
        text(),
    )
        .prop_map(|((unsigned, signed, flag, letter), single, double, text)| Scalars {
            unsigned,
            signed,
            single,
            double,
            flag,
            letter,
            text,
            nothing: (),
        })
}

pub fn shapes() -> impl Strategy<Value = Shapes> {
    (
        any::<(i16, u8, [i8; 2])>(),
        text(),
        option::of(vec(any::<Option<bool>>(), 0..3)),
        vec(any::<u8>(), 0..3),
    )
        .prop_map(|((short, byte, fixed), text, maybe, bytes)| Shapes {
            unit_struct: Unit,
            newtype: Newtype(short),
            pair: Pair(byte, text),
            fixed,
            maybe,
            bytes: Bytes(bytes),
        })
}

pub fn external() -> impl Strategy<Value = External> {
    let leaf = prop_oneof![
        Just(External::Unit),
        Just(External::Empty {}),
        any::<Option<i32>>().prop_map(External::Newtype),
        (any::<u8>(), text()).prop_map(|(n, text)| External::Tuple(n, text)),
        (double(), option::of(colour())).prop_map(|(x, y)| External::Struct { x, y }),
    ];
    leaf.prop_recursive(3, 8, 3, |inner| vec(inner, 0..3).prop_map(External::Nested))
}

pub fn internal() -> impl Strategy<Value = Internal> {
    prop_oneof![
        Just(Internal::Unit),
        (any::<i64>(), external()).prop_map(|(n, inner)| Internal::Struct { n, inner }),
        btree_map(text(), double(), 0..3).prop_map(Internal::Map),
    ]
}

pub fn adjacent() -> impl Strategy<Value = Adjacent> {
    prop_oneof![
        Just(Adjacent::Unit),
        text().prop_map(Adjacent::Newtype),
        (any::<i8>(), single()).prop_map(|(n, x)| Adjacent::Tuple(n, x)),
        external().prop_map(|inner| Adjacent::Struct { inner }),
    ]
}

pub fn untagged() -> impl Strategy<Value = Untagged> {
    let leaf = prop_oneof![
        Just(Untagged::Null),
        any::<u64>().prop_map(Untagged::Unsigned),
        any::<i64>().prop_map(Untagged::Signed),
        double().prop_map(Untagged::Float),
        text().prop_map(Untagged::Text),
        any::<u8>().prop_map(|id| Untagged::Struct { id }),
    ];
    leaf.prop_recursive(3, 8, 3, |inner| vec(inner, 0..3).prop_map(Untagged::List))
}

pub fn flattened() -> impl Strategy<Value = Flattened> {
    (any::<(u32, Option<i8>)>(), double(), btree_map(text(), untagged(), 0..3))
        .prop_map(|((id, y), x, rest)| Flattened { id, known: Point { x, y }, rest })
}

pub fn keyed() -> impl Strategy<Value = Keyed> {
    fn by<K: Strategy<Value: Ord>>(key: K) -> impl Strategy<Value = BTreeMap<K::Value, u8>> {
        btree_map(key, any::<u8>(), 0..2)
    }
    let plain = (by(any::<i64>()), by(any::<bool>()), by(any::<char>()), by(colour()));
    (plain, btree_map(any::<u128>(), Just(()), 0..2), by(any::<i16>().prop_map(Newtype))).prop_map(
        |((signed, flags, letters, colours), wide, newtypes)| Keyed {
            signed,
            wide,
            flags,
            letters,
            colours,
            newtypes,
        },
    )
}

/// Any JSON at all, with keys that often repeat from one value to the next.
pub fn tree() -> impl Strategy<Value = serde_json::Value> {
    let leaf = prop_oneof![
        Just(serde_json::Value::Null),
        any::<bool>().prop_map_into(),
        any::<u64>().prop_map_into(),
        any::<i64>().prop_map_into(),
        (0..2).prop_map_into(),
        double().prop_map_into(),
        text().prop_map_into(),
    ];
    leaf.prop_recursive(4, 16, 4, |inner| {
        let key = prop_oneof![Just("a".to_owned()), Just("~/".to_owned()), text()];
        prop_oneof![
            vec(inner.clone(), 0..4).prop_map_into(),
            vec((key, inner), 0..4).prop_map(serde_json::Value::from_iter),
        ]
    })
}
