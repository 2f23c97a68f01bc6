//! Feeds a node to a builder. The slots are already in the order of the text, so this is one pass.

use core::ops::Range;

use stackjson_builder::{Builder, Str};

use super::slot::Content;
use super::tape::Tape;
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
        let slot = slots[at];
        if replay.inside == Inside::Object
            && replay.key(tape.name(slot.key(), source))? == Wish::Declined
        {
            at = slot.end(at);
            continue;
        }
        let (content, builder) = (slot.content(), &mut replay.builder);
        at += 1;
        let value = match content {
            Content::Plain(extent) => {
                builder.string(Str::borrowed(extent.within_quotes(source)).known_plain(), NOWHERE)
            }
            Content::Decoded(extent) => builder.string(Str::borrowed(extent.of(side)), NOWHERE),
            Content::Unsigned(value) => builder.number(value.into(), NOWHERE),
            Content::Negative(value) => builder.number(value.into(), NOWHERE),
            Content::Float(value) => builder.number(value.into(), NOWHERE),
            Content::Spelling(extent) => builder.number(from_kept(extent.of(side)), NOWHERE),
            Content::Bool(value) => builder.boolean(value, NOWHERE),
            Content::Null => builder.null(NOWHERE),
            Content::Array(children) | Content::Object(children) => {
                let is_array = matches!(content, Content::Array(_));
                let wish =
                    if is_array { replay.begin_array(end)? } else { replay.begin_object(end)? };
                end = children.end();
                if wish == Wish::Declined {
                    at = end;
                }
                continue;
            }
        };
        replay.add(value)?;
    }
}
