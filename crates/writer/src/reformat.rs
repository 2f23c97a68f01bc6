//! [`Reformatter`], the builder that lays out a document for people to read.
//!
//! This file spells each token. `fitter` holds tokens back until it knows whether their container fits
//! on one line, and `lines` breaks the lines of those that do not.

mod fitter;
mod lines;

use core::fmt;

use stackjson_builder::{Builder, Comment, NumberRef, Span, Str};

use crate::error::WriteError;
use crate::sink::Sink;
use crate::style::{NonFinite, Style};
use crate::text::Text;
use crate::writer::Writer;
use crate::{number, string};
use fitter::Fitter;
use lines::{Item, Lines};

/// Writes a document as a [`Writer`] does, but can keep its comments and put short containers on one line.
///
/// It is an ordinary [`Builder`], so the parser or the `replay` of a tree can feed it. It holds no more
/// than a line and the comments after a value, whatever the size of the document.
///
/// ```
/// # mod stackjson { pub use stackjson_parser::*; pub use stackjson_writer as edit; pub use stackjson_writer as writer; }
/// use stackjson::edit::Reformatter;
/// use stackjson::writer::{Style, Writer};
/// use stackjson::{Options, parse_with};
///
/// let tidy = Reformatter::new(Writer::for_string(Style::pretty())).width(40).keep_comments();
/// let text = parse_with("{\"lib\":[\"a\",\"b\"], // both\n\"n\":1}", tidy, &Options::jsonc()).unwrap();
/// assert_eq!(text, "{\n  \"lib\": [\"a\", \"b\"], // both\n  \"n\": 1\n}");
/// ```
#[must_use]
pub struct Reformatter<S, const KEEPS_COMMENTS: bool = false> {
    fitter: Fitter,
    lines: Lines<S>,
    style: Style,
    /// The last key, until something follows it, so that it can still be retracted.
    key: Text,
    is_after_key: bool,
    /// An error from a call that could not return it. The next call that can will.
    failure: Option<WriteError>,
}

type Step = Result<(), WriteError>;

impl<S: Sink> Reformatter<S> {
    /// Takes over the style and the destination of a writer that has not begun a document.
    pub fn new(writer: Writer<S>) -> Self {
        let style = writer.style();
        Self {
            fitter: Fitter::default(),
            lines: Lines::new(writer.into_sink(), style),
            style,
            key: Text::default(),
            is_after_key: false,
            failure: None,
        }
    }

    /// Keeps each comment, on a line of its own or after a token as it was, and one blank line wherever
    /// there were any, except between a key and its value. A container that has either is never on one
    /// line. Only its line endings change in a comment, so `ascii_only` does not apply there.
    pub fn keep_comments(self) -> Reformatter<S, true> {
        let Self { fitter, lines, style, key, is_after_key, failure } = self;
        Reformatter { fitter, lines, style, key, is_after_key, failure }
    }
}

impl<S: Sink, const KEEPS_COMMENTS: bool> Reformatter<S, KEEPS_COMMENTS> {
    /// Puts a container on one line if it fits in so many columns, with any comma after it, and fills
    /// lines with the numbers that start a longer array. A character is one column, and a tab four. It
    /// has no effect on a compact style.
    pub fn width(mut self, columns: usize) -> Self {
        self.lines.width = self.style.indent.map(|_| columns);
        self
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn token(&mut self, item: Item, spell: impl FnOnce(&mut Text)) -> Step {
        self.release_key()?;
        self.is_after_key = false;
        self.fitter.push(item, spell, &mut self.lines)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn release_key(&mut self) -> Step {
        if self.failure.is_some() {
            return self.failure.take().map_or(Ok(()), Err);
        }
        if self.key.len() > 0 {
            self.fitter.push(
                Item::Key,
                |text| text.append(self.key.as_bytes()),
                &mut self.lines,
            )?;
            self.key.truncate(0);
        }
        Ok(())
    }

    /// Writes all that is held back, and then something that has to break its container.
    fn interrupt(&mut self, write: impl FnOnce(&mut Lines<S>) -> Step) {
        let flushed = self.release_key().and_then(|()| self.fitter.flush(&mut self.lines));
        self.failure = flushed.and_then(|()| write(&mut self.lines)).err();
    }
}

/// Writes a string, and the byte `after`.
#[inline]
fn quote(text: &mut Text, string: Str<'_, '_>, after: u8, style: Style) {
    if style.ascii_only {
        string::write_ascii(text, &string, after)
    } else {
        string::quote(text, string, after)
    }
}

impl<'a, S: Sink, const KEEPS_COMMENTS: bool> Builder<'a> for Reformatter<S, KEEPS_COMMENTS> {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = S::Output;
    type Error = WriteError;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));
    const READS_COMMENTS: bool = KEEPS_COMMENTS;

