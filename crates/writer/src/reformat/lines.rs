//! Writes the containers that are broken over lines, with their commas, comments and blank lines.

use stackjson_builder::Comment;

use crate::error::WriteError;
use crate::line_break::LineBreak;
use crate::sink::Sink;
use crate::style::Style;
use crate::text::Text;

const TAB_COLUMNS: usize = 4;
/// The most bytes of comments that are held after a comma that may yet be taken out.
const MAX_HELD_BYTES: usize = 64 * 1024;

/// What a piece of text is. A container on one line is a `Value`.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Item {
    Open,
    Close,
    Key,
    Number,
    Value,
}

/// The comma after the last value. Only the next token tells whether one belongs there.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Comma {
    None,
    /// It has been written at this place in the text, before any comments.
    At(usize),
    /// There were too many comments to hold, so it will go after them.
    Owed,
}

/// What the comments since the last token ask of the next thing that is written.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Comments {
    None,
    /// They are blocks in the line of that token.
    Inline,
    /// One has started a line, so the next token should too.
    OwnLine,
    /// The last runs to the end of its line, so nothing can follow it there.
    ToLineEnd,
}

pub(super) struct Lines<S> {
    pub(super) width: Option<usize>,
    /// Whether a blank line goes before the next line.
    pub(super) has_blank_line: bool,
    text: Text,
    sink: S,
    style: Style,
    line_break: LineBreak,
    indent_columns: usize,
    depth: usize,
    /// The last token, which is `None` before the root.
    last: Option<Item>,
    comments: Comments,
    comma: Comma,
    /// How many columns the line has so far. It is kept up only if there is a `width`.
    column: usize,
    /// Whether the innermost container is an array that has had only numbers.
    has_only_numbers: bool,
    /// Whether the sink's last line is left over from an earlier document.
    is_mid_line: bool,
}

type Step = Result<(), WriteError>;

#[inline]
pub(super) fn columns_of(text: &[u8]) -> usize {
    if text.is_ascii() {
        text.len()
    } else {
        text.iter().filter(|&&byte| byte & 0xC0 != 0x80).count()
    }
}

impl<S: Sink> Lines<S> {
    pub(super) fn new(sink: S, style: Style) -> Self {
        let columns = |byte| if byte == b'\t' { TAB_COLUMNS } else { 1 };
        Self {
            width: None,
            has_blank_line: false,
            text: Text::default(),
            sink,
            style,
            line_break: LineBreak::new(style),
            indent_columns: style
                .indent
                .map_or(0, |indent| usize::from(indent.width) * columns(indent.byte)),
            depth: 0,
            last: None,
            comments: Comments::None,
            comma: Comma::None,
            column: 0,
            has_only_numbers: false,
            is_mid_line: false,
        }
    }

    pub(super) fn is_at_root(&self) -> bool {
        self.depth == 0
    }

    /// Whether what is inside `depth` containers has lines of its own.
    #[inline]
    pub(super) fn is_indented_at(&self, depth: usize) -> bool {
        self.style.indent.is_some() && self.line_break.applies_at(depth)
    }

    /// How many columns the next value may take.
    #[inline]
    pub(super) fn room_for_value(&self) -> usize {
        let start = match self.last {
            _ if !self.is_indented_at(self.depth) => return 0,
            Some(Item::Key) if self.comments < Comments::OwnLine => self.column + 1,
            Some(Item::Key) => (self.depth + 1) * self.indent_columns,
            _ => self.depth * self.indent_columns,
        };
        self.width.map_or(0, |width| width.saturating_sub(start))
    }

    /// Writes a token, or a container on one line, with what goes before and after it.
    pub(super) fn write(&mut self, item: Item, spelling: &[u8], columns: usize) -> Step {
        self.before(item, columns)?;
        // This copies a short text without a call.
        self.text.append_and(spelling, b',');
        self.text.pop_comma();
        self.after(item, columns);
        Ok(())
    }

