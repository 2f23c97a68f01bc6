//! Writes a new value into a text, in the layout of the text around it.

use alloc::string::{String, ToString};

use super::Reformatter;
use super::locate::{Entry, Parent, Place};
use super::source::Source;
use crate::Value;
use crate::writer::{NonFinite, Style, Writer};

/// How the children of a new container are laid out.
#[derive(Clone, Copy)]
enum Layout<'t> {
    Compact,
    OneLine,
    /// Each on its own line, below a line that has this indentation.
    Indented(&'t str),
}

pub(super) fn replace(source: &Source<'_>, place: &Place<'_>, old: Entry, value: &Value) -> String {
    let old_text = &source.text[old.value_start..old.end];
    // An empty container shows no layout of its own.
    let has_children = old_text.len() > 2 && old_text.starts_with(['[', '{']);
    let is_indented = match (has_children, &place.parent) {
        (true, _) => source.has_line_break(old.value_start..old.end),
        (false, Some(_)) => source.starts_line(old.start),
        (false, None) => false,
    };
    let layout = match is_indented {
        true => Layout::Indented(source.indentation_at(old.value_start)),
        false => inline_layout(source, old),
    };
    [&source.text[..old.value_start], &spell(source, value, layout), &source.text[old.end..]]
        .concat()
}

pub(super) fn append(source: &Source<'_>, parent: &Parent, name: &str, value: &Value) -> String {
    let text = source.text;
    let entry = |layout| match (parent.is_array, layout) {
        (true, _) => spell(source, value, layout),
        (false, Layout::Compact) => {
            Value::from(name).to_string() + ":" + &spell(source, value, layout)
        }
        (false, _) => Value::from(name).to_string() + ": " + &spell(source, value, layout),
    };
    let gap = parent.last.map_or(parent.open + 1, |last| last.end)..parent.close;
    let trailing_comma = source.comma_in(gap.clone());
    let rest = trailing_comma.map_or(gap.start, |comma| comma + 1)..gap.end;
    let comments = source.comments_in(rest.clone());
    let after_comments = comments.last().map_or(rest.start, |last| last.range().end);
    // The text's own habit of a trailing comma, or of none, is kept.
    let (comma_before, comma_after) = match (parent.last, trailing_comma) {
        (None, _) => ("", ""),
        (Some(_), None) => (",", ""),
        (Some(_), Some(_)) => ("", ","),
    };

    let has_line_comment = comments.iter().any(|comment| text[comment.range()].starts_with("//"));
    let (outer, ending) = (source.indentation_at(parent.open), source.line_ending());
    let inner = outer.to_string() + unit(source);
    let is_on_own_line = has_line_comment
        || parent
            .last
            .map_or(source.has_line_break(gap.clone()), |last| source.starts_line(last.start));
    if is_on_own_line {
        let last = parent.last.filter(|last| source.starts_line(last.start));
        let indent = last.map_or(&*inner, |last| source.indentation_at(last.start));
        let at = source.line_break_in(rest).unwrap_or(after_comments);
        let added = [ending, indent, &entry(Layout::Indented(indent)), comma_after].concat();
        return [&text[..gap.start], comma_before, &text[gap.start..at], &added, &text[at..]]
            .concat();
    }
    let Some(last) = parent.last else {
        // In an indented text, an empty container opens up for anything but a scalar element.
        let opens_up = source.indentation_unit().is_some()
            && comments.is_empty()
            && !(parent.is_array && value.is_empty());
        if opens_up {
            let added = [ending, &inner, &entry(Layout::Indented(&inner)), ending, outer].concat();
            return [&text[..gap.start], &added, &text[gap.end..]].concat();
        }
        return [&text[..after_comments], &entry(Layout::OneLine), &text[after_comments..]]
            .concat();
    };
    let layout = inline_layout(source, last);
    let space = if matches!(layout, Layout::Compact) { "" } else { " " };
    [
        &text[..after_comments],
        comma_before,
        space,
        &entry(layout),
        comma_after,
        &text[after_comments..],
    ]
    .concat()
}

/// Compact, if the colon of this member or the comma before this element has no space after it.
fn inline_layout(source: &Source<'_>, beside: Entry) -> Layout<'static> {
    let before_value = &source.text[beside.key_end.unwrap_or(beside.after)..beside.value_start];
    if before_value.ends_with([':', ',']) { Layout::Compact } else { Layout::OneLine }
}

fn unit<'t>(source: &Source<'t>) -> &'t str {
    source.indentation_unit().unwrap_or("  ")
}

fn spell(source: &Source<'_>, value: &Value, layout: Layout<'_>) -> String {
    // Whether NaN is allowed is settled when the result is validated.
    let writer = |style: Style| Writer::for_string(style.non_finite(NonFinite::Literal));
    let written = match layout {
        Layout::Compact => value.replay(writer(Style::compact())),
        Layout::OneLine => {
            value.replay(Reformatter::new(writer(Style::pretty())).width(usize::MAX))
        }
        Layout::Indented(_) => value.replay(writer(Style::indented_with_tabs(1))),
    };
    let written = written.expect("a tree can be written to a string");
    let Layout::Indented(outer) = layout else { return written };
    // Strings have their tabs and line feeds escaped, so all that are left are layout.
    written.replace('\t', unit(source)).replace('\n', &[source.line_ending(), outer].concat())
}
