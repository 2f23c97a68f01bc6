//! Decodes a document that may be cut off.

use serde_core::de::DeserializeOwned;
use stackjson_parser::internal::CutText;
use stackjson_parser::{Error, Input, Options};
use stackjson_serde::from_str_with;

/// What to do with a string or number in which a document is cut off.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CutScalar {
    /// Keep as much of it as there is, as [`parse_partial`](stackjson_parser::parse_partial) does.
    Keep,
    /// Leave it out, along with any key. A number inside a container counts as cut until something
    /// follows it, since `3` may be the start of `36`. A number at the root is kept.
    Drop,
}

/// Decodes a document that may be cut off, such as a language model's answer so far. Gives `None` if
/// the input stops before there is a value.
///
/// Open containers are closed, so give a default to each field that may not have arrived.
///
/// ```
/// # use stackjson_value as stackjson;
/// use stackjson::{CutScalar, from_partial};
///
/// let text = r#"["Ada", "Gra"#;
/// assert_eq!(from_partial::<Vec<String>>(text, CutScalar::Keep)?.unwrap(), ["Ada", "Gra"]);
/// assert_eq!(from_partial::<Vec<String>>(text, CutScalar::Drop)?.unwrap(), ["Ada"]);
/// # Ok::<(), stackjson_parser::Error>(())
/// ```
///
/// # Errors
///
/// If the input is wrong in any way but ending too soon. Or if its value does not fit `T`.
pub fn from_partial<T: DeserializeOwned>(
    input: &(impl Input + ?Sized),
    cut: CutScalar,
) -> Result<Option<T>, Error> {
    from_partial_with(input, cut, &Options::new())
}

/// Like [`from_partial`], with options.
///
/// # Errors
///
/// As for [`from_partial`], or if the options do not allow the input.
pub fn from_partial_with<T: DeserializeOwned>(
    input: &(impl Input + ?Sized),
    cut: CutScalar,
    options: &Options,
) -> Result<Option<T>, Error> {
    let text = CutText::new(input, options)?;
    let closed = match cut {
        CutScalar::Keep => text.close_after_scalar(),
        CutScalar::Drop => text.close_before_scalar(),
    };
    // The input has been found to be within this limit, and closing it adds bytes.
    let options = options.clone().max_document_bytes(u64::MAX);
    (!closed.is_empty()).then(|| from_str_with(&closed, &options)).transpose()
}
