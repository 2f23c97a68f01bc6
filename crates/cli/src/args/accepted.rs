//! The flags that say what a document may be: its syntax and its limits.

use clap::Args;
use stackjson::Options;

/// The limit that `Options::untrusted` puts on a document.
const UNTRUSTED_DOCUMENT_BYTES: u64 = 16 << 20;

#[derive(Debug, Args)]
pub struct AcceptFlags {
    #[command(flatten)]
    syntax: Syntax,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Syntax")]
struct Syntax {
    /// Accept comments and trailing commas
    #[arg(long)]
    jsonc: bool,
    /// Accept JSON5
    #[arg(long)]
    json5: bool,
    /// Accept // and /* */ comments
    #[arg(long)]
    allow_comments: bool,
    /// Accept a comma after the last element or member
    #[arg(long)]
    allow_trailing_commas: bool,
    /// Accept NaN, Infinity and -Infinity
    #[arg(long)]
    allow_non_finite: bool,
    /// Accept raw tabs, line breaks and other control characters in strings
    #[arg(long)]
    allow_control_characters: bool,
    /// Refuse an object that has a key twice
    #[arg(long)]
    reject_duplicates: bool,
    /// Refuse a byte-order mark
    #[arg(long)]
    reject_bom: bool,
    /// Read the escape of half a surrogate pair as U+FFFD
    #[arg(long)]
    replace_lone_surrogates: bool,
    /// Read bytes that are not valid UTF-8 as U+FFFD
    #[arg(long)]
    replace_invalid_utf8: bool,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Limits")]
struct Limits {
    /// Allow 128 levels, 16 MiB a document and no duplicate keys; a --max flag overrides its part
    #[arg(long)]
    untrusted: bool,
    /// How deep arrays and objects may nest [default: 1024]
    #[arg(long, value_name = "N|none", value_parser = limit)]
    max_depth: Option<u64>,
    /// How long one string, key or number may be [default: 268435456]
    #[arg(long, value_name = "N|none", value_parser = limit)]
    max_token_bytes: Option<u64>,
    /// How long a document may be [default: none]
    #[arg(long, value_name = "N|none", value_parser = limit)]
    max_document_bytes: Option<u64>,
    /// How many values a document may have [default: none]
    #[arg(long, value_name = "N|none", value_parser = limit)]
    max_values: Option<u64>,
}

impl AcceptFlags {
    pub fn replaces_invalid_utf8(&self) -> bool {
        self.syntax.replace_invalid_utf8
    }

    pub fn max_document_bytes(&self) -> u64 {
        let preset = self.limits.untrusted.then_some(UNTRUSTED_DOCUMENT_BYTES);
        self.limits.max_document_bytes.or(preset).unwrap_or(u64::MAX)
    }

    pub fn options(&self) -> Options {
        let Self { syntax, limits } = self;
        let size = |limit| usize::try_from(limit).unwrap_or(usize::MAX);
        let mut options = if limits.untrusted { Options::untrusted() } else { Options::new() };
        if let Some(levels) = limits.max_depth {
            options = options.max_depth(size(levels));
        }
        if let Some(bytes) = limits.max_token_bytes {
            options = options.max_token_bytes(size(bytes));
        }
        if let Some(bytes) = limits.max_document_bytes {
            options = options.max_document_bytes(bytes);
        }
        if let Some(values) = limits.max_values {
            options = options.max_values(values);
        }
        if syntax.reject_duplicates {
            options = options.reject_duplicates(true);
        }
        options
            .allow_comments(syntax.allow_comments || syntax.jsonc)
            .allow_trailing_commas(syntax.allow_trailing_commas || syntax.jsonc)
            .allow_non_finite(syntax.allow_non_finite)
            .allow_control_characters(syntax.allow_control_characters)
            .reject_bom(syntax.reject_bom)
            .replace_lone_surrogates(syntax.replace_lone_surrogates)
            .allow_json5(syntax.json5)
    }
}

fn limit(text: &str) -> Result<u64, &'static str> {
    if text == "none" {
        return Ok(u64::MAX);
    }
    text.parse().map_err(|_| "a limit is a whole number, or `none`")
}
