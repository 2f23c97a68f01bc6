//! Walks to the values at a JSON Pointer. Only the containers on the way there are entered, so the
//! parser's depth tells which segment of the pointer comes next.

use alloc::string::String;
use alloc::vec::Vec;

use stackjson_lexer::internal::{Halt, StringMode};

use crate::drive::{Parser, Stop};
use crate::error::Error;
use crate::grammar::{Due, FrameKind, State, Token, ValueKind};
use crate::input::ChunkText;
use crate::pointer::{InvalidPointer, array_index, pointer_tokens, push_token};

/// Which values are records.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Selected {
    /// The value at the pointer.
    Value,
    /// Each child of the container at the pointer.
    Children,
}

#[derive(Debug)]
pub(crate) struct Selection {
    segments: Vec<Segment>,
    selected: Selected,
    /// How many values have been found at the pointer.
    matches: u64,
    /// Whether the last key was the one that the pointer names.
    is_key_wanted: bool,
    /// The value that is being skipped, which may take several chunks.
    skipping: Option<Unwanted>,
}

#[derive(Debug)]
struct Segment {
    key: String,
    index: Option<u64>,
}

#[derive(Clone, Copy, Debug)]
struct Unwanted {
    /// How many containers are around it.
    depth: usize,
    /// What it is, if it is a scalar that stands where a container was expected.
    wrong_kind: Option<&'static str>,
}

/// Where the walk has stopped.
enum Arrival {
    AtRecord,
    AfterRoot,
    AfterScalar(&'static str),
}

impl Selection {
    pub(crate) const ROOT: Self = Self {
        segments: Vec::new(),
        selected: Selected::Value,
        matches: 0,
        is_key_wanted: false,
        skipping: None,
    };

    pub(crate) fn new(pointer: &str, selected: Selected) -> Result<Self, InvalidPointer> {
        let segment = |key: alloc::borrow::Cow<'_, str>| Segment {
            index: array_index(&key),
            key: key.into(),
        };
        Ok(Self {
            segments: pointer_tokens(pointer)?.map(segment).collect(),
            selected,
            ..Self::ROOT
        })
    }

    /// Whether each document is one record.
    #[inline]
    pub(super) fn is_root(&self) -> bool {
        self.segments.is_empty() && self.selected == Selected::Value
    }

    pub(super) fn matches(&self) -> u64 {
        self.matches
    }

    /// Moves on until a selected value is due, or the root value has ended.
    #[inline]
    pub(super) fn find(&mut self, parser: &mut Parser, text: &str) -> Result<bool, Stop> {
        if self.is_root() && parser.machine.state == State::Root {
            self.match_root();
            return Ok(true);
        }
        self.find_nested(parser, text)
    }

    /// Counts a document that is a record as a whole.
    #[inline]
    pub(super) fn match_root(&mut self) {
        self.matches += 1;
    }

    fn find_nested(&mut self, parser: &mut Parser, text: &str) -> Result<bool, Stop> {
        match self.walk(parser, text) {
            Ok(Arrival::AtRecord) => Ok(true),
            Ok(Arrival::AfterRoot) => Ok(false),
            Ok(Arrival::AfterScalar(found)) => {
                let error = Error::mismatch("an array or an object", found);
                Err(Stop::Failed(parser.locate(error, text, parser.machine.span.start())))
            }
            Err(Halt) => Err(parser.diagnose(text)),
        }
    }

    /// Starts in the middle of a document. Any open container that is not on the way to a record
    /// will be skipped first.
    pub(super) fn join_document(&mut self, parser: &Parser, text: &str) {
        let is_on_the_way = |&(segment, depth): &(&Segment, usize)| {
            let (mut wanted, mut open) = (String::new(), String::new());
            push_token(&mut wanted, &segment.key);
            parser.machine.push_segment(&mut open, depth, &parser.lexer, text);
            wanted == open
        };
        let open = parser.machine.stack.depth();
        let shared = self.segments.iter().zip(1..open).take_while(is_on_the_way).count();
        let depth = (shared + 1).min(open).min(self.record_depth());
        self.skipping = Some(Unwanted { depth, wrong_kind: None });
    }

    /// How many containers are around each record.
    fn record_depth(&self) -> usize {
        self.segments.len() + usize::from(self.selected == Selected::Children)
    }

    /// Forgets a walk that an error has cut short.
    pub(super) fn abandon(&mut self) {
        self.skipping = None;
    }

    fn walk(&mut self, parser: &mut Parser, text: &str) -> Result<Arrival, Halt> {
        loop {
            if let Some(Unwanted { depth, wrong_kind }) = self.skipping {
                parser.skip_rest_of_value(text, depth)?;
                self.skipping = None;
                if let Some(found) = wrong_kind {
                    return Ok(Arrival::AfterScalar(found));
                }
            }
            if parser.machine.state == State::End {
                return Ok(Arrival::AfterRoot);
            }
            let depth = parser.machine.stack.depth();
            if let Due::Value(kind) = parser.find_due(text)? {
                let is_wanted = self.is_wanted(parser);
                let is_match = is_wanted && depth == self.segments.len();
                self.matches += u64::from(is_match);
                if is_wanted && depth >= self.record_depth() {
                    return Ok(Arrival::AtRecord);
                }
                let scalar = describe_scalar(kind);
                if !is_wanted || scalar.is_some() {
                    self.skipping =
                        Some(Unwanted { depth, wrong_kind: scalar.filter(|_| is_match) });
                    continue;
                }
            }
            if let Token::Key(key) = parser.next_token(text, StringMode::Decode)? {
                let key = text.string(key, &parser.lexer);
                self.is_key_wanted = self.segment(depth).is_none_or(|segment| *key == segment.key);
            }
        }
    }

    /// Whether the value that is due is on the way to a record, or is one.
    fn is_wanted(&self, parser: &Parser) -> bool {
        let stack = &parser.machine.stack;
        match (stack.kind, self.segment(stack.depth())) {
            (FrameKind::Start, _) | (_, None) => true,
            (FrameKind::Array, Some(segment)) => segment.index == Some(stack.child),
            (FrameKind::Object, Some(_)) => self.is_key_wanted,
        }
    }

    /// The segment that names a child of the container at `depth`.
    fn segment(&self, depth: usize) -> Option<&Segment> {
        self.segments.get(depth.checked_sub(1)?)
    }
}

fn describe_scalar(kind: ValueKind) -> Option<&'static str> {
    match kind {
        ValueKind::Array | ValueKind::Object => None,
        ValueKind::String => Some("a string"),
        ValueKind::Number => Some("a number"),
        ValueKind::True | ValueKind::False => Some("a boolean"),
        ValueKind::Null => Some("null"),
    }
}
