//! The command line. The doc comments on its fields are the text of `--help`.

use std::num::NonZero;
use std::ops::ControlFlow;
use std::path::PathBuf;

use clap::{ArgGroup, Args, Parser, Subcommand, ValueEnum, value_parser};
use clap_complete::Shell;
use stackjson::{InvalidPath, Options, Records};

/// The limit that `Options::untrusted` puts on a document.
const UNTRUSTED_DOCUMENT_BYTES: u64 = 16 << 20;

const EXAMPLES: &str = "\
Examples:
  stackjson check *.json
  stackjson fmt --in-place settings.json
  stackjson get /users --each dump.json
  stackjson get /message --raw --lines log.jsonl

Exit status:
  0  success
  1  invalid JSON, no match, or a difference under `fmt --check`
  2  wrong usage, or a file could not be read, written or replaced";

const CHECK_EXAMPLES: &str = "\
Examples:
  stackjson check *.json
  stackjson check --jsonc tsconfig.json
  stackjson check --lines --keep-going --format json log.jsonl.gz";

const FMT_EXAMPLES: &str = "\
Examples:
  stackjson fmt data.json
  stackjson fmt --compact --sort-keys < data.json
  stackjson fmt --indent 4 --in-place *.json";

const GET_EXAMPLES: &str = "\
Examples:
  stackjson get /users/0/name --raw dump.json
  stackjson get /users --each dump.json > users.jsonl
  stackjson get '$.users[*].name' dump.json
  stackjson get '' --each array.json";

/// Checks, formats and extracts from JSON of any size
#[derive(Debug, Parser)]
#[command(name = "stackjson", bin_name = "stackjson", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub verb: Verb,
}

#[derive(Debug, Subcommand)]
pub enum Verb {
    /// Say what is wrong with each file, or nothing if it is valid
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Check),
    /// Lay out each file afresh, keeping every member and the spelling of every number
    #[command(after_help = FMT_EXAMPLES)]
    Fmt(Fmt),
    /// Print the value at a JSON Pointer, or each value that a JSONPath picks
    #[command(after_help = GET_EXAMPLES)]
    Get(Get),
    /// Print a completion script for a shell
    #[command(after_help = "Example:\n  source <(stackjson completions bash)")]
    Completions {
        /// The shell that will run the script
        shell: Shell,
    },
}

#[derive(Debug, Args)]
pub struct Check {
    /// The files to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    /// Report errors as text on standard error, or as JSON Lines on standard output
    #[arg(long, value_enum, default_value_t)]
    pub format: ReportFormat,
    #[command(flatten)]
    pub reading: ReadFlags,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, ValueEnum)]
pub enum ReportFormat {
    #[default]
    Text,
    Json,
}

#[derive(Debug, Args)]
pub struct Fmt {
    /// The files to read; `-` is standard input
    #[arg(value_name = "FILE", default_value = "-")]
    pub files: Vec<PathBuf>,
    /// Write no whitespace, which is the default with --lines
    #[arg(long, conflicts_with = "indent")]
    pub compact: bool,
    /// Indent each level by N spaces [default: 2]
    #[arg(long, value_name = "N")]
    pub indent: Option<u8>,
    /// Indent each level by a tab
    #[arg(long, conflicts_with_all = ["compact", "indent"])]
    pub tabs: bool,
    /// End lines with CRLF
    #[arg(long)]
    pub crlf: bool,
    /// Escape every character outside ASCII
    #[arg(long)]
    pub ascii: bool,
    /// Order members by key, which holds each document in memory
    #[arg(long)]
    pub sort_keys: bool,
    /// Write the one spelling that RFC 8785 allows, for hashing and signing
    #[arg(long, conflicts_with_all = ["indent", "tabs", "crlf", "ascii", "replace_lone_surrogates"])]
    pub canonical: bool,
    /// With --canonical, round an integer to a double instead of refusing it
    #[arg(long, requires = "canonical")]
    pub round_integers: bool,
    /// Write nothing, and name each file that formatting would change
    #[arg(long, conflicts_with = "in_place")]
    pub check: bool,
    /// Replace each file, atomically
    #[arg(long)]
    pub in_place: bool,
    #[command(flatten)]
    pub reading: ReadFlags,
}

