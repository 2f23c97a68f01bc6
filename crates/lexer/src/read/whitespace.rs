//! Moves on to the next token: scans further windows, and passes over comments.

use super::halt::Halt;
use super::lexer::{CommentPart, Lexer, Unfinished};
use crate::fault::Expected;
use crate::scan::{Carry, Mark};

impl Lexer {
    /// Whether the next mark is the start of a token, or the end of the input or of a line.
    #[inline]
    pub fn is_at_token(&self, text: &str) -> bool {
        match self.mark() {
            Mark::REFILL | Mark(b'\t' | b'\r') => false,
            Mark(b'/') => !self.settings.comments,
            _ => !self.is_json5() || self.extra_space_len(text) == 0,
        }
    }

    /// Moves past whitespace and comments, until the lexer [is at a token](Self::is_at_token).
    #[inline]
    pub fn skip_whitespace(&mut self, text: &str) -> Result<(), Halt> {
        if self.is_at_token(text) { Ok(()) } else { self.scan_to_token(text) }
    }

    fn scan_to_token(&mut self, text: &str) -> Result<(), Halt> {
        while !self.is_at_token(text) {
            match (self.mark(), self.unfinished) {
                // These have marks only in JSON Lines, where the scanner cannot tell them from
                // line feeds.
                (Mark(b'\t' | b'\r'), _) => self.at += 1,
                (Mark(b'/'), _) => {
                    let start = self.origin + self.position() as u64;
                    self.rescan_from(self.position() + 1);
                    self.unfinished = Unfinished::Comment { start, part: CommentPart::Slash };
                    self.has_seen_comment = true;
                    self.scratch.replace_range(.., "/");
                }
                (mark, _) if mark != Mark::REFILL => {
                    self.rescan_from(self.position() + self.extra_space_len(text))
                }
                (_, Unfinished::Stopped) => return Err(Halt),
                (_, Unfinished::Comment { start, part }) => self.eat_comment(text, start, part)?,
                _ if self.scan_next_window(text) => {}
                _ if self.is_at_end_of_input() => {
                    self.seek(self.end, Carry::BETWEEN_TOKENS);
                    self.index.set_only(Mark::END);
                }
                _ => return Err(self.run_out(Expected::Token)),
            }
        }
        Ok(())
    }
}
