//! The building of one value: across chunks, around the parts that the builder declines, and up to
//! the builder's `finish` or `abandon`.

use core::borrow::BorrowMut;
use core::ops::DerefMut;

use stackjson_builder::{Builder, Span, Str};
use stackjson_lexer::internal::{CutToken, Halt};

use super::builder_stack::{BuilderHalt, BuilderStack, Declined};
use super::comments::Gap;
use super::parser::{HaltReason, Parser};
use super::step;
use crate::error::{Error, ErrorKind, Report};
use crate::grammar::State;
use crate::input::ChunkText;

/// Drives a builder through one value after another. `P` and `H` hold the parser and the builder,
/// each by value or by reference.
///
/// If it is dropped in the middle of a value, even by a panic, it abandons that value.
pub(crate) struct Driver<'a, B: Builder<'a>, P: DerefMut<Target = Parser>, H: BorrowMut<B>> {
    pub(crate) parser: P,
    pub(crate) builder: H,
    states: BuilderStack<'a, B>,
    /// What the builder has declined, and how many containers are around that.
    skipping: Option<(Declined, usize)>,
    /// The value, from when it is whole until `finish`.
    value: Option<B::Value>,
    status: Status,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Status {
    Idle,
    /// The builder is owed a call to `finish` or `abandon`.
    Open,
    /// The builder is being called. If this is seen at any other time, the builder has panicked.
    Running,
}

impl<'a, B: Builder<'a>, P: DerefMut<Target = Parser>, H: BorrowMut<B>> Driver<'a, B, P, H> {
    #[inline]
    pub(crate) fn new(parser: P, builder: H) -> Self {
        let states = BuilderStack::new(0);
        Self { parser, builder, states, skipping: None, value: None, status: Status::Idle }
    }

    /// Whether a value has been begun, and has been neither finished nor abandoned.
    #[inline]
    pub(crate) fn is_open(&self) -> bool {
        self.status != Status::Idle
    }

    #[inline]
    pub(crate) fn has_value(&self) -> bool {
        self.value.is_some()
    }