#[derive(Debug, Args)]
pub struct Get {
    /// Where the value is, as in /users/0/name or '$.users[*].name'; '' is the whole document
    #[arg(value_parser = path)]
    pub path: String,
    /// The file to read; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Print the elements or member values of the value, one to a line
    #[arg(long)]
    pub each: bool,
    /// Print strings without quotes or escapes
    #[arg(long)]
    pub raw: bool,
    #[command(flatten)]
    pub reading: ReadFlags,
}

/// What all three verbs share.
#[derive(Debug, Args)]
pub struct ReadFlags {
    #[command(flatten)]
    pub framing: FramingFlags,
    #[command(flatten)]
    syntax: Syntax,
    #[command(flatten)]
    limits: Limits,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Many documents")]
#[command(group = ArgGroup::new("many").args(["lines", "concatenated", "seq"]).multiple(true))]
#[command(group = ArgGroup::new("recovering").args(["lines", "seq"]).multiple(true))]
pub struct FramingFlags {
    /// Read one document a line
    #[arg(long, overrides_with_all = ["concatenated", "seq"])]
    lines: bool,
    /// Read documents that follow one another, however they are laid out
    #[arg(long, overrides_with_all = ["lines", "seq"])]
    concatenated: bool,
    /// Read a JSON text sequence (RFC 7464), with U+001E before each document
    #[arg(long, overrides_with_all = ["lines", "concatenated"])]
    seq: bool,
    /// With --lines or --seq, report a bad document and go on with the next
    #[arg(long, requires = "recovering")]
    keep_going: bool,
    /// With --lines, parse on N threads; the output stays in order [default: one a core, up to 8]
    #[arg(long, value_name = "N", requires = "many", value_parser = value_parser!(u16).range(1..=256))]
    threads: Option<u16>,
}

/// How the documents of an input are separated.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Framing {
    Document,
    Lines,
    Concatenated,
    Sequence,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Syntax")]
struct Syntax {
    /// Accept comments and trailing commas
    #[arg(long)]
    jsonc: bool,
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

impl FramingFlags {
    pub fn chosen(&self) -> Framing {
        match (self.lines, self.concatenated, self.seq) {
            (true, ..) => Framing::Lines,
            (_, true, _) => Framing::Concatenated,
            (.., true) => Framing::Sequence,
            _ => Framing::Document,
        }
    }

    pub fn after_error(&self) -> ControlFlow<()> {
        if self.keep_going { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    }

    pub fn threads(&self) -> usize {
        // Past this, one thread cannot read fast enough to keep the others busy.
        let cores = || std::thread::available_parallelism().map_or(1, NonZero::get).min(8);
        self.threads.map_or_else(cores, usize::from)
    }
}

impl ReadFlags {
    pub fn replaces_invalid_utf8(&self) -> bool {
        self.syntax.replace_invalid_utf8
    }

    /// The most text that the limits let a whole input have.
    pub fn max_input_bytes(&self) -> u64 {
        let preset = self.limits.untrusted.then_some(UNTRUSTED_DOCUMENT_BYTES);
        match (self.framing.chosen(), self.limits.max_document_bytes.or(preset)) {
            (Framing::Document, Some(bytes)) => bytes,
            _ => u64::MAX,
        }
    }

    pub fn options(&self) -> Options {
        let Self { syntax, limits, .. } = self;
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
    }
}

fn limit(text: &str) -> Result<u64, &'static str> {
    if text == "none" {
        return Ok(u64::MAX);
    }
    text.parse().map_err(|_| "a limit is a whole number, or `none`")
}

fn path(text: &str) -> Result<String, InvalidPath> {
    Records::document("", &Options::new()).select_paths([text]).map(|_| text.to_owned())
}
