//! Walks to the values that some paths pick, in the order of the text. Only the containers on the
//! way to one are entered. Every other value is validated and dropped.

use alloc::string::String;
use alloc::vec;
use alloc::vec::Vec;

use stackjson_lexer::internal::{Halt, StringMode};

use super::json_path::{InvalidPath, segments_of};
use super::lengths::Lengths;
use super::matcher::Matcher;
use super::query::{Child, Length, Segment, Selector, segments_of_pointer};
use super::seeker::Seeker;
use crate::drive::{Bookmark, HaltReason, Parser};
use crate::error::Error;
use crate::grammar::{AnyToken, CommonToken, Due, FrameKind, State, ValueKind};
use crate::input::ChunkText;
use crate::pointer::{InvalidPointer, PointerToken};

#[derive(Debug)]
pub(crate) struct Selection {
    /// Whether each document is one record. The matcher is then not used.
    is_root: bool,
    matcher: Matcher,
    lengths: Lengths,
    /// If the records are the children of a container, the depth of that container.
    parent_depth: Option<usize>,
    /// How many records have been found, or how many such containers.
    matches: u64,
    /// The number of the path that the last record answers.
    answered: usize,
    /// Where the last record starts, if it is picked again or a path leads into it.
    revisit: Option<Bookmark>,
    /// How many times the value that is due has been given. It is zero except on a revisit.
    times_given: u64,
    /// The value that is being skipped, which may take several chunks.
    skipping: Option<Unwanted>,
    /// Whether a search for a child has been cut short by the end of a chunk.
    is_seeking: bool,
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
    /// At an element, from which a look ahead has been started.
    AtUndecided,
}

impl Selection {
    /// Each document as a whole.
    pub(crate) const ROOT: Self = Self {
        is_root: true,
        matcher: Matcher::EMPTY,
        lengths: Lengths::new(false),
        parent_depth: None,
        matches: 0,
        answered: 0,
        revisit: None,
        times_given: 0,
        skipping: None,
        is_seeking: false,
    };

    /// The value at a pointer.
    pub(crate) fn value_at(pointer: &str) -> Result<Self, InvalidPointer> {
        Ok(Self::of(vec![segments_of_pointer(pointer)?]))
    }

    /// Each child of the container at a pointer.
    pub(crate) fn children_at(pointer: &str) -> Result<Self, InvalidPointer> {
        let mut segments = segments_of_pointer(pointer)?;
        let parent_depth = Some(segments.len());
        segments.push(Segment::child(Selector::Wildcard));
        Ok(Self { parent_depth, ..Self::of(vec![segments]) })
    }

    /// Each value that any of these JSON Pointers and JSONPaths picks.
    pub(crate) fn of_paths(
        paths: impl IntoIterator<Item: AsRef<str>>,
    ) -> Result<Self, InvalidPath> {
        let paths =
            paths.into_iter().zip(0..).map(|(path, index)| segments_of(path.as_ref(), index));
        Ok(Self::of(paths.collect::<Result<_, _>>()?))
    }

    fn of(paths: Vec<Vec<Segment>>) -> Self {
        if matches!(&paths[..], [only] if only.is_empty()) {
            return Self::ROOT;
        }
        let matcher = Matcher::new(paths);
        Self {
            is_root: false,
            lengths: Lengths::new(matcher.has_descendants),
            matcher,
            ..Self::ROOT
        }
    }

