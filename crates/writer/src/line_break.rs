//! The line ending and indentation that go before an element, a key or a closing bracket.

use crate::style::{Indent, Style};
use crate::text::Text;

/// Containers deeper than this are written compactly.
const MAX_INDENTED_DEPTH: usize = 1024;
const TEMPLATE_BYTES: usize = 48;

/// A style's line break, prepared so that writing it is one copy of a fixed length.
pub(crate) struct LineBreak {
    /// The line ending, and then indentation to the end.
    template: [u8; TEMPLATE_BYTES],
    ending_len: usize,
    /// The bytes of indentation for each level.
    width: usize,
    /// The depth of the deepest container that is indented, which is 0 in a compact style.
    max_depth: usize,
}

impl LineBreak {
    #[inline]
    pub(crate) fn new(style: Style) -> Self {
        let Some(Indent { byte, width }) = style.indent else {
            return Self { template: [0; _], ending_len: 0, width: 0, max_depth: 0 };
        };
        let (mut template, ending) = ([byte; _], style.line_ending());
        // For a line feed alone these are the same byte.
        (template[0], template[ending.len() - 1]) = (ending[0], b'\n');
        let (ending_len, width) = (ending.len(), width.into());
        Self { template, ending_len, width, max_depth: MAX_INDENTED_DEPTH }
    }

    /// Whether the children of a container at this depth, from 1, each have their own line.
    #[inline(always)]
    pub(crate) fn applies_at(&self, depth: usize) -> bool {
        depth <= self.max_depth
    }

    /// Ends the line, and indents the next by `levels`.
    #[inline(always)]
    pub(crate) fn write(&self, text: &mut Text, levels: usize) {
        let len = self.ending_len + levels * self.width;
        if len > TEMPLATE_BYTES {
            return self.write_long(text, len);
        }
        *text.fixed_room() = self.template;
        text.keep(len);
    }

    #[cold]
    fn write_long(&self, text: &mut Text, len: usize) {
        let (start, rest) = text.room(len).split_at_mut(TEMPLATE_BYTES);
        start.copy_from_slice(&self.template);
        rest.fill(self.template[TEMPLATE_BYTES - 1]);
        text.keep(len);
    }
}
