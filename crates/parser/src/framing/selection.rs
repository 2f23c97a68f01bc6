//! Walks to the values that some paths pick, in the order of the text. Only the containers on the
//! way to one are entered. Every other value is validated and dropped.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use stackjson_lexer::internal::{Halt, StringMode};

use super::json_path::{InvalidPath, selectors_of};
use super::query::{Child, Selector, selectors_of_pointer};
use super::seeker::Seeker;
use crate::drive::{Bookmark, HaltReason, Parser};
use crate::error::Error;
use crate::grammar::{AnyToken, CommonToken, Due, FrameKind, State, ValueKind};
use crate::input::ChunkText;
use crate::pointer::{InvalidPointer, PointerToken};

#[derive(Debug)]
pub(crate) struct Selection {
    /// The paths, or `None` if each document is one record.
    paths: Option<Vec<PathProgress>>,
    /// If the records are the children of a container, the depth of that container.
    parent_depth: Option<usize>,
    /// How many records have been found, or how many such containers.
    matches: u64,
    /// The number of the path that the last record answers.
    answered: usize,
    /// Where the last record starts, if other paths pick it too or lead into it.
    revisit: Option<Bookmark>,
    /// The first path that may still pick the value that is due. It is zero except on a revisit.
    first_unanswered: usize,
    /// The value that is being skipped, which may take several chunks.
    skipping: Option<Unwanted>,
    /// The depth of the container in which a search for a child has been cut short by a chunk's end.
    seeking: Option<usize>,
}

#[derive(Debug)]
struct PathProgress {
    selectors: Vec<Selector>,
    /// How many of them pick the children on the way to where the parser stands.
    matched: usize,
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
    /// Each document as a whole.
    pub(crate) const ROOT: Self = Self {
        paths: None,
        parent_depth: None,
        matches: 0,
        answered: 0,
        revisit: None,
        first_unanswered: 0,
        skipping: None,
        seeking: None,
    };

    /// The value at a pointer.
    pub(crate) fn value_at(pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(Self::of(vec![selectors_of_pointer(pointer)?]))
    }

    /// Each child of the container at a pointer.
    pub(crate) fn children_at(pointer: &str) -> Result<Self, InvalidPointer> {
        let mut selectors = selectors_of_pointer(pointer)?;
        let parent_depth = Some(selectors.len());
        selectors.push(Selector::Wildcard);
        Ok(Self { parent_depth, ..Self::of(vec![selectors]) })
    }

    /// Each value that any of these JSON Pointers and JSONPaths picks.
    pub(crate) fn of_paths(
        paths: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, InvalidPath> {
        let paths =
            paths.into_iter().zip(0..).map(|(path, index)| selectors_of(path.as_ref(), index));
        Ok(Self::of(paths.collect::<Result<_, _>>()?))
    }

    fn of(paths: Vec<Vec<Selector>>) -> Self {
        if matches!(&paths[..], [only] if only.is_empty()) {
            return Self::ROOT;
        }
        let paths = paths.into_iter().map(|selectors| PathProgress { selectors, matched: 0 });
        Self { paths: Some(paths.collect()), ..Self::ROOT }
    }

    /// Whether each document is one record.
    #[inline]
    pub(super) fn is_root(&self) -> bool {
        self.paths.is_none()
    }

    pub(crate) fn matches(&self) -> u64 {
        self.matches
    }

    pub(crate) fn answered(&self) -> usize {
        self.answered
    }

    /// Whether the record that is due will be read again, so that all of it has to be in one chunk.
    pub(super) fn will_revisit(&self) -> bool {
        self.revisit.is_some()
    }

    /// Counts a document that is a record as a whole.
    #[inline]
    pub(super) fn match_root(&mut self) {
        self.matches += 1;
    }

    /// Moves on until the lexer stands at the first token of a record, or the root value has ended.
    pub(super) fn find(&mut self, parser: &mut Parser, text: &str) -> Result<bool, HaltReason> {
        if self.is_root() && parser.machine.state == State::Root {
            parser.lexer.skip_whitespace(text).map_err(|Halt| parser.diagnose(text))?;
            self.match_root();
            return Ok(true);
        }
        if let Some(bookmark) = self.revisit.take() {
            parser.rewind(&bookmark);
            self.first_unanswered = self.answered + 1;
        }
        match self.walk(parser, text) {
            Ok(Arrival::AtRecord) => Ok(true),
            Ok(Arrival::AfterRoot) => Ok(false),
            Ok(Arrival::AfterScalar(found)) => {
                let error = Error::mismatch("an array or an object", found);
                Err(HaltReason::Failed(parser.locate(error, text, parser.machine.span.start())))
            }
            Err(Halt) => Err(parser.diagnose(text)),
        }
    }

    /// Starts in the middle of a document, by working out how far each path agrees with the
    /// containers that are open.
    pub(super) fn join_document(&mut self, parser: &Parser, text: &str) {
        let stack = &parser.machine.stack;
        for depth in 1..stack.depth() {
            let (frame, mut segment) = (stack.frame(depth), String::new());
            parser.machine.push_segment(&mut segment, depth, &parser.lexer, text);
            let key = PointerToken::split(&segment).ok().and_then(|mut tokens| tokens.next());
            self.enter(
                depth,
                match (frame.kind, &key) {
                    (FrameKind::Object, Some(key)) => Child::Key(key.0.as_bytes()),
                    _ => Child::Index(frame.child),
                },
            );
        }
        self.skipping = Some(Unwanted { depth: stack.depth(), wrong_kind: None });
    }

    /// Forgets a walk that a fault in the input has cut short.
    pub(super) fn abandon(&mut self) {
        (self.skipping, self.seeking, self.revisit, self.first_unanswered) = (None, None, None, 0);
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
            let depth = self.seeking.unwrap_or(parser.machine.stack.depth());
            if self.seeking.is_some() || (depth > 0 && !parser.machine.state.is_inside_child()) {
                self.seek(parser, text, depth)?;
                if parser.machine.stack.depth() < depth {
                    continue;
                }
            }
            if parser.machine.state == State::End {
                return Ok(Arrival::AfterRoot);
            }
            let due = match parser.with_rows(text, |rows| rows.try_due()) {
                Some(due) => due,
                None => parser.find_due(text)?,
            };
            if let Due::Value(kind) = due {
                if self.arrive_at_value(kind, parser, text) {
                    return Ok(Arrival::AtRecord);
                }
                if self.skipping.is_some() {
                    continue;
                }
            }
            match parser.with_rows(text, |rows| rows.try_token()) {
                Some(CommonToken::Key(key)) => {
                    _ = self.enter(depth, Child::Key(&text.as_bytes()[key]))
                }
                Some(_) => {}
                None => {
                    if let AnyToken::Key(key) = parser.next_token(text, StringMode::Decode)? {
                        self.enter(depth, Child::Key(text.string(key, &parser.lexer).as_bytes()));
                    }
                }
            }
        }
    }

