//! The building of one value, across chunks and around declined subtrees.

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::raw::{Halt, Salvage};

use crate::assembly::{Declined, Held, Outcome};
use crate::engine::Engine;
use crate::lend::Lend;
use crate::machine;
use crate::state::State;

/// Why a job has no value yet.
#[derive(Debug)]
pub(crate) enum Pause<E> {
    /// The input is bad or has run out.
    Halted,
    /// The builder failed at this offset.
    Refused(E, u64),
}

pub(crate) struct Job<'a, B: Builder<'a>> {
    held: Held<'a, B>,
    /// What is being skipped, and how many containers are around that.
    skipping: Option<(Declined, usize)>,
}

/// Validates the rest of the value that has `floor` containers around it, and gives the span of
/// its last token. This is the machine with the builder that does nothing.
pub(crate) fn skip(engine: &mut Engine, text: &str, floor: usize) -> Result<Span, Halt> {
    let mut held = Held::new(floor);
    machine::run(engine, text, &mut held, &mut ());
    if let Some(Outcome::Finished((), span)) = held.outcome { Ok(span) } else { Err(Halt) }
}

impl<'a, B: Builder<'a>> Job<'a, B> {
    #[inline]
    pub(crate) const fn new(floor: usize) -> Self {
        Self { held: Held::new(floor), skipping: None }
    }

    /// Works through the chunk `text`, and gives the value with the span of its last token.
    #[inline]
    pub(crate) fn resume<T: Lend<'a> + ?Sized>(
        &mut self,
        engine: &mut Engine,
        text: &T,
        builder: &mut B,
    ) -> Result<(B::Value, Span), Pause<B::Error>> {
        loop {
            if self.finish_skipping(engine, text.whole(), builder).is_ok() {
                machine::run(engine, text, &mut self.held, builder);
            }
            let depth = engine.context.stack.depth();
            self.skipping = Some(match self.held.outcome.take().ok_or(Pause::Halted)? {
                Outcome::Finished(value, span) => return Ok((value, span)),
                Outcome::Refused(error, offset) => return Err(Pause::Refused(error, offset)),
                Outcome::Declined(member @ Declined::Member) => (member, depth),
                Outcome::Declined(children) => (children, depth - 1),
            });
        }
    }

    /// Ends the value where the input was cut, at `offset`: keeps what there is of the last string
    /// or number, and closes every container. Gives `None` if no value had begun.
    pub(crate) fn cut_short(
        &mut self,
        engine: &mut Engine,
        builder: &mut B,
        offset: u64,
    ) -> Result<Option<B::Value>, Pause<B::Error>> {
        let mut closing = self.end_cut_child(engine, builder);
        while let (Ok(()), Some(container)) = (closing, engine.context.stack.kind.container()) {
            engine.context.stack.pop();
            closing = self
                .held
                .end(builder, &mut engine.context, container, Span::new(offset, offset))
                .map(drop);
        }
        match self.held.outcome.take() {
            Some(Outcome::Finished(value, _)) => Ok(Some(value)),
            Some(Outcome::Refused(error, offset)) => Err(Pause::Refused(error, offset)),
            Some(Outcome::Declined(_)) | None => Ok(None),
        }
    }

    /// Hands the builder back all that it made, after a failure.
    #[cold]
    pub(crate) fn abandon(&mut self, engine: &Engine, builder: &mut B) {
        self.skipping = None;
        self.held.discard(builder, &engine.context.stack);
        builder.abandon();
    }

    #[inline]
    fn finish_skipping(
        &mut self,
        engine: &mut Engine,
        text: &str,
        builder: &mut B,
    ) -> Result<(), Halt> {
        let Some((declined, floor)) = self.skipping else { return Ok(()) };
        let span = skip(engine, text, floor)?;
        self.skipping = None;
        if let Declined::Children(container) = declined {
            engine.context.state = self.held.end(builder, &mut engine.context, container, span)?;
        }
        Ok(())
    }

    /// Keeps or drops the child of the innermost container that the end of the input has cut.
    fn end_cut_child(&mut self, engine: &mut Engine, builder: &mut B) -> Result<(), Halt> {
        let context = &mut engine.context;
        if let Some((declined, floor)) = self.skipping.take() {
            let kept = floor + usize::from(matches!(declined, Declined::Children(_)));
            (kept..context.stack.depth()).for_each(|_| context.stack.pop());
            return Ok(());
        }
        let is_wanted = context.state.takes_value() && context.values_left > 0;
        let (value, span) = match engine.lexer.salvage().filter(|_| is_wanted) {
            Some(Salvage::String(text, span)) => (builder.string(Str::transient(text), span), span),
            Some(Salvage::Number(number, span)) => (builder.number(number, span), span),
            None => {
                if matches!(context.state, State::Colon | State::MemberValue) {
                    let key = self.held.pop_key();
                    builder.retract_key(self.held.object(), key);
                }
                return Ok(());
            }
        };
        self.held.deliver(builder, context, value, span).map(drop)
    }
}
