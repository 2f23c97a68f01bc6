//! The command line. The doc comments on its fields are the text of `--help`.

mod accepted;
mod framing;

use std::path::PathBuf;

use clap::{Args, Parser, Subcommand, ValueEnum};
use clap_complete::Shell;
use stackjson::{InvalidPath, InvalidPointer, Options, Records};

pub use accepted::AcceptFlags;
pub use framing::{Framing, FramingFlags};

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

const SET_EXAMPLES: &str = "\
Examples:
  stackjson set /compilerOptions/strict true --jsonc --in-place tsconfig.json
  stackjson set /keywords/- '\"json\"' package.json";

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
    /// Replace or add the value at a JSON Pointer, and leave every other byte
    #[command(after_help = SET_EXAMPLES)]
    Set(Set),
    /// Remove the value at a JSON Pointer, and leave every other byte
    #[command(after_help = "Example:\n  stackjson remove /scripts/test --in-place package.json")]
    Remove(Remove),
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
    /// Accept comments and keep them, and one blank line wherever there were any
    #[arg(long, conflicts_with_all = ["compact", "sort_keys", "many", "canonical"])]
    pub keep_comments: bool,
    /// Put a container on one line if it fits in N columns, and fill lines with numbers
    #[arg(long, value_name = "N", conflicts_with_all = ["compact", "canonical"])]
    pub width: Option<usize>,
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

#[derive(Debug, Args)]
pub struct Set {
    /// Where the value goes, as in /server/port; a last token of - appends to an array
    #[arg(value_parser = pointer)]
    pub pointer: String,
    /// The value, as JSON, so that a string needs its quotes
    #[arg(allow_negative_numbers = true)]
    pub value: String,
    #[command(flatten)]
    pub target: Target,
}

#[derive(Debug, Args)]
pub struct Remove {
    /// Where the value is, as in /server/port
    #[arg(value_parser = pointer)]
    pub pointer: String,
    #[command(flatten)]
    pub target: Target,
}

/// The document that `set` or `remove` changes.
#[derive(Debug, Args)]
pub struct Target {
    /// The file to read; `-` is standard input
    #[arg(default_value = "-")]
    pub file: PathBuf,
    /// Replace the file, atomically, instead of printing the result
    #[arg(long)]
    pub in_place: bool,
    #[command(flatten)]
    pub accepted: AcceptFlags,
}

/// What `check`, `fmt` and `get` share.
#[derive(Debug, Args)]
pub struct ReadFlags {
    #[command(flatten)]
    pub framing: FramingFlags,
    #[command(flatten)]
    pub accepted: AcceptFlags,
}

impl ReadFlags {
    /// The most text that the limits let a whole input have.
    pub fn max_input_bytes(&self) -> u64 {
        if self.framing.chosen() == Framing::Document {
            self.accepted.max_document_bytes()
        } else {
            u64::MAX
        }
    }
}

fn path(text: &str) -> Result<String, InvalidPath> {
    Records::document("", &Options::new()).select_paths([text]).map(|_| text.to_owned())
}

fn pointer(text: &str) -> Result<String, InvalidPointer> {
    Records::document("", &Options::new()).select(text).map(|_| text.to_owned())
}
