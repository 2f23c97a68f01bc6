//! Feeds a value to a builder.

use core::slice;

use stackjson_builder::{Builder, Str};

use crate::replay::{NOWHERE, Replay, Wish};
use crate::{Value, map};

/// The children that a container has left.
pub(super) enum Rest<'v> {
    Elements(slice::Iter<'v, Value>),
    Members(map::Iter<'v>),
}

pub(super) fn walk<'v, B: Builder<'v>>(
    root: &'v Value,
    replay: &mut Replay<'v, B, Rest<'v>>,
) -> Result<(), B::Error> {
    let mut rest = Rest::Elements(slice::from_ref(root).iter());
    loop {
        let next = match &mut rest {
            Rest::Elements(elements) => elements.next(),
            Rest::Members(members) => match members.next() {
                Some((key, _)) if replay.key(Str::borrowed(key))? == Wish::Declined => continue,
                member => member.map(|(_, value)| value),
            },
        };
        let builder = &mut replay.builder;
        let (wish, children) = match next {
            Some(Value::Array(array)) => (replay.begin_array(rest)?, Rest::Elements(array.iter())),
            Some(Value::Object(map)) => (replay.begin_object(rest)?, Rest::Members(map.iter())),
            Some(scalar) => {
                let value = match scalar {
                    Value::Bool(value) => builder.boolean(*value, NOWHERE),
                    Value::Number(number) => builder.number(number.as_number_ref(), NOWHERE),
                    Value::String(string) => builder.string(Str::borrowed(string), NOWHERE),
                    _ => builder.null(NOWHERE),
                };
                replay.add(value)?;
                continue;
            }
            None => match replay.end()? {
                Some(around) => (Wish::Wanted, around),
                None => return Ok(()),
            },
        };
        rest = if wish == Wish::Wanted { children } else { Rest::Elements([].iter()) };
    }
}
