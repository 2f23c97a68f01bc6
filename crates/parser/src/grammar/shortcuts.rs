//! Fast forms of the table's actions, for tokens of the common forms that are well within the
//! limits. They only ever accept. Given anything else they consume nothing, and the caller falls
//! back on the full action, which alone can scan further or report an error. In a build for
//! size they accept nothing.

use core::ops::Range;

use stackjson_builder::{IS_SMALL_BUILD, NumberRef, Numeric, Span};
use stackjson_lexer::internal::{Literal, Mark};

use super::stack::{Container, FrameKind};
use super::state::State;
use super::table::{Next, Rows};
use super::token::ValueKind;

/// A token of a common form. Each range is in the chunk, and that of a string leaves out its quotes.
#[repr(usize)]
pub(crate) enum CommonToken {
    Key(Range<usize>),
    String(Range<usize>),
    /// The number has no text yet.
    Number(NumberRef<'static>, Range<usize>),
    Literal(Literal),
    Open(Container),
    Close(Container),
}

impl Rows<'_, '_> {
    /// Consumes the next token, with any comma before it and any colon after it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_token(&mut self) -> Option<CommonToken> {
        if IS_SMALL_BUILD {
            return None;
        }
        // The commonest states come first. Comparisons are predicted better than a jump table is.
        if self.machine.state != State::MemberValue {
            if self.machine.stack.kind == FrameKind::Object {
                return match self.try_next_child(Container::Object)? {
                    Next::Child => self.try_key().map(CommonToken::Key),
                    Next::Close => Some(CommonToken::Close(self.close(Container::Object))),
                };
            }
            if self.machine.state != State::Root
                && self.try_next_child(Container::Array)? == Next::Close
            {
                return Some(CommonToken::Close(self.close(Container::Array)));
            }
        }
        self.try_value()
    }

