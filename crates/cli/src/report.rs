//! Tells the user what went wrong, and keeps the exit status.

use std::io::{self, Write};
use std::path::Path;

use console::Term;
use stackjson::{ErrorKind, Style, WriteError, Writer};

use crate::args::ReportFormat;
use crate::diagnostic::Diagnostic;
use crate::escape;
use crate::input::is_stdin;
use crate::stdout::Stdout;

/// How the run has gone, from best to worst.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Success,
    /// An input is invalid, has no match or is not formatted.
    Rejected,
    /// The usage is wrong, or a file could not be read, written or replaced.
    Failed,
}

/// The escape sequences that start each style, and the one that ends them.
struct Palette {
    location: &'static str,
    error: &'static str,
    label: &'static str,
    end: &'static str,
}

const PLAIN: Palette = Palette { location: "", error: "", label: "", end: "" };
const COLOURED: Palette =
    Palette { location: "\x1b[1m", error: "\x1b[1;31m", label: "\x1b[36m", end: "\x1b[0m" };

pub struct Reporter {
    pub format: ReportFormat,
    palette: Palette,
    status: Status,
}

impl Reporter {
    pub fn new() -> Self {
        let is_unwanted = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
        let has_colour = !is_unwanted && Term::stderr().features().colors_supported();
        let palette = if has_colour { COLOURED } else { PLAIN };
        Self { format: ReportFormat::Text, palette, status: Status::Success }
    }

    pub fn status(&self) -> Status {
        self.status
    }

    pub fn report(&mut self, file: &Path, diagnostic: &Diagnostic) -> io::Result<()> {
        let status =
            if diagnostic.kind == ErrorKind::Io { Status::Failed } else { Status::Rejected };
        self.status = self.status.max(status);
        match self.format {
            ReportFormat::Text => {
                let name = if is_stdin(file) { "<stdin>".into() } else { escape::name(file) };
                io::stderr().write_all(self.render(&name, diagnostic).as_bytes())
            }
            ReportFormat::Json => {
                let mut stdout = Stdout::new();
                stdout.write_all(&to_json(file, diagnostic).map_err(io::Error::other)?)?;
                stdout.flush()
            }
        }
    }

    /// Reports wrong usage. The message is escaped, since it may quote a file's name from a
    /// wildcard.
    pub fn usage(&mut self, message: &str) -> io::Result<()> {
        self.status = Status::Failed;
        io::stderr().write_all(escape::lines(message).as_bytes())
    }

    /// Reports the error that ends the run.
    pub fn fatal(&mut self, error: &io::Error) {
        self.status = Status::Failed;
        // If this fails too, the exit status still shows the failure.
        let _ = io::stderr()
            .write_all(self.render("stackjson", &Diagnostic::from_io_error(error)).as_bytes());
    }

    fn render(&self, name: &str, diagnostic: &Diagnostic) -> String {
        let Palette { location, error, label, end } = self.palette;
        let position = diagnostic.location.as_ref().map(|at| format!(":{}:{}", at.line, at.column));
        let (position, message) = (position.unwrap_or_default(), escape::line(&diagnostic.message));
        let mut text = format!("{location}{name}{position}:{end} {error}error:{end} {message}\n");
        if let Some(at) = &diagnostic.location {
            if !at.path.is_empty() {
                text += &format!("  {label}path:{end} {}\n", escape::pointer(&at.path));
            }
            if let Some((source, caret)) = at.excerpt.as_ref().and_then(|it| it.split_once('\n'))
                && !source.is_empty()
            {
                text += &format!("  {source}\n  {error}{caret}{end}\n");
            }
        }
        if let Some(hint) = &diagnostic.hint {
            text += &format!("  {label}hint:{end} {}\n", escape::line(hint));
        }
        text
    }
}

fn to_json(file: &Path, diagnostic: &Diagnostic) -> Result<Vec<u8>, WriteError> {
    let location = diagnostic.location.as_ref();
    let mut writer = Writer::for_bytes(Style::compact().final_newline(true));
    writer.open_object()?;
    writer.write_key("file")?;
    writer.write_str(&file.to_string_lossy())?;
    writer.write_key("kind")?;
    writer.write_str(&diagnostic.kind.to_string())?;
    for (key, count) in [
        ("offset", location.map(|at| at.offset)),
        ("line", location.map(|at| at.line as u64)),
        ("column", location.map(|at| at.column as u64)),
    ] {
        writer.write_key(key)?;
        match count {
            Some(count) => writer.write_number(count)?,
            None => writer.write_null()?,
        }
    }
    writer.write_key("path")?;
    match location {
        Some(at) => writer.write_str(&at.path)?,
        None => writer.write_null()?,
    }
    writer.write_key("message")?;
    match &diagnostic.hint {
        Some(hint) => writer.write_str(&format!("{} ({hint})", diagnostic.message))?,
        None => writer.write_str(&diagnostic.message)?,
    }
    writer.close()?;
    writer.end()
}
