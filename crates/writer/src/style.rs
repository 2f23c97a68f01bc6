/// How a [`Writer`](crate::Writer) lays out and spells its text.
///
/// ```
/// # use stackjson_writer as stackjson;
/// use stackjson::{NonFinite, Style, Writer};
///
/// let mut writer = Writer::for_string(Style::indented(4).non_finite(NonFinite::Null));
/// writer.open_array()?;
/// writer.write_number(f64::NAN)?;
/// writer.close()?;
/// assert_eq!(writer.end()?, "[\n    null\n]");
/// # Ok::<(), stackjson_writer::WriteError>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[must_use]
pub struct Style {
    pub(crate) indent: Option<Indent>,
    pub(crate) ascii_only: bool,
    pub(crate) non_finite: NonFinite,
    pub(crate) final_newline: bool,
    crlf: bool,
}

/// The indentation of one level: `width` times the same byte.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Indent {
    pub(crate) byte: u8,
    pub(crate) width: u8,
}

/// What to write for NaN and the infinities, which JSON cannot express.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum NonFinite {
    /// Nothing: it is an error.
    #[default]
    Error,
    /// `null`, as serde_json and JavaScript write.
    Null,
    /// `NaN`, `Infinity` or `-Infinity`, as Python writes. The text is then not strict JSON.
    Literal,
}

impl Style {
    /// No whitespace. This is the default.
    pub const fn compact() -> Self {
        Self {
            indent: None,
            ascii_only: false,
            non_finite: NonFinite::Error,
            final_newline: false,
            crlf: false,
        }
    }

    /// Indented by two spaces, as serde_json's `to_string_pretty` is.
    pub const fn pretty() -> Self {
        Self::indented(2)
    }

    /// One element or member a line, indented by `spaces` for each level.
    ///
    /// What lies more than 1,024 levels deep is written compactly, since the size of the text would
    /// otherwise grow with the square of the depth.
    pub const fn indented(spaces: u8) -> Self {
        Self { indent: Some(Indent { byte: b' ', width: spaces }), ..Self::compact() }
    }

    /// Like [`indented`](Self::indented), with `tabs` tabs for each level.
    pub const fn indented_with_tabs(tabs: u8) -> Self {
        Self { indent: Some(Indent { byte: b'\t', width: tabs }), ..Self::compact() }
    }

    /// Escapes every character outside printable ASCII.
    pub const fn ascii_only(mut self, ascii_only: bool) -> Self {
        self.ascii_only = ascii_only;
        self
    }

    /// Chooses what to write for NaN and the infinities. By default they are an error.
    pub const fn non_finite(mut self, choice: NonFinite) -> Self {
        self.non_finite = choice;
        self
    }

    /// Ends each document with a line ending, as files and JSON Lines do.
    pub const fn final_newline(mut self, final_newline: bool) -> Self {
        self.final_newline = final_newline;
        self
    }

    /// Ends lines with a carriage return and a line feed, instead of a line feed alone. This holds
    /// within an indented document, after a document, and between the documents of a stream.
    pub const fn crlf(mut self, crlf: bool) -> Self {
        self.crlf = crlf;
        self
    }

    pub(crate) const fn line_ending(self) -> &'static [u8] {
        if self.crlf { b"\r\n" } else { b"\n" }
    }
}

impl NonFinite {
    /// What to write for NaN or an infinity.
    pub(crate) fn spell(self, value: f64) -> Result<&'static str, crate::WriteError> {
        Ok(match self {
            Self::Error => return Err(crate::WriteError::NonFinite),
            Self::Null => "null",
            Self::Literal if value.is_nan() => "NaN",
            Self::Literal if value < 0.0 => "-Infinity",
            Self::Literal => "Infinity",
        })
    }
}
