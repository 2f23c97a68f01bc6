use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use stackjson_builder::{NumberRef, Str};

use crate::error::WriteError;
#[cfg(feature = "std")]
use crate::sink::IoSink;
use crate::sink::{FmtSink, Sink};
use crate::style::{NonFinite, Style};
use crate::text::Text;
use crate::{number, string};

/// A streaming sink is given text in pieces of about this size.
const DRAIN_BYTES: usize = 32 * 1024;
const MAX_INDENTED_DEPTH: usize = 1024;

/// Writes JSON text, as a builder or by hand.
///
/// It tracks where it is in the document, and refuses any call that would make the text invalid.
/// A number that has a spelling keeps it. After [`end`](Self::end) it is ready for another
/// document; in a stream, that starts on a new line.
///
/// A stream has been given the start of the text by the time a long document fails. See the
/// [crate] for an example.
pub struct Writer<S> {
    text: Text,
    due: Due,
    /// What will be due after each open container.
    outer: Vec<Due>,
    style: Style,
    /// Containers up to this deep are indented.
    indented_depth: usize,
    /// The length of the text, and what was due, before the last key.
    before_key: (usize, Due),
    /// Whether the sink's last line is unfinished.
    is_mid_line: bool,
    sink: S,
}

/// What may be written next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Due {
    Root,
    FirstElement,
    Element,
    FirstKey,
    Key,
    MemberValue,
    End,
    /// The sink failed, and may have taken any part of the text.
    Nothing,
}

impl Due {
    #[cold]
    fn refusal(self) -> WriteError {
        WriteError::Misplaced(match self {
            Self::Root | Self::MemberValue => "a value is due",
            Self::FirstElement | Self::Element => "an element or the end of the array is due",
            Self::FirstKey | Self::Key => "a key or the end of the object is due",
            Self::End => "the document is complete",
            Self::Nothing => "an earlier write failed",
        })
    }
}

impl Writer<String> {
    /// A writer whose documents are `String`s.
    pub fn for_string(style: Style) -> Self {
        Self::new(String::new(), style)
    }
}

impl Writer<Vec<u8>> {
    /// A writer whose documents are `Vec<u8>`s of UTF-8.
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
/// Each of these fails, having written nothing, if the call is out of place or the sink fails.
impl<S: Sink> Writer<S> {
    fn new(sink: S, style: Style) -> Self {
        Self {
            text: Text::default(),
            due: Due::Root,
            outer: Vec::new(),
            style,
            indented_depth: if style.indent.is_some() { MAX_INDENTED_DEPTH } else { 0 },
            before_key: (0, Due::Root),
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
    #[inline(always)]
    pub fn write_bool(&mut self, value: bool) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.room(5).copy_from_slice(if value { b"true " } else { b"false" });
        self.text.keep(5 - usize::from(value));
        Ok(())
    }

    /// Writes an integer, a float or a [`NumberRef`]. The style decides on NaN and the infinities.
    #[inline(always)]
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
        self.open(b'[', Due::FirstElement)
    }

    /// Starts an object.
    #[inline(always)]
    pub fn open_object(&mut self) -> Result<(), WriteError> {
        self.open(b'{', Due::FirstKey)
    }

    /// Ends the innermost array or object.
    #[inline(always)]
    pub fn close(&mut self) -> Result<(), WriteError> {
        let bracket = match self.due {
            Due::FirstElement | Due::Element => b']',
            Due::FirstKey | Due::Key => b'}',
            due => return Err(due.refusal()),
        };
        self.drain_if_full()?;
        if self.is_indented() && matches!(self.due, Due::Element | Due::Key) {
            self.break_line(self.outer.len() - 1);
        }
        self.text.push(bracket);
        self.due = self.outer.pop().unwrap_or(Due::End);
        Ok(())
    }

    /// Ends the document, and gives its text unless that has gone to a stream.
    pub fn end(&mut self) -> Result<S::Output, WriteError> {
        if self.due != Due::End {
            return Err(self.due.refusal());
        }
        if self.style.final_newline {
            self.text.push(b'\n');
        }
        if S::STREAMS {
            self.drain()?;
        }
        let output = self.sink.output(&mut self.text);
        self.reset();
        Ok(output)
    }

    /// Writes text that the caller vouches to be one valid JSON value.
    #[doc(hidden)]
    #[inline(always)]
    pub fn write_verbatim(&mut self, json: &str) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.append(json.as_bytes());
        Ok(())
    }

    /// Whether the root value has been written, and is waiting to go to a stream.
    #[doc(hidden)]
    #[inline(always)]
    pub fn is_ready_to_stream(&self) -> bool {
        S::STREAMS && self.due == Due::End
    }

