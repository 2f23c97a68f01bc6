use alloc::borrow::Cow;
use alloc::string::String;
use core::cmp::Ordering;
use core::fmt;
use core::hash::{Hash, Hasher};
use core::ops::Deref;

/// The unescaped text of a string or key. It dereferences to `str`.
///
/// A string without escapes, in input that is held whole, is borrowed for the input's lifetime
/// `'a`. Any other string lives in a buffer that the parser reuses, for the short lifetime `'s`.
///
/// ```
/// # use stackjson_builder as stackjson;
/// use std::borrow::Cow;
/// use stackjson::Str;
///
/// assert!(matches!(Str::borrowed("kept").into_cow(), Cow::Borrowed("kept")));
/// assert_eq!(Str::transient("copied").as_borrowed(), None);
/// ```
#[derive(Clone, Copy)]
pub struct Str<'a, 's> {
    text: Text<'a, 's>,
    escapes: Escapes,
}

/// It fills a word, so that an enum which holds a `Str` need not pack it with other fields.
#[derive(Clone, Copy)]
#[repr(usize)]
enum Escapes {
    MayBeNeeded,
    NotNeeded,
}

#[derive(Clone, Copy)]
enum Text<'a, 's> {
    Borrowed(&'a str),
    Transient(&'s str),
}

impl<'a, 's> Str<'a, 's> {
    /// Text that a builder may keep.
    #[inline]
    pub const fn borrowed(text: &'a str) -> Self {
        Self { text: Text::Borrowed(text), escapes: Escapes::MayBeNeeded }
    }

    /// Text that a builder has to copy if it wants to keep it.
    #[inline]
    pub const fn transient(text: &'s str) -> Self {
        Self { text: Text::Transient(text), escapes: Escapes::MayBeNeeded }
    }

    /// The text.
    #[inline]
    pub const fn as_str(&self) -> &str {
        match self.text {
            Text::Borrowed(text) | Text::Transient(text) => text,
        }
    }

    /// The text for as long as the input lives, if it is borrowed from there.
    #[inline]
    pub const fn as_borrowed(&self) -> Option<&'a str> {
        match self.text {
            Text::Borrowed(text) => Some(text),
            Text::Transient(_) => None,
        }
    }

    /// Borrows the text where it can, and copies it otherwise.
    #[inline]
    pub fn into_cow(self) -> Cow<'a, str> {
        match self.text {
            Text::Borrowed(text) => Cow::Borrowed(text),
            Text::Transient(text) => Cow::Owned(text.into()),
        }
    }

    /// Vouches that the text has no quote, backslash or control character, which saves the writer
    /// from looking for them.
    #[doc(hidden)]
    #[inline]
    #[must_use]
    pub const fn known_plain(self) -> Self {
        Self { escapes: Escapes::NotNeeded, ..self }
    }

    /// Whether the parser has seen that the text has no quote, backslash or control character, so
    /// that it can be written as JSON without a search for them. `false` says nothing.
    #[inline]
    pub const fn is_known_plain(&self) -> bool {
        matches!(self.escapes, Escapes::NotNeeded)
    }
}

impl Deref for Str<'_, '_> {
    type Target = str;

    #[inline]
    fn deref(&self) -> &str {
        self.as_str()
    }
}

impl AsRef<str> for Str<'_, '_> {
    #[inline]
    fn as_ref(&self) -> &str {
        self
    }
}

impl From<Str<'_, '_>> for String {
    #[inline]
    fn from(string: Str<'_, '_>) -> Self {
        string.as_str().into()
    }
}

impl<'a> From<Str<'a, '_>> for Cow<'a, str> {
    #[inline]
    fn from(string: Str<'a, '_>) -> Self {
        string.into_cow()
    }
}

impl PartialEq for Str<'_, '_> {
    fn eq(&self, other: &Self) -> bool {
        self.as_str() == other.as_str()
    }
}

impl Eq for Str<'_, '_> {}

impl PartialOrd for Str<'_, '_> {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Str<'_, '_> {
    fn cmp(&self, other: &Self) -> Ordering {
        self.as_str().cmp(other.as_str())
    }
}

impl Hash for Str<'_, '_> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        self.as_str().hash(state);
    }
}

impl PartialEq<&str> for Str<'_, '_> {
    #[inline]
    fn eq(&self, other: &&str) -> bool {
        self.as_str() == *other
    }
}

impl fmt::Debug for Str<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Debug::fmt(self.as_str(), f)
    }
}

impl fmt::Display for Str<'_, '_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self)
    }
}