    /// Like `write`, but spells the token in place. Its length must not matter to where it goes.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn spell(&mut self, item: Item, spell: impl FnOnce(&mut Text)) -> Step {
        self.before(item, 0)?;
        let start = self.text.len();
        spell(&mut self.text);
        let columns = self.width.map_or(0, |_| columns_of(&self.text.as_bytes()[start..]));
        self.after(item, columns);
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before(&mut self, item: Item, columns: usize) -> Step {
        match (self.last, item) {
            (_, Item::Close) => self.before_close()?,
            (Some(Item::Key), _) if self.comments >= Comments::OwnLine => {
                self.break_line(self.depth + 1)
            }
            (Some(Item::Key), _) if self.is_indented_at(self.depth) => self.space(),
            (Some(Item::Key), _) => {}
            (None, _) => self.before_first_line(),
            _ => self.before_child(item, columns)?,
        }
        Ok(())
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn after(&mut self, item: Item, columns: usize) {
        self.column += columns;
        self.has_only_numbers = match item {
            Item::Open => self.text.as_bytes().ends_with(b"["),
            _ => self.has_only_numbers && item == Item::Number,
        };
        (self.last, self.comments) = (Some(item), Comments::None);
        self.depth += usize::from(item == Item::Open);
        if self.depth > 0 && !matches!(item, Item::Open | Item::Key) {
            self.comma = Comma::At(self.text.len());
            self.text.push(b',');
            self.column += 1;
        }
    }

    pub(super) fn comment(&mut self, comment: Comment<'_>) -> Step {
        let is_first = (self.last, self.comments) == (None, Comments::None);
        let starts_line = is_first
            || comment.starts_line()
            || self.has_blank_line
            || self.comments == Comments::ToLineEnd;
        let had_own_line = self.comments >= Comments::OwnLine;
        match (is_first, starts_line) {
            (true, _) => self.before_first_line(),
            (false, true) => {
                self.comments = Comments::ToLineEnd;
                self.break_line(self.depth + usize::from(self.last == Some(Item::Key)));
            }
            (false, false) => self.space(),
        }
        for (at, line) in comment.text().split('\n').enumerate() {
            if at > 0 {
                self.text.append(self.style.line_ending());
                self.column = 0;
            }
            let line = line.trim_end_matches('\r').as_bytes();
            self.text.append(line);
            self.column += columns_of(line);
        }
        self.comments = match (comment.is_block(), starts_line || had_own_line) {
            (false, _) => Comments::ToLineEnd,
            (true, true) => Comments::OwnLine,
            (true, false) => Comments::Inline,
        };
        match self.comma {
            Comma::At(place) if self.text.len() - place <= MAX_HELD_BYTES => return Ok(()),
            Comma::At(place) => {
                self.text.remove(place..place + 1);
                self.comma = Comma::Owed;
            }
            Comma::None | Comma::Owed => {}
        }
        self.drain_if_full()
    }

    /// Ends the document, and gives its text unless that has gone to a stream.
    pub(super) fn end(&mut self) -> Result<S::Output, WriteError> {
        if self.style.final_newline {
            self.text.append(self.style.line_ending());
        }
        if S::STREAMS {
            self.drain()?;
            self.is_mid_line = !self.style.final_newline;
        }
        let output = self.sink.output(&mut self.text);
        self.reset();
        Ok(output)
    }

    pub(super) fn reset(&mut self) {
        self.text.truncate(0);
        (self.depth, self.last, self.column, self.has_blank_line) = (0, None, 0, false);
        (self.comments, self.comma) = (Comments::None, Comma::None);
    }

    /// Before the root, or the first comment before it.
    fn before_first_line(&mut self) {
        if self.comments != Comments::None {
            self.break_line(0);
        } else if self.is_mid_line {
            self.text.append(self.style.line_ending());
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn before_child(&mut self, item: Item, columns: usize) -> Step {
        if core::mem::replace(&mut self.comma, Comma::None) == Comma::Owed {
            self.break_line(self.depth);
            self.text.push(b',');
        }
        self.drain_if_full()?;
        let joins_numbers = self.has_only_numbers
            && (self.last, item, self.comments) == (Some(Item::Number), Item::Number, Comments::None)
            && !self.has_blank_line
            && self.is_indented_at(self.depth)
            // It takes a space before it, and a comma after it.
            && self.width.is_some_and(|width| self.column + columns + 2 <= width);
        if joins_numbers {
            self.space()
        } else {
            self.break_line(self.depth)
        }
        Ok(())
    }

    fn before_close(&mut self) -> Step {
        if let Comma::At(place) = core::mem::replace(&mut self.comma, Comma::None) {
            self.text.remove(place..place + 1);
        }
        let is_empty = (self.last, self.comments) == (Some(Item::Open), Comments::None);
        let levels =
            self.depth.checked_sub(1).ok_or(WriteError::Misplaced("no container is open"))?;
        if !is_empty || self.has_blank_line {
            self.break_line(levels);
        }
        self.depth = levels;
        self.drain_if_full()
    }

    /// Starts a line that is indented by `levels`. In compact text, only a comment does that.
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn break_line(&mut self, levels: usize) {
        if core::mem::take(&mut self.has_blank_line) {
            self.text.append(self.style.line_ending());
        }
        if self.is_indented_at(self.depth) {
            self.line_break.write(&mut self.text, levels);
            self.column = levels * self.indent_columns;
        } else if self.comments >= Comments::OwnLine {
            self.text.append(self.style.line_ending());
        }
    }

    #[inline]
    fn space(&mut self) {
        self.text.push(b' ');
        self.column += 1;
    }

    #[inline]
    fn drain_if_full(&mut self) -> Step {
        if S::STREAMS && self.text.is_full() { self.drain() } else { Ok(()) }
    }

    #[cold]
    fn drain(&mut self) -> Step {
        let drained = self.sink.drain(self.text.as_bytes());
        self.text.truncate(0);
        self.is_mid_line = true;
        drained
    }
}
