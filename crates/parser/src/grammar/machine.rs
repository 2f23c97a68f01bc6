//! What the grammar remembers between tokens.

mod limits;

use stackjson_builder::Span;
use stackjson_lexer::internal::{Found, Halt, Lexer, TextToken};

use super::duplicates::SeenKeys;
use super::saved_keys::SavedKeys;
use super::stack::Stack;
use super::state::State;
use crate::options::Options;
use limits::Allowance;
pub(crate) use limits::Limit;

/// What is wrong with a document whose tokens are each good.
#[derive(Clone, Copy, Debug)]
pub(crate) enum GrammarFault {
    Unexpected(Found),
    DuplicateKey,
    Limit(Limit),
}

/// What it takes to put the machine back before a value.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Checkpoint {
    pub(crate) depth: usize,
    child: u64,
    allowance: Allowance,
}

/// The state of the LL(1) machine within one document.
#[derive(Debug)]
pub(crate) struct Machine {
    /// The row of the table that runs next.
    pub(crate) state: State,
    pub(crate) stack: Stack,
    /// The token that was consumed last, not counting commas and colons. While a builder is being
    /// driven, it is updated only when a value is whole, skipped or refused.
    pub(crate) span: Span,
    pub(crate) options: Options,
    allowance: Allowance,
    pub(super) saved_keys: SavedKeys,
    pub(super) seen_keys: SeenKeys,
    /// Why the grammar halted, and at what offset.
    pub(crate) fault: Option<(GrammarFault, u64)>,
}

impl Machine {
    pub(crate) const fn new() -> Self {
        Self {
            state: State::Root,
            stack: Stack::new(),
            span: Span::new(0, 0),
            options: Options::new(),
            allowance: Allowance::of(&Options::new()),
            saved_keys: SavedKeys::new(),
            seen_keys: SeenKeys::new(),
            fault: None,
        }
    }

    /// Starts the first document of new input.
    #[inline(always)]
    pub(crate) fn start_input(&mut self, options: &Options) {
        (self.options, self.span) = (options.clone(), Span::new(0, 0));
        self.start_document();
    }

    /// Goes back to the first state, with the limits counted afresh.
    #[inline(always)]
    pub(crate) fn start_document(&mut self) {
        self.stack.clear();
        self.saved_keys.clear();
        self.fault = None;
        self.next_document();
    }

    /// Like `start_document`, after a root value that has been read to its end.
    #[inline(always)]
    pub(crate) fn next_document(&mut self) {
        (self.state, self.allowance) = (State::Root, Allowance::of(&self.options));
    }

    /// Notes the state before the value that is due.
    pub(crate) fn checkpoint(&self) -> Checkpoint {
        Checkpoint { depth: self.stack.depth(), child: self.stack.child, allowance: self.allowance }
    }

    /// Goes back to a checkpoint whose container is still open.
    pub(crate) fn restore(&mut self, checkpoint: Checkpoint) {
        debug_assert!(checkpoint.depth <= self.stack.depth());
        (checkpoint.depth..self.stack.depth()).for_each(|_| self.stack.pop());
        self.stack.child = checkpoint.child;
        self.saved_keys.drop_stale(&self.stack);
        (self.state, self.allowance) = (self.stack.kind.before_value(), checkpoint.allowance);
    }

    /// Whether the value inside `depth` containers is due or partly read.
    #[inline(always)]
    pub(crate) fn is_inside_value(&self, depth: usize) -> bool {
        self.stack.depth() > depth || self.state.is_inside_child()
    }

    /// Whether a value may come next, and is within the limits.
    #[inline(always)]
    pub(crate) fn wants_value(&self) -> bool {
        self.state.takes_value() && self.allows_value()
    }

    /// Counts the scalar at `span`, and moves to the state that follows a value.
    #[inline(always)]
    pub(super) fn end_scalar(&mut self, span: Span) {
        self.count_value();
        (self.span, self.state) = (span, self.stack.kind.after_value());
    }

    /// Makes `key` the current child of the innermost object.
    pub(super) fn enter_key(
        &mut self,
        key: TextToken,
        lexer: &Lexer,
        text: &str,
    ) -> Result<(), Halt> {
        let name = lexer.contents(key).map_or(lexer.scratch(), |contents| &text[contents]);
        self.state = State::Colon;
        let checked = self.check_key(name, key.span, lexer, text);
        self.stack.child = key.span.start();
        if key.span.start() < lexer.origin() {
            self.saved_keys.save_innermost(&self.stack, name);
        }
        checked.inspect(|()| self.span = key.span)
    }

    /// Handles an empty cell of the table. If the lexer has only to scan further or pass a comment,
    /// it does, and the row can be run again. Otherwise this is a syntax error.
    #[cold]
    pub(super) fn scan_on_or_fail(&mut self, lexer: &mut Lexer, text: &str) -> Result<(), Halt> {
        if !lexer.is_at_token(text) {
            return lexer.skip_whitespace(text);
        }
        let (offset, found) = lexer.describe_next(text);
        Err(self.fail(GrammarFault::Unexpected(found), offset))
    }

    #[cold]
    pub(crate) fn fail(&mut self, fault: GrammarFault, offset: u64) -> Halt {
        self.fault = Some((fault, offset));
        Halt
    }

    /// Copies the keys that are still needed out of the chunk `text`, before it is dropped.
    pub(crate) fn release_chunk(&mut self, lexer: &Lexer, text: &str) {
        self.saved_keys.save_open_keys(&mut self.stack, lexer, text);
        self.seen_keys.copy_keys(&self.stack, lexer, text);
    }

    /// Drops the keys of the last document, and gives roughly how many bytes stay allocated.
    #[inline]
    pub(crate) fn forget_input(&mut self) -> usize {
        if self.options.reject_duplicates.is_some() {
            self.seen_keys.clear();
        }
        self.stack.allocated_bytes() + self.saved_keys.allocated_bytes()
    }
}
