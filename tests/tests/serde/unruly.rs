//! Hand-written impls that swallow errors, read too little or call out of order.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{IgnoredAny, MapAccess, SeqAccess, Visitor};
use serde::ser::{Error as _, SerializeMap, SerializeSeq};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use stackjson::{ErrorKind, Value};

use crate::family::{self, External, Point};
use crate::support::{Maybe, arrays, decode, for_all};

#[derive(Debug, PartialEq)]
struct Unread;

impl<'de> Deserialize<'de> for Unread {
    fn deserialize<D: Deserializer<'de>>(_: D) -> Result<Self, D::Error> {
        Ok(Self)
    }
}

/// Asks a container for `KEYS` keys or elements and then for `VALUES` values, and counts the first.
#[derive(Debug, PartialEq)]
struct Asks<const KEYS: usize, const VALUES: usize>(usize);

impl<'de, const KEYS: usize, const VALUES: usize> Deserialize<'de> for Asks<KEYS, VALUES> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_any(Self(0))
    }
}

impl<'de, const KEYS: usize, const VALUES: usize> Visitor<'de> for Asks<KEYS, VALUES> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a container")
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut access: A) -> Result<Self, A::Error> {
        for _ in 0..KEYS {
            self.0 += usize::from(access.next_element::<IgnoredAny>()?.is_some());
        }
        Ok(self)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut access: A) -> Result<Self, A::Error> {
        for _ in 0..KEYS {
            self.0 += usize::from(access.next_key::<IgnoredAny>()?.is_some());
        }
        for _ in 0..VALUES {
            access.next_value::<IgnoredAny>()?;
        }
        Ok(self)
    }
}

#[test]
fn after_a_swallowed_type_error_the_next_value_is_read() {
    fn check<T: serde::de::DeserializeOwned + fmt::Debug>(text: &str) {
        let alone = format!("{:?}", Maybe(decode::<T>(text).ok()));
        assert_eq!(format!("{:?}", decode::<Maybe<T>>(text).unwrap()), alone);
        let (first, last) = decode::<(Maybe<T>, u8)>(format!("[{text},7]")).unwrap();
        assert_eq!((format!("{first:?}"), last), (alone.clone(), 7));
        let map: BTreeMap<u8, Maybe<T>> = decode(format!(r#"{{"1":{text},"2":{text}}}"#)).unwrap();
        assert_eq!(format!("{:?}", map[&2]), alone);
    }
    for_all(128, family::tree(), |tree| {
        let text = tree.to_string();
        check::<u8>(&text);
        check::<Vec<(bool, u8)>>(&text);
        check::<BTreeMap<u8, u8>>(&text);
        check::<Point>(&text);
        check::<External>(&text);
    });
    check::<serde_json::Value>(&arrays(200));
}

#[test]
fn bad_syntax_cannot_be_swallowed_or_left_unread() {
    for bad in ["[1,]", "[tru]", "[[1 2]]", r#"[{"a" 1}]"#, r#"["\x"]"#, "[[", "[1] 2", "", "[01]"]
    {
        let expected = stackjson::validate(bad).unwrap_err();
        assert_eq!(decode::<Maybe<Vec<u8>>>(bad).unwrap_err(), expected);
        assert_eq!(decode::<Vec<Maybe<Vec<u8>>>>(bad).unwrap_err(), expected);
        assert_eq!(decode::<Maybe<Vec<Maybe<u8>>>>(bad).unwrap_err(), expected);
        assert_eq!(decode::<Vec<Unread>>(bad).unwrap_err(), expected);
        assert_eq!(decode::<Unread>(bad).unwrap_err(), expected);
    }
}

#[test]
fn a_value_that_is_left_unread_is_skipped() {
    assert_eq!(decode::<Unread>("[1,[2]]"), Ok(Unread));
    assert_eq!(decode::<(Unread, u8)>(r#"[{"a":[1]},7]"#), Ok((Unread, 7)));
    assert_eq!(decode::<BTreeMap<u8, Unread>>(r#"{"1":[1],"2":3}"#).unwrap().len(), 2);
    assert_eq!(decode::<Asks<2, 0>>(r#"{"a":[1],"b":{}}"#), Ok(Asks(2)));
}

#[test]
fn asking_past_the_end_does_not_reach_the_outer_container() {
    for text in ["[[1],7]", r#"[{"a":1},7]"#] {
        assert_eq!(decode::<(Asks<4, 0>, u8)>(text), Ok((Asks(1), 7)));
        assert_eq!(stackjson::from_value(text.parse().unwrap()), Ok((Asks::<4, 0>(1), 7)));
    }
}

#[test]
fn stopping_early_or_asking_out_of_order_is_a_data_error() {
    fn refused<T: serde::de::DeserializeOwned + fmt::Debug>(text: &str) {
        assert_eq!(decode::<Vec<T>>(text).unwrap_err().kind(), ErrorKind::Data);
        assert!(stackjson::from_value::<Vec<T>>(text.parse().unwrap()).unwrap_err().is_data());
    }
    refused::<Asks<1, 0>>("[[1,2]]");
    refused::<Asks<1, 1>>(r#"[{"a":1,"b":2}]"#);
    refused::<Asks<0, 1>>(r#"[{"a":1}]"#);
    refused::<Asks<1, 2>>(r#"[{"a":1,"b":2}]"#);
    refused::<Asks<1, 1>>("[{},1]");
}

/// Fails after it has begun an array and written to it.
struct Halfway;

impl Serialize for Halfway {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        let mut array = serializer.serialize_seq(None)?;
        array.serialize_element(&1)?;
        Err(S::Error::custom("no more"))
    }
}

#[test]
fn a_swallowed_error_in_encoding_still_fails_the_document() {
    struct Careless(bool);
    impl Serialize for Careless {
        fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
            if self.0 {
                let mut array = serializer.serialize_seq(None)?;
                let _ = (array.serialize_element(&Halfway), array.serialize_element(&2));
                return array.end();
            }
            let mut object = serializer.serialize_map(None)?;
            let _ = (object.serialize_entry("a", &Halfway), object.serialize_entry("b", &2));
            object.end()
        }
    }
    for careless in [Careless(true), Careless(false)] {
        let mut written = Vec::new();
        assert!(stackjson::to_writer(&mut written, &careless).unwrap_err().is_data());
        assert_eq!(written, b"");
        assert!(stackjson::to_string(&careless).unwrap_err().is_data());
        assert!(stackjson::to_value(&careless).unwrap_err().is_data());
    }
}

#[test]
fn a_serializer_starts_afresh_after_a_value_fails() {
    let mut serializer = stackjson::Serializer::new(Vec::new());
    [1].serialize(&mut serializer).unwrap();
    Halfway.serialize(&mut serializer).unwrap_err();
    Value::from(2).serialize(&mut serializer).unwrap();
    [[f64::NAN]].serialize(&mut serializer).unwrap_err();
    [3].serialize(&mut serializer).unwrap();
    assert_eq!(serializer.into_inner(), b"[1]\n2\n[3]");
}
