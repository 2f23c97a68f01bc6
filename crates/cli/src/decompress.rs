//! Recognises gzip and zstd by their first bytes, and decompresses them as they are read.

use std::error::Error;
use std::io::{self, BufRead, BufReader, Cursor, Read};

use flate2::bufread::MultiGzDecoder;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

type Bytes = Box<dyn Read + Send>;

const BUFFER_BYTES: usize = 64 * 1024;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gzip,
    Zstd,
}

impl Format {
    /// Reads just enough to tell the format, if there is one, and gives those bytes too. It never
    /// waits for a byte past a whole JSON text, so a live stream is not held up.
    pub fn detect(bytes: &mut impl Read) -> io::Result<(Option<Self>, Vec<u8>)> {
        let mut head = Vec::new();
        bytes.take(1).read_to_end(&mut head)?;
        if let [0x1F | 0x28 | 0x50..=0x5F] = head[..] {
            bytes.take(1).read_to_end(&mut head)?;
        }
        if let [0x28, 0xB5] | [0x50..=0x5F, 0x2A] = head[..] {
            bytes.take(2).read_to_end(&mut head)?;
        }
        let format = match head[..] {
            [0x1F, 0x8B, ..] => Some(Self::Gzip),
            // The second is a skippable frame, with which parallel compressors start.
            [0x28, 0xB5, 0x2F, 0xFD] | [0x50..=0x5F, 0x2A, 0x4D, 0x18] => Some(Self::Zstd),
            _ => None,
        };
        Ok((format, head))
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        }
    }
}

/// Gives what the input holds, whether or not it is compressed.
pub struct Decompressor {
    bytes: Bytes,
    /// `None` until the first read, and then the format if there is one.
    format: Option<Option<Format>>,
}

impl Decompressor {
    pub fn new(bytes: Bytes) -> Self {
        Self { bytes, format: None }
    }

    fn start(&mut self) -> io::Result<()> {
        let (format, head) = Format::detect(&mut self.bytes)?;
        let whole =
            Cursor::new(head).chain(std::mem::replace(&mut self.bytes, Box::new(io::empty())));
        let buffered = |whole| BufReader::with_capacity(BUFFER_BYTES, whole);
        self.bytes = match format {
            Some(Format::Gzip) => Box::new(MultiGzDecoder::new(buffered(whole))),
            Some(Format::Zstd) => Box::new(ZstdFrames { bytes: buffered(whole), frame: None }),
            None => Box::new(whole),
        };
        self.format = Some(format);
        Ok(())
    }
}

impl Read for Decompressor {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        if self.format.is_none() {
            self.start()?;
        }
        self.bytes.read(out).map_err(|error| match self.format.flatten() {
            // An error that the system has given is about the file, not about the data in it.
            Some(format) if error.raw_os_error().is_none() => io::Error::other(format!(
                "the {} data is damaged or cut off: {error}",
                format.name()
            )),
            _ => error,
        })
    }
}

/// Decodes one zstd frame after another. The decoder itself stops after one, and leaves it to its
/// caller to compare the checksum.
struct ZstdFrames<R> {
    bytes: R,
    frame: Option<FrameDecoder>,
}

impl<R: BufRead> ZstdFrames<R> {
    /// Reads the header of the next frame, or all of the frame if it is a skippable one.
    fn start_frame(&mut self) -> io::Result<()> {
        let mut frame = FrameDecoder::new();
        match frame.init(&mut self.bytes) {
            Ok(()) => self.frame = Some(frame),
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let skipped =
                    io::copy(&mut self.bytes.by_ref().take(length.into()), &mut io::sink())?;
                if skipped < length.into() {
                    return Err(io::ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error) => return Err(root_cause(&error)),
        }
        Ok(())
    }
}

impl<R: BufRead> Read for ZstdFrames<R> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            match &mut self.frame {
                Some(frame) if frame.can_collect() > 0 => return frame.read(out),
                Some(frame) if !frame.is_finished() => {
                    let decoded =
                        frame.decode_blocks(&mut self.bytes, BlockDecodingStrategy::UptoBlocks(1));
                    decoded.map_err(|error| root_cause(&error))?;
                }
                Some(frame) => {
                    if frame
                        .get_checksum_from_data()
                        .is_some_and(|sum| Some(sum) != frame.get_calculated_checksum())
                    {
                        return Err(io::Error::other("a checksum does not match"));
                    }
                    self.frame = None;
                }
                None if self.bytes.fill_buf()?.is_empty() => return Ok(0),
                None => self.start_frame()?,
            }
        }
    }
}

/// The decoder wraps its errors several times over, and only the innermost says what happened.
fn root_cause(error: &dyn Error) -> io::Error {
    let innermost = std::iter::successors(Some(error), |&error| error.source()).last();
    io::Error::other(innermost.unwrap_or(error).to_string())
}
