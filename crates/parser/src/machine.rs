//! Runs the grammar's rows over a builder, for as long as there is input.
//!
//! Calling [`step`] over and over would do. For speed it takes turns with the [loops](crate::loops),
//! and is left only the tokens at which they stop.

use stackjson_builder::Builder;
use stackjson_lexer::raw::Halt;

use crate::assembly::Held;
use crate::engine::Engine;
use crate::lend::Lend;
use crate::loops::{self, Exit};
use crate::step::step;

/// Builds, or goes on building, one value. It always ends by halting: see [`Held::outcome`].
#[inline]
pub(crate) fn run<'a, B: Builder<'a>, T: Lend<'a> + ?Sized>(
    engine: &mut Engine,
    text: &T,
    held: &mut Held<'a, B>,
    builder: &mut B,
) {
    // Only `step` counts values, which spares the loops a twentieth of their time.
    let has_loops = !engine.options().counts_values();
    loop {
        if has_loops && loops::run(engine, text, held, builder) == Exit::Halt {
            return;
        }
        if let Err(Halt) = step((&mut engine.lexer, &mut engine.context, text), held, builder) {
            return;
        }
    }
}
