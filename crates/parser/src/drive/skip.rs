//! Validates values without building them, by running a builder that makes nothing.

use stackjson_builder::Builder;
use stackjson_lexer::internal::Halt;

use super::builder_stack::{BuilderStack, has_blank_states};
use super::parser::Parser;
use super::step;

impl Parser {
    /// Validates whatever is left of the value that has `depth` containers around it.
    #[inline]
    pub(crate) fn skip_rest_of_value(&mut self, text: &str, depth: usize) -> Result<(), Halt> {
        if self.machine.is_inside_value(depth) { self.skip_value(text, depth) } else { Ok(()) }
    }

    /// Like `skip_rest_of_value`, for a value that is known to be due or partly read.
    #[inline(never)]
    pub(super) fn skip_value(&mut self, text: &str, depth: usize) -> Result<(), Halt> {
        self.run_stateless(text, depth, &mut ())
    }

    /// Runs a builder that has blank states from wherever the parser stands, until it refuses
    /// something or the value that has `depth` containers around it ends.
    #[inline]
    pub(crate) fn run_stateless<B: Builder<'static>>(
        &mut self,
        text: &str,
        depth: usize,
        builder: &mut B,
    ) -> Result<(), Halt> {
        debug_assert!(has_blank_states::<B>());
        let mut states = BuilderStack::new(depth);
        step::run(self, text, &mut states, builder);
        states.halted.map(drop).ok_or(Halt)
    }
}
