//! simdjson's DOM parser, and the digest of its tape.

use cxx::UniquePtr;
use jobs::digest::Digest;
use jobs::job::Results;
use simdjson_sys::{SIMDJSON_MAXSIZE_BYTES, dom_ffi};

pub struct Simdjson(UniquePtr<dom_ffi::parser>);

impl Simdjson {
    pub fn new() -> Self {
        Self(dom_ffi::parser_new(SIMDJSON_MAXSIZE_BYTES))
    }

    /// Parses all or part of an `Input`.
    pub fn parse(&mut self, text: &[u8], results: &mut Results) {
        // SAFETY: an `Input` is followed by simdjson's padding, so it need not be copied.
        assert_eq!(unsafe { dom_ffi::parser_parse(self.0.pin_mut(), text, false) }, 0);
        results.put((), |()| {
            // SAFETY: the parse has just succeeded.
            let view = unsafe { dom_ffi::parser_get_tape_view(&self.0) };
            digest(view.tape, view.string_buf)
        });
    }
}

/// Each word of the tape has a tag in its top byte. A number is in the word after its tag, and a
/// string is in `strings`, after its length.
fn digest(tape: &[u64], strings: &[u8]) -> Digest {
    let (mut words, mut sum) = (tape.iter().copied(), Digest::default());
    while let Some(word) = words.next() {
        let part = match word.to_be_bytes()[0] {
            b'n' => Digest::null(),
            b't' => Digest::boolean(true),
            b'f' => Digest::boolean(false),
            b'l' => Digest::number(words.next().unwrap().cast_signed() as f64),
            b'u' => Digest::number(words.next().unwrap() as f64),
            b'd' => Digest::number(f64::from_bits(words.next().unwrap())),
            b'"' => {
                let (len, text) = strings[(word << 8 >> 8) as usize..].split_first_chunk().unwrap();
                Digest::string(&text[..u32::from_ne_bytes(*len) as usize])
            }
            b'[' => Digest::array(),
            b'{' => Digest::object(),
            _ => continue,
        };
        sum = sum + part;
    }
    sum
}
