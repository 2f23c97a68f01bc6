//! serde_json's names for a layout, so that code which uses them needs no edit.

use stackjson_writer::Style;

/// A layout for [`Serializer::with_formatter`](super::Serializer::with_formatter). This trait is
/// sealed; [`Style`] has more choices.
pub trait Formatter: sealed::ToStyle {}

pub(super) mod sealed {
    pub trait ToStyle {
        /// The same layout as a style, if there is one.
        fn to_style(&self) -> Option<super::Style>;
    }
}

/// No whitespace, as [`Style::compact`].
#[derive(Clone, Copy, Debug, Default)]
pub struct CompactFormatter;

impl Formatter for CompactFormatter {}

impl sealed::ToStyle for CompactFormatter {
    fn to_style(&self) -> Option<Style> {
        Some(Style::compact())
    }
}

/// One element or member a line, as [`Style::indented`] or [`Style::indented_with_tabs`].
#[derive(Clone, Debug)]
pub struct PrettyFormatter<'a> {
    indent: &'a [u8],
}

impl<'a> PrettyFormatter<'a> {
    /// Indents by two spaces.
    pub const fn new() -> Self {
        Self::with_indent(b"  ")
    }

    /// Indents by `indent` for each level, which must be up to 255 spaces or up to 255 tabs. With
    /// anything else, the serializer refuses every value.
    pub const fn with_indent(indent: &'a [u8]) -> Self {
        Self { indent }
    }
}

impl Default for PrettyFormatter<'_> {
    fn default() -> Self {
        Self::new()
    }
}

impl Formatter for PrettyFormatter<'_> {}

impl sealed::ToStyle for PrettyFormatter<'_> {
    fn to_style(&self) -> Option<Style> {
        let width = u8::try_from(self.indent.len()).ok()?;
        let is_all = |wanted| self.indent.iter().all(|&byte| byte == wanted);
        if is_all(b' ') {
            Some(Style::indented(width))
        } else {
            is_all(b'\t').then_some(Style::indented_with_tabs(width))
        }
    }
}
