//! Feeds a node to a builder. The slots are already in the order of the text, so this is one pass.

use core::ops::Range;

use stackjson_builder::{Builder, Str};

use super::slot::Content;
use super::tape::Tape;
use crate::number::from_kept;
use crate::replay::{EMPTY_SPAN, Inside, Interest, Replay};

/// Replays the slots from `at` up to `end`. Inside a container, `end` is the slot after its last
/// descendant, and `replay` saves the `end` of each container around it.
#[inline(never)]
pub(super) fn walk<'d, B: Builder<'d>>(
    (tape, source): (&'d Tape, &'d str),
    Range { start: mut at, mut end }: Range<usize>,
    replay: &mut Replay<'d, B, usize>,
) -> Result<(), B::Error> {
    let (slots, copied_text) = (&tape.slots[..], &tape.copied_text[..]);
    loop {
        if at >= end {
            let Some(around) = replay.end()? else { return Ok(()) };
            end = around;
            continue;
        }
        let slot = slots[at];
        if replay.inside == Inside::Object
            && replay.key(tape.key_text(slot.key(), source))? == Interest::Declined
        {
            at = slot.end(at);
            continue;
        }
        let (content, builder) = (slot.content(), &mut replay.builder);
        at += 1;
        let value = match content {
            Content::Plain(range) => {
                builder.string(Str::borrowed(range.within_quotes(source)).known_plain(), EMPTY_SPAN)
            }
            Content::Decoded(range) => {
                builder.string(Str::borrowed(range.slice(copied_text)), EMPTY_SPAN)
            }
            Content::Unsigned(value) => builder.number(value.into(), EMPTY_SPAN),
            Content::Negative(value) => builder.number(value.into(), EMPTY_SPAN),
            Content::Float(value) => builder.number(value.into(), EMPTY_SPAN),
            Content::Spelling(range) => {
                builder.number(from_kept(range.slice(copied_text)), EMPTY_SPAN)
            }
            Content::Bool(value) => builder.boolean(value, EMPTY_SPAN),
            Content::Null => builder.null(EMPTY_SPAN),
            Content::Array(children) | Content::Object(children) => {
                let is_array = matches!(content, Content::Array(_));
                let interest =
                    if is_array { replay.begin_array(end)? } else { replay.begin_object(end)? };
                end = children.end();
                if interest == Interest::Declined {
                    at = end;
                }
                continue;
            }
        };
        replay.add(value)?;
    }
}
