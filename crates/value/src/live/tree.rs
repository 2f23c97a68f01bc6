//! A tree that can be looked at while it is being built.
//!
//! To add to the innermost container in constant time, the open containers are kept apart, on a
//! stack. Each has a placeholder in the one around it. A look at the tree moves each container into
//! its place, and the next chunk takes them out again.

use alloc::vec::Vec;
use core::cell::{OnceCell, RefCell};
use core::convert::Infallible;
use core::mem;

use stackjson_builder::{Builder, NumberRef, Span, Str};

use crate::array::free_spare_room;
use crate::map::{Key, RecentKeys};
use crate::{Array, Map, Value, ValueBuilder};

pub(super) struct GrowingTree {
    /// The open containers, outermost first.
    open: RefCell<Vec<GrowingContainer>>,
    /// The root, if it is a scalar or has closed.
    closed_root: Option<Value>,
    /// The root with the open containers in their places, from a look until `take_apart`.
    joined: OnceCell<Value>,
    /// The key whose value comes next.
    key: Option<Key>,
    recent_keys: RecentKeys,
    /// Whether the next value overwrites the last child, which only stands in for it.
    is_last_provisional: bool,
    /// How much of an unfinished number or literal was there when it was last converted.
    shown_len: usize,
}

struct GrowingContainer {
    value: Value,
    /// The position of the child that was added last. In an object, that is where its key first was.
    last: usize,
}

impl GrowingContainer {
    /// Makes room for a child, which has `key` if this is an object.
    fn add_place(&mut self, key: Option<Key>) {
        self.last = match (&mut self.value, key) {
            (Value::Array(array), _) => {
                array.push(Value::Null);
                array.len() - 1
            }
            (Value::Object(map), Some(key)) => map.place_for(key),
            _ => unreachable!("only containers are open, and each member has a key"),
        };
    }

    #[inline]
    fn last_child(&mut self) -> &mut Value {
        match &mut self.value {
            Value::Array(array) => &mut array[self.last],
            Value::Object(map) => map.value_at(self.last),
            _ => unreachable!("only containers are open"),
        }
    }
}

impl GrowingTree {
    pub(super) fn new() -> Self {
        Self {
            open: RefCell::default(),
            closed_root: None,
            joined: OnceCell::new(),
            key: None,
            recent_keys: RecentKeys::new(),
            is_last_provisional: false,
            shown_len: 0,
        }
    }

    pub(super) fn root(&self) -> Option<&Value> {
        let mut open = self.open.borrow_mut();
        let Some((innermost, outer)) = open.split_last_mut() else {
            return self.closed_root.as_ref();
        };
        Some(self.joined.get_or_init(|| {
            outer.iter_mut().rfold(innermost.value.take(), |child, container| {
                *container.last_child() = child;
                container.value.take()
            })
        }))
    }

    /// The values that have begun but not ended: the root, its last child, and so on.
    #[cfg(feature = "serde")]
    pub(super) fn unfinished(&self) -> Vec<&Value> {
        let Some(root) = self.root() else { return Vec::new() };
        let (open, mut values) = (self.open.borrow(), alloc::vec![root]);
        let count = open.len() + usize::from(self.is_last_provisional);
        for container in open.iter().take(count.saturating_sub(1)) {
            let child = match values[values.len() - 1] {
                Value::Object(map) => map.values().nth(container.last),
                array => array.get(container.last),
            };
            values.push(child.expect("an open container holds its last child"));
        }
        values.truncate(count);
        values
    }

    /// Undoes what `root` has done, so that building can go on.
    pub(super) fn take_apart(&mut self) {
        if let (Some(root), Some((innermost, outer))) =
            (self.joined.take(), self.open.get_mut().split_last_mut())
        {
            innermost.value = outer.iter_mut().fold(root, |value, container| {
                container.value = value;
                container.last_child().take()
            });
        }
    }

    /// Shows a value for the token that is unfinished.
    pub(super) fn show(&mut self, value: Value) {
        *self.place() = value;
        self.is_last_provisional = true;
    }

    /// Shows the string that is unfinished. Only what is new in `text` is copied.
    pub(super) fn show_string(&mut self, text: &str) {
        let was_shown = self.is_last_provisional;
        match self.place() {
            Value::String(shown) if was_shown => shown.push_str(&text[shown.len()..]),
            place => *place = text.into(),
        }
        self.is_last_provisional = true;
    }

    pub(super) fn shown_len(&self) -> usize {
        self.shown_len
    }

    pub(super) fn set_shown_len(&mut self, len: usize) {
        self.shown_len = len;
    }

    /// Where the value that is due goes: over the one that has stood in for it, or in a new place.
    fn place(&mut self) -> &mut Value {
        let is_new = !mem::take(&mut self.is_last_provisional);
        let Some(container) = self.open.get_mut().last_mut() else {
            return self.closed_root.get_or_insert_default();
        };
        if is_new {
            container.add_place(self.key.take());
        }
        container.last_child()
    }

    fn put(&mut self, value: Value) -> Step {
        (*self.place(), self.shown_len) = (value, 0);
        Ok(())
    }

    fn begin(&mut self, value: Value) -> Step {
        self.put(Value::Null)?;
        self.open.get_mut().push(GrowingContainer { value, last: 0 });
        Ok(())
    }

    fn end(&mut self) -> Step {
        let mut value = self.open.get_mut().pop().expect("a container is open").value;
        match &mut value {
            Value::Array(array) => free_spare_room(array),
            Value::Object(map) => map.free_spare_room(),
            _ => unreachable!("only containers are open"),
        }
        // Its placeholder is the last child of the container around it.
        self.is_last_provisional = true;
        self.put(value)
    }
}

type Step = Result<(), Infallible>;

/// Each value is put in its place as soon as it begins, so `element` and `member` have nothing to do.
impl<'a> Builder<'a> for GrowingTree {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = Value;
    type Error = Infallible;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    fn null(&mut self, _: Span) -> Step {
        self.put(Value::Null)
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step {
        self.put(value.into())
    }

    fn number(&mut self, number: NumberRef<'_>, span: Span) -> Step {
        self.put(ValueBuilder::new().number(number, span)?)
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step {
        self.show_string(&string);
        if let Value::String(shown) = self.place() {
            shown.shrink_to_fit();
        }
        Ok(())
    }

    fn begin_array(&mut self, _: Span) -> Step {
        self.begin(Value::Array(Array::new()))
    }

    fn element(&mut self, (): &mut (), (): ()) -> Step {
        Ok(())
    }

    fn end_array(&mut self, (): (), _: Span) -> Step {
        self.end()
    }

    fn begin_object(&mut self, _: Span) -> Step {
        self.begin(Value::Object(Map::new()))
    }

    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Step {
        self.key = Some(self.recent_keys.key(&key));
        Ok(())
    }

    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step {
        Ok(())
    }

    fn end_object(&mut self, (): (), _: Span) -> Step {
        self.end()
    }

    fn finish(&mut self, (): ()) -> Result<Value, Infallible> {
        Ok(self.closed_root.take().expect("the root has closed"))
    }
}
