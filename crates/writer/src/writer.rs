mod expects;
mod expects_stack;
mod styled;

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{NumberRef, Str};

use crate::error::WriteError;
use crate::line_break::LineBreak;
use crate::number;
#[cfg(feature = "std")]
use crate::sink::IoSink;
use crate::sink::{FmtSink, Sink};
use crate::string::quote;
use crate::style::Style;
use crate::text::Text;
use expects::Expects;
use expects_stack::ExpectsStack;
use styled::Quoting;

/// Writes JSON text, as a builder or by hand.
///
/// It tracks where it is in the document, and refuses any call that would make the text invalid.
/// A number that has a spelling keeps it. After [`end`](Self::end) it is ready for another
/// document; in a stream, that starts on a new line.
///
/// A stream has been given the start of the text by the time a long document fails.
///
/// ```
/// # use stackjson_writer as stackjson;
/// use stackjson::{Style, Writer};
///
/// let mut writer = Writer::for_string(Style::compact());
/// writer.open_object()?;
/// assert!(writer.write_number(7).is_err());
/// writer.write_key("id")?;
/// writer.write_number(7)?;
/// writer.close()?;
/// assert_eq!(writer.end()?, r#"{"id":7}"#);
/// # Ok::<(), stackjson_writer::WriteError>(())
/// ```
pub struct Writer<S> {
    /// Each value is followed at once by a comma, which is taken off if nothing else follows. So
    /// no value has to ask whether it is the first.
    text: Text,
    /// What may be written next.
    due: Expects,
    outer: ExpectsStack,
    style: Style,
    line_break: LineBreak,
    /// The length of the text before the last key.
    before_key: usize,
    /// Whether the sink's last line is unfinished.
    is_mid_line: bool,
    sink: S,
}

impl Writer<String> {
    /// A writer whose documents are `String`s.
    #[inline]
    pub fn for_string(style: Style) -> Self {
        Self::new(String::new(), style)
    }
}

impl Writer<Vec<u8>> {
    /// A writer whose documents are `Vec<u8>`s of UTF-8.
    #[inline]
    pub fn for_bytes(style: Style) -> Self {
        Self::new(Vec::new(), style)
    }
}

impl<W: fmt::Write> Writer<FmtSink<W>> {
    /// A writer that streams to a formatter.
    pub fn for_fmt(out: W, style: Style) -> Self {
        Self::new(FmtSink(out), style)
    }
}

#[cfg(feature = "std")]
impl<W: std::io::Write> Writer<IoSink<W>> {
    /// A writer that streams to a file or socket, in large pieces and at the end of each document.
    /// It never calls `flush`.
    pub fn for_io(out: W, style: Style) -> Self {
        Self::new(IoSink(out), style)
    }

    /// The underlying writer. The text of an unfinished document may not have reached it.
    pub fn get_mut(&mut self) -> &mut W {
        &mut self.sink.0
    }

    /// The underlying writer. The text of an unfinished document may not have reached it.
    pub fn into_inner(self) -> W {
        self.sink.0
    }
}

/// # Errors
///
/// Each of these fails, having written nothing, if the call is out of place. If the sink fails, it
/// may have taken any part of the text, and every call is refused until [`reset`](Self::reset).
impl<S: Sink> Writer<S> {
    #[inline]
    fn new(sink: S, style: Style) -> Self {
        Self {
            text: Text::default(),
            due: Expects::Root,
            outer: ExpectsStack::new(),
            style,
            line_break: LineBreak::new(style),
            before_key: 0,
            is_mid_line: false,
            sink,
        }
    }

    /// Writes `null`.
    #[inline(always)]
    pub fn write_null(&mut self) -> Result<(), WriteError> {
        self.write_verbatim("null")
    }