    /// Whether each document is one record.
    #[inline]
    pub(super) fn is_root(&self) -> bool {
        self.is_root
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
        }
        loop {
            self.lengths.finish_look(parser, text)?;
            match self.walk(parser, text).map_err(|Halt| parser.diagnose(text))? {
                Arrival::AtRecord => return Ok(true),
                Arrival::AfterRoot => return Ok(false),
                Arrival::AfterScalar(found) => {
                    let error = Error::mismatch("an array or an object", found);
                    return Err(HaltReason::Failed(parser.locate(
                        error,
                        text,
                        parser.machine.span.start(),
                    )));
                }
                Arrival::AtUndecided => {}
            }
        }
    }

    /// Starts in the middle of a document, by working out how far each path agrees with the
    /// containers that are open.
    pub(super) fn join_document(&mut self, parser: &Parser, text: &str) {
        let stack = &parser.machine.stack;
        self.matcher.start_document();
        for depth in 1..stack.depth() {
            let (frame, mut segment) = (stack.frame(depth), String::new());
            parser.machine.push_segment(&mut segment, depth, &parser.lexer, text);
            let key = PointerToken::split(&segment).ok().and_then(|mut tokens| tokens.next());
            self.matcher.enter(
                depth,
                match (frame.kind, &key) {
                    (FrameKind::Object, Some(key)) => Child::Key(key.0.as_bytes()),
                    _ => Child::Element(frame.child, Length::AtLeast(0)),
                },
            );
        }
        self.skipping = Some(Unwanted { depth: stack.depth(), wrong_kind: None });
    }

    /// Forgets a walk that a fault in the input has cut short.
    pub(super) fn abandon(&mut self) {
        (self.skipping, self.is_seeking, self.revisit, self.times_given) = (None, false, None, 0);
        self.lengths.clear();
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
            let is_between_children = !parser.machine.state.is_inside_child();
            if self.is_seeking || (parser.machine.stack.depth() > 0 && is_between_children) {
                let searched = self.seek(parser, text)?;
                if parser.machine.stack.depth() < searched {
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
            let depth = parser.machine.stack.depth();
            if let Due::Value(kind) = due {
                if let Some(arrival) = self.arrive_at_value(kind, parser, text) {
                    return Ok(arrival);
                }
                if self.skipping.is_some() {
                    continue;
                }
                if kind == ValueKind::Array {
                    self.lengths.open_array(depth + 1, parser.next_offset(text));
                }
            }
            match parser.with_rows(text, |rows| rows.try_token()) {
                Some(CommonToken::Key(key)) => {
                    _ = self.matcher.enter(depth, Child::Key(&text.as_bytes()[key]))
                }
                Some(_) => {}
                None => {
                    if let AnyToken::Key(key) = parser.next_token(text, StringMode::Decode)? {
                        self.matcher
                            .enter(depth, Child::Key(text.string(key, &parser.lexer).as_bytes()));
                    }
                }
            }
        }
    }

    /// Passes over what no path picks in the innermost container that a path has picked, from wherever
    /// the parser stands in it, and gives the depth of that container. Stops after a key that is picked,
    /// before an element that may be, or after the container.
    fn seek(&mut self, parser: &mut Parser, text: &str) -> Result<usize, Halt> {
        let machine = &parser.machine;
        let depth = self.matcher.leave_children(machine.stack.depth());
        let (frame, nested) = (machine.stack.frame(depth), machine.stack.depth() - depth);
        let (mut elements_left, mut key_lengths) = (u64::MAX, [0; 2]);
        if self.matcher.has_descendants {
            for selector in self.matcher.selectors(depth + 1) {
                // The seeker counts only the elements of the container that it searches.
                let Selector::Name { index: None, .. } = selector else { return Ok(0) };
                key_lengths[1] |= selector.key_lengths();
            }
        }
        let selectors = self.matcher.selectors(depth);
        if frame.kind == FrameKind::Array {
            let ended = frame.child + u64::from(nested == 0 && machine.state == State::ArrayNext);
            let length = self.lengths.of(depth);
            let next = selectors.filter_map(|selector| selector.next_index(ended, length)).min();
            elements_left = next.map_or(u64::MAX, |next| (next - ended).max(u64::from(nested > 0)));
        } else {
            key_lengths[0] =
                selectors.fold(0, |lengths, selector| lengths | selector.key_lengths());
        }
        // There is nothing to pass over if the next child may be picked.
        if !self.is_seeking && (elements_left == 0 || (nested == 0 && key_lengths[0] == u64::MAX)) {
            return Ok(0);
        }
        self.is_seeking = true;
        let is_wanted =
            |key: &str, nested| self.matcher.enter(depth + nested, Child::Key(key.as_bytes()));
        let mut seeker = Seeker { nested, elements_left, key_lengths, is_wanted };
        parser.run_stateless(text, depth - 1, &mut seeker)?;
        self.is_seeking = false;
        Ok(depth)
    }

    /// Decides on the value that is due. If the walk is not to stop there, the value is either to be
    /// skipped, or is a container on the way to records.
    #[inline]
    fn arrive_at_value(
        &mut self,
        kind: ValueKind,
        parser: &mut Parser,
        text: &str,
    ) -> Option<Arrival> {
        let (stack, scalar) = (&parser.machine.stack, describe_scalar(kind));
        let depth = stack.depth();
        match stack.kind {
            FrameKind::Start => {
                self.matcher.start_document();
                self.lengths.clear();
            }
            FrameKind::Array => {
                let length = self.lengths.of(depth);
                let element = Child::Element(stack.child, length);
                self.matcher.leave_children(depth);
                if self.matcher.counts_from_end
                    && matches!(length, Length::AtLeast(_))
                    && self
                        .matcher
                        .selectors(depth)
                        .any(|selector| selector.picks(element).is_none())
                {
                    let reach =
                        self.matcher.selectors(depth).fold(0, |most, it| it.reach().max(most));
                    self.lengths.start_look(reach, parser, text);
                    return Some(Arrival::AtUndecided);
                }
                self.matcher.enter(depth, element);
            }
            FrameKind::Object => {}
        }
        let times_given = core::mem::take(&mut self.times_given);
        let answer = self.matcher.answer(depth, times_given);
        let leads_inside = self.matcher.selectors(depth + 1).next().is_some();
        let is_parent = leads_inside && self.parent_depth == Some(depth);
        self.matches += u64::from(is_parent || (answer.is_some() && self.parent_depth.is_none()));
        let is_entered = leads_inside && scalar.is_none();
        if let Some(index) = answer {
            self.answered = index;
            if is_entered || self.matcher.answer(depth, times_given + 1).is_some() {
                (self.revisit, self.times_given) = (Some(parser.bookmark(text)), times_given + 1);
            }
        } else if !is_entered {
            self.skipping = Some(Unwanted { depth, wrong_kind: scalar.filter(|_| is_parent) });
        }
        answer.map(|_| Arrival::AtRecord)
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
