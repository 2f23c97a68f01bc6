//! Decodes the value that is due, by stepping the parser.

use serde_core::Deserializer;
use serde_core::de::{self, Expected, Unexpected, Visitor};
use stackjson_builder::Str;
use stackjson_parser::raw::{Container, Literal, Start, Token};
use stackjson_parser::{Error, Pull, Source};
use stackjson_writer::{Style, Writer};

use super::access::Children;
use super::exact::visit_exact_number;
use super::key::{Escapes, KeyDeserializer};
use super::marker_map::visit_raw;
use super::scalar::{Wanted, describe_number, too_deep, visit_number, visit_str};
use crate::internal::deserializer_methods;
use crate::marker;
use crate::tree::{MAX_TREE_DEPTH, tree_too_deep};

/// Two words, so that it is passed in registers. `TREE` is set inside a `Value`.
pub(super) struct Decoder<'p, S, const TREE: bool = false> {
    pub(super) pull: &'p mut Pull<S>,
    /// The parser's depth at which no more containers may be opened.
    pub(super) max_depth: usize,
}

impl<'de, 'p, S: Source<'de>> Decoder<'p, S> {
    #[inline]
    pub(super) fn new(pull: &'p mut Pull<S>) -> Self {
        Self { max_depth: pull.frames().saturating_add(pull.max_typed_depth()), pull }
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
        let mut visitor = Some(visitor);
        let quick = self.pull.quick_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number| {
                visitor.take().map(
                    #[inline(always)]
                    |visitor| visit_number(number, wanted, visitor),
                )
            },
        );
        match (quick.flatten(), visitor) {
            (Some(result), _) => self.located(result),
            (None, Some(visitor)) => self.scalar(&[Start::Number], wanted, visitor),
            (None, None) => unreachable!("the visitor is taken only to give a result"),
        }
    }

    /// Reads the number that is due, under `Options::arbitrary_precision`.
    #[inline(never)]
    fn exact_number<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Token::Number(numeral) = self.pull.read_token()? else {
            unreachable!("a number is due")
        };
        let wanted = if TREE { Wanted::Tree } else { Wanted::Any };
        let result = visit_exact_number(self.pull.number(numeral), wanted, visitor);
        self.located(result)
    }

    #[inline]
    fn string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Some(text) = self.pull.quick_string() else {
            return self.scalar(&[Start::String], Wanted::Any, visitor);
        };
        let result = visit_str(text, visitor);
        self.located(result)
    }

    /// Reads a scalar in any form, if it is of one of these kinds.
    #[inline(never)]
    fn scalar<V: Visitor<'de>>(
        self,
        kinds: &[Start],
        wanted: Wanted,
        visitor: V,
    ) -> Result<V::Value, Error> {
        if !kinds.contains(&self.pull.peek_value()?) {
            return Err(self.mismatch(&visitor));
        }
        let result = match self.pull.read_token()? {
            Token::String(string) => visit_str(self.pull.string(string), visitor),
            Token::Number(numeral) => visit_number(self.pull.number(numeral), wanted, visitor),
            Token::Literal(Literal::Null) | Token::Open(_) => visitor.visit_unit(),
            Token::Literal(literal) => visitor.visit_bool(literal == Literal::True),
        };
        self.located(result)
    }

    /// Reads the string that is due, for a visitor that wants bytes or a variant.
    fn like_key<T>(
        self,
        visit: impl FnOnce(KeyDeserializer<'de, '_>) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let Token::String(string) = self.pull.read_token()? else {
            unreachable!("a string is due")
        };
        let result = visit(KeyDeserializer::new(self.pull.string(string), Escapes::Absent));
        self.located(result)
    }

    /// What kind of value is due.
    #[inline(always)]
    fn peek(&mut self) -> Result<Start, Error> {
        self.pull.glance().map_or_else(|| self.pull.peek_value(), Ok)
    }

    #[inline]
    fn array<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let mut children = self.enter(Container::Array, &visitor)?;
        let result = visitor.visit_seq(&mut children);
        children.leave(Container::Array, result)
    }

    #[inline]
    fn object<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let mut children = self.enter(Container::Object, &visitor)?;
        let result = visitor.visit_map(&mut children);
        children.leave(Container::Object, result)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enter(
        &mut self,
        container: Container,
        expected: &dyn Expected,
    ) -> Result<Children<'_, S, TREE>, Error> {
        if self.pull.frames() >= self.max_depth || !self.pull.quick_open(container) {
            self.reborrow().enter_slowly(container, expected)?;
        }
        Ok(Children::new(self.reborrow()))
    }

    #[cold]
    fn enter_slowly(self, container: Container, expected: &dyn Expected) -> Result<(), Error> {
        match (self.pull.peek_value()?, container) {
            (Start::Array, Container::Array) | (Start::Object, Container::Object) => {
                self.pull.read_token()?
            }
            _ => return Err(self.mismatch(expected)),
        };
        if self.pull.frames() > self.max_depth {
            let error = if TREE { tree_too_deep() } else { too_deep(self.pull.max_typed_depth()) };
            return Err(self.pull.locate(error));
        }
        Ok(())
    }

    fn raw<V: Visitor<'de>>(self, name: &str, visitor: V) -> Result<V::Value, Error> {
        if !self.pull.is_lenient() {
            return visit_raw(name, self.pull.capture_due()?, visitor);
        }
        self.pull.peek_value()?;
        let strict = self.pull.build_value(Writer::for_string(Style::compact()));
        let strict = strict.map_err(Error::into_data_error)?.unwrap_or_default();
        visit_raw(name, Str::transient(&strict), visitor)
    }

    /// Reads the first token of a value that is not what was expected, and says what it is.
    #[cold]
    pub(super) fn mismatch(self, expected: &dyn Expected) -> Error {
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

    fn deserialize_any<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        match self.peek()? {
            Start::String => self.string(visitor),
            Start::Number if self.pull.has_arbitrary_precision() => self.exact_number(visitor),
            Start::Number => self.number(if TREE { Wanted::Tree } else { Wanted::Any }, visitor),
            Start::True | Start::False => self.deserialize_bool(visitor),
            Start::Null => self.deserialize_unit(visitor),
            Start::Array => self.array(visitor),
            Start::Object => self.object(visitor),
        }
    }

    #[inline]
    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let value = self.pull.quick_literal(Literal::True);
        if value || self.pull.quick_literal(Literal::False) {
            return self.located(visitor.visit_bool(value));
        }
        self.scalar(&[Start::True, Start::False], Wanted::Any, visitor)
    }

    #[inline]
    fn deserialize_unit<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.quick_literal(Literal::Null) {
            return self.located(visitor.visit_unit());
        }
        self.scalar(&[Start::Null], Wanted::Any, visitor)
    }

    #[inline]
    fn deserialize_option<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let result = if self.peek()? == Start::Null {
            if !self.pull.quick_literal(Literal::Null) {
                self.pull.read_token()?;
            }
            visitor.visit_none()
        } else {
            visitor.visit_some(self.reborrow())
        };
        self.located(result)
    }

    fn deserialize_bytes<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        if self.pull.peek_value()? == Start::String {
            return self.like_key(|text| text.deserialize_bytes(visitor));
        }
        self.array(visitor)
    }

    #[inline]
    fn deserialize_newtype_struct<V: Visitor<'de>>(
        mut self,
        name: &str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        let result = match name {
            marker::RAW | marker::JSON_RAW => self.reborrow().raw(name, visitor),
            marker::TREE => {
                let max_depth = self.pull.frames().saturating_add(MAX_TREE_DEPTH);
                Decoder::<S, true> { pull: self.pull, max_depth }.deserialize_any(visitor)
            }
            _ => visitor.visit_newtype_struct(self.reborrow()),
        };
        self.located(result)
    }

    #[inline]
    fn deserialize_struct<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.peek()? == Start::Object { self.object(visitor) } else { self.array(visitor) }
    }

    fn deserialize_enum<V: Visitor<'de>>(
        mut self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        if self.pull.peek_value()? == Start::String {
            return self.like_key(|name| visitor.visit_enum(name));
        }
        let mut children = self.enter(Container::Object, &visitor)?;
        let result = visitor.visit_enum(&mut children);
        children.leave(Container::Object, result)
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        self.pull.skip_due()?;
        self.located(visitor.visit_unit())
    }

    deserializer_methods!(numbers 'de);

    deserializer_methods! { alias 'de;
        deserialize_char() deserialize_str() deserialize_string() deserialize_identifier() => string();
        deserialize_byte_buf() => deserialize_bytes();
        deserialize_unit_struct(&str) => deserialize_unit();
        deserialize_seq() deserialize_tuple(usize) deserialize_tuple_struct(&str, usize) => array();
        deserialize_map() => object();
    }
}
