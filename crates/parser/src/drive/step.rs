//! The plain way to run the grammar over a builder: read a token, and make the call that it stands
//! for. Doing that over and over would be enough. For speed it takes turns with the loops, and is
//! left only the tokens at which they stop.

use stackjson_builder::{Builder, IS_SMALL_BUILD};
use stackjson_lexer::internal::Halt;

use super::builder_stack::{BuilderStack, has_blank_states, string_mode};
use super::event::Event;
use super::loops;
use super::parser::Parser;
use crate::grammar::Container;
use crate::input::ChunkText;

/// Builds, or goes on building, one value. If it stops for any reason other than a fault in the
/// input or the end of the chunk, it leaves that reason in `states.halted`.
#[inline]
pub(super) fn run<'a, B: Builder<'a>, T: ChunkText<'a> + ?Sized>(
    parser: &mut Parser,
    text: &T,
    states: &mut BuilderStack<'a, B>,
    builder: &mut B,
) {
    // For a builder that reads comments, the loops would pass over blank lines unseen.
    if B::READS_COMMENTS || IS_SMALL_BUILD {
        while step(parser, text, states, builder).is_ok() {}
        return;
    }
    loop {
        // Only a builder that keeps no states is fast enough to be worth a second copy of the loops.
        let ran = if !has_blank_states::<B>() || parser.machine.options.effects().checks_each_child
        {
            loops::run::<B, T, true>(parser, text, states, builder)
        } else {
            loops::run::<B, T, false>(parser, text, states, builder)
        };
        if ran.is_err() || step(parser, text, states, builder).is_err() {
            return;
        }
    }
}

#[inline(never)]
fn step<'a, B: Builder<'a>, T: ChunkText<'a> + ?Sized>(
    parser: &mut Parser,
    text: &T,
    states: &mut BuilderStack<'a, B>,
    builder: &mut B,
) -> Result<(), Halt> {
    // The loops store no span until the value ends. Nor does this, so that the span after an error
    // does not depend on which of the two read a token.
    let earlier_span = parser.machine.span;
    let mut common = None;
    if B::READS_COMMENTS {
        common = parser.with_rows(
            text.all(),
            #[cfg_attr(not(debug_assertions), inline(always))]
            |rows| rows.try_token(),
        );
    }
    let event = if let Some(token) = common {
        parser.gap.read_before(parser.machine.span, &parser.lexer, text.all());
        Event::of_common(token, text)
    } else {
        if B::READS_COMMENTS {
            parser.pass_comments(text.all(), builder)?;
        }
        let token = parser.next_token(text.all(), string_mode::<B>())?;
        Event::of_token(token, text, &parser.lexer).expect("building stops at the end of the value")
    };
    let machine = &mut parser.machine;
    let span = core::mem::replace(&mut machine.span, earlier_span);
    if B::READS_COMMENTS {
        parser.gap.end_at(span, builder);
    }
    let value = match event {
        Event::String(string) => builder.string(string, span),
        Event::Number(number) => builder.number(number, span),
        Event::Null => builder.null(span),
        Event::Bool(value) => builder.boolean(value, span),
        Event::BeginArray => return states.begin(builder, machine, Container::Array, span),
        Event::BeginObject => return states.begin(builder, machine, Container::Object, span),
        Event::EndArray => states.end(builder, Container::Array, span),
        Event::EndObject => states.end(builder, Container::Object, span),
        Event::Key(key) => {
            let key = states.make_key(builder, key, span);
            let key = key.map_err(|why| states.halt(machine, machine.state, why))?;
            states.push_key(key);
            return Ok(());
        }
    };
    states.deliver(builder, machine, value, span)
}
