//! Feeds what any serde deserializer reads to a builder.

use alloc::string::ToString;
use core::fmt::{self, Display};

use serde_core::Deserializer;
use serde_core::de::{self, DeserializeSeed, EnumAccess, MapAccess, SeqAccess, Visitor};
use stackjson_builder::{Builder, NumberRef, Span, Str};
use stackjson_parser::{Error, ErrorKind};

use crate::marker::{self, WithStr};

/// How deep a tree may be when it goes through serde's traits, which recurse.
pub const MAX_TREE_DEPTH: usize = 1024;

const NOWHERE: Span = Span::new(0, 0);

#[cold]
pub fn tree_too_deep() -> Error {
    let message = "the nesting passes the 1024 levels that a tree may have through serde; \
                   `Value::parse_with` and `Display` have no such limit";
    Error::of_kind(ErrorKind::DepthLimit, message)
}

/// Builds the value that `deserializer` reads. The builder must not decline anything.
pub fn deserialize_tree<'de, D, B>(deserializer: D, mut builder: B) -> Result<B::Output, D::Error>
where
    D: Deserializer<'de>,
    B: Builder<'de, Error: Display>,
{
    let transfer = Transfer { builder: &mut builder, depth_left: MAX_TREE_DEPTH };
    let root = deserializer.deserialize_newtype_struct(marker::TREE, transfer)?;
    builder.finish(root).map_err(de::Error::custom)
}

pub(crate) struct Transfer<'b, B> {
    pub(crate) builder: &'b mut B,
    pub(crate) depth_left: usize,
}

impl<'de, B: Builder<'de, Error: Display>> Transfer<'_, B> {
    fn child(&mut self) -> Transfer<'_, B> {
        Transfer { builder: self.builder, depth_left: self.depth_left }
    }

    fn descend<E: de::Error>(&mut self) -> Result<(), E> {
        self.depth_left =
            self.depth_left.checked_sub(1).ok_or_else(|| E::custom(tree_too_deep()))?;
        Ok(())
    }

    fn spelled<E: de::Error>(
        self,
        read: Result<NumberRef<'_>, impl Display>,
    ) -> Result<B::Value, E> {
        self.builder.number(read.map_err(E::custom)?, NOWHERE).map_err(E::custom)
    }

    // These two keep their temporaries out of the frames that recurse.

    fn next_element<A: SeqAccess<'de>>(
        &mut self,
        array: &mut B::Array,
        access: &mut A,
    ) -> Result<bool, A::Error> {
        match access.next_element_seed(self.child()) {
            Ok(Some(value)) => {
                self.builder.element(array, value).map(|()| true).map_err(de::Error::custom)
            }
            Ok(None) => Ok(false),
            Err(error) => Err(error),
        }
    }

    fn next_key<A: MapAccess<'de>>(
        &mut self,
        object: &mut B::Object,
        access: &mut A,
    ) -> Result<Option<B::Key>, A::Error> {
        let key =
            access.next_key_seed(WithStr::new(|key| self.builder.key(object, key, NOWHERE)))?;
        key.transpose().map_err(de::Error::custom)
    }
}

impl<'de, B: Builder<'de, Error: Display>> DeserializeSeed<'de> for Transfer<'_, B> {
    type Value = B::Value;

    fn deserialize<D: Deserializer<'de>>(self, deserializer: D) -> Result<B::Value, D::Error> {
        deserializer.deserialize_any(self)
    }
}

macro_rules! visits {
    ($($visit:ident($($value:ident: $type:ty)?) => $method:ident($($argument:expr)?);)*) => {$(
        #[inline]
        fn $visit<E: de::Error>(self $(, $value: $type)?) -> Result<B::Value, E> {
            self.builder.$method($($argument,)? NOWHERE).map_err(E::custom)
        }
    )*};
}

impl<'de, B: Builder<'de, Error: Display>> Visitor<'de> for Transfer<'_, B> {
    type Value = B::Value;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("any JSON value")
    }

    visits! {
        visit_unit() => null();
        visit_none() => null();
        visit_bool(value: bool) => boolean(value);
        visit_u64(value: u64) => number(value.into());
        visit_i64(value: i64) => number(value.into());
        visit_f64(value: f64) => number(value.into());
        visit_str(text: &str) => string(Str::transient(text));
        visit_borrowed_str(text: &'de str) => string(Str::borrowed(text));
    }

    fn visit_u128<E: de::Error>(self, value: u128) -> Result<B::Value, E> {
        self.spelled(NumberRef::parse(&value.to_string()))
    }

    fn visit_i128<E: de::Error>(self, value: i128) -> Result<B::Value, E> {
        self.spelled(NumberRef::parse(&value.to_string()))
    }

    fn visit_enum<A: EnumAccess<'de>>(self, access: A) -> Result<B::Value, A::Error> {
        marker::accept(access, |text| self.spelled(NumberRef::verbatim(&text)))?
    }

    fn visit_some<D: Deserializer<'de>>(self, deserializer: D) -> Result<B::Value, D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_newtype_struct<D: Deserializer<'de>>(
        self,
        deserializer: D,
    ) -> Result<B::Value, D::Error> {
        deserializer.deserialize_any(self)
    }

    fn visit_seq<A: SeqAccess<'de>>(mut self, mut access: A) -> Result<B::Value, A::Error> {
        self.descend()?;
        let mut array = self.builder.begin_array(NOWHERE).map_err(de::Error::custom)?;
        while self.next_element(&mut array, &mut access)? {}
        self.builder.end_array(array, NOWHERE).map_err(de::Error::custom)
    }

    fn visit_map<A: MapAccess<'de>>(mut self, mut access: A) -> Result<B::Value, A::Error> {
        self.descend()?;
        let mut object = self.builder.begin_object(NOWHERE).map_err(de::Error::custom)?;
        while let Some(key) = self.next_key(&mut object, &mut access)? {
            let value = access.next_value_seed(self.child())?;
            self.builder.member(&mut object, key, value).map_err(de::Error::custom)?;
        }
        self.builder.end_object(object, NOWHERE).map_err(de::Error::custom)
    }
}
