//! Makes archives, whole or a flush at a time.

use std::io::Write;
use std::mem;

use flate2::Compression;
use flate2::write::GzEncoder;
use zstd_safe::zstd_sys::ZSTD_EndDirective;
use zstd_safe::{CCtx, CParameter, InBuffer, OutBuffer};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Gzip,
    Zstd,
}

pub const FORMATS: [Format; 2] = [Format::Gzip, Format::Zstd];

/// A zstd frame that holds no text, and that a decoder has to pass over.
pub const SKIPPABLE_FRAME: &[u8] = b"\x5B\x2A\x4D\x18\x02\0\0\0??";

pub fn gzip(text: &[u8]) -> Vec<u8> {
    Format::Gzip.compress(text)
}

pub fn zstd(text: &[u8]) -> Vec<u8> {
    Format::Zstd.compress(text)
}

impl Format {
    pub fn name(self) -> &'static str {
        match self {
            Self::Gzip => "gzip",
            Self::Zstd => "zstd",
        }
    }

    /// How the command starts its report of damage.
    pub fn damage(self) -> String {
        format!("the {} data is damaged", self.name())
    }

    pub fn compress(self, text: &[u8]) -> Vec<u8> {
        self.encoder().finish(text)
    }

    /// Starts one member, which will have a checksum.
    pub fn encoder(self) -> Encoder {
        match self {
            Self::Gzip => Encoder::Gzip(GzEncoder::new(Vec::new(), Compression::fast())),
            Self::Zstd => {
                let mut context = CCtx::create();
                context.set_parameter(CParameter::ChecksumFlag(true)).unwrap();
                Encoder::Zstd(context)
            }
        }
    }

    /// A member that holds `text`, and the checksum of `original`, as if the one had become the other.
    pub fn garbled(self, original: &[u8], text: &[u8]) -> Vec<u8> {
        let trailer = if self == Self::Gzip { 8 } else { 4 };
        let (sound, mut garbled) = (self.compress(original), self.compress(text));
        garbled.truncate(garbled.len() - trailer);
        [&garbled, &sound[sound.len() - trailer..]].concat()
    }
}

pub enum Encoder {
    Gzip(GzEncoder<Vec<u8>>),
    Zstd(CCtx<'static>),
}

impl Encoder {
    /// The next bytes of the member, after which all of `text` can be decoded.
    pub fn flush(&mut self, text: &[u8]) -> Vec<u8> {
        match self {
            Self::Gzip(encoder) => {
                encoder.write_all(text).and_then(|()| encoder.flush()).unwrap();
                mem::take(encoder.get_mut())
            }
            Self::Zstd(context) => zstd_part(context, text, ZSTD_EndDirective::ZSTD_e_flush),
        }
    }

    /// The last bytes of the member.
    pub fn finish(self, text: &[u8]) -> Vec<u8> {
        match self {
            Self::Gzip(mut encoder) => {
                encoder.write_all(text).and_then(|()| encoder.finish()).unwrap()
            }
            Self::Zstd(mut context) => zstd_part(&mut context, text, ZSTD_EndDirective::ZSTD_e_end),
        }
    }
}

fn zstd_part(context: &mut CCtx<'_>, text: &[u8], end: ZSTD_EndDirective) -> Vec<u8> {
    let mut bytes = Vec::with_capacity(zstd_safe::compress_bound(text.len()));
    let (mut out, mut input) = (OutBuffer::around(&mut bytes), InBuffer::around(text));
    assert_eq!(context.compress_stream2(&mut out, &mut input, end), Ok(0));
    bytes
}
