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
