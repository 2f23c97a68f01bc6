use alloc::string::String;
use core::convert::Infallible;
use core::mem::{self, ManuallyDrop};

use stackjson_builder::{Builder, NumberRef, Span, Str};

use super::child_stack::{Child, ChildStack, OpenContainer};
use crate::map::{Key, RecentKeys};
use crate::{Map, Value};

/// The builder that makes a [`Value`], for the entry points that take a builder.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_value::*; }
/// use stackjson::ValueBuilder;
///
/// let partial = stackjson::parse_partial(r#"{"a":[1,2"#, ValueBuilder::new())?;
/// assert_eq!(partial.value().unwrap().to_string(), r#"{"a":[1,2]}"#);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Panics
///
/// Only if a [wrapper](Builder#wrapping-a-builder) calls `member` with no key waiting, or goes on
/// with an array or object after `abandon`.
#[derive(Debug, Default)]
pub struct ValueBuilder {
    elements: ChildStack<Value>,
    members: ChildStack<(Key, Value)>,
    keys: RecentKeys,
}

impl ValueBuilder {
    /// A builder that has not allocated.
    #[inline]
    pub const fn new() -> Self {
        Self { elements: ChildStack::new(), members: ChildStack::new(), keys: RecentKeys::new() }
    }

    /// Drops the key that waits for its value, if there is one.
    #[inline(always)]
    fn drop_waiting_key(&mut self, object: &mut OpenContainer) {
        if object.has_waiting_key {
            stackjson_builder::cold_path();
            object.has_waiting_key = false;
            self.members.pop(object);
        }
    }
}

impl Child for Value {
    const PLACEHOLDER: Self = Self::Null;
    const FIRST_CAPACITY: usize = 4;
}

impl Child for (Key, Value) {
    const PLACEHOLDER: Self = (Key::Own(String::new()), Value::Null);
    const FIRST_CAPACITY: usize = 8;
}

/// Writes a value over a placeholder, which needs no drop.
///
/// Pushing the value itself is slower. It would have to be dropped if the push panicked, so the
/// compiler assembles it on the call stack and then copies it, which stalls the processor.
#[inline(always)]
fn overwrite<T>(placeholder: &mut T, value: ManuallyDrop<T>) {
    mem::forget(mem::replace(placeholder, ManuallyDrop::into_inner(value)));
}

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for ValueBuilder {
    type Value = Value;
    type Array = OpenContainer;
    type Object = OpenContainer;
    type Key = ();
    type Output = Value;
    type Error = Infallible;

    #[inline(always)]
    fn null(&mut self, _: Span) -> Step<Value> {
        Ok(Value::Null)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, _: Span) -> Step<Value> {
        Ok(Value::Bool(value))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<Value> {
        // A NaN or infinity that was computed becomes `null`, as in `Value::from(f64::NAN)`. One
        // that was read from text has a spelling, and is kept.
        let is_kept = number.is_finite() || number.spelling().is_some();
        Ok(if is_kept { Value::Number(number.into()) } else { Value::Null })
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Value> {
        Ok(Value::String(string.into()))
    }

    #[inline(always)]
    fn begin_array(&mut self, _: Span) -> Step<OpenContainer> {
        Ok(self.elements.begin())
    }

    #[inline(always)]
    fn element(&mut self, array: &mut OpenContainer, value: Value) -> Step<()> {
        let value = ManuallyDrop::new(value);
        overwrite(self.elements.push(array), value);
        Ok(())
    }

    #[inline(always)]
    fn end_array(&mut self, array: OpenContainer, _: Span) -> Step<Value> {
        Ok(Value::Array(self.elements.end(array).into()))
    }

    #[inline(always)]
    fn begin_object(&mut self, _: Span) -> Step<OpenContainer> {
        Ok(self.members.begin())
    }

    #[inline(always)]
    fn key(&mut self, object: &mut OpenContainer, key: Str<'a, '_>, _: Span) -> Step<()> {
        self.drop_waiting_key(object);
        let key = ManuallyDrop::new(self.keys.key(&key));
        overwrite(&mut self.members.push(object).0, key);
        object.has_waiting_key = true;
        Ok(())
    }

    #[inline(always)]
    fn member(&mut self, object: &mut OpenContainer, (): (), value: Value) -> Step<()> {
        let value = ManuallyDrop::new(value);
        assert!(
            object.has_waiting_key,
            "`ValueBuilder` needs a call to `key` before each `member`"
        );
        object.has_waiting_key = false;
        overwrite(&mut self.members.last_mut(object).1, value);
        Ok(())
    }

    #[inline(always)]
    fn end_object(&mut self, mut object: OpenContainer, _: Span) -> Step<Value> {
        self.drop_waiting_key(&mut object);
        Ok(Value::Object(Map::from_members(self.members.end(object))))
    }

    #[inline]
    fn finish(&mut self, root: Value) -> Step<Value> {
        Ok(root)
    }

    fn retract_key(&mut self, object: &mut OpenContainer, (): ()) {
        self.drop_waiting_key(object);
    }

    fn abandon(&mut self) {
        self.elements.clear();
        self.members.clear();
    }
}
