//! Feeds a node to a builder. The slots are already in the order of the text, so this is one pass.

use core::ops::Range;

use stackjson_builder::{Builder, Str};

use super::tape::{Slot, Tape};
use crate::number::from_kept;
use crate::replay::{Inside, NOWHERE, Replay, Wish};

/// The place that is kept for an outer container is the slot after its last descendant.
#[inline(never)]
pub(super) fn walk<'d, B: Builder<'d>>(
    (tape, source): (&'d Tape, &'d str),
    Range { start: mut at, mut end }: Range<usize>,
    replay: &mut Replay<'d, B, usize>,
) -> Result<(), B::Error> {
    let (slots, side) = (&tape.slots[..], &tape.side[..]);
    loop {
        if at >= end {
            let Some(around) = replay.end()? else { return Ok(()) };
            end = around;
            continue;
        }
        if replay.inside == Inside::Object {
            let wish = match slots[at] {
                Slot::Plain(extent) => {
                    replay.key(Str::borrowed(extent.of(source)).known_plain())?
                }
                Slot::Decoded(extent) => replay.key(Str::borrowed(extent.of(side)))?,
                _ => unreachable!("a member starts with its key"),
            };
            at += 1;
            if wish == Wish::Declined {
                at = slots[at].end(at);
                continue;
            }
        }
        let (slot, builder) = (slots[at], &mut replay.builder);
        at += 1;
        let value = match slot {
            Slot::Plain(extent) => {
                builder.string(Str::borrowed(extent.of(source)).known_plain(), NOWHERE)
            }
            Slot::Decoded(extent) => builder.string(Str::borrowed(extent.of(side)), NOWHERE),
            Slot::Unsigned(value) => builder.number(value.into(), NOWHERE),
            Slot::Negative(value) => builder.number(value.into(), NOWHERE),
            Slot::Float(value) => builder.number(value.into(), NOWHERE),
            Slot::Spelling(extent) => builder.number(from_kept(extent.of(side)), NOWHERE),
            Slot::Bool(value) => builder.boolean(value, NOWHERE),
            Slot::Null | Slot::Open { .. } => builder.null(NOWHERE),
            Slot::Array(children) | Slot::Object(children) => {
                let is_array = matches!(slot, Slot::Array(_));
                let wish =
                    if is_array { replay.begin_array(end)? } else { replay.begin_object(end)? };
                end = children.end as usize;
                if wish == Wish::Declined {
                    at = end;
                }
                continue;
            }
        };
        replay.add(value)?;
    }
}
