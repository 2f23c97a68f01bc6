//! Reads raw values from any deserializer, and makes them deserializers themselves.

use alloc::borrow::Cow;
use core::fmt;

use serde_core::de::{self, EnumAccess, IntoDeserializer, MapAccess, Unexpected, Visitor};
use serde_core::{Deserialize, Deserializer};
use stackjson_parser::{Error, validate_with};
use stackjson_writer::{Style, Writer};

use super::{BorrowedRawValue, RawValue, UNLIMITED};
use crate::foreign::{self, JSON_RAW};
use crate::internal::deserializer_methods;
use crate::marker::{self, Marker, WithStr};
use crate::tree::deserialize_tree;

impl<'de> Deserialize<'de> for RawValue {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        BorrowedRawValue::deserialize(deserializer).map(BorrowedRawValue::into_owned)
    }
}

impl<'de: 'a, 'a> Deserialize<'de> for BorrowedRawValue<'a> {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let name =
            if foreign::is_serde_json_error::<D::Error>() { JSON_RAW } else { Marker::Raw.name() };
        deserializer.deserialize_newtype_struct(name, RawVisitor).map(Self)
    }
}

struct RawVisitor;

impl<'de> Visitor<'de> for RawVisitor {
    type Value = Cow<'de, str>;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("a raw JSON value")
    }

    /// Our deserializers give the text as an enum.
    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<Self::Value, A::Error> {
        marker::read_trusted_text(access, |text| text.into_cow())
    }

    /// serde_json gives the text as a map if its `raw_value` feature is on. It accepts lone
    /// surrogates there, so the text is validated again.
    fn visit_map<A: MapAccess<'de>>(self, mut access: A) -> Result<Self::Value, A::Error> {
        let is_marker = foreign::is_serde_json_error::<A::Error>()
            && access.next_key_seed(WithStr::new(|key| key == JSON_RAW))? == Some(true);
        if !is_marker {
            return Err(de::Error::invalid_type(Unexpected::Map, &self));
        }
        let json = access.next_value_seed(WithStr::new(|text| text.into_cow()))?;
        validate_with(&*json, &UNLIMITED).map_err(de::Error::custom)?;
        Ok(json)
    }

    /// A deserializer that does not know the marker gives the value, which is written afresh.
    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<Self::Value, D::Error> {
        deserialize_tree(deserializer, Writer::for_string(Style::compact())).map(Cow::Owned)
    }
}

macro_rules! deserializers {
    ($($type:ty),*) => {$(
        /// Decodes the text, with the default options.
        impl<'de> Deserializer<'de> for &'de $type {
            type Error = Error;

            deserializer_methods!(forward 'de, |raw| &mut crate::Deserializer::from_str(raw.get()));
        }

        impl<'de> IntoDeserializer<'de, Error> for &'de $type {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

deserializers!(RawValue, BorrowedRawValue<'_>);
