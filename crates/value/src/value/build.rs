use alloc::vec::Vec;
use core::convert::Infallible;
use core::mem::{self, ManuallyDrop};

use stackjson_builder::{Builder, NumberRef, Span, Str};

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
#[derive(Debug, Default)]
pub struct ValueBuilder {
    // The children of all open containers gather here, so that each container is allocated once,
    // at its close and at its exact size.
    elements: Vec<Value>,
    members: Vec<(Key, Value)>,
    keys: RecentKeys,
}

/// Where an open container's children start on their stack.
#[derive(Debug)]
pub struct FirstChild(usize);

impl ValueBuilder {
    /// A builder that has not allocated.
    #[inline]
    pub const fn new() -> Self {
        Self { elements: Vec::new(), members: Vec::new(), keys: RecentKeys::new() }
    }
}

#[inline(always)]
fn take_children<T>(stack: &mut Vec<T>, FirstChild(first): FirstChild) -> Vec<T> {
    const HUGE: usize = 4096;
    let first = first.min(stack.len());
    if stack.len() - first < HUGE.max(first) {
        return stack.split_off(first);
    }
    // A huge container takes the stack itself, rather than exist twice.
    let outer = stack.drain(..first).collect();
    let mut children = mem::replace(stack, outer);
    children.shrink_to_fit();
    children
}

/// Replaces a `null` that holds a value's place. A value that may have to be dropped, as one that
/// is pushed may, is assembled on the stack and then copied, which stalls; this one is not.
#[inline(always)]
fn fill(place: Option<&mut Value>, value: ManuallyDrop<Value>) {
    let place = place.expect("a value's place has been pushed");
    mem::forget(mem::replace(place, ManuallyDrop::into_inner(value)));
}

type Step<T> = Result<T, Infallible>;

impl<'a> Builder<'a> for ValueBuilder {
    type Value = Value;
    type Array = FirstChild;
    type Object = FirstChild;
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
        // As with `Value::from(f64::NAN)`; the literal `NaN` in the input is kept.
        let is_kept = number.is_finite() || number.spelling().is_some();
        Ok(if is_kept { Value::Number(number.into()) } else { Value::Null })
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<Value> {
        Ok(Value::String(string.into()))
    }

    #[inline(always)]
    fn begin_array(&mut self, _: Span) -> Step<FirstChild> {
        Ok(FirstChild(self.elements.len()))
    }

    #[inline(always)]
    fn element(&mut self, _: &mut FirstChild, value: Value) -> Step<()> {
        let value = ManuallyDrop::new(value);
        self.elements.push(Value::Null);
        fill(self.elements.last_mut(), value);
        Ok(())
    }

    #[inline(always)]
    fn end_array(&mut self, first: FirstChild, _: Span) -> Step<Value> {
        Ok(Value::Array(take_children(&mut self.elements, first).into()))
    }

    #[inline(always)]
    fn begin_object(&mut self, _: Span) -> Step<FirstChild> {
        Ok(FirstChild(self.members.len()))
    }

    #[inline(always)]
    fn key(&mut self, _: &mut FirstChild, key: Str<'a, '_>, _: Span) -> Step<()> {
        self.members.push((self.keys.key(&key), Value::Null));
        Ok(())
    }

    #[inline(always)]
    fn member(&mut self, _: &mut FirstChild, (): (), value: Value) -> Step<()> {
        fill(self.members.last_mut().map(|(_, place)| place), ManuallyDrop::new(value));
        Ok(())
    }

    #[inline(always)]
    fn end_object(&mut self, first: FirstChild, _: Span) -> Step<Value> {
        Ok(Value::Object(Map::from_members(take_children(&mut self.members, first))))
    }

    #[inline]
    fn finish(&mut self, root: Value) -> Step<Value> {
        Ok(root)
    }

    fn retract_key(&mut self, _: &mut FirstChild, (): ()) {
        self.members.pop();
    }

    fn abandon(&mut self) {
        self.elements.clear();
        self.members.clear();
    }
}
