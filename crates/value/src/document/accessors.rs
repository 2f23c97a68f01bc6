//! Looking into a node. A macro defines each method on `Node`, and on `Document` for its root.

use alloc::vec::Vec;

use stackjson_builder::{Builder, NumberRef, Numeric};
use stackjson_parser::internal::PointerToken;

use super::slot::Content;
use super::{Document, Elements, Members, Node};
use crate::index::Index;
use crate::index::sealed::Selector;
use crate::number::{as_integer, canonical, to_f64_in_range};
use crate::{Value, ValueBuilder};

macro_rules! accessors {
    ($life:lifetime; $(
        $(#[$doc:meta])*
        fn $name:ident $([$($generics:tt)*])? ($node:ident $(, $arg:ident: $type:ty)*) -> $result:ty $body:block
    )*) => {
        impl<$life> Node<$life> {$(
            $(#[$doc])*
            #[inline]
            pub fn $name<$($($generics)*)?>(&self $(, $arg: $type)*) -> $result {
                let $node = *self;
                $body
            }
        )*}

        // Not every result has a lifetime.
        #[allow(clippy::needless_lifetimes)]
        impl Document<'_> {$(
            $(#[$doc])*
            #[inline]
            pub fn $name<$life, $($($generics)*)?>(&$life self $(, $arg: $type)*) -> $result {
                self.root().$name($($arg),*)
            }
        )*}
    };
}

accessors! { 'd;
    /// Whether it is `null`.
    fn is_null(node) -> bool { matches!(node.content(), Content::Null) }
    /// Whether it is `true` or `false`.
    fn is_boolean(node) -> bool { node.as_bool().is_some() }
    /// Whether it is a number.
    fn is_number(node) -> bool { node.number().is_some() }
    /// Whether it is a string.
    fn is_string(node) -> bool { node.string().is_some() }
    /// Whether it is an array.
    fn is_array(node) -> bool { matches!(node.content(), Content::Array(_)) }
    /// Whether it is an object.
    fn is_object(node) -> bool { matches!(node.content(), Content::Object(_)) }
    /// Whether it is an integer that fits in `u64`.
    fn is_u64(node) -> bool { node.as_u64().is_some() }
    /// Whether it is an integer that fits in `i64`.
    fn is_i64(node) -> bool { node.as_i64().is_some() }
    /// Whether it is a number that is not an integer, and fits in `f64`.
    fn is_f64(node) -> bool { matches!(node.number().map(canonical), Some(Numeric::Float(_))) }

    /// `Some` if it is `null`.
    fn as_null(node) -> Option<()> { node.is_null().then_some(()) }
    /// The boolean, if it is one.
    fn as_bool(node) -> Option<bool> {
        if let Content::Bool(value) = node.content() { Some(value) } else { None }
    }
    /// The number, if it is one.
    fn as_number(node) -> Option<NumberRef<'d>> { node.number() }
    /// The number, if it is an integer that fits in `u64`.
    fn as_u64(node) -> Option<u64> { as_integer(node.number()?) }
    /// The number, if it is an integer that fits in `i64`.
    fn as_i64(node) -> Option<i64> { as_integer(node.number()?) }
    /// The number, if it is an integer that fits in `u128`.
    fn as_u128(node) -> Option<u128> { as_integer(node.number()?) }
    /// The number, if it is an integer that fits in `i128`.
    fn as_i128(node) -> Option<i128> { as_integer(node.number()?) }
    /// The nearest `f64`, if it is a number that is not too large for one.
    fn as_f64(node) -> Option<f64> { to_f64_in_range(node.number()?) }
    /// The text of a string, if it is one.
    fn as_str(node) -> Option<&'d str> { node.string() }
    /// The elements, if it is an array.
    fn as_array(node) -> Option<Elements<'d>> { node.is_array().then(|| node.all_elements()) }
    /// The members, if it is an object.
    fn as_object(node) -> Option<Members<'d>> { node.is_object().then(|| node.all_members()) }

    /// How many elements or members it has, duplicates included; 0 for any other value.
    fn len(node) -> usize { node.all_elements().len() + node.all_members().len() }
    /// Whether it has no elements or members.
    fn is_empty(node) -> bool { node.len() == 0 }
    /// The elements of an array; nothing for any other value.
    fn elements(node) -> Elements<'d> { node.all_elements() }
    /// The members of an object, in order and with duplicates; nothing for any other value.
    fn members(node) -> Members<'d> { node.all_members() }

    /// The element at a position, or the last member with a key.
    fn get(node, index: impl Index) -> Option<Node<'d>> {
        match index.selector() {
            Selector::Position(position) => node.element(position),
            Selector::Key(key) => node.member(key),
        }
    }
    /// The value at a JSON Pointer such as `/users/0/name`; `None` too if that is malformed.
    fn pointer(node, pointer: &str) -> Option<Node<'d>> {
        PointerToken::split(pointer).ok()?.try_fold(node, |node, token| {
            if node.is_array() { node.element(token.index()?) } else { node.get(&*token.0) }
        })
    }

    /// Feeds the value to a builder, as the parser would from its text, but with empty spans.
    ///
    /// # Errors
    ///
    /// Only the builder's own.
    fn replay[B: Builder<'d>](node, builder: B) -> Result<B::Output, B::Error> {
        node.feed_to(builder)
    }
    /// The compact text that `Display` gives, as bytes. This is the fastest way to write it.
    ///
    /// A NaN or an infinity, which the default options never let in, is written by its name. To
    /// refuse one, [replay](Self::replay) into a `Writer`.
    fn to_bytes(node) -> Vec<u8> { node.compact() }
    /// An owned, editable copy.
    fn to_value(node) -> Value {
        let Ok(value) = node.replay(ValueBuilder::new());
        value
    }
}
