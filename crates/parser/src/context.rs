//! The grammar's memory, and the checks that are not part of the grammar: limits and duplicates.

use stackjson_lexer::raw::{Found, Halt, Leads, Lexeme, Lexer, Place};

use crate::keys::SeenKeys;
use crate::options::Options;
use crate::path::Names;
use crate::stack::Stack;
use crate::state::State;

/// What is wrong with a document whose tokens are each good.
#[derive(Clone, Copy, Debug)]
pub(crate) enum Fault {
    Unexpected(Found),
    DuplicateKey,
    TooDeep,
    TooManyValues,
}

#[derive(Debug)]
pub(crate) struct Context {
    /// Where to resume. While the grammar runs, its place in the code says that instead.
    pub(crate) state: State,
    pub(crate) stack: Stack,
    pub(crate) values_left: u64,
    pub(crate) options: Options,
    /// The marks of a key that needs no more thought. If duplicates are refused there are none, so
    /// that option needs no test of its own.
    pub(crate) plain_key: Leads,
    pub(crate) names: Names,
    pub(crate) seen: SeenKeys,
    /// Why the grammar halted, and at what offset.
    pub(crate) fault: Option<(Fault, u64)>,
}

impl Context {
    pub(crate) const fn new() -> Self {
        Self {
            state: State::Root,
            stack: Stack::new(),
            values_left: 0,
            options: Options::new(),
            plain_key: Leads::NONE,
            names: Names::new(),
            seen: SeenKeys::new(),
            fault: None,
        }
    }

    #[inline]
    pub(crate) fn start_document(&mut self) {
        self.state = State::Root;
        self.stack.clear();
        self.names.clear();
        self.values_left = self.options.max_values;
        self.plain_key =
            if self.options.reject_duplicates { Leads::NONE } else { Leads::of(*b"\"\":") };
        self.fault = None;
    }

    /// Notes that a value has been read, and that whatever follows one is due.
    #[inline(always)]
    pub(crate) fn end_value(&mut self) {
        self.state = self.stack.kind.after_value();
    }

    /// Counts the value at `offset` against the limit.
    #[inline(always)]
    pub(crate) fn count_value(&mut self, offset: u64) -> Result<(), Halt> {
        let (left, is_over) = self.values_left.overflowing_sub(1);
        self.values_left = left;
        if is_over { Err(self.refuse_value(Fault::TooManyValues, offset)) } else { Ok(()) }
    }

    /// Checks that the container at `offset` may be opened.
    #[inline(always)]
    pub(crate) fn check_depth(&mut self, offset: u64) -> Result<(), Halt> {
        let is_over = self.stack.depth() >= self.options.max_depth;
        if is_over { Err(self.refuse_value(Fault::TooDeep, offset)) } else { Ok(()) }
    }

    /// Makes `key` the current child of the innermost object.
    pub(crate) fn enter_key(&mut self, key: Lexeme, lexer: &Lexer, text: &str) -> Result<(), Halt> {
        let name = match key.place {
            Place::Chunk => text.get(lexer.contents(key)).unwrap_or_default(),
            Place::Scratch => lexer.scratch(),
        };
        let is_first = self.stack.child == 0;
        self.stack.child = key.span.start();
        if key.span.start() < lexer.origin() {
            self.names.pin_key(&self.stack, name);
        }
        if self.options.reject_duplicates {
            if is_first {
                self.seen.open(self.stack.depth());
            }
            if !self.seen.insert(self.stack.depth(), name) {
                return Err(self.fail(State::Colon, Fault::DuplicateKey, key.span.start()));
            }
        }
        Ok(())
    }

    /// Handles a mark that `state` has no transition for. If it was only the end of a window or a
    /// comment, the state can be tried again.
    #[cold]
    pub(crate) fn recover(
        &mut self,
        state: State,
        lexer: &mut Lexer,
        text: &str,
    ) -> Result<(), Halt> {
        self.state = state;
        if !lexer.is_settled() {
            return lexer.settle(text);
        }
        let (offset, found) = lexer.describe_next(text);
        Err(self.fail(state, Fault::Unexpected(found), offset))
    }

    #[cold]
    fn refuse_value(&mut self, fault: Fault, offset: u64) -> Halt {
        self.fail(self.stack.kind.before_value(), fault, offset)
    }

    fn fail(&mut self, state: State, fault: Fault, offset: u64) -> Halt {
        (self.state, self.fault) = (state, Some((fault, offset)));
        Halt
    }
}
