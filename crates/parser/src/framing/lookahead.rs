//! Reads on from the start of a value, and then goes back. Afterwards all that was read is in the current
//! chunk, so reading it again needs no more input.

use stackjson_lexer::internal::Halt;

use crate::drive::{Bookmark, HaltReason, Parser};

/// How far to validate.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Extent {
    /// A value, from its first byte to its last.
    Value,
    /// A root value, and on to the next separator or the end of the input.
    ToEnd,
}

/// What to do if the input is bad.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum OnFault {
    Report,
    /// Go back all the same. Whoever reads the value then meets the fault, or an earlier one of
    /// their own, just as they would have without a lookahead.
    Rewind,
}

#[derive(Debug)]
pub(super) struct Lookahead {
    bookmark: Bookmark,
    on_fault: OnFault,
    /// Whether the looking is done, and only going back is left.
    has_looked: bool,
}

impl Lookahead {
    /// Starts on the value at whose first token the lexer stands.
    pub(super) fn new(parser: &mut Parser, text: &str, on_fault: OnFault) -> Self {
        let bookmark = parser.bookmark(text);
        parser.start_holding(&bookmark);
        Self { bookmark, on_fault, has_looked: false }
    }

    /// Validates the value. Call it again after `HaltReason::NeedsInput`.
    pub(super) fn validate(
        &mut self,
        extent: Extent,
        parser: &mut Parser,
        text: &str,
    ) -> Result<(), HaltReason> {
        let depth = self.bookmark.depth();
        self.run(parser, |parser| {
            let skipped = parser.skip_rest_of_value(text, depth);
            let ended = skipped.and_then(|()| match extent {
                Extent::Value => Ok(()),
                Extent::ToEnd => parser.expect_end(text).map(drop),
            });
            ended.map_err(|Halt| parser.diagnose(text))
        })
    }

    /// Has `look` work through the current chunk. Call it again after `HaltReason::NeedsInput`.
    pub(super) fn run(
        &mut self,
        parser: &mut Parser,
        look: impl FnOnce(&mut Parser) -> Result<(), HaltReason>,
    ) -> Result<(), HaltReason> {
        if !self.has_looked {
            let fault = match look(parser) {
                Ok(()) => None,
                Err(HaltReason::NeedsInput) => return Err(HaltReason::NeedsInput),
                Err(HaltReason::Failed(error)) => Some(error),
            };
            self.has_looked = true;
            match (parser.stop_holding(), fault) {
                (_, Some(error)) if self.on_fault == OnFault::Report => {
                    return Err(HaltReason::Failed(error));
                }
                (Some(start), _) => return Err(parser.ask_to_join(start)),
                (None, _) => {}
            }
        }
        parser.rewind(&self.bookmark);
        Ok(())
    }
}
