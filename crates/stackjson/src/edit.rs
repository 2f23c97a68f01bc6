//! Formatting and changing hand-written files, without losing their comments.
//!
//! ```
//! use stackjson::{Options, edit};
//!
//! let text = "{\n\t// Where to listen.\n\t\"port\": 80 // for now\n}\n";
//! let text = edit::set(text, "/port", &8080.into(), &Options::jsonc())?;
//! let text = edit::set(&text, "/tls", &true.into(), &Options::jsonc())?;
//! assert_eq!(text, "{\n\t// Where to listen.\n\t\"port\": 8080, // for now\n\t\"tls\": true\n}\n");
//! # Ok::<(), edit::EditError>(())
//! ```

mod insert;
mod locate;
mod remove;
mod source;

use alloc::string::String;

pub use stackjson_writer::Reformatter;

use crate::error::InvalidPointer;
use crate::{Error, Options, Value, validate_with};
use locate::locate;

/// Why a document could not be changed.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum EditError {
    /// The pointer is not a JSON Pointer.
    #[error(transparent)]
    Pointer(#[from] InvalidPointer),
    /// The options do not allow the text.
    #[error(transparent)]
    Input(#[from] Error),
    /// There is nothing at this pointer, which is the one given or that of its parent.
    #[error("there is no value at {0:?}")]
    Missing(String),
    /// The value at this pointer has no place for the new child: it is a scalar, or it is an array and
    /// the last token is neither `-` nor an index up to its length.
    #[error("the value at {0:?} cannot have such a child")]
    NoPlace(String),
    /// The last key of this pointer stands twice in its object, so it is unclear which is meant.
    #[error("the key at {0:?} is repeated, so it is unclear which is meant")]
    RepeatedKey(String),
    /// The pointer is empty, and a document cannot be without its root.
    #[error("the root cannot be removed")]
    Root,
    /// The options would not allow the changed text, as when the new value passes a limit.
    #[error("the result would be refused: {}", .0.message())]
    Refused(Error),
}

/// Replaces the value at a JSON Pointer, or adds one to the end of its parent, and leaves every other
/// byte. In an array, `-` or the index after the last appends.
///
/// What is added follows the text's indentation and line endings. A container that replaces one on a
/// single line is written on one line too.
///
/// # Errors
///
/// If the text is not valid before or after, the parent is missing, or a key on the way is repeated.
pub fn set(
    text: &str,
    pointer: &str,
    value: &Value,
    options: &Options,
) -> Result<String, EditError> {
    let (source, place) = locate(text, pointer, options)?;
    let changed = match (place.found, &place.parent) {
        (Some(found), _) => insert::replace(&source, &place, found, value),
        (None, Some(parent)) if place.can_append(parent) => {
            insert::append(&source, parent, &place.name, value)
        }
        (None, _) => return Err(EditError::NoPlace(place.parent_pointer.into())),
    };
    validate_with(&changed, options).map(|()| changed).map_err(EditError::Refused)
}

/// Removes the value at a JSON Pointer, with its key and one comma, and its line if that is then empty.
/// Every comment outside the member or element stays.
///
/// ```
/// use stackjson::{Options, edit};
///
/// assert_eq!(edit::remove("[1, 2, 3] // odd", "/1", &Options::jsonc())?, "[1, 3] // odd");
/// # Ok::<(), edit::EditError>(())
/// ```
///
/// # Errors
///
/// If the text is not valid, there is no such value, or a key on the way is repeated.
pub fn remove(text: &str, pointer: &str, options: &Options) -> Result<String, EditError> {
    let (source, place) = locate(text, pointer, options)?;
    match (place.found, &place.parent) {
        (Some(found), Some(_)) => Ok(remove::without(&source, found)),
        (Some(_), None) => Err(EditError::Root),
        (None, _) => Err(EditError::Missing(pointer.into())),
    }
}

/// Writes anything serializable through a [`Reformatter`], for its line width.
///
/// ```
/// use stackjson::edit::{self, Reformatter};
/// use stackjson::writer::{Style, Writer};
///
/// let narrow = Reformatter::new(Writer::for_string(Style::pretty())).width(12);
/// assert_eq!(edit::serialize(&[[1, 2], [3, 4]], narrow)?, "[\n  [1, 2],\n  [3, 4]\n]");
/// # Ok::<(), stackjson::Error>(())
/// ```
///
/// # Errors
///
/// As for [`to_string`](crate::to_string), or if the reformatter cannot write.
#[cfg(feature = "serde")]
pub fn serialize<S: crate::writer::Sink>(
    value: &(impl serde_core::Serialize + ?Sized),
    reformatter: Reformatter<S>,
) -> Result<S::Output, Error> {
    use crate::writer::{NonFinite, Style, WriteError};

    let compact = crate::ser::to_vec_with(value, Style::compact().non_finite(NonFinite::Literal))?;
    let options =
        Options::new().allow_non_finite(true).max_depth(usize::MAX).max_token_bytes(usize::MAX);
    crate::builders::parse_with(&compact, reformatter, &options).map_err(|error| {
        match error.into_builder_error() {
            #[cfg(feature = "std")]
            Ok(WriteError::Io(error)) => Error::io(error),
            Ok(error) => serde_core::ser::Error::custom::<WriteError>(error),
            Err(error) => error,
        }
    })
}