    /// Builds the value that is due, or goes on building it, in the chunk `text`.
    ///
    /// If the builder refuses the value, the parser is left where the rest of it can be skipped.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build<T: ChunkText<'a> + ?Sized>(
        &mut self,
        text: &T,
    ) -> Result<(), HaltReason<B::Error>> {
        if self.status == Status::Idle {
            // Nearly every value is whole after this one run.
            let (parser, builder) = (&mut *self.parser, self.builder.borrow_mut());
            (self.states.base_depth, self.status) = (parser.machine.stack.depth(), Status::Running);
            if B::READS_COMMENTS {
                parser.gap = Gap::before_value(parser.machine.span.end());
            }
            step::run(parser, text, &mut self.states, builder);
            if let Some(BuilderHalt::Finished(value)) =
                self.states.halted.take_if(|why| matches!(why, BuilderHalt::Finished(_)))
            {
                (self.value, self.status) = (Some(value), Status::Open);
                return Ok(());
            }
        } else if self.has_value() {
            return Ok(());
        } else {
            self.run(text);
        }
        self.follow_halt(text)
    }

    /// Runs the grammar from where it last halted.
    fn run<T: ChunkText<'a> + ?Sized>(&mut self, text: &T) {
        self.status = Status::Running;
        if self.finish_skipping(text.all()).is_ok() {
            step::run(&mut self.parser, text, &mut self.states, self.builder.borrow_mut());
        }
    }

    /// Deals with the reason for a halt, and runs on if the builder has only declined something.
    #[inline(never)]
    fn follow_halt<T: ChunkText<'a> + ?Sized>(
        &mut self,
        text: &T,
    ) -> Result<(), HaltReason<B::Error>> {
        loop {
            self.status = Status::Open;
            let machine = &mut self.parser.machine;
            self.skipping = Some(match self.states.halted.take() {
                Some(BuilderHalt::Declined(member @ Declined::Member)) => {
                    (member, machine.stack.depth())
                }
                Some(BuilderHalt::Declined(children)) => (children, machine.stack.depth() - 1),
                Some(BuilderHalt::Finished(value)) => {
                    self.value = Some(value);
                    return Ok(());
                }
                Some(BuilderHalt::Refused(error, span)) => {
                    machine.span = span;
                    return Err(HaltReason::Failed(self.refusal(error, text.all(), span.start())));
                }
                None => return Err(self.explain_halt(text.all())),
            });
            self.run(text);
        }
    }

    /// Like `build` for a root value, and checks that the input ends after it. Gives that offset.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn build_document<T: ChunkText<'a> + ?Sized>(
        &mut self,
        text: &T,
    ) -> Result<u64, HaltReason<B::Error>> {
        self.build(text)?;
        if B::READS_COMMENTS
            && self.parser.pass_comments(text.all(), self.builder.borrow_mut()).is_err()
        {
            return Err(self.explain_halt(text.all()));
        }
        let end = self.parser.expect_end(text.all());
        end.map_err(|Halt| self.explain_halt(text.all()))
    }

    /// Hands the value that has been built to the builder's `finish`. Any error is placed at `offset`.
    #[inline]
    pub(crate) fn finish(&mut self, text: &str, offset: u64) -> Result<B::Output, Error<B::Error>> {
        let Some(value) = self.value.take() else { unreachable!("`build` has succeeded") };
        self.status = Status::Running;
        let output = self.builder.borrow_mut().finish(value);
        self.status = if output.is_ok() { Status::Idle } else { Status::Open };
        output.map_err(|error| self.refusal(error, text, offset))
    }

    /// Hands the builder back all that it has made of the current value, if there is one.
    #[inline]
    pub(crate) fn abandon(&mut self) {
        if self.is_open() {
            self.abandon_open_value();
        }
    }

    /// For a driver that outlives a call: if the builder panicked in the last one, and the caller
    /// caught that, abandons the value and fails the parser.
    #[inline]
    pub(crate) fn abandon_if_panicked(&mut self) {
        if self.status == Status::Running {
            self.abandon_open_value();
        }
    }

    #[cold]
    fn abandon_open_value(&mut self) {
        let (parser, builder) = (&mut *self.parser, self.builder.borrow_mut());
        if core::mem::replace(&mut self.status, Status::Idle) == Status::Running {
            // The loops had the parser's position in their own variables, so it is lost.
            parser.fail_with(&Report::new(ErrorKind::Builder, "the builder has panicked"));
        }
        self.skipping = None;
        self.value.take().into_iter().for_each(|value| builder.discard_value(value));
        self.states.discard(builder, &parser.machine.stack);
        builder.abandon();
    }

    /// Ends the value where the input was cut off: keeps what there is of the last string or number,
    /// and closes every container. There is no value afterwards if none had begun.
    pub(crate) fn cut_short(&mut self, text: &str) -> Result<(), Error<B::Error>> {
        let mut closing = self.end_cut_child();
        let (parser, builder) = (&mut *self.parser, self.builder.borrow_mut());
        let span = Span::new(parser.lexer.end_offset(), parser.lexer.end_offset());
        while let (Ok(()), Some(container)) = (closing, parser.machine.stack.kind.container()) {
            parser.machine.stack.pop();
            let value = self.states.end(builder, container, span);
            closing = self.states.deliver(builder, &mut parser.machine, value, span);
        }
        match self.states.halted.take() {
            Some(BuilderHalt::Finished(value)) => self.value = Some(value),
            Some(BuilderHalt::Refused(error, span)) => {
                return Err(self.refusal(error, text, span.start()));
            }
            Some(BuilderHalt::Declined(_)) | None => {}
        }
        Ok(())
    }

    /// Keeps or drops the child of the innermost container that the end of the input has cut.
    fn end_cut_child(&mut self) -> Result<(), Halt> {
        let Parser { machine, lexer, .. } = &mut *self.parser;
        let builder = self.builder.borrow_mut();
        if let Some((declined, depth)) = self.skipping.take() {
            let kept = depth + usize::from(matches!(declined, Declined::Children(_)));
            (kept..machine.stack.depth()).for_each(|_| machine.stack.pop());
            return Ok(());
        }
        let (value, span) = match lexer.cut_token().filter(|_| machine.wants_value()) {
            Some(CutToken::String(text, span)) => {
                (builder.string(Str::transient(text), span), span)
            }
            Some(CutToken::Number(number, span)) => (builder.number(number, span), span),
            None => {
                if matches!(machine.state, State::Colon | State::MemberValue) {
                    self.states.retract_key(builder);
                }
                return Ok(());
            }
        };
        self.states.deliver(builder, machine, value, span)
    }

    /// Skips whatever is left of a part that the builder has declined.
    #[inline]
    fn finish_skipping(&mut self, text: &str) -> Result<(), Halt> {
        let Some((declined, depth)) = self.skipping else { return Ok(()) };
        let (parser, builder) = (&mut *self.parser, self.builder.borrow_mut());
        parser.skip_value(text, depth)?;
        self.skipping = None;
        if B::READS_COMMENTS {
            parser.gap = Gap::after(parser.machine.span);
        }
        let Declined::Children(container) = declined else { return Ok(()) };
        let span = parser.machine.span;
        let value = self.states.end(builder, container, span);
        self.states.deliver(builder, &mut parser.machine, value, span)
    }

    #[cold]
    fn explain_halt(&mut self, text: &str) -> HaltReason<B::Error> {
        self.parser.diagnose(text).widen()
    }

    #[cold]
    fn refusal(&mut self, error: B::Error, text: &str, offset: u64) -> Error<B::Error> {
        self.parser.locate(Error::of_builder(error), text, offset)
    }
}

impl<'a, B: Builder<'a>, P: DerefMut<Target = Parser>, H: BorrowMut<B>> Drop
    for Driver<'a, B, P, H>
{
    #[inline]
    fn drop(&mut self) {
        self.abandon();
    }
}
