//! The writer's slow path: the root value, indentation, ASCII escapes, and calls that are refused.

use super::Writer;
use super::due::Due;
use crate::error::WriteError;
use crate::sink::Sink;
use crate::string;
use crate::style::Indent;

const MAX_INDENTED_DEPTH: usize = 1024;

impl<S: Sink> Writer<S> {
    #[inline(never)]
    pub(super) fn start_styled_value(&mut self) -> Result<(), WriteError> {
        match self.due {
            Due::StyledElement => {
                self.drain_if_full()?;
                self.break_line(self.outer.len());
            }
            Due::StyledMemberValue => self.due = Due::StyledKey,
            Due::Root => {
                // Without this, `1` and then `2` would read as `12`.
                if self.is_mid_line {
                    self.text.append(self.style.line_ending());
                }
                self.due = Due::End;
            }
            due => return Err(due.refusal()),
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn start_styled_close(&mut self) -> Result<u8, WriteError> {
        if !matches!(self.due, Due::StyledElement | Due::StyledKey) {
            return Err(self.due.refusal());
        }
        if self.text.pop_comma() {
            self.break_line(self.outer.len() - 1);
        }
        Ok(if self.due == Due::StyledKey { b'}' } else { b']' })
    }

    #[inline(never)]
    pub(super) fn put_styled_string(&mut self, value: &str) -> Result<(), WriteError> {
        self.start_styled_value()?;
        self.quote_in_style(value, b',');
        Ok(())
    }

    #[inline(never)]
    pub(super) fn put_styled_key(&mut self, key: &str) -> Result<(), WriteError> {
        if self.due != Due::StyledKey {
            return Err(self.due.refusal());
        }
        self.drain_if_full()?;
        (self.before_key, self.due) = (self.text.len(), Due::StyledMemberValue);
        self.break_line(self.outer.len());
        self.quote_in_style(key, b':');
        if self.indent().is_some() {
            self.text.push(b' ');
        }
        Ok(())
    }

    fn quote_in_style(&mut self, value: &str, after: u8) {
        if self.style.ascii_only {
            string::write_ascii(&mut self.text, value, after);
        } else {
            string::write(&mut self.text, value, after);
        }
    }

    /// The indentation of one level, if the innermost container is indented.
    fn indent(&self) -> Option<Indent> {
        self.style.indent.filter(|_| self.outer.len() <= MAX_INDENTED_DEPTH)
    }

    fn break_line(&mut self, depth: usize) {
        if let Some(Indent { byte, width }) = self.indent() {
            let ending = self.style.line_ending();
            let len = ending.len() + depth * usize::from(width);
            let room = self.text.room(len);
            room.fill(byte);
            // For a line feed alone these are the same byte. Two stores are quicker than a copy.
            room[0] = ending[0];
            room[ending.len() - 1] = b'\n';
            self.text.keep(len);
        }
    }
}
