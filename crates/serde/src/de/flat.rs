//! The decoder's side of a flat map, through which a tree is read without recursion.

use serde_core::de::Visitor;
use stackjson_builder::Str;
use stackjson_parser::{Error, Source};

use super::decoder::Decoder;
use super::scalar::{Wanted, visit_event};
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
            return visit_event(event, Wanted::Tree, visitor);
        }
        self.reborrow().any_token(visitor)
    }
}