    /// Writes `true` or `false`.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_bool(&mut self, value: bool) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.append_bool(value);
        Ok(())
    }

    /// Writes an integer, a float or a [`NumberRef`]. The style decides on NaN and the infinities.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn write_number<'n>(&mut self, value: impl Into<NumberRef<'n>>) -> Result<(), WriteError> {
        let value = value.into();
        if !value.is_finite() {
            return self.write_non_finite(value.to_f64());
        }
        self.start_value()?;
        number::write(&mut self.text, value);
        Ok(())
    }

    /// Writes a string.
    #[inline]
    pub fn write_str(&mut self, value: &str) -> Result<(), WriteError> {
        self.put_string(Str::transient(value))
    }

    /// Writes the key of the next member. Keys are not checked for duplicates.
    #[inline]
    pub fn write_key(&mut self, key: &str) -> Result<(), WriteError> {
        self.put_key(Str::transient(key))
    }

    /// Starts an array.
    #[inline(always)]
    pub fn open_array(&mut self) -> Result<(), WriteError> {
        self.open(b'[', Expects::Element, Expects::StyledElement)
    }

    /// Starts an object.
    #[inline(always)]
    pub fn open_object(&mut self) -> Result<(), WriteError> {
        self.open(b'{', Expects::Key, Expects::StyledKey)
    }

    /// Ends the innermost array or object.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub fn close(&mut self) -> Result<(), WriteError> {
        let bracket = match self.due {
            Expects::Element => b']',
            Expects::Key => b'}',
            _ => self.start_styled_close()?,
        };
        self.text.pop_comma();
        self.drain_if_full()?;
        self.text.append(&[bracket, b',']);
        self.due = self.outer.pop();
        Ok(())
    }

    /// Ends the document, and gives its text unless that has gone to a stream.
    pub fn end(&mut self) -> Result<S::Output, WriteError> {
        if self.due != Expects::End {
            return Err(self.due.refusal());
        }
        self.text.pop_comma();
        if self.style.final_newline {
            self.text.append(self.style.line_ending());
        }
        if S::STREAMS {
            self.drain()?;
        }
        let output = self.sink.output(&mut self.text);
        self.reset();
        Ok(output)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn write_verbatim(&mut self, json: &str) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.append_and(json.as_bytes(), b',');
        Ok(())
    }

    /// Whether the root value is complete, and the rest of its text has yet to go to a stream.
    #[inline(always)]
    pub(crate) fn is_ready_to_stream(&self) -> bool {
        S::STREAMS && self.due == Expects::End
    }

    pub(crate) fn into_sink(self) -> S {
        self.sink
    }

    pub(crate) fn style(&self) -> Style {
        self.style
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_string(&mut self, value: Str<'_, '_>) -> Result<(), WriteError> {
        if matches!(self.due, Expects::Element | Expects::MemberValue) {
            self.start_value()?;
        } else if self.start_styled_string(&value)? == Quoting::Done {
            return Ok(());
        }
        quote(&mut self.text, value, b',');
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn put_key(&mut self, key: Str<'_, '_>) -> Result<(), WriteError> {
        if self.due == Expects::Key {
            self.drain_if_full()?;
            (self.before_key, self.due) = (self.text.len(), Expects::MemberValue);
        } else if self.start_styled_key(&key)? == Quoting::Done {
            return Ok(());
        }
        quote(&mut self.text, key, b':');
        Ok(())
    }

    /// Takes back a key that has no value yet.
    pub(crate) fn unwrite_key(&mut self) {
        self.due = match self.due {
            Expects::MemberValue => Expects::Key,
            Expects::StyledMemberValue => Expects::StyledKey,
            _ => return,
        };
        self.text.truncate(self.before_key);
    }

    /// Gives up the document so far, and gets ready for another. What a stream has been given stays.
    pub fn reset(&mut self) {
        self.text.truncate(0);
        self.outer.clear();
        self.due = Expects::Root;
    }

    /// Writes what goes before a value, and notes what is due after it.
    #[inline(always)]
    fn start_value(&mut self) -> Result<(), WriteError> {
        self.due = match self.due {
            Expects::Element => self.drain_if_full().map(|()| Expects::Element)?,
            Expects::MemberValue => Expects::Key,
            _ => return self.start_styled_value(),
        };
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn open(&mut self, bracket: u8, compact: Expects, styled: Expects) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.push(bracket);
        self.outer.push(self.due);
        self.due =
            if self.style.indent.is_some() | self.style.ascii_only { styled } else { compact };
        Ok(())
    }

    #[cold]
    fn write_non_finite(&mut self, value: f64) -> Result<(), WriteError> {
        self.write_verbatim(self.style.non_finite.spell(value)?)
    }

    /// Passes the text on to a stream once there is enough of it. This is never called between a
    /// key and its value, so that the key can still be taken back.
    #[inline(always)]
    fn drain_if_full(&mut self) -> Result<(), WriteError> {
        if S::STREAMS && self.text.is_full() { self.drain() } else { Ok(()) }
    }

    /// Passes the text on to the stream, except for a final comma, which may yet be taken off.
    #[cold]
    fn drain(&mut self) -> Result<(), WriteError> {
        let has_comma = self.text.pop_comma();
        let drained = self.sink.drain(self.text.as_bytes());
        self.is_mid_line =
            drained.is_err() || self.due != Expects::End || !self.style.final_newline;
        self.text.truncate(0);
        if has_comma {
            self.text.push(b',');
        }
        drained.inspect_err(|_| self.due = Expects::Failed)
    }
}

impl<S> fmt::Debug for Writer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Writer");
        fields.field("style", &self.style).field("due", &self.due).finish_non_exhaustive()
    }
}
