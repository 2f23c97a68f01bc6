//! A progress bar on standard error, for an input that takes long.

use std::io::{self, IsTerminal, Read};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressDrawTarget, ProgressStyle};

use crate::input::Origin;

/// The bar appears only after this long, so that it does not flicker for quick work.
const BAR_DELAY: Duration = Duration::from_millis(500);

/// Where a verb's results go.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Destination {
    Stdout,
    Elsewhere,
}

/// The bar is cleared when this is dropped.
pub struct Progress(Option<ProgressBar>);

impl Progress {
    pub fn new(origin: Origin, destination: Destination) -> Self {
        // A bar would be drawn over text that is being typed or printed.
        let is_terminal_in_use = origin == Origin::Keyboard
            || (destination == Destination::Stdout && io::stdout().is_terminal());
        if is_terminal_in_use || !io::stderr().is_terminal() {
            return Self(None);
        }
        let (len, template) = match origin {
            Origin::File(len) => (Some(len), "{wide_bar} {bytes} of {total_bytes}, {eta} left"),
            Origin::Stream | Origin::Keyboard => (None, "{spinner} {bytes} read"),
        };
        let bar = ProgressBar::with_draw_target(len, ProgressDrawTarget::hidden());
        Self(ProgressStyle::with_template(template).ok().map(|style| bar.with_style(style)))
    }

    /// Has the bar follow what is read from `bytes`.
    pub fn watch(&self, bytes: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        match self.0.clone() {
            Some(bar) => {
                Box::new(ProgressReader { bytes, bar, hidden_since: Some(Instant::now()) })
            }
            None => bytes,
        }
    }

    /// Takes the bar off the screen while `print` runs.
    pub fn suspend<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        if let Some(bar) = &self.0 {
            bar.finish_and_clear();
        }
    }
}

struct ProgressReader {
    bytes: Box<dyn Read + Send>,
    bar: ProgressBar,
    hidden_since: Option<Instant>,
}

impl Read for ProgressReader {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let len = self.bytes.read(buffer)?;
        if self.hidden_since.take_if(|since| since.elapsed() > BAR_DELAY).is_some() {
            self.bar.set_draw_target(ProgressDrawTarget::stderr());
        }
        self.bar.inc(len as u64);
        Ok(len)
    }
}
