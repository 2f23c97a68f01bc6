//! Takes a member or an element out of a text.

use alloc::string::String;
use core::ops::Range;

use super::locate::Entry;
use super::source::Source;

/// The text without `entry`, and without the comma after it, or else the one before it.
pub(super) fn without(source: &Source<'_>, entry: Entry) -> String {
    let Entry { start, end, after, before, .. } = entry;
    let (first, second) = match (source.comma_in(end..before), source.comma_in(after..start)) {
        (Some(comma), _) => (start..end, comma..comma + 1),
        (None, Some(comma)) => (comma..comma + 1, start..end),
        (None, None) => (start..end, end..end),
    };
    let text = source.text;
    if source.after_blanks(first.end) >= second.start {
        let both = with_blanks(source, first.start..second.end);
        return [&text[..both.start], &text[both.end..]].concat();
    }
    let (first, second) = (with_blanks(source, first), with_blanks(source, second));
    [&text[..first.start], &text[first.end..second.start.max(first.end)], &text[second.end..]]
        .concat()
}

/// Widens a range that is to be removed over the whitespace that would be left with nothing to set apart.
fn with_blanks(source: &Source<'_>, range: Range<usize>) -> Range<usize> {
    let (left, right) = (source.before_blanks(range.start), source.after_blanks(range.end));
    let has_own_space = left < range.start || source.text[..left].ends_with(['[', '{']);
    match (source.starts_line(range.start), source.line_ending_at(right)) {
        (true, Some(ending)) => left..right + ending.len(),
        (false, Some(_)) => left..right,
        (false, None) if source.text[right..].starts_with([']', '}']) => left..range.end,
        (starts_line, None) if starts_line || has_own_space => range.start..right,
        (_, None) => range,
    }
}
