//! Decodes the value that is due, by stepping the parser.

use serde_core::Deserializer;
use serde_core::de::{self, Expected, Unexpected, Visitor};
use stackjson_builder::Str;
use stackjson_parser::raw::{Container, Literal, Scalar, Start, Token};
use stackjson_parser::{Error, Pull, Source};
use stackjson_writer::{Style, Writer};

use super::access::Children;
use super::key::{KeyDeserializer, Spelled};
use super::scalar::{Wanted, describe_number, too_deep, visit_number, visit_str};
use crate::marker::{self, Handshake};
use crate::transfer::{MAX_TREE_DEPTH, tree_too_deep};

const STRING: Start = Start::Scalar(Scalar::String);
const NUMBER: Start = Start::Scalar(Scalar::Number);
const NULL: Start = Start::Scalar(Scalar::Literal(Literal::Null));
const ARRAY: Start = Start::Open(Container::Array);
const OBJECT: Start = Start::Open(Container::Object);

/// Two words, so that it is passed in registers. `TREE` is set inside a `Value`.
pub(super) struct Decoder<'p, S, const TREE: bool = false> {
    pub(super) pull: &'p mut Pull<S>,
    /// The parser's depth at which no more containers may be opened.
    pub(super) max_depth: usize,
}

impl<'de, 'p, S: Source<'de>> Decoder<'p, S> {
    #[inline]
    pub(super) fn new(pull: &'p mut Pull<S>) -> Self {
        Self { max_depth: pull.depth().saturating_add(pull.max_typed_depth()), pull }
    }
}

impl<'de, S: Source<'de>, const TREE: bool> Decoder<'_, S, TREE> {
    #[inline(always)]
    pub(super) fn reborrow(&mut self) -> Decoder<'_, S, TREE> {
        Decoder { pull: self.pull, max_depth: self.max_depth }
    }

    /// Gives a visitor's error the position and path at which the parser still stands.
    #[inline(always)]
    fn located<T>(self, result: Result<T, Error>) -> Result<T, Error> {
        result.map_err(|error| self.pull.locate(error))
    }

    #[inline]
    fn number<V: Visitor<'de>>(self, wanted: Wanted, visitor: V) -> Result<V::Value, Error> {
        if !self.pull.is_due(NUMBER)? {
            return Err(self.misfit(&visitor));
        }
        let numeral = self.pull.read_number()?;
        let result = visit_number(self.pull.number(numeral), wanted, visitor);
        self.located(result)
    }

    #[inline]
    fn string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !self.pull.is_due(STRING)? {
            return Err(self.misfit(&visitor));
        }
        let string = self.pull.read_string()?;
        let result = visit_str(self.pull.string(string), visitor);
        self.located(result)
    }

    /// Reads a string for a visitor that wants bytes or a variant.
    fn like_key<T>(
        self,
        visit: impl FnOnce(KeyDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let string = self.pull.read_string()?;
        let result = visit(KeyDeserializer::new(self.pull.string(string), Spelled::Plainly));
        self.located(result)
    }

    fn literal<V: Visitor<'de>>(self, literal: Literal, visitor: V) -> Result<V::Value, Error> {
        self.pull.read_literal(literal)?;
        self.located(match literal {
            Literal::Null => visitor.visit_unit(),
            _ => visitor.visit_bool(literal == Literal::True),
        })
    }

    #[inline]
    fn array<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let mut children = self.enter(Container::Array)?;
        let result = visitor.visit_seq(&mut children);
        children.leave(Container::Array, result)
    }

    #[inline]
    fn object<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let mut children = self.enter(Container::Object)?;
        let result = visitor.visit_map(&mut children);
        children.leave(Container::Object, result)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(&mut self, container: Container) -> Result<Children<'_, S, TREE>, Error> {
        self.pull.open(container)?;
        if self.pull.depth() > self.max_depth {
            let error = if TREE { tree_too_deep() } else { too_deep(self.pull.max_typed_depth()) };
            return Err(self.pull.locate(error));
        }
        Ok(Children::new(self.reborrow()))
    }

    fn raw<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if !self.pull.is_lenient() {
            return visitor.visit_enum(Handshake(self.pull.capture_due()?));
        }
        self.pull.peek_value()?;
        let strict = self.pull.build_value(Writer::for_string(Style::compact()));
        let strict = strict.map_err(Error::into_data_error)?.unwrap_or_default();
        visitor.visit_enum(Handshake(Str::transient(&strict)))
    }

    /// Reads the first token of a value that is not what was expected, and says what it is.
    #[cold]
    pub(super) fn misfit(self, expected: &dyn Expected) -> Error {
        let unexpected = |found: Unexpected<'_>| de::Error::invalid_type(found, expected);
        let error = match self.pull.read_token() {
            Ok(Token::String(string)) => unexpected(Unexpected::Str(&self.pull.string(string))),
            Ok(Token::Number(numeral)) => {
                Error::mismatch(expected, describe_number(self.pull.number(numeral)))
            }
            Ok(Token::Literal(Literal::Null)) => unexpected(Unexpected::Unit),
            Ok(Token::Literal(literal)) => unexpected(Unexpected::Bool(literal == Literal::True)),
            Ok(Token::Open(Container::Array)) => unexpected(Unexpected::Seq),
            Ok(Token::Open(Container::Object)) => unexpected(Unexpected::Map),
            Err(error) => error,
        };
        self.pull.locate(error)
    }
}

