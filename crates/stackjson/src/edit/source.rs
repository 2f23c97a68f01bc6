//! The text that is being edited, and what can be told of its layout.

use alloc::vec::Vec;
use core::ops::Range;

use crate::builders::Span;

pub(super) const BLANKS: [char; 2] = [' ', '\t'];
const LINE_BREAKS: [char; 2] = ['\n', '\r'];

pub(super) struct Source<'t> {
    pub(super) text: &'t str,
    /// All of them, in order.
    pub(super) comments: Vec<Span>,
}

impl<'t> Source<'t> {
    /// The comments that end in a range.
    pub(super) fn comments_in(&self, range: Range<usize>) -> &[Span] {
        let count_ended_by = |offset| self.comments.partition_point(|it| it.range().end <= offset);
        &self.comments[count_ended_by(range.start)..count_ended_by(range.end)]
    }

    /// Where the first of these characters is in the gap between two tokens, outside comments.
    fn find_in_gap(&self, gap: Range<usize>, wanted: &[char]) -> Option<usize> {
        let mut from = gap.start;
        for comment in
            self.comments_in(gap.clone()).iter().map(|it| it.range()).chain(Some(gap.end..gap.end))
        {
            if let Some(at) = self.text[from..comment.start].find(wanted) {
                return Some(from + at);
            }
            from = comment.end;
        }
        None
    }

    pub(super) fn comma_in(&self, gap: Range<usize>) -> Option<usize> {
        self.find_in_gap(gap, &[','])
    }

    pub(super) fn line_break_in(&self, gap: Range<usize>) -> Option<usize> {
        self.find_in_gap(gap, &LINE_BREAKS)
    }

    pub(super) fn has_line_break(&self, range: Range<usize>) -> bool {
        self.text[range].contains(LINE_BREAKS)
    }

    /// Where the spaces and tabs start that end at `offset`.
    pub(super) fn before_blanks(&self, offset: usize) -> usize {
        self.text[..offset].trim_end_matches(BLANKS).len()
    }

    /// Where the spaces and tabs end that start at `offset`.
    pub(super) fn after_blanks(&self, offset: usize) -> usize {
        self.text.len() - self.text[offset..].trim_start_matches(BLANKS).len()
    }

    /// Whether only spaces and tabs stand between a line break and `offset`.
    pub(super) fn starts_line(&self, offset: usize) -> bool {
        self.text[..self.before_blanks(offset)].ends_with(LINE_BREAKS)
    }

    /// The line ending at `offset`, if one is there.
    pub(super) fn line_ending_at(&self, offset: usize) -> Option<&'static str> {
        ["\r\n", "\n", "\r"].into_iter().find(|ending| self.text[offset..].starts_with(ending))
    }

    /// The text's first line ending.
    pub(super) fn line_ending(&self) -> &'static str {
        self.text.find(LINE_BREAKS).and_then(|at| self.line_ending_at(at)).unwrap_or("\n")
    }

    /// The indentation of the line that `offset` is on.
    pub(super) fn indentation_at(&self, offset: usize) -> &'t str {
        let start = self.text[..offset].rfind(LINE_BREAKS).map_or(0, |at| at + 1);
        &self.text[start..self.after_blanks(start)]
    }

    /// The indentation of one level: that of the first indented line which does not start in a comment.
    pub(super) fn indentation_unit(&self) -> Option<&'t str> {
        let is_in_comment = |offset: usize| {
            let next = self.comments.partition_point(|it| it.range().end <= offset);
            self.comments.get(next).is_some_and(|it| it.range().start < offset)
        };
        let starts = self.text.match_indices(LINE_BREAKS).map(|(at, _)| at + 1);
        let mut indents =
            starts.filter(|&at| !is_in_comment(at)).map(|at| at..self.after_blanks(at));
        let first = indents.find(|it| {
            !it.is_empty() && it.end < self.text.len() && self.line_ending_at(it.end).is_none()
        });
        first.map(|indent| &self.text[indent])
    }
}