    #[doc(hidden)]
    pub fn is_ascii_only(&self) -> bool {
        self.style.ascii_only
    }

    #[inline(always)]
    pub(crate) fn put_string(&mut self, value: Str<'_, '_>) -> Result<(), WriteError> {
        self.start_value()?;
        self.quote(value);
        Ok(())
    }

    #[inline(always)]
    pub(crate) fn put_key(&mut self, key: Str<'_, '_>) -> Result<(), WriteError> {
        if !matches!(self.due, Due::FirstKey | Due::Key) {
            return Err(self.due.refusal());
        }
        self.drain_if_full()?;
        self.before_key = (self.text.len(), self.due);
        if self.due == Due::Key {
            self.text.push(b',');
        }
        self.due = Due::MemberValue;
        let is_indented = self.is_indented();
        if is_indented {
            self.break_line(self.outer.len());
        }
        self.quote(key);
        self.text.room(2).copy_from_slice(b": ");
        self.text.keep(1 + usize::from(is_indented));
        Ok(())
    }

    /// Takes back a key that has no value yet. Nothing is drained between the two, so it can.
    pub(crate) fn unwrite_key(&mut self) {
        if self.due == Due::MemberValue {
            self.text.truncate(self.before_key.0);
            self.due = self.before_key.1;
        }
    }

    /// Gives up the document so far, and gets ready for another. What a stream has been given stays.
    pub fn reset(&mut self) {
        self.text.truncate(0);
        self.outer.clear();
        self.due = Due::Root;
    }

    /// Writes what goes before a value, and notes what is due after it.
    #[inline(always)]
    fn start_value(&mut self) -> Result<(), WriteError> {
        if self.due == Due::MemberValue {
            self.due = Due::Key;
            return Ok(());
        }
        if !matches!(self.due, Due::FirstElement | Due::Element) {
            return self.start_root();
        }
        self.drain_if_full()?;
        if self.due == Due::Element {
            self.text.push(b',');
        }
        self.due = Due::Element;
        if self.is_indented() {
            self.break_line(self.outer.len());
        }
        Ok(())
    }

    #[cold]
    fn start_root(&mut self) -> Result<(), WriteError> {
        if self.due != Due::Root {
            return Err(self.due.refusal());
        }
        // Without this, `1` and then `2` would read as `12`.
        if self.is_mid_line {
            self.text.push(b'\n');
        }
        self.due = Due::End;
        Ok(())
    }

    #[inline(always)]
    fn open(&mut self, bracket: u8, due: Due) -> Result<(), WriteError> {
        self.start_value()?;
        self.text.push(bracket);
        self.outer.push(self.due);
        self.due = due;
        Ok(())
    }

    #[inline(always)]
    fn quote(&mut self, value: Str<'_, '_>) {
        if self.style.ascii_only {
            string::write_ascii(&mut self.text, &value);
        } else if value.is_known_plain() {
            string::write_plain(&mut self.text, &value);
        } else {
            string::write(&mut self.text, &value);
        }
    }

    #[cold]
    fn write_non_finite(&mut self, value: f64) -> Result<(), WriteError> {
        match self.style.non_finite {
            NonFinite::Error => Err(WriteError::NonFinite),
            NonFinite::Null => self.write_null(),
            NonFinite::Literal => self.write_verbatim(&NumberRef::from(value).text()),
        }
    }

    #[inline(always)]
    fn is_indented(&self) -> bool {
        self.outer.len() <= self.indented_depth
    }

    fn break_line(&mut self, depth: usize) {
        let width = depth * usize::from(self.style.indent.unwrap_or(0));
        self.text.push(b'\n');
        self.text.room(width).fill(b' ');
        self.text.keep(width);
    }

    #[inline(always)]
    fn drain_if_full(&mut self) -> Result<(), WriteError> {
        if S::STREAMS && self.text.len() >= DRAIN_BYTES { self.drain() } else { Ok(()) }
    }

    #[cold]
    fn drain(&mut self) -> Result<(), WriteError> {
        let drained = self.sink.drain(self.text.as_bytes());
        self.is_mid_line = drained.is_err() || self.text.as_bytes().last() != Some(&b'\n');
        self.text.truncate(0);
        drained.inspect_err(|_| self.due = Due::Nothing)
    }
}

impl<S> fmt::Debug for Writer<S> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut fields = f.debug_struct("Writer");
        fields.field("style", &self.style).field("due", &self.due).finish_non_exhaustive()
    }
}
