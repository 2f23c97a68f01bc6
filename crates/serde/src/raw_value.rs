use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use serde_core::de::{EnumAccess, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};
use stackjson_parser::{Error, Options, validate_with};
use stackjson_writer::{Style, Writer};

use crate::marker;
use crate::tree::deserialize_tree;

/// The text of one JSON value, kept as it stood instead of being decoded.
///
/// It is validated, under the same limits as all else, and is always strict JSON: if the options
/// allow more than that, or the value comes through `flatten`, an untagged enum or another crate's
/// deserializer, it is written afresh in compact form. Our serializer writes it back as it is,
/// and any other sees a string. No key in the input can turn a value into one of these.
///
/// ```
/// # use stackjson_serde as stackjson;
/// use stackjson::{RawValue, from_str, to_string};
///
/// let (id, body): (u32, RawValue) = from_str(r#"[7, {"a": 1.50}]"#)?;
/// assert_eq!(body.get(), r#"{"a": 1.50}"#);
/// assert_eq!(to_string(&(id, body))?, r#"[7,{"a": 1.50}]"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct RawValue(Box<str>);

/// A [`RawValue`] that borrows from the input where it can. In a derived type, mark it
/// `#[serde(borrow)]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BorrowedRawValue<'a>(Cow<'a, str>);

impl RawValue {
    /// Takes text that is one JSON value, at any depth, and drops the whitespace around it. The box
    /// is there to match serde_json.
    ///
    /// # Errors
    ///
    /// If it is not.
    pub fn from_string(json: String) -> Result<Box<Self>, Error> {
        validate_with(&json, &UNLIMITED)?;
        let value = json.trim_ascii();
        Ok(Box::new(Self(if value.len() == json.len() { json.into() } else { value.into() })))
    }

    /// The text.
    pub fn get(&self) -> &str {
        &self.0
    }
}

/// Encodes a value compactly, as a [`RawValue`]. The box is there to match serde_json.
///
/// # Errors
///
/// As for [`to_string`](crate::to_string).
pub fn to_raw_value<T: Serialize + ?Sized>(value: &T) -> Result<Box<RawValue>, Error> {
    crate::to_string(value).map(|json| Box::new(RawValue(json.into())))
}

/// `null`.
impl Default for RawValue {
    fn default() -> Self {
        Self("null".into())
    }
}

/// For text that is already in memory, and so can do no more harm.
pub(crate) const UNLIMITED: Options =
    Options::new().max_depth(usize::MAX).max_token_bytes(usize::MAX).reject_bom(true);

impl BorrowedRawValue<'_> {
    /// The text.
    pub fn get(&self) -> &str {
        &self.0
    }

    /// Copies the text, if it is borrowed.
    pub fn into_owned(self) -> RawValue {
        RawValue(self.0.into())
    }
}

impl From<RawValue> for String {
    fn from(raw: RawValue) -> Self {
        raw.0.into()
    }
}

impl fmt::Display for RawValue {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl fmt::Display for BorrowedRawValue<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0)
    }
}

impl Serialize for RawValue {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::RAW, self.get())
    }
}

impl Serialize for BorrowedRawValue<'_> {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.serialize_newtype_struct(marker::RAW, self.get())
    }
}

impl<'de> Deserialize<'de> for RawValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BorrowedRawValue::deserialize(deserializer).map(BorrowedRawValue::into_owned)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for BorrowedRawValue<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_newtype_struct(marker::RAW, Capture).map(Self)
    }
}

struct Capture;

impl<'de> Visitor<'de> for Capture {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a raw JSON value")
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
        marker::read_trusted_text(access, |text| text.into_cow())
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        deserialize_tree(deserializer, Writer::for_string(Style::compact())).map(Cow::Owned)
    }
}
