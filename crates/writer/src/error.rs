use alloc::string::String;

/// Why a [`Writer`](crate::Writer) could not carry out a call.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum WriteError {
    /// The number is NaN or infinite, and the style does not say what to write instead.
    #[error("JSON has no NaN or infinity; `Style::non_finite` chooses what to write for them")]
    NonFinite,
    /// The call would have made the text invalid, as a value would where a key is due.
    #[error("this call would make invalid JSON: {0}")]
    Misplaced(&'static str),
    /// The formatter failed.
    #[error("the formatter failed")]
    Fmt,
    /// The underlying writer failed.
    #[cfg(feature = "std")]
    #[error(transparent)]
    Io(#[from] std::io::Error),
}

/// Why [`Canonical`](crate::Canonical) has refused a document.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum CanonicalError {
    /// An object has this key twice. The error is placed at the object's closing brace.
    #[error("canonical JSON has no repeated keys, and this object repeats {0:?}")]
    RepeatedKey(String),
    /// A number is NaN, an infinity, or too large for an `f64`.
    #[error("canonical JSON has only numbers that are finite as a double")]
    NonFinite,
    /// An integer would change, and the document would then share its signature with another.
    #[error("canonical JSON would round this integer to a double; `round_integers` allows that")]
    RoundedInteger,
}
