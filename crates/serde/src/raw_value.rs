//! JSON values that are kept as text.

mod de;
mod ser;

use alloc::borrow::Cow;
use alloc::boxed::Box;
use alloc::string::String;
use core::fmt;

use serde_core::Serialize;
use stackjson_parser::{Error, Options, validate_with};

/// The text of one JSON value, kept as it stood instead of being decoded.
///
/// It is validated, under the same limits as all else, and is always strict JSON: if the options
/// allow more than that, or the original text is not at hand, as under `flatten` or in an untagged
/// enum, it is written afresh in compact form. No key in the input can turn a value into one of
/// these.
///
/// Our serializer writes it back as it is, serde_json's writes the same value in its own layout,
/// and other formats see a string. A reference to one is a `Deserializer` of its text.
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
pub struct RawValue(Cow<'static, str>);

/// A [`RawValue`] that borrows from the input where it can. In a derived type, mark it
/// `#[serde(borrow)]`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct BorrowedRawValue<'a>(Cow<'a, str>);

impl RawValue {
    /// The text `null`.
    pub const NULL: &'static Self = &Self(Cow::Borrowed("null"));
    /// The text `true`.
    pub const TRUE: &'static Self = &Self(Cow::Borrowed("true"));
    /// The text `false`.
    pub const FALSE: &'static Self = &Self(Cow::Borrowed("false"));

    /// Takes valid text, and gives back its spare capacity, since a raw value never grows.
    fn from_valid(json: impl Into<Box<str>>) -> Self {
        Self(Cow::Owned(json.into().into_string()))
    }

    /// Takes text that is one JSON value, at any depth, and drops the whitespace around it. The box
    /// is there to match serde_json.
    ///
    /// # Errors
    ///
    /// If `json` is not exactly one JSON value.
    pub fn from_string(json: String) -> Result<Box<Self>, Error> {
        validate_with(&json, &UNLIMITED)?;
        let value = json.trim_ascii();
        Ok(Box::new(Self::from_valid(if value.len() == json.len() { json } else { value.into() })))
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
    crate::to_string(value).map(|json| Box::new(RawValue::from_valid(json)))
}

/// `null`.
impl Default for RawValue {
    fn default() -> Self {
        Self::NULL.clone()
    }
}

/// Strict JSON with no limits, for text that is already in memory as a whole.
pub(crate) const UNLIMITED: Options =
    Options::new().max_depth(usize::MAX).max_token_bytes(usize::MAX).reject_bom(true);

impl BorrowedRawValue<'_> {
    /// The text.
    pub fn get(&self) -> &str {
        &self.0
    }

    /// Copies the text, if it is borrowed.
    pub fn into_owned(self) -> RawValue {
        RawValue::from_valid(self.0)
    }
}

impl From<RawValue> for String {
    fn from(raw: RawValue) -> Self {
        raw.0.into()
    }
}

impl From<Box<RawValue>> for Box<str> {
    fn from(raw: Box<RawValue>) -> Self {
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
