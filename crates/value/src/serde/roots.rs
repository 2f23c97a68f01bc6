//! Makes `Value`, `Map`, `Number`, `Document` and `Node` serde deserializers.

use alloc::string::String;
use core::slice;

use serde_core::Deserializer;
use serde_core::de::IntoDeserializer;
use stackjson_builder::Str;
use stackjson_parser::Error;
use stackjson_serde::internal::deserializer_methods;
use stackjson_writer::WriteError;

use super::deserializer::{Borrowed, Copied, NodeDecoder};
use super::node_ref::{NodeRef, Shape};
use crate::{Document, Map, Node, Number, Value};

/// A `Value`, or a borrowed map or number that has no `Value` around it.
#[derive(Clone, Copy)]
enum AnyNode<'t> {
    Value(&'t Value),
    Map(&'t Map),
    Number(&'t Number),
}

type Mapped<I, T> = core::iter::Map<I, fn(<I as Iterator>::Item) -> T>;

impl<'t> NodeRef<'t> for AnyNode<'t> {
    type Elements = Mapped<slice::Iter<'t, Value>, Self>;
    type Members = Mapped<crate::map::Iter<'t>, (Str<'t, 't>, Self)>;

    fn shape(self) -> Shape<'t, Self> {
        match self {
            Self::Value(Value::Null) => Shape::Null,
            Self::Value(Value::Bool(value)) => Shape::Bool(*value),
            Self::Value(Value::String(text)) => Shape::String(Str::borrowed(text)),
            Self::Value(Value::Array(array)) => {
                let element: fn(_) -> _ = Self::Value;
                Shape::Array(array.iter().map(element))
            }
            Self::Value(Value::Number(number)) | Self::Number(number) => {
                Shape::Number(number.as_number_ref())
            }
            Self::Value(Value::Object(map)) | Self::Map(map) => {
                let member: fn((&'t String, _)) -> _ =
                    |(key, value)| (Str::borrowed(key), Self::Value(value));
                Shape::Object(map.iter().map(member))
            }
        }
    }

    fn to_json(self) -> Result<String, WriteError> {
        match self {
            Self::Value(value) => value.to_json(),
            Self::Map(map) => Value::Object(map.clone()).to_json(),
            Self::Number(number) => Value::Number(number.clone()).to_json(),
        }
    }
}

macro_rules! deserializers {
    ($($type:ty: |$this:ident| $decoder:expr;)*) => {$(
        impl<'de> Deserializer<'de> for $type {
            type Error = Error;

            deserializer_methods!(forward 'de, |$this| $decoder);
        }

        impl<'de> IntoDeserializer<'de, Error> for $type {
            type Deserializer = Self;

            fn into_deserializer(self) -> Self {
                self
            }
        }
    )*};
}

deserializers! {
    Value: |value| NodeDecoder::<_, Copied>::root(&value);
    &'de Value: |value| NodeDecoder::<_, Borrowed>::root(value);
    Map: |map| Value::Object(map);
    &'de Map: |map| NodeDecoder::<_, Borrowed>::root(AnyNode::Map(map));
    Number: |number| Value::Number(number);
    &'de Number: |number| NodeDecoder::<_, Borrowed>::root(AnyNode::Number(number));
    &'de Document<'_>: |document| document.root();
    Node<'de>: |node| NodeDecoder::<_, Borrowed>::root(node);
}
