use core::fmt;

/// Why a [`Writer`](crate::Writer) could not carry out a call.
#[derive(Debug)]
#[non_exhaustive]
pub enum WriteError {
    /// The number is NaN or infinite, and the style does not say what to write instead.
    NonFinite,
    /// The call would have made the text invalid, as a value would where a key is due.
    Misplaced(&'static str),
    /// The formatter failed.
    Fmt,
    /// The underlying writer failed.
    #[cfg(feature = "std")]
    Io(std::io::Error),
}

impl fmt::Display for WriteError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NonFinite => f.write_str(
                "JSON has no NaN or infinity; `Style::non_finite` chooses what to write for them",
            ),
            Self::Misplaced(reason) => write!(f, "this call would make invalid JSON: {reason}"),
            Self::Fmt => f.write_str("the formatter failed"),
            #[cfg(feature = "std")]
            Self::Io(error) => error.fmt(f),
        }
    }
}

/// An I/O error's message is this error's own, so the source is whatever caused that.
impl core::error::Error for WriteError {
    fn source(&self) -> Option<&(dyn core::error::Error + 'static)> {
        match self {
            #[cfg(feature = "std")]
            Self::Io(error) => error.source(),
            _ => None,
        }
    }
}

#[cfg(feature = "std")]
impl From<std::io::Error> for WriteError {
    fn from(error: std::io::Error) -> Self {
        Self::Io(error)
    }
}
