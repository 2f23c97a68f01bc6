//! Makes a whole document of text that may be cut off, for serde, whose visitors cannot be told
//! afterwards that a key will get no value.

use alloc::string::String;
use core::convert::Infallible;

use stackjson_builder::Span;
use stackjson_lexer::Input;
use stackjson_lexer::internal::{Chunk, CutToken};

use super::from_fn::from_fn;
use super::partial::forgive_cut;
use crate::drive::{Driver, Event, PooledParser};
use crate::error::Error;
use crate::grammar::FrameKind;
use crate::options::Options;

/// A document that is valid as far as it goes, with the two places at which it can be closed. Each
/// value stays at its offset, so an error in decoding it has the right position.
#[derive(Debug)]
pub struct CutText<'a> {
    /// The text up to the last bracket or whole scalar.
    whole: &'a str,
    /// The text up to the end of what is usable of a cut string or number, and what closes that.
    with_scalar: Option<(&'a str, &'static str)>,
    /// The brackets that close the open containers.
    brackets: String,
}

impl<'a> CutText<'a> {
    /// Validates `input`, and finds out where it is cut.
    pub fn new(input: &'a (impl Input + ?Sized), options: &Options) -> Result<Self, Error> {
        let chunk = Chunk::whole(input);
        let text = chunk.text;
        let (mut whole_end, mut ends_in_number) = (0, false);
        let mut note = from_fn(|event, span: Span| {
            match event {
                Event::Key(_) => {}
                // More digits may follow, but at the root a number counts as whole.
                Event::Number(_) if span.range().end == text.len() && whole_end > 0 => {
                    ends_in_number = true;
                }
                _ => whole_end = span.range().end,
            }
            Ok::<_, Infallible>(())
        });
        let mut parser = PooledParser::new(chunk, options);
        let built =
            Driver::<super::FromFn<_>, _, _>::new(&mut *parser, &mut note).build_document(text);
        if let Err(stop) = built {
            forgive_cut(stop.into_error(), &parser, &input.input_bytes()[text.len()..])?;
        }

        let (machine, lexer) = (&parser.machine, &parser.lexer);
        let is_wanted = machine.state.takes_value() && machine.allows_value();
        let with_scalar = match lexer.cut_token().filter(|_| is_wanted) {
            Some(CutToken::String(..)) => {
                Some((&text[..text.len() - lexer.cut_escape_len()], "\""))
            }
            Some(CutToken::Number(_, span)) if machine.stack.depth() == 0 => {
                whole_end = span.range().end;
                None
            }
            Some(CutToken::Number(_, span)) => Some((&text[..span.range().end], "")),
            None => ends_in_number.then_some((text, "")),
        };
        let closing = |depth| match machine.stack.frame(depth).kind {
            FrameKind::Array => ']',
            _ => '}',
        };
        let brackets = (1..=machine.stack.depth()).rev().map(closing).collect();
        Ok(Self { whole: &text[..whole_end], with_scalar, brackets })
    }

    /// The document with what there is of a cut string or number. It is empty if there is no value.
    pub fn close_after_scalar(&self) -> String {
        let (text, quote) = self.with_scalar.unwrap_or((self.whole, ""));
        [text, quote, &self.brackets].concat()
    }

    /// The document without a cut string or number. It is empty if there is no value.
    pub fn close_before_scalar(&self) -> String {
        [self.whole, &self.brackets].concat()
    }
}
