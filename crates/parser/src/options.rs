use stackjson_lexer::internal::{Settings, VectorLevel};

use crate::grammar::{RECORD_KEY, RecordKey};

/// What a parse accepts, and how much of it. The default is RFC 8259 exactly.
///
/// ```
/// # use stackjson_parser as stackjson;
/// use stackjson::{Options, validate_with};
///
/// let options = Options::new().max_depth(2).allow_comments(true);
/// assert!(validate_with("[[1]] // two deep", &options).is_ok());
/// assert!(validate_with("[[[1]]]", &options).unwrap_err().is_limit());
/// ```
#[derive(Clone, Debug)]
#[must_use]
pub struct Options {
    pub(crate) lexer: Settings,
    pub(crate) max_depth: usize,
    pub(crate) max_typed_depth: usize,
    pub(crate) max_document_bytes: u64,
    pub(crate) max_values: u64,
    pub(crate) trailing_commas: bool,
    /// It is a function, not a flag, so that its sets are left out of a program that never turns it on.
    pub(crate) reject_duplicates: Option<RecordKey>,
    pub(crate) arbitrary_precision: bool,
    pub(crate) reject_struct_arrays: bool,
}

const MIB: usize = 1 << 20;

impl Options {
    /// Strict JSON, nested up to 1,024 deep, with strings and numbers of up to 256 MiB.
    #[inline]
    pub const fn new() -> Self {
        Self {
            lexer: Settings { max_token_bytes: 256 * MIB, ..Settings::STRICT },
            max_depth: 1024,
            max_typed_depth: 128,
            max_document_bytes: u64::MAX,
            max_values: u64::MAX,
            trailing_commas: false,
            reject_duplicates: None,
            arbitrary_precision: false,
            reject_struct_arrays: false,
        }
    }

    /// JSON with comments and trailing commas, as in configuration files.
    pub const fn jsonc() -> Self {
        Self::new().allow_comments(true).allow_trailing_commas(true)
    }

    /// JSON5 1.0. See [`allow_json5`](Self::allow_json5).
    pub const fn json5() -> Self {
        Self::new().allow_json5(true)
    }

    /// For senders that you do not trust: 128 deep, 16 MiB a document, and no duplicate keys.
    pub const fn untrusted() -> Self {
        Self::new().max_depth(128).max_document_bytes(16 * MIB as u64).reject_duplicates(true)
    }

    /// How many arrays and objects may be open at once: 1,024 by default, `usize::MAX` for no
    /// limit. Nothing in stackjson needs this limit; it protects callers that recurse.
    pub const fn max_depth(mut self, containers: usize) -> Self {
        self.max_depth = containers;
        self
    }

    /// How deep derived types, which recurse, may go: 128 by default. Skipped fields, raw values
    /// and a `Value` do not count. Raising it is safe only as far as your call stack reaches.
    pub const fn max_typed_depth(mut self, containers: usize) -> Self {
        self.max_typed_depth = containers;
        self
    }

    /// How long one string, key or number may be, as spelled in the input and without its quotes:
    /// 256 MiB by default.
    pub const fn max_token_bytes(mut self, bytes: usize) -> Self {
        self.lexer.max_token_bytes = bytes;
        self
    }

    /// How long a document may be: no limit by default. A single document or a line is measured
    /// with the whitespace around it, and a concatenated one from its first byte to its last.
    pub const fn max_document_bytes(mut self, bytes: u64) -> Self {
        self.max_document_bytes = bytes;
        self
    }

    /// How many values a document may have, counting containers but not keys: no limit by default.
    pub const fn max_values(mut self, values: u64) -> Self {
        self.max_values = values;
        self
    }

    /// Accepts `// line` and `/* block */` comments wherever whitespace may stand.
    pub const fn allow_comments(mut self, allow: bool) -> Self {
        self.lexer.comments = allow;
        self
    }

    /// Accepts one comma after the last element or member.
    pub const fn allow_trailing_commas(mut self, allow: bool) -> Self {
        self.trailing_commas = allow;
        self
    }

    /// Accepts `NaN`, `Infinity` and `-Infinity` as numbers.
    pub const fn allow_non_finite(mut self, allow: bool) -> Self {
        self.lexer.non_finite = allow;
        self
    }

