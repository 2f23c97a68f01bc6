//! The sixteen bytes that hold one value of a document, with its key.

use core::ops::Range;

/// One value of a document. The first word has its [`PackedKey`] and the kind of its content, and
/// the second has the content. Adding a member thus takes two stores and one check of the capacity.
#[derive(Clone, Copy, Debug)]
pub(super) struct Slot {
    head: u64,
    body: u64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Content {
    Null,
    Bool(bool),
    Unsigned(u64),
    Negative(i64),
    Float(f64),
    /// A number's spelling, in the copied text.
    Spelling(TextRange),
    /// A string without escapes, in the input, with its quotes.
    Plain(TextRange),
    /// Any other string, in the copied text.
    Decoded(TextRange),
    /// Its elements follow it.
    Array(Children),
    /// Its members follow it.
    Object(Children),
}

const KIND_BITS: u64 = 0x0F;

impl Slot {
    /// The key of a value that is not a member is never read, so any will do.
    #[inline(always)]
    pub(super) fn new(key: PackedKey, content: Content) -> Self {
        let (kind, body) = match content {
            Content::Null => (0, 0),
            Content::Bool(value) => (1, value.into()),
            Content::Unsigned(value) => (2, value),
            Content::Negative(value) => (3, value.cast_unsigned()),
            Content::Float(value) => (4, value.to_bits()),
            Content::Spelling(TextRange(bits)) => (5, bits),
            Content::Plain(TextRange(bits)) => (6, bits),
            Content::Decoded(TextRange(bits)) => (7, bits),
            Content::Array(Children(bits)) => (8, bits),
            Content::Object(Children(bits)) => (9, bits),
        };
        Self { head: key.0 + kind, body }
    }

    #[inline(always)]
    pub(super) fn content(self) -> Content {
        match self.head & KIND_BITS {
            1 => Content::Bool(self.body != 0),
            2 => Content::Unsigned(self.body),
            3 => Content::Negative(self.body.cast_signed()),
            4 => Content::Float(f64::from_bits(self.body)),
            5 => Content::Spelling(TextRange(self.body)),
            6 => Content::Plain(TextRange(self.body)),
            7 => Content::Decoded(TextRange(self.body)),
            8 => Content::Array(Children(self.body)),
            9 => Content::Object(Children(self.body)),
            // `new` is the only source of kinds, so this is 0.
            _ => Content::Null,
        }
    }

    #[inline(always)]
    pub(super) fn key(self) -> PackedKey {
        PackedKey(self.head & !KIND_BITS)
    }

    #[inline(always)]
    pub(super) fn set_key(&mut self, key: PackedKey) {
        self.head = key.0 + (self.head & KIND_BITS);
    }

    /// Sets the content of an array's or object's slot, and gives what it had.
    #[inline(always)]
    pub(super) fn replace_children(&mut self, Children(bits): Children) -> Children {
        Children(core::mem::replace(&mut self.body, bits))
    }

    /// The slot after this one's last descendant, given that this one is at `index`.
    #[inline(always)]
    pub(super) fn end(self, index: usize) -> usize {
        match self.content() {
            Content::Array(children) | Content::Object(children) => children.end(),
            _ => index + 1,
        }
    }
}

/// Where a key's text is: 32 bits for its start, 24 for its length, and 4 for its [`TextHome`]. For a
/// key of 16 MiB or more, the start is its position in the tape's list of huge keys.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct PackedKey(u64);

/// Which text a key is part of.
#[derive(Clone, Copy, Debug)]
pub(super) enum TextHome {
    /// The input, where the key has quotes and no escapes.
    Source = 0x00,
    CopiedText = 0x10,
}

const HUGE: u64 = 0x20;

impl PackedKey {
    /// No real key is this, since one in the source is at least as long as its two quotes.
    pub(super) const NONE: Self = Self(0);

    #[inline(always)]
    pub(super) fn new(buffer: TextHome, start: u32, len: u64) -> Option<Self> {
        (len < 1 << 24).then(|| Self(u64::from(start) << 32 | len << 8 | buffer as u64))
    }

    pub(super) fn huge(position: u32) -> Self {
        Self(u64::from(position) << 32 | HUGE)
    }

    /// Where the text is, or else the position of a huge key.
    #[inline(always)]
    pub(super) fn location(self) -> Result<(TextHome, TextRange), usize> {
        let start = (self.0 >> 32) as u32;
        let range = TextRange::new(start, self.0 as u32 >> 8);
        match self.0 & 0xF0 {
            0x00 => Ok((TextHome::Source, range)),
            0x10 => Ok((TextHome::CopiedText, range)),
            _ => Err(start as usize),
        }
    }
}

/// Where some text starts, and how long it is.
#[derive(Clone, Copy, Debug)]
pub(super) struct TextRange(u64);

impl TextRange {
    #[inline(always)]
    pub(super) fn new(start: u32, len: u32) -> Self {
        Self(u64::from(len) << 32 | u64::from(start))
    }

    #[inline(always)]
    pub(super) fn bytes(self) -> Range<usize> {
        let start = self.0 as u32 as usize;
        start..start + (self.0 >> 32) as usize
    }

    #[inline(always)]
    pub(super) fn slice(self, text: &str) -> &str {
        &text[self.bytes()]
    }

    #[inline(always)]
    pub(super) fn within_quotes(self, text: &str) -> &str {
        &text[self.bytes().start + 1..self.bytes().end - 1]
    }
}

/// How many children a container has, and the slot after its last descendant.
#[derive(Clone, Copy, Debug)]
pub(super) struct Children(u64);

impl Children {
    #[inline(always)]
    pub(super) fn new(len: u32, end: u32) -> Self {
        Self(u64::from(end) << 32 | u64::from(len))
    }

    #[inline(always)]
    pub(super) fn len(self) -> u32 {
        self.0 as u32
    }

    #[inline(always)]
    pub(super) fn end(self) -> usize {
        (self.0 >> 32) as usize
    }

    /// If the count overflows there are too many slots as well, which the builder reports.
    #[inline(always)]
    pub(super) fn count_one(&mut self) {
        self.0 = self.0.wrapping_add(1);
    }
}
