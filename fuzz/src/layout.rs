//! Where a text lies, and how it is cut. A fuzzer's inputs are short, and left alone would meet
//! only the careful code for the end of a chunk, never the quick paths or the scanner's edges.

use std::io::{self, Read};

use stackjson::{Builder, Error, Options, Push};
use stackjson_parser::internal::MAX_WINDOW as WINDOW;

use crate::dice::Dice;
use crate::rules;

const BLOCK: usize = 64;
/// The scanner takes whole strips of blocks in one way, and what is left in another.
const STRIP: usize = 16 * BLOCK;

/// Adds spaces around `text`, so that the edge of a block, strip or window falls anywhere in it.
pub(crate) fn shift(text: &[u8], dice: &mut Dice) -> Vec<u8> {
    let body = rules::byte_order_mark(text);
    let before = match dice.below(16) {
        0 => WINDOW - dice.below(text.len().min(WINDOW) + 1),
        1 => STRIP - dice.below(text.len().min(STRIP) + 1),
        2..=6 => 0,
        _ => dice.below(BLOCK),
    };
    let after = match dice.below(4) {
        0 => 0,
        1 => STRIP,
        _ => BLOCK + dice.below(BLOCK),
    };
    let mark = &text[..text.len() - body.len()];
    [mark, &b" ".repeat(before), body, &b" ".repeat(after)].concat()
}

/// Cuts `text` into chunks, of which some may be empty.
pub(crate) fn cut<'t>(mut text: &'t [u8], dice: &mut Dice) -> Vec<&'t [u8]> {
    let longest = dice.pick(&[1, 3, 16, 3 * BLOCK, text.len().max(1)]);
    let mut chunks = Vec::new();
    while !text.is_empty() {
        let mut len = if dice.one_in(16) { 0 } else { 1 + dice.below(longest) };
        // Small cuts all through the padding would take most of the time and show nothing.
        if len > 0 {
            len += leading_spaces(text).saturating_sub(8);
        }
        chunks.extend(text.split_off(..len.min(text.len())));
    }
    chunks
}

/// How many spaces `text` starts with, rounded down to a multiple of eight.
fn leading_spaces(text: &[u8]) -> usize {
    8 * text.as_chunks().0.iter().take_while(|&word| word == b"        ").count()
}

/// A push parser that has been fed all of `chunks`, and is yet to be finished.
pub(crate) fn feed<'a, B: Builder<'a>>(
    chunks: &[&[u8]],
    builder: B,
    options: &Options,
) -> Result<Push<'a, B>, Error<B::Error>> {
    let mut push = Push::with_options(builder, options);
    chunks.iter().try_for_each(|chunk| push.feed(chunk))?;
    Ok(push)
}

/// A reader that gives at most one chunk a call, and is interrupted in place of an empty one.
pub(crate) struct Trickle<'t> {
    last_first: Vec<&'t [u8]>,
}

impl<'t> Trickle<'t> {
    pub(crate) fn new(text: &'t [u8], dice: &mut Dice) -> Self {
        Self { last_first: cut(text, dice).into_iter().rev().collect() }
    }
}

impl Read for Trickle<'_> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        match self.last_first.pop() {
            None => Ok(0),
            Some([]) => Err(io::ErrorKind::Interrupted.into()),
            Some(mut chunk) => {
                let len = chunk.read(out)?;
                self.last_first.extend((!chunk.is_empty()).then_some(chunk));
                Ok(len)
            }
        }
    }
}