    /// Passes over the children of the container at `depth` that no path picks, from wherever the
    /// parser stands in it. Stops after a key that is picked, before an element that is picked, or
    /// after the container.
    fn seek(&mut self, parser: &mut Parser, text: &str, depth: usize) -> Result<(), Halt> {
        let machine = &parser.machine;
        let (frame, nested) = (machine.stack.frame(depth), machine.stack.depth() - depth);
        let paths = self.paths.as_deref().unwrap_or_default().iter();
        let selectors = paths
            .filter(|path| path.matched + 1 >= depth)
            .filter_map(|path| path.selectors.get(depth - 1));
        let (mut elements_left, mut key_lengths) = (u64::MAX, 0);
        if frame.kind == FrameKind::Array {
            let ended = frame.child + u64::from(nested == 0 && machine.state == State::ArrayNext);
            let next = selectors.filter_map(|selector| selector.next_index(ended)).min();
            elements_left = next.map_or(u64::MAX, |next| next - ended);
        } else {
            key_lengths = selectors.fold(0, |lengths, selector| lengths | selector.key_lengths());
        }
        // There is nothing to pass over if the next child is sure to be picked.
        if self.seeking.is_none() && (elements_left == 0 || key_lengths == u64::MAX) {
            return Ok(());
        }
        self.seeking = Some(depth);
        let is_wanted = |key: &str| {
            key_lengths >> (key.len() % 64) & 1 == 1
                && self.enter(depth, Child::Key(key.as_bytes()))
        };
        parser.run_stateless(text, depth - 1, &mut Seeker { nested, elements_left, is_wanted })?;
        self.seeking = None;
        Ok(())
    }

    /// Decides on the value that is due, and says whether it is a record. If it is not, it is
    /// either to be skipped, or is a container on the way to records.
    #[inline]
    fn arrive_at_value(&mut self, kind: ValueKind, parser: &mut Parser, text: &str) -> bool {
        let (stack, scalar) = (&parser.machine.stack, describe_scalar(kind));
        let depth = stack.depth();
        match stack.kind {
            FrameKind::Start => self.paths.iter_mut().flatten().for_each(|path| path.matched = 0),
            FrameKind::Array => _ = self.enter(depth, Child::Index(stack.child)),
            FrameKind::Object => {}
        }
        let first = core::mem::take(&mut self.first_unanswered);
        let (mut answer, mut is_picked_again, mut leads_inside) = (None, false, false);
        for (index, path) in self.paths.as_deref().unwrap_or_default().iter().enumerate() {
            if path.matched == depth && path.selectors.len() > depth {
                leads_inside = true;
            } else if path.matched == depth && index >= first {
                is_picked_again = answer.is_some();
                answer.get_or_insert(index);
            }
        }
        let is_parent = leads_inside && self.parent_depth == Some(depth);
        self.matches += u64::from(is_parent || (answer.is_some() && self.parent_depth.is_none()));
        let is_entered = leads_inside && scalar.is_none();
        if let Some(index) = answer {
            self.answered = index;
            self.revisit = (is_picked_again || is_entered).then(|| parser.bookmark(text));
        } else if !is_entered {
            self.skipping = Some(Unwanted { depth, wrong_kind: scalar.filter(|_| is_parent) });
        }
        answer.is_some()
    }

    /// Moves each path on to this child of the container at `depth`, and says whether any picks it.
    #[inline]
    fn enter(&mut self, depth: usize, child: Child<'_>) -> bool {
        let mut is_picked = false;
        for path in self.paths.as_deref_mut().unwrap_or_default() {
            if path.matched + 1 >= depth {
                let picks =
                    path.selectors.get(depth - 1).is_some_and(|selector| selector.picks(child));
                path.matched = depth - 1 + usize::from(picks);
                is_picked |= picks;
            }
        }
        is_picked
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
