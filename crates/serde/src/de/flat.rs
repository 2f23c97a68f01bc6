//! The decoder's side of a flat map, through which a tree is read without recursion.

use serde_core::de::Visitor;
use stackjson_builder::Str;
use stackjson_parser::{Error, Event, Source};

use super::decoder::Decoder;
use super::exact::visit_exact_number;
use super::scalar::{Wanted, visit_number, visit_str};
use crate::tree::flat::FlatSource;

impl<'de, S: Source<'de>> FlatSource<'de> for Decoder<'_, S, true> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn next_child(&mut self) -> Result<Option<Str<'de, '_>>, Error> {
        let depth = self.cursor.depth();
        if self.cursor.is_in_array() {
            return Ok(self.cursor.next_element(depth)?.then_some(Str::borrowed("")));
        }
        Ok(self.cursor.next_key(depth)?.map(|(key, _)| key))
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn value<V: Visitor<'de>>(&mut self, visitor: V) -> Result<V::Value, Error> {
        if !self.cursor.has_arbitrary_precision()
            && let Some(event) = self.cursor.try_value()
        {
            return visit_flat(event, visitor);
        }
        self.reborrow().any_flat_value(visitor)
    }
}

impl<'de, S: Source<'de>> Decoder<'_, S, true> {
    #[inline(never)]
    fn any_flat_value<V: Visitor<'de>>(mut self, visitor: V) -> Result<V::Value, Error> {
        let is_exact = self.cursor.has_arbitrary_precision();
        match self.cursor.next_event()? {
            Some(Event::Number(number)) if is_exact => {
                visit_exact_number(number, Wanted::Tree, visitor)
            }
            Some(event) => visit_flat(event, visitor),
            None => Err(self.cursor.out_of_order()),
        }
    }
}

/// Shows the first token of a value as an entry of a flat map.
#[cfg_attr(not(debug_assertions), inline(always))]
fn visit_flat<'de, V: Visitor<'de>>(event: Event<'de, '_>, visitor: V) -> Result<V::Value, Error> {
    match event {
        Event::Null => visitor.visit_unit(),
        Event::Bool(value) => visitor.visit_bool(value),
        Event::Number(number) => visit_number(number, Wanted::Tree, visitor),
        Event::String(string) => visit_str(string, visitor),
        Event::BeginArray => visitor.visit_char('['),
        Event::BeginObject => visitor.visit_char('{'),
        Event::Key(_) | Event::EndArray | Event::EndObject => unreachable!("a value is due"),
    }
}
