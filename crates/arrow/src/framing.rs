/// How the documents of an input are separated.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Framing {
    /// JSON Lines: one document a line.
    #[default]
    Lines,
    /// Documents that follow one another, each on any number of lines.
    Concatenated,
    /// A JSON text sequence (RFC 7464).
    Sequence,
    /// A single document.
    Document,
    /// A single array, whose elements are the records.
    Array,
}

impl Framing {
    /// Whether the next document can be found after one that is not JSON.
    pub(crate) fn recovers(self) -> bool {
        matches!(self, Self::Lines | Self::Sequence)
    }

    pub(crate) fn is_single(self) -> bool {
        matches!(self, Self::Document | Self::Array)
    }
}
