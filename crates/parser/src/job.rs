//! The building of one value, across chunks and around declined subtrees.

use alloc::vec;

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::raw::{Halt, Salvage};

use crate::assembly::{Declined, Held, Stop};
use crate::engine::Engine;
use crate::lend::Lend;
use crate::machine;
use crate::stack::Container;
use crate::state::State;

/// Why a job has no value yet.
#[derive(Debug)]
pub(crate) enum Pause<E> {
    /// The input is bad or has run out.
    Halted,
    /// The builder failed at this offset.
    Refused(E, u64),
}

impl<E> From<Halt> for Pause<E> {
    fn from(Halt: Halt) -> Self {
        Self::Halted
    }
}

/// A value and the span of its last token.
type Spanned<V> = (V, Span);

pub(crate) struct Job<'a, B: Builder<'a>> {
    held: Held<'a, B>,
    /// How many containers are around the value.
    floor: usize,
    /// What is being skipped, and how many containers are around that.
    skipping: Option<(Declined, usize)>,
}

/// Validates the rest of the value that has `floor` containers around it, and gives the span of
/// its last token. This is the machine with the builder that does nothing.
pub(crate) fn skip(engine: &mut Engine, text: &str, floor: usize) -> Result<Span, Halt> {
    // That builder's states carry no information, so they can be made up instead of kept.
    let states = || vec![(); engine.context.stack.depth() + 1];
    let mut held = Held { arrays: states(), objects: states(), keys: states() };
    machine::run(engine, text, &mut held, &mut (), floor).map(|((), span)| span).map_err(|_| Halt)
}

impl<'a, B: Builder<'a>> Job<'a, B> {
    #[inline]
    pub(crate) const fn new(floor: usize) -> Self {
        Self { held: Held::new(), floor, skipping: None }
    }

    /// Works through the chunk `text`, and gives the value with the span of its last token.
    #[inline]
    pub(crate) fn resume<T: Lend<'a> + ?Sized>(
        &mut self,
        engine: &mut Engine,
        text: &T,
        builder: &mut B,
    ) -> Result<Spanned<B::Value>, Pause<B::Error>> {
        loop {
            if let Some((declined, floor)) = self.skipping {
                let span = skip(engine, text.whole(), floor)?;
                self.skipping = None;
                if let Declined::Children(container) = declined
                    && let Some(value) = self.end(engine, builder, container, span)?
                {
                    return Ok((value, span));
                }
            }
            let declined = match machine::run(engine, text, &mut self.held, builder, self.floor) {
                Err(Stop::Declined(declined)) => declined,
                result => return result.map_err(pause),
            };
            let depth = engine.context.stack.depth();
            self.skipping = Some(match declined {
                Declined::Member => (declined, depth),
                Declined::Children(_) => (declined, depth - 1),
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
        if let Some((declined, floor)) = self.skipping.take() {
            let kept = floor + usize::from(matches!(declined, Declined::Children(_)));
            (kept..engine.context.stack.depth()).for_each(|_| engine.context.stack.pop());
        } else if let Some((value, span)) = Self::salvage(engine, builder)? {
            if let root @ Some(_) = self.deliver(engine, builder, value, span)? {
                return Ok(root);
            }
        } else if matches!(engine.context.state, State::Colon | State::MemberValue)
            && let (Some(object), Some(key)) = (self.held.objects.last_mut(), self.held.keys.pop())
        {
            builder.retract_key(object, key);
        }
        while let Some(container) = engine.context.stack.kind.container() {
            engine.context.stack.pop();
            if let root @ Some(_) =
                self.end(engine, builder, container, Span::new(offset, offset))?
            {
                return Ok(root);
            }
        }
        Ok(None)
    }

    /// Hands the builder back all that it made, after a failure.
    #[cold]
    pub(crate) fn abandon(&mut self, engine: &Engine, builder: &mut B) {
        self.skipping = None;
        self.held.discard(builder, &engine.context.stack, self.floor);
        builder.abandon();
    }

    fn salvage(
        engine: &mut Engine,
        builder: &mut B,
    ) -> Result<Option<Spanned<B::Value>>, Pause<B::Error>> {
        let is_wanted = engine.context.state.takes_value() && engine.context.values_left > 0;
        let (value, span) = match engine.lexer.salvage().filter(|_| is_wanted) {
            Some(Salvage::String(text, span)) => (builder.string(Str::transient(text), span), span),
            Some(Salvage::Number(number, span)) => (builder.number(number, span), span),
            None => return Ok(None),
        };
        match value {
            Ok(value) => Ok(Some((value, span))),
            Err(error) => Err(pause(engine.context.refused_value(error, span))),
        }
    }

    /// Ends the container whose frame has just been popped, and gives it if it is the whole value.
    fn end(
        &mut self,
        engine: &mut Engine,
        builder: &mut B,
        container: Container,
        span: Span,
    ) -> Result<Option<B::Value>, Pause<B::Error>> {
        let value = self.held.end(builder, &mut engine.context, container, span).map_err(pause)?;
        self.deliver(engine, builder, value, span)
    }

    fn deliver(
        &mut self,
        engine: &mut Engine,
        builder: &mut B,
        value: B::Value,
        span: Span,
    ) -> Result<Option<B::Value>, Pause<B::Error>> {
        engine.context.end_value();
        if engine.context.stack.depth() == self.floor {
            return Ok(Some(value));
        }
        self.held.attach(builder, &mut engine.context, value, span).map_err(pause)?;
        Ok(None)
    }
}

fn pause<E>(stop: Stop<E>) -> Pause<E> {
    match stop {
        Stop::Refused(error, offset) => Pause::Refused(error, offset),
        Stop::Halted | Stop::Declined(_) => Pause::Halted,
    }
}
