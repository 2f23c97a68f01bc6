//! What the topics share.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use stackjson::Options;

/// Compact text with sorted keys, which both crates write back unchanged.
pub const SAMPLE: &str = r#"{"a":[1,-2,1.5,1e+100,"é\n",null,true],"b":{},"n":0.1}"#;
/// A decimal that the nearest `f64` does not equal.
pub const MONEY: &str = "12345678901234567.89";
/// An integer beyond 64 bits.
pub const DIGITS_30: &str = "123456789012345678901234567891";
/// An integer beyond 128 bits.
pub const DIGITS_43: &str = "1234567890123456789012345678901234567890123";

pub const PRECISE: &Options = &Options::new().arbitrary_precision(true);

/// Decodes under [`PRECISE`] from a slice and from a reader, which must agree on success.
pub fn precise<T: DeserializeOwned + Serialize>(text: &str) -> stackjson::Result<T> {
    let from_str = stackjson::from_str_with(text, PRECISE);
    let from_reader = stackjson::from_reader_with::<_, T>(text.as_bytes(), PRECISE);
    assert_eq!(from_str.as_ref().map(written), from_reader.as_ref().map(written));
    from_str
}

/// The text that stackjson writes.
pub fn written(value: &impl Serialize) -> String {
    stackjson::to_string(value).unwrap()
}

/// Passes a value through erased-serde, in either direction.
#[derive(Debug)]
pub struct Erased<T>(pub T);

impl<T: Serialize> Serialize for Erased<T> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        erased_serde::serialize(&self.0, serializer)
    }
}

impl<'de, T: Deserialize<'de>> Deserialize<'de> for Erased<T> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let mut erased = <dyn erased_serde::Deserializer>::erase(deserializer);
        erased_serde::deserialize(&mut erased).map(Self).map_err(serde::de::Error::custom)
    }
}

#[derive(Debug, Serialize, Deserialize)]
pub struct Field<T> {
    pub n: T,
}

// These three reach their content through serde's buffer.

#[derive(Debug, Serialize, Deserialize)]
pub struct Flattened<T> {
    #[serde(flatten)]
    pub rest: T,
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(tag = "type")]
pub enum Tagged<T> {
    Only { n: T },
}

#[derive(Debug, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Untagged<T> {
    Only(T),
}
