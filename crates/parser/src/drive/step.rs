//! The plain way to run the grammar over a builder: read a token, and make the call that it stands
//! for. Doing that over and over would be enough. For speed it takes turns with the loops, and is
//! left only the tokens at which they stop.

use stackjson_builder::Builder;
use stackjson_lexer::internal::{Halt, Literal};

use super::builder_stack::{BuilderStack, has_blank_states, string_mode};
use super::loops;
use super::parser::Parser;
use crate::grammar::{AnyToken, State};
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
    let token = parser.next_token(text.all(), string_mode::<B>())?;
    let Parser { machine, lexer, .. } = parser;
    let span = core::mem::replace(&mut machine.span, earlier_span);
    let value = match token {
        AnyToken::String(string) => builder.string(text.string(string, lexer), span),
        AnyToken::Number(number) => builder.number(lexer.number(text.all(), number), span),
        AnyToken::Literal(Literal::Null) => builder.null(span),
        AnyToken::Literal(literal) => builder.boolean(literal == Literal::True, span),
        AnyToken::Close(container) => states.end(builder, container, span),
        AnyToken::Open(container) => return states.begin(builder, machine, container, span),
        AnyToken::Key(key) => {
            let key = states.make_key(builder, text.string(key, lexer), span);
            let key = key.map_err(|why| states.halt(machine, State::Colon, why))?;
            states.push_key(key);
            return Ok(());
        }
        AnyToken::End => unreachable!("building stops at the end of the value"),
    };
    states.deliver(builder, machine, value, span)
}