impl<'de, S: Source<'de>, const TREE: bool> Deserializer<'de> for Decoder<'_, S, TREE> {
    type Error = Error;

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        match self.pull.peek_value()? {
            STRING => self.string(visitor),
            NUMBER => self.number(if TREE { Wanted::Tree } else { Wanted::Any }, visitor),
            Start::Scalar(Scalar::Literal(literal)) => self.literal(literal, visitor),
            ARRAY => self.array(visitor),
            OBJECT => self.object(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.is_due(Start::Scalar(Scalar::Literal(Literal::False)))? {
            self.pull.read_literal(Literal::False)?;
            return self.located(visitor.visit_bool(false));
        }
        if self.pull.is_due(Start::Scalar(Scalar::Literal(Literal::True)))? {
            self.pull.read_literal(Literal::True)?;
            return self.located(visitor.visit_bool(true));
        }
        Err(self.misfit(&visitor))
    }

    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.is_due(NULL)? {
            self.literal(Literal::Null, visitor)
        } else {
            Err(self.misfit(&visitor))
        }
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let result = if self.pull.is_due(NULL)? {
            self.pull.read_literal(Literal::Null)?;
            visitor.visit_none()
        } else {
            visitor.visit_some(self.reborrow())
        };
        self.located(result)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.is_due(STRING)? {
            return self.like_key(|text| text.deserialize_bytes(visitor));
        }
        self.deserialize_seq(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let result = match name {
            marker::RAW => self.reborrow().raw(visitor),
            marker::TREE => {
                let max_depth = self.pull.depth().saturating_add(MAX_TREE_DEPTH);
                Decoder::<S, true> { pull: self.pull, max_depth }.deserialize_any(visitor)
            }
            _ => visitor.visit_newtype_struct(self.reborrow()),
        };
        self.located(result)
    }

    #[inline]
    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.is_due(ARRAY)? { self.array(visitor) } else { Err(self.misfit(&visitor)) }
    }

    #[inline]
    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.is_due(OBJECT)? { self.object(visitor) } else { Err(self.misfit(&visitor)) }
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.pull.is_due(OBJECT)? { self.object(visitor) } else { self.deserialize_seq(visitor) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        match self.pull.peek_value()? {
            STRING => self.like_key(|name| visitor.visit_enum(name)),
            OBJECT => {
                let mut children = self.enter(Container::Object)?;
                let result = visitor.visit_enum(&mut children);
                children.leave(Container::Object, result)
            }
            _ => Err(self.misfit(&visitor)),
        }
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.pull.skip_due()?;
        self.located(visitor.visit_unit())
    }

    crate::deserialize_as! { 'de;
        deserialize_i8() deserialize_i16() deserialize_i32() deserialize_i64()
        deserialize_u8() deserialize_u16() deserialize_u32() deserialize_u64() => number(Wanted::Integer);
        deserialize_i128() => number(Wanted::I128);
        deserialize_u128() => number(Wanted::U128);
        deserialize_f32() => number(Wanted::F32);
        deserialize_f64() => number(Wanted::Any);
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier() => string();
        deserialize_byte_buf() => deserialize_bytes();
        deserialize_unit_struct(&str) => deserialize_unit();
        deserialize_tuple(usize) deserialize_tuple_struct(&str, usize) => deserialize_seq();
    }
}
