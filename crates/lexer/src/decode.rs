//! Gives the value of a number or an escape. These are pure functions of a few bytes.

mod digits;
pub(crate) mod escape;
pub(crate) mod json5;
mod name_table;
pub(crate) mod number;

/// Whether this byte ends a number or a literal. The scanner uses the same set of bytes, so after
/// one of them the index is known to be right.
#[inline(always)]
pub(crate) fn ends_word(byte: u8) -> bool {
    const TABLE: &[bool; 256] = &{
        let (mut table, mut byte) = ([false; 256], 0);
        while byte < 128 {
            table[byte] = matches!(
                byte as u8,
                b' ' | b'\t' | b'\n' | b'\r' | b',' | b':' | b'[' | b']' | b'{' | b'}' | b'"'
            );
            byte += 1;
        }
        table
    };
    TABLE[byte as usize]
}
