//! One step of gzip or zstd, from a slice into a slice.
//!
//! A step gives its text even if it also meets damage. The `Read` adapters of both libraries would
//! drop that text.

use std::io;
use std::sync::Arc;

use flate2::{Decompress, FlushDecompress, Status};
use zstd_safe::zstd_sys::ZSTD_ErrorCode as ZstdError;
use zstd_safe::{DCtx, InBuffer, OutBuffer};

use super::Format;

/// The largest window that gzip has.
const GZIP_WINDOW_BITS: u8 = 15;

/// Why no more text can be had from an archive.
#[derive(Clone, Debug, thiserror::Error)]
pub enum Failure {
    #[error("the {} data is damaged or cut off: {cause}", format.name())]
    Damaged { format: Format, cause: String },
    #[error("the zstd data is damaged, or needs a window of more than 128 MiB")]
    LargeWindow,
    #[error("the zstd data is damaged, or needs a dictionary")]
    Dictionary,
    #[error(transparent)]
    Unreadable(Arc<io::Error>),
}

pub enum Codec {
    Gzip(Decompress),
    Zstd(DCtx<'static>),
}

pub struct Step {
    pub consumed: usize,
    pub produced: usize,
    pub result: Result<Member, Failure>,
}

/// How a step has left the current gzip member or zstd frame.
pub enum Member {
    Unfinished,
    /// All of its text has been given, and its size and checksum are right.
    Finished,
}

impl Codec {
    pub fn new(format: Format) -> Self {
        match format {
            Format::Gzip => Self::Gzip(Decompress::new_gzip(GZIP_WINDOW_BITS)),
            Format::Zstd => Self::Zstd(DCtx::create()),
        }
    }

    /// With no input, it gives any text that did not fit before. It never passes a member's end.
    pub fn step(&mut self, input: &[u8], out: &mut [u8]) -> Step {
        match self {
            Self::Gzip(state) => gzip_step(state, input, out),
            // libzstd does not count the text of a call that fails. So one call only hands over
            // text, and another, which has no room for text, only decodes the next block.
            Self::Zstd(context) => match zstd_step(context, &[], out) {
                Step { produced: 0, result: Ok(Member::Unfinished), .. } => {
                    zstd_step(context, input, &mut [])
                }
                step => step,
            },
        }
    }
}

fn gzip_step(state: &mut Decompress, input: &[u8], out: &mut [u8]) -> Step {
    let (total_in, total_out) = (state.total_in(), state.total_out());
    let status = state.decompress(input, out, FlushDecompress::None);
    let consumed = (state.total_in() - total_in) as usize;
    let produced = (state.total_out() - total_out) as usize;
    let result = match status {
        Ok(Status::Ok | Status::BufError) => Ok(Member::Unfinished),
        Ok(Status::StreamEnd) => {
            *state = Decompress::new_gzip(GZIP_WINDOW_BITS);
            Ok(Member::Finished)
        }
        Err(error) => {
            let cause = error.message().unwrap_or("invalid data").to_owned();
            Err(Failure::Damaged { format: Format::Gzip, cause })
        }
    };
    Step { consumed, produced, result }
}

fn zstd_step(context: &mut DCtx<'_>, input: &[u8], out: &mut [u8]) -> Step {
    let (mut input, mut out) = (InBuffer::around(input), OutBuffer::around(out));
    let result = match context.decompress_stream(&mut out, &mut input) {
        Ok(0) => Ok(Member::Finished),
        Ok(_) => Ok(Member::Unfinished),
        Err(code) => Err(zstd_failure(code)),
    };
    Step { consumed: input.pos(), produced: out.pos(), result }
}

fn zstd_failure(code: zstd_safe::ErrorCode) -> Failure {
    let is = |kind| zstd_safe::is_error_kind(code, kind);
    if is(ZstdError::ZSTD_error_frameParameter_windowTooLarge) {
        Failure::LargeWindow
    } else if is(ZstdError::ZSTD_error_dictionary_wrong) {
        Failure::Dictionary
    } else {
        let cause = zstd_safe::get_error_name(code).to_lowercase();
        Failure::Damaged { format: Format::Zstd, cause }
    }
}
