//! The writer's slow path: the root value, indentation, ASCII escapes, and calls that are refused.

use super::Writer;
use super::expects::Expects;
use crate::error::WriteError;
use crate::sink::Sink;
use crate::string;

/// Whether the slow path has written a string or key, or only what goes before it.
///
/// It leaves most of them to its caller, where the name of a field is known at compile time.
#[derive(PartialEq, Eq)]
pub(super) enum Quoting {
    Done,
    LeftToCaller,
}

impl<S: Sink> Writer<S> {
    #[inline(never)]
    pub(super) fn start_styled_value(&mut self) -> Result<(), WriteError> {
        self.write_before_value()
    }

    #[inline(always)]
    fn write_before_value(&mut self) -> Result<(), WriteError> {
        match self.due {
            Expects::StyledElement => {
                self.drain_if_full()?;
                self.break_line(self.outer.depth());
            }
            Expects::StyledMemberValue => {
                self.due = Expects::StyledKey;
                if self.is_indented() {
                    self.text.push(b' ');
                }
            }
            Expects::Root => {
                // Without this, `1` and then `2` would read as `12`.
                if self.is_mid_line {
                    self.text.append(self.style.line_ending());
                }
                self.due = Expects::End;
            }
            due => return Err(due.refusal()),
        }
        Ok(())
    }

    #[inline(never)]
    pub(super) fn start_styled_close(&mut self) -> Result<u8, WriteError> {
        if !matches!(self.due, Expects::StyledElement | Expects::StyledKey) {
            return Err(self.due.refusal());
        }
        if self.text.pop_comma() {
            self.break_line(self.outer.depth() - 1);
        }
        Ok(if self.due == Expects::StyledKey { b'}' } else { b']' })
    }

    #[inline(never)]
    pub(super) fn start_styled_string(&mut self, value: &str) -> Result<Quoting, WriteError> {
        self.write_before_value()?;
        Ok(self.quote_if_ascii_only(value, b','))
    }

    #[inline(never)]
    pub(super) fn start_styled_key(&mut self, key: &str) -> Result<Quoting, WriteError> {
        if self.due != Expects::StyledKey {
            return Err(self.due.refusal());
        }
        self.drain_if_full()?;
        (self.before_key, self.due) = (self.text.len(), Expects::StyledMemberValue);
        self.break_line(self.outer.depth());
        Ok(self.quote_if_ascii_only(key, b':'))
    }

    #[inline(always)]
    fn quote_if_ascii_only(&mut self, value: &str, after: u8) -> Quoting {
        if !self.style.ascii_only {
            return Quoting::LeftToCaller;
        }
        stackjson_builder::cold_path();
        string::write_ascii(&mut self.text, value, after);
        Quoting::Done
    }

    /// Whether the innermost container is indented.
    #[inline(always)]
    fn is_indented(&self) -> bool {
        self.line_break.applies_at(self.outer.depth())
    }

    #[inline(always)]
    fn break_line(&mut self, levels: usize) {
        if self.is_indented() {
            self.line_break.write(&mut self.text, levels);
        }
    }
}
