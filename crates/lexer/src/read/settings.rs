use stackjson_builder::IS_SMALL_BUILD;

use super::json5::{JSON5, Json5};
use crate::level::VectorLevel;

/// The parser's options that concern tokens.
#[derive(Clone, Copy, Debug)]
pub struct Settings {
    /// Comments count as whitespace.
    pub comments: bool,
    /// `NaN`, `Infinity` and `-Infinity` are numbers.
    pub non_finite: bool,
    /// Trees are to keep each number as it is spelled.
    pub exact_numbers: bool,
    /// An escape of half a surrogate pair reads as U+FFFD.
    pub replace_lone_surrogates: bool,
    /// A string may have control characters that are not escaped.
    pub control_characters: bool,
    /// A byte-order mark at the start of the input counts as whitespace.
    pub skip_byte_order_mark: bool,
    /// The tokens and whitespace of JSON5 are read.
    pub json5: Option<&'static Json5>,
    /// The longest string or number, as spelled and without quotes.
    pub max_token_bytes: usize,
    /// The vector instructions to scan with, or `None` for the widest that the CPU has.
    pub level: Option<VectorLevel>,
}

impl Settings {
    /// RFC 8259, with no limit.
    pub const STRICT: Self = Self {
        comments: false,
        non_finite: false,
        exact_numbers: false,
        replace_lone_surrogates: false,
        control_characters: false,
        skip_byte_order_mark: true,
        json5: None,
        max_token_bytes: usize::MAX,
        level: None,
    };

    /// The value of `json5` that turns it on.
    pub const JSON5: Option<&'static Json5> = Some(&JSON5);

    /// The level to scan at, or `None` if a plain loop is faster than any, or size matters more.
    #[inline(always)]
    pub(super) fn vector_level(&self) -> Option<VectorLevel> {
        if IS_SMALL_BUILD {
            None
        } else if cfg!(unoptimised) {
            self.level
        } else {
            Some(self.level.unwrap_or_else(VectorLevel::best))
        }
    }
}
