//! The scanner for an unoptimised or small build and for a few bytes, which walks the text a byte at a
//! time. It avoids iterators and helper functions, since without optimisation each of them is a call.

use super::index::MarkIndex;
use super::masks::{Carry, LineFeeds};

const SPACE: u8 = 1;
const PUNCTUATION: u8 = 2;
const QUOTE: u8 = 4;
const BACKSLASH_OR_CONTROL: u8 = 8;

/// The classes of each byte, exactly as the vector code has them.
static CLASSES: [u8; 256] = {
    let (mut table, mut byte) = ([0; 256], 0);
    while byte < 128 {
        table[byte] = match byte as u8 {
            b' ' => SPACE,
            b'\t' | b'\n' | b'\r' => SPACE | BACKSLASH_OR_CONTROL,
            b'[' | b']' | b'{' | b'}' | b',' | b':' => PUNCTUATION,
            0x02 | 0x0C | 0x1A => PUNCTUATION | BACKSLASH_OR_CONTROL,
            b'"' => SPACE | PUNCTUATION | QUOTE,
            b'\\' | 0..0x20 => BACKSLASH_OR_CONTROL,
            _ => 0,
        };
        byte += 1;
    }
    table
};

/// Appends the marks of `window` from `start` on.
#[inline(always)]
pub(super) fn scan(
    window: &[u8],
    start: usize,
    carry: &mut Carry,
    line_feeds: LineFeeds,
    index: &mut MarkIndex,
) {
    let (mut in_string, mut escaped) = (carry.in_string == 1, carry.escaped == 1);
    let (mut after_break, in_lines) = (carry.after_break == 1, line_feeds == LineFeeds::Marked);
    let (len, mut at) = (window.len(), start);
    while at < len {
        let class = CLASSES[window[at] as usize];
        let is_quote = class & QUOTE != 0 && !escaped;
        let is_special = class & BACKSLASH_OR_CONTROL != 0 && !escaped;
        let starts_token = class & PUNCTUATION != 0 || (after_break && class & SPACE == 0);
        if is_quote || (is_special && (in_string || in_lines)) || (starts_token && !in_string) {
            (index.mark_bytes[index.len], index.offsets[index.len]) = (window[at], at as u16);
            index.len += 1;
        }
        escaped = is_special && class & SPACE == 0;
        after_break = class & (SPACE | PUNCTUATION) != 0;
        in_string ^= is_quote;
        at += 1;
        // A run of ordinary bytes, or of spaces, has no mark after its first.
        if class <= SPACE {
            while at < len && CLASSES[window[at] as usize] == class {
                at += 1;
            }
        }
    }
    *carry = Carry {
        in_string: in_string.into(),
        escaped: escaped.into(),
        after_break: after_break.into(),
    };
}
