//! Decides which containers go on one line.
//!
//! From an opening bracket on, tokens wait in a queue, spelled as they would be on one line. If the
//! container closes within the width, it is passed on as one value. Once it is too wide, its bracket is
//! passed on alone, and so is each token after it, up to the next bracket that is still in doubt. Each
//! token enters and leaves the queue once.

use alloc::collections::VecDeque;
use alloc::vec::Vec;

use super::lines::{Item, Lines, columns_of};
use crate::error::WriteError;
use crate::sink::Sink;
use crate::text::Text;

#[derive(Default)]
pub(super) struct Fitter {
    queue: VecDeque<Waiting>,
    /// How many tokens have left the queue. A token's *number* is that and its place in the queue.
    passed: usize,
    /// The numbers of the opening brackets of the open containers.
    open: Vec<usize>,
    /// The tokens on one line.
    text: Text,
    /// How many columns it has had, with any text that has been dropped.
    columns: usize,
    /// How many columns the container that starts the queue may take.
    room: usize,
}

/// A place in the line of tokens.
#[derive(Clone, Copy)]
struct Place {
    byte: usize,
    column: usize,
}

#[derive(Clone, Copy)]
struct Waiting {
    item: Item,
    start: Place,
    end: Place,
    /// For an opening bracket, the number of its closing one, once that has come.
    closed_by: Option<usize>,
}

impl Fitter {
    /// How many containers are open.
    pub(super) fn depth(&self) -> usize {
        self.open.len()
    }

    /// Takes the token that `spell` writes, and passes on all that is no longer in doubt.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn push<S: Sink>(
        &mut self,
        item: Item,
        spell: impl FnOnce(&mut Text),
        lines: &mut Lines<S>,
    ) -> Result<(), WriteError> {
        let number = self.passed.wrapping_add(self.queue.len());
        if item == Item::Open {
            self.open.push(number);
        } else if item == Item::Close
            && let Some(opener) = self.open.pop()
            && let Some(opener) = self.queue.get_mut(opener.wrapping_sub(self.passed))
        {
            opener.closed_by = Some(number);
        }
        // Where a bracket or a number goes depends on its length, and that of what follows.
        let is_in_doubt = lines.width.is_some() && matches!(item, Item::Open | Item::Number);
        if self.queue.is_empty() && !is_in_doubt {
            self.passed = self.passed.wrapping_add(1);
            return lines.spell(item, spell);
        }
        let separator: &[u8] = match (self.queue.back().map(|last| last.item), item) {
            (None, _) => {
                self.text.truncate(0);
                self.columns = 0;
                b""
            }
            (Some(Item::Open), _) | (_, Item::Close) => b"",
            (Some(Item::Key), _) => b" ",
            _ => b", ",
        };
        separator.iter().for_each(|&byte| self.text.push(byte));
        self.columns += separator.len();
        let start = self.text.len();
        spell(&mut self.text);
        self.enqueue(item, start, lines)
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn enqueue<S: Sink>(
        &mut self,
        item: Item,
        start: usize,
        lines: &mut Lines<S>,
    ) -> Result<(), WriteError> {
        let spelling = &self.text.as_bytes()[start..];
        let columns = columns_of(spelling);
        if self.queue.is_empty() && item != Item::Open {
            self.passed = self.passed.wrapping_add(1);
            return lines.write(item, spelling, columns);
        }
        if self.queue.is_empty() {
            self.room = lines.room_for_value();
        }
        let start = Place { byte: start, column: self.columns };
        self.columns += columns;
        let end = Place { byte: self.text.len(), column: self.columns };
        self.queue.push_back(Waiting { item, start, end, closed_by: None });
        // Nothing is settled while the first container is still open and narrow enough.
        let first = &self.queue[0];
        if first.closed_by.is_none() && self.columns - first.start.column <= self.room {
            return Ok(());
        }
        self.pass_on(lines, Doubt::Waits)
    }

    /// Passes on every token. A container that has not closed is broken over lines.
    pub(super) fn flush<S: Sink>(&mut self, lines: &mut Lines<S>) -> Result<(), WriteError> {
        self.pass_on(lines, Doubt::Breaks)
    }

    #[inline]
    fn pass_on<S: Sink>(&mut self, lines: &mut Lines<S>, doubt: Doubt) -> Result<(), WriteError> {
        while let Some(&first) = self.queue.front() {
            let (item, last) = match first.item {
                Item::Open => match self.fit(first, lines) {
                    Fit::UpTo(last) => (Item::Value, last),
                    Fit::Unknown if doubt == Doubt::Waits => {
                        self.drop_text_before(first.start);
                        return Ok(());
                    }
                    Fit::Unknown | Fit::TooWide => (Item::Open, 0),
                },
                item => (item, 0),
            };
            let (start, end) = (first.start, self.queue[last].end);
            let spelling = &self.text.as_bytes()[start.byte..end.byte];
            lines.write(item, spelling, end.column - start.column)?;
            (0..=last).for_each(|_| _ = self.queue.pop_front());
            self.passed = self.passed.wrapping_add(last + 1);
        }
        Ok(())
    }

    /// Whether the container that starts the queue fits on its line. It notes the room there.
    #[inline]
    fn fit<S: Sink>(&mut self, opener: Waiting, lines: &Lines<S>) -> Fit {
        let room = lines.room_for_value();
        self.room = room;
        let Some(last) = opener.closed_by.map(|number| number.wrapping_sub(self.passed)) else {
            return if self.columns - opener.start.column > room {
                Fit::TooWide
            } else {
                Fit::Unknown
            };
        };
        let columns = self.queue[last].end.column - opener.start.column;
        // If it takes all the room, it fits only without a comma after it.
        match self.queue.get(last + 1).map(|next| next.item) {
            _ if columns > room => Fit::TooWide,
            _ if columns < room || lines.is_at_root() => Fit::UpTo(last),
            Some(Item::Close) => Fit::UpTo(last),
            Some(_) => Fit::TooWide,
            None => Fit::Unknown,
        }
    }

    /// The queue need never be empty, so text that has left it is dropped once it is the larger part.
    #[inline]
    fn drop_text_before(&mut self, start: Place) {
        let passed = start.byte;
        if passed > 256 + self.text.len() / 2 {
            self.text.remove(0..passed);
            self.queue.iter_mut().for_each(|it| {
                (it.start.byte, it.end.byte) = (it.start.byte - passed, it.end.byte - passed);
            });
        }
    }
}

/// What to do with a container that may or may not fit.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Doubt {
    Waits,
    Breaks,
}

enum Fit {
    /// It fits, and ends at this place in the queue.
    UpTo(usize),
    TooWide,
    Unknown,
}
