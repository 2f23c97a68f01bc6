//! The limits on a document, and the refusal of duplicate keys.
//!
//! Each has a test, `allows_*`, that the fast paths use, and a `check_*` that makes the error. The
//! two limits on bytes are enforced by the lexer, which is told them here and in its settings.

use core::ops::Range;

use stackjson_builder::Span;
use stackjson_lexer::internal::{Halt, Lexer};

use super::machine::{GrammarFault, Machine};

impl Machine {
    /// Whether the options call for work on every value or key. If not, the loops leave it out.
    #[inline(always)]
    pub(crate) fn needs_checks(&self) -> bool {
        self.options.reject_duplicates || self.options.max_values != u64::MAX
    }

    /// The offset that a document which starts at `start` may not pass.
    #[inline(always)]
    pub(crate) fn byte_limit(&self, start: u64) -> u64 {
        start.saturating_add(self.options.max_document_bytes)
    }

    /// Whether another container may be opened.
    #[inline(always)]
    pub(super) fn allows_container(&self) -> bool {
        self.stack.depth() < self.options.max_depth
    }

    #[inline]
    pub(super) fn check_depth(&mut self, offset: u64) -> Result<(), Halt> {
        if self.allows_container() { Ok(()) } else { Err(self.fail(GrammarFault::TooDeep, offset)) }
    }

    /// Whether the document may have another value.
    #[inline(always)]
    pub(crate) fn allows_value(&self) -> bool {
        self.values_left > 0
    }

    #[inline]
    pub(super) fn check_values(&mut self, offset: u64) -> Result<(), Halt> {
        if self.allows_value() {
            Ok(())
        } else {
            Err(self.fail(GrammarFault::TooManyValues, offset))
        }
    }

    /// Counts a value that [is allowed](Self::allows_value).
    #[inline(always)]
    pub(crate) fn count_value(&mut self) {
        self.values_left -= 1;
    }

    /// Records the key at `contents` in `text` if it is certainly allowed, and says whether it is.
    #[inline(always)]
    pub(super) fn try_record_key(
        &mut self,
        text: &str,
        contents: Range<usize>,
        span: Span,
    ) -> bool {
        if !self.options.reject_duplicates {
            return true;
        }
        let Some(name) = text.as_bytes().get(contents) else { return false };
        self.seen_keys.try_insert(name, span.start(), &self.stack)
    }

    pub(super) fn check_key(
        &mut self,
        name: &str,
        span: Span,
        lexer: &Lexer,
        text: &str,
    ) -> Result<(), Halt> {
        if self.options.reject_duplicates
            && !self.seen_keys.insert(name, span.start(), &self.stack, lexer, text)
        {
            return Err(self.fail(GrammarFault::DuplicateKey, span.start()));
        }
        Ok(())
    }
}
