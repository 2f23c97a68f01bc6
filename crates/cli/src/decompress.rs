//! Decompresses gzip and zstd as they are read, and looks for damage in what a job has left unread.

mod codec;
mod decoder;
mod format;

use std::io::{self, Cursor, Read};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use crate::input::{Input, Origin};
use decoder::Decoder;
pub use format::Format;

type Bytes = Box<dyn Read + Send>;

/// How long [`Archive::verify_rest`] waits for a stream's bytes in all, since a live one never ends.
const MAX_WAIT: Duration = Duration::from_secs(2);
/// How long it goes on with a stream that does not keep it waiting, which may also be endless.
const MAX_TIME: Duration = Duration::from_secs(20);
/// How often it looks whether the decoder is waiting.
const WAIT_STEP: Duration = Duration::from_millis(10);

/// Gives what the input holds, whether or not it is compressed, and the archive if it is.
pub fn open(Input { mut bytes, origin }: Input) -> io::Result<(Bytes, Option<Archive>)> {
    let (format, head) = Format::detect(&mut bytes)?;
    let whole = Box::new(Cursor::new(head).chain(bytes));
    let Some(format) = format else { return Ok((whole, None)) };
    let is_waiting = Arc::new(AtomicBool::new(false));
    let source = Box::new(WatchedSource { bytes: whole, is_waiting: Arc::clone(&is_waiting) });
    let decoder = Arc::new(Mutex::new(Decoder::new(format, source)));
    let archive = Archive { decoder, origin, is_waiting };
    Ok((Box::new(archive.clone()), Some(archive)))
}

/// Compressed input, which reads as the text inside. Clones share one position.
#[derive(Clone)]
pub struct Archive {
    decoder: Arc<Mutex<Decoder>>,
    origin: Origin,
    is_waiting: Arc<AtomicBool>,
}

/// How much of an archive was verified.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verified {
    Whole,
    Part,
}

impl Archive {
    /// Decompresses and discards up to `max_bytes` more, to reach the checksums. It fails if the
    /// archive is damaged, also where an earlier read has already met the damage.
    pub fn verify_rest(&self, max_bytes: u64) -> io::Result<Verified> {
        let mut rest = self.clone().take(max_bytes);
        let mut verify = move || {
            io::copy(&mut rest, &mut io::sink())?;
            Ok(if rest.limit() > 0 { Verified::Whole } else { Verified::Part })
        };
        if let Origin::File(_) = self.origin {
            return verify();
        }
        // A blocked read cannot be cancelled, so it is made on a thread that can be left behind.
        let (done, result) = mpsc::channel();
        thread::Builder::new().spawn(move || done.send(verify()))?;
        let (started, mut waited) = (Instant::now(), Duration::ZERO);
        while waited < MAX_WAIT && started.elapsed() < MAX_TIME {
            match result.recv_timeout(WAIT_STEP) {
                Ok(result) => return result,
                Err(RecvTimeoutError::Disconnected) => break,
                Err(RecvTimeoutError::Timeout) if self.is_waiting.load(Ordering::Relaxed) => {
                    waited += WAIT_STEP;
                }
                Err(RecvTimeoutError::Timeout) => {}
            }
        }
        Ok(Verified::Part)
    }
}

impl Read for Archive {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.decoder.lock().unwrap_or_else(PoisonError::into_inner).read(out)
    }
}

/// The compressed bytes, which show to other threads when a read of them is under way.
struct WatchedSource {
    bytes: Bytes,
    is_waiting: Arc<AtomicBool>,
}

impl Read for WatchedSource {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        self.is_waiting.store(true, Ordering::Relaxed);
        let result = self.bytes.read(out);
        self.is_waiting.store(false, Ordering::Relaxed);
        result
    }
}