    /// Accepts the keys, strings, numbers and whitespace of JSON5. Turning it on also turns on
    /// `allow_comments`, `allow_trailing_commas` and `allow_non_finite`, which JSON5 includes.
    ///
    /// A builder gets JSON's spelling of a number: `0xFf` is `255`, `+.5` is `0.5` and `5.` is `5.0`.
    /// Only a string in double quotes can be borrowed.
    pub const fn allow_json5(mut self, allow: bool) -> Self {
        self.lexer.json5 = if allow { Settings::JSON5 } else { None };
        if allow {
            self.allow_comments(true).allow_trailing_commas(true).allow_non_finite(true)
        } else {
            self
        }
    }

    /// Accepts control characters in strings and keys without an escape, such as a raw tab or line
    /// feed. The separator of JSON Lines or of a sequence still ends its document.
    pub const fn allow_control_characters(mut self, allow: bool) -> Self {
        self.lexer.control_characters = allow;
        self
    }

    /// Refuses an object that has a key twice, comparing unescaped keys. This holds for every
    /// builder, and for skipped values too.
    pub const fn reject_duplicates(mut self, reject: bool) -> Self {
        self.reject_duplicates = if reject { Some(RECORD_KEY) } else { None };
        self
    }

    /// Refuses a UTF-8 byte-order mark, instead of skipping it. One may stand at the start of the
    /// input, and before each document of many.
    pub const fn reject_bom(mut self, reject: bool) -> Self {
        self.lexer.skip_byte_order_mark = !reject;
        self
    }

    /// Reads each escape of half a surrogate pair as U+FFFD, instead of refusing it.
    pub const fn replace_lone_surrogates(mut self, replace: bool) -> Self {
        self.lexer.replace_lone_surrogates = replace;
        self
    }

    /// Has trees keep every number as it was spelled, so that `1.50` is written back as `1.50`.
    /// A builder sees this as [`Numeric::Text`](stackjson_builder::Numeric::Text).
    pub const fn exact_numbers(mut self, exact: bool) -> Self {
        self.lexer.exact_numbers = exact;
        self
    }

    /// Keeps every digit of a number on its way through serde to a type that can hold it, such as a
    /// decimal type or a flattened `Value`. It stands in for serde_json's feature of the same name.
    /// Builders need no option: they always receive a number's text.
    pub const fn arbitrary_precision(mut self, exact: bool) -> Self {
        self.arbitrary_precision = exact;
        self
    }

    /// Refuses an array in place of a struct with named fields, which serde would fill in order. It does
    /// not reach what serde buffers: an internally tagged or untagged enum, or a flattened field.
    pub const fn reject_struct_arrays(mut self, reject: bool) -> Self {
        self.reject_struct_arrays = reject;
        self
    }

    /// The value of `max_document_bytes`, for the crates that gather input.
    #[doc(hidden)]
    pub const fn document_bytes(&self) -> u64 {
        self.max_document_bytes
    }

    /// The value of `max_typed_depth`, for the crates that decode.
    #[doc(hidden)]
    pub const fn typed_depth(&self) -> usize {
        self.max_typed_depth
    }

    /// Holds the scanner to one set of instructions, for tests and benchmarks.
    #[doc(hidden)]
    pub const fn vector_level(mut self, level: VectorLevel) -> Self {
        self.lexer.level = Some(level);
        self
    }

    /// What the rest of the parser has to know about the options as a whole. Every field is named,
    /// so that a new one does not compile until it has been given a place here.
    #[inline(always)]
    pub(crate) fn effects(&self) -> Effects {
        let Self {
            lexer:
                Settings {
                    comments,
                    non_finite,
                    replace_lone_surrogates,
                    control_characters,
                    json5,
                    exact_numbers: _,
                    skip_byte_order_mark: _,
                    max_token_bytes: _,
                    level: _,
                },
            trailing_commas,
            reject_duplicates,
            max_values,
            // No hook for a value or a key reads these.
            max_depth: _,
            max_typed_depth: _,
            max_document_bytes: _,
            arbitrary_precision: _,
            reject_struct_arrays: _,
        } = *self;
        let has_lenient_tokens = non_finite || replace_lone_surrogates || control_characters;
        Effects {
            is_lenient: has_lenient_tokens || comments || trailing_commas || json5.is_some(),
            checks_each_child: reject_duplicates.is_some() || max_values != u64::MAX,
        }
    }
}

pub(crate) struct Effects {
    /// Some text is accepted that strict JSON does not allow, so a raw value has to be rewritten.
    pub(crate) is_lenient: bool,
    /// A limit applies to each value or key. If none does, the loops skip those hooks of
    /// `grammar/machine/limits.rs`.
    pub(crate) checks_each_child: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self::new()
    }
}