    /// Where a value is due: consumes its first token.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_value(&mut self) -> Option<CommonToken> {
        let origin = self.tokens.lexer().origin();
        match ValueKind::of(self.tokens.first())? {
            ValueKind::String => self.try_string().map(CommonToken::String),
            ValueKind::Number => self.try_number(
                #[cfg_attr(not(debug_assertions), inline(always))]
                |number, span| {
                    let range = (span.start() - origin) as usize..(span.end() - origin) as usize;
                    CommonToken::Number(number.spelled_in("", 0..0), range)
                },
            ),
            ValueKind::True => self.try_literal(Literal::True),
            ValueKind::False => self.try_literal(Literal::False),
            ValueKind::Null => self.try_literal(Literal::Null),
            ValueKind::Array => self.try_open(Container::Array),
            ValueKind::Object => self.try_open(Container::Object),
        }
    }

    /// Where a value is due: consumes a string without escapes, and gives its range in the chunk.
    #[inline(always)]
    pub(crate) fn try_string(&mut self) -> Option<Range<usize>> {
        if !self.is_at(ValueKind::String) {
            return None;
        }
        let (span, contents) = self.tokens.eat_plain_string()?;
        self.machine.end_scalar(span);
        Some(contents)
    }

    /// Where a value is due: consumes a number of a common form, and gives it to `take`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_number<R>(
        &mut self,
        take: impl FnOnce(NumberRef<'_>, Span) -> R,
    ) -> Option<R> {
        if !self.is_at(ValueKind::Number) {
            return None;
        }
        let (taken, span) = self.tokens.eat_common_number(
            #[cfg_attr(not(debug_assertions), inline(always))]
            |number, span| (take(number, span), span),
        )?;
        self.machine.end_scalar(span);
        Some(taken)
    }

    /// Like `try_number`, for a caller that wants only the value.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_number_value(&mut self) -> Option<Numeric<'static>> {
        if !self.machine.allows_value() {
            return None;
        }
        let (value, span) = self.tokens.eat_number_value()?;
        self.machine.end_scalar(span);
        Some(value)
    }

    /// Where a value is due: consumes this literal.
    #[inline(always)]
    pub(crate) fn try_literal(&mut self, literal: Literal) -> Option<CommonToken> {
        if !self.is_at(ValueKind::of_literal(literal)) {
            return None;
        }
        self.machine.end_scalar(self.tokens.eat_whole_literal(literal)?);
        Some(CommonToken::Literal(literal))
    }

    /// Where a value is due: consumes any scalar of a common form.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn try_skip_scalar(&mut self) -> bool {
        !matches!(self.tokens.first(), Mark(b'[' | b'{')) && self.try_value().is_some()
    }

    /// Where a value is due: consumes the opening bracket of this container.
    #[inline(always)]
    pub(crate) fn try_open(&mut self, container: Container) -> Option<CommonToken> {
        if !self.is_at(ValueKind::of_container(container)) || !self.can_push_frame() {
            return None;
        }
        self.open(container);
        Some(CommonToken::Open(container))
    }

    /// In the array at `depth`: moves on to the next element and gives `true`, or else past the `]`.
    #[inline(always)]
    pub(crate) fn try_next_element(&mut self, depth: usize) -> Option<bool> {
        let (first, state) = (self.tokens.first(), self.machine.state);
        if IS_SMALL_BUILD || self.machine.stack.depth() != depth {
            return None;
        }
        if state == State::ArrayNext {
            if first == Mark(b',') && ValueKind::any_starts_with(self.tokens.second()) {
                self.after_child(Container::Array);
                self.machine.state = State::Element;
                return Some(true);
            }
        } else if state != State::ArrayFirst {
            return None;
        } else if ValueKind::any_starts_with(first) {
            self.machine.state = State::Element;
            return Some(true);
        }
        (first == Mark(b']')).then(|| self.close(Container::Array)).map(|_| false)
    }

    /// In the object at `depth`: consumes the next key and its colon, or else the `}`.
    #[inline(always)]
    pub(crate) fn try_next_key(&mut self, depth: usize) -> Option<Option<Range<usize>>> {
        if IS_SMALL_BUILD || self.machine.stack.depth() != depth {
            return None;
        }
        if self.try_next_child(Container::Object)? == Next::Close {
            self.close(Container::Object);
            return Some(None);
        }
        self.try_key().map(Some)
    }

    /// Where a key is due: consumes one without escapes and its colon, and gives its range in the
    /// chunk.
    #[inline(always)]
    pub(crate) fn try_key(&mut self) -> Option<Range<usize>> {
        let (span, contents) = self.try_key_and_colon::<true>()?;
        (self.machine.span, self.machine.state) = (span, State::MemberValue);
        Some(contents)
    }

    /// The part of `try_key` that changes the stack, for a caller that tracks the state itself.
    /// `CHECKED` may be false only if the options allow duplicate keys.
    #[inline(always)]
    pub(crate) fn try_key_and_colon<const CHECKED: bool>(
        &mut self,
    ) -> Option<(Span, Range<usize>)> {
        if !self.tokens.is_at_plain_key() {
            return None;
        }
        let (span, contents) = self.tokens.peek_plain_string();
        if CHECKED && !self.machine.try_record_key(self.tokens.text(), contents.clone(), span) {
            return None;
        }
        self.tokens.bump_plain_key();
        self.machine.stack.child = span.start();
        Some((span, contents))
    }

    /// At an opening bracket: consumes it and its closing bracket, if that comes next, and gives
    /// their spans. Such a container needs no frame. The caller counts it and tracks the state.
    #[inline(always)]
    pub(crate) fn try_empty(&mut self, container: Container) -> Option<(Span, Span)> {
        (self.tokens.second() == container.closing_mark()
            && self.machine.limit_on_container().is_none())
        .then(|| (self.tokens.bump(), self.tokens.bump()))
    }

    /// In JSON Lines: consumes a line feed that is followed by an object or an array.
    #[inline(always)]
    pub(crate) fn try_line_feed(&mut self) -> Option<Span> {
        let is_found = self.tokens.first() == Mark::LINE_FEED
            && matches!(self.tokens.second(), Mark(b'{' | b'['));
        is_found.then(|| self.tokens.bump())
    }

    /// Whether another frame is within the limit, and fits in the stack without allocating.
    #[inline(always)]
    pub(crate) fn can_push_frame(&self) -> bool {
        self.machine.limit_on_container().is_none() && self.machine.stack.has_room()
    }

    #[inline(always)]
    fn is_at(&self, kind: ValueKind) -> bool {
        !IS_SMALL_BUILD && kind.starts_with(self.tokens.first()) && self.machine.allows_value()
    }
}
