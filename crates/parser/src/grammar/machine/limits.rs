//! The limits on a document, and the refusal of duplicate keys.
//!
//! Every way through a document calls the same hooks: `limit_on_value` and then `count_value` for
//! each value, `limit_on_container` as well for each array or object, and `try_record_key` or
//! `check_key` for each key. So a new limit needs a [`Limit`], a test in one hook, and its option.
//!
//! The hooks for values and keys run only if `Effects::checks_each_child` is set, so an option that they
//! read has to set it. A debug build checks that. The two limits on bytes are enforced by the lexer.

use alloc::format;
use alloc::string::String;
use core::ops::Range;

use stackjson_builder::Span;
use stackjson_lexer::internal::{Halt, Lexer};

use super::{GrammarFault, Machine};
use crate::error_kind::ErrorKind;
use crate::options::Options;

/// A limit that the input has passed.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Limit {
    Depth,
    Values,
    TokenBytes,
    CommentBytes,
    DocumentBytes,
}

impl Limit {
    /// The kind and the message of its error, and the option that raises it.
    pub(crate) fn describe(self, options: &Options) -> (ErrorKind, String, &'static str) {
        use ErrorKind::{DepthLimit, SizeLimit, TokenLimit, ValueLimit};
        let Options { max_depth, max_values, max_document_bytes, lexer, .. } = *options;
        let (kind, subject, most, unit, option) = match self {
            Self::Depth => (DepthLimit, "the nesting", max_depth as u64, "levels", "max_depth"),
            Self::Values => (ValueLimit, "the document", max_values, "values", "max_values"),
            Self::TokenBytes => {
                let most = lexer.max_token_bytes as u64;
                (TokenLimit, "a string or number", most, "bytes", "max_token_bytes")
            }
            Self::CommentBytes => {
                (TokenLimit, "a comment", lexer.max_token_bytes as u64, "bytes", "max_token_bytes")
            }
            Self::DocumentBytes => {
                (SizeLimit, "the document", max_document_bytes, "bytes", "max_document_bytes")
            }
        };
        (kind, format!("{subject} passes the limit of {most} {unit}"), option)
    }
}

/// What the limits still allow in this document. It is saved and put back when a value is read twice.
#[derive(Clone, Copy, Debug)]
pub(super) struct Allowance {
    values: u64,
}

impl Allowance {
    #[inline(always)]
    pub(super) const fn of(options: &Options) -> Self {
        Self { values: options.max_values }
    }
}

impl Machine {
    /// The limit that the value which is due would pass. In an array, `stack.child` is its index.
    #[inline(always)]
    pub(crate) fn limit_on_value(&self) -> Option<Limit> {
        (self.allowance.values == 0).then_some(Limit::Values)
    }

    #[inline(always)]
    pub(crate) fn allows_value(&self) -> bool {
        self.limit_on_value().is_none()
    }

    /// Like `allows_value`, for the loops. Their copy that is not `CHECKED` takes the answer for granted.
    #[inline(always)]
    pub(crate) fn allows_value_if<const CHECKED: bool>(&self) -> bool {
        debug_assert!(CHECKED || self.allows_value(), "this limit has to set `checks_each_child`");
        !CHECKED || self.allows_value()
    }

    /// Counts a value that passes no limit, before any frame is pushed for it.
    #[inline(always)]
    pub(crate) fn count_value(&mut self) {
        self.allowance.values -= 1;
    }

    /// The limit that opening another container would pass.
    #[inline(always)]
    pub(crate) fn limit_on_container(&self) -> Option<Limit> {
        (self.stack.depth() >= self.options.max_depth).then_some(Limit::Depth)
    }

    /// The fast path of `check_key`, for the key at `contents` in `text`. If it gives `false`, it has
    /// changed nothing, and `check_key` decides.
    #[inline(always)]
    pub(crate) fn try_record_key(
        &mut self,
        text: &str,
        contents: Range<usize>,
        span: Span,
    ) -> bool {
        if self.options.reject_duplicates.is_none() {
            return true;
        }
        let Some(name) = text.as_bytes().get(contents) else { return false };
        self.seen_keys.try_insert(name, span.start(), &self.stack)
    }

    /// Records a key of the innermost object, or fails.
    pub(super) fn check_key(
        &mut self,
        name: &str,
        span: Span,
        lexer: &Lexer,
        text: &str,
    ) -> Result<(), Halt> {
        if let Some(record) = self.options.reject_duplicates
            && !record(&mut self.seen_keys, name, span.start(), &self.stack, lexer, text)
        {
            return Err(self.fail(GrammarFault::DuplicateKey, span.start()));
        }
        Ok(())
    }

    /// Fails at `offset` if a hook has given a limit.
    #[inline]
    pub(crate) fn enforce(&mut self, passed: Option<Limit>, offset: u64) -> Result<(), Halt> {
        passed.map_or(Ok(()), |limit| Err(self.fail(GrammarFault::Limit(limit), offset)))
    }

    /// The offset that a document which starts at `start` may not pass.
    #[inline(always)]
    pub(crate) fn byte_limit(&self, start: u64) -> u64 {
        start.saturating_add(self.options.max_document_bytes)
    }
}
