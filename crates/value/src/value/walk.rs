//! Feeds a value to a builder.

use core::slice;

use stackjson_builder::{Builder, Str};

use crate::replay::{EMPTY_SPAN, Interest, Replay};
use crate::{Value, map};

/// The children that a container has left.
pub(super) enum Remaining<'v> {
    Elements(slice::Iter<'v, Value>),
    Members(map::Iter<'v>),
}

pub(super) fn walk<'v, B: Builder<'v>>(
    root: &'v Value,
    replay: &mut Replay<'v, B, Remaining<'v>>,
) -> Result<(), B::Error> {
    let mut remaining = Remaining::Elements(slice::from_ref(root).iter());
    loop {
        let next = match &mut remaining {
            Remaining::Elements(elements) => elements.next(),
            Remaining::Members(members) => match members.next() {
                Some((key, _)) if replay.key(Str::borrowed(key))? == Interest::Declined => continue,
                member => member.map(|(_, value)| value),
            },
        };
        let builder = &mut replay.builder;
        let (interest, children) = match next {
            Some(Value::Array(array)) => {
                (replay.begin_array(remaining)?, Remaining::Elements(array.iter()))
            }
            Some(Value::Object(map)) => {
                (replay.begin_object(remaining)?, Remaining::Members(map.iter()))
            }
            Some(scalar) => {
                let value = match scalar {
                    Value::Bool(value) => builder.boolean(*value, EMPTY_SPAN),
                    Value::Number(number) => builder.number(number.as_number_ref(), EMPTY_SPAN),
                    Value::String(string) => builder.string(Str::borrowed(string), EMPTY_SPAN),
                    _ => builder.null(EMPTY_SPAN),
                };
                replay.add(value)?;
                continue;
            }
            None => match replay.end()? {
                Some(around) => (Interest::Wanted, around),
                None => return Ok(()),
            },
        };
        remaining =
            if interest == Interest::Wanted { children } else { Remaining::Elements([].iter()) };
    }
}