    fn null(&mut self, _: Span) -> Step {
        self.token(Item::Value, |text| text.append(b"null"))
    }

    fn boolean(&mut self, value: bool, _: Span) -> Step {
        self.token(Item::Value, |text| text.append(if value { b"true" } else { b"false" }))
    }

    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step {
        if !number.is_finite() {
            let spelling = self.style.non_finite.spell(number.to_f64())?;
            let item =
                if self.style.non_finite == NonFinite::Null { Item::Value } else { Item::Number };
            return self.token(item, |text| text.append(spelling.as_bytes()));
        }
        self.token(Item::Number, |text| {
            number::write(text, number);
            text.pop_comma();
        })
    }

    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step {
        let style = self.style;
        self.token(Item::Value, |text| {
            quote(text, string, b',', style);
            text.pop_comma();
        })
    }

    fn begin_array(&mut self, _: Span) -> Step {
        self.token(Item::Open, |text| text.push(b'['))
    }

    fn element(&mut self, (): &mut (), (): ()) -> Step {
        Ok(())
    }

    fn end_array(&mut self, (): (), _: Span) -> Step {
        self.token(Item::Close, |text| text.push(b']'))
    }

    fn begin_object(&mut self, _: Span) -> Step {
        self.token(Item::Open, |text| text.push(b'{'))
    }

    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Step {
        quote(&mut self.key, key, b':', self.style);
        self.is_after_key = true;
        Ok(())
    }

    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step {
        Ok(())
    }

    fn end_object(&mut self, (): (), _: Span) -> Step {
        self.token(Item::Close, |text| text.push(b'}'))
    }

    fn finish(&mut self, (): ()) -> Result<S::Output, WriteError> {
        self.release_key()?;
        self.fitter.flush(&mut self.lines)?;
        self.lines.end()
    }

    fn comment(&mut self, comment: Comment<'_>, _: Span) {
        if KEEPS_COMMENTS {
            self.interrupt(|lines| lines.comment(comment));
        }
    }

    fn blank_line(&mut self) {
        if KEEPS_COMMENTS && !self.is_after_key && self.lines.is_indented_at(self.fitter.depth()) {
            self.interrupt(|lines| {
                lines.has_blank_line = true;
                Ok(())
            });
        }
    }

    fn retract_key(&mut self, (): &mut (), (): ()) {
        if self.key.len() == 0 {
            self.failure.get_or_insert(WriteError::Misplaced(
                "a key with a comment after it needs a value",
            ));
        }
        self.key.truncate(0);
        self.is_after_key = false;
    }

    fn abandon(&mut self) {
        self.key.truncate(0);
        (self.fitter, self.is_after_key, self.failure) = (Fitter::default(), false, None);
        self.lines.reset();
    }
}

impl<S, const KEEPS_COMMENTS: bool> fmt::Debug for Reformatter<S, KEEPS_COMMENTS> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Reformatter").field("style", &self.style).finish_non_exhaustive()
    }
}
