//! Where the text goes.

use alloc::string::String;
use alloc::vec::Vec;
use core::fmt;

use crate::error::WriteError;
use crate::text::Text;

/// Where a [`Writer`](crate::Writer)'s text goes. This trait is sealed.
pub trait Sink: sealed::Drain {
    /// What a finished document gives: the text, or `()` if it has gone elsewhere.
    type Output;

    #[doc(hidden)]
    fn output(&mut self, text: &mut Text) -> Self::Output;
}

pub(crate) mod sealed {
    pub trait Drain {
        /// Whether text is passed on as it is written, rather than kept until the end.
        const STREAMS: bool = false;

        /// Passes text on to the stream. The text never ends inside a token.
        fn drain(&mut self, _text: &[u8]) -> Result<(), crate::WriteError> {
            Ok(())
        }
    }
}

/// The writer only ever joins strings and ASCII, but safe code has to check that to get a `str`.
pub(crate) fn as_str(text: &[u8]) -> &str {
    simdutf8::basic::from_utf8(text).expect("the writer writes whole characters")
}

impl sealed::Drain for String {}

impl Sink for String {
    type Output = String;

    fn output(&mut self, text: &mut Text) -> String {
        // The standard check is quick on ASCII only; on other text a vector check and a copy win.
        // They also win on text that has to be copied anyway.
        if !text.is_in_thread_buffer() && text.as_bytes().is_ascii() {
            return String::from_utf8(text.take()).expect("ASCII is UTF-8");
        }
        as_str(text.as_bytes()).into()
    }
}

impl sealed::Drain for Vec<u8> {}

impl Sink for Vec<u8> {
    type Output = Vec<u8>;

    fn output(&mut self, text: &mut Text) -> Vec<u8> {
        text.take()
    }
}

/// The [`Sink`] of [`Writer::for_fmt`](crate::Writer::for_fmt).
#[derive(Debug)]
pub struct FmtSink<W>(pub(crate) W);

impl<W: fmt::Write> sealed::Drain for FmtSink<W> {
    const STREAMS: bool = true;

    fn drain(&mut self, text: &[u8]) -> Result<(), WriteError> {
        self.0.write_str(as_str(text)).map_err(|fmt::Error| WriteError::Fmt)
    }
}

impl<W: fmt::Write> Sink for FmtSink<W> {
    type Output = ();

    fn output(&mut self, _: &mut Text) {}
}

/// The [`Sink`] of [`Writer::for_io`](crate::Writer::for_io).
#[cfg(feature = "std")]
#[derive(Debug)]
pub struct IoSink<W>(pub(crate) W);

#[cfg(feature = "std")]
impl<W: std::io::Write> sealed::Drain for IoSink<W> {
    const STREAMS: bool = true;

    fn drain(&mut self, text: &[u8]) -> Result<(), WriteError> {
        Ok(self.0.write_all(text)?)
    }
}

#[cfg(feature = "std")]
impl<W: std::io::Write> Sink for IoSink<W> {
    type Output = ();

    fn output(&mut self, _: &mut Text) {}
}
