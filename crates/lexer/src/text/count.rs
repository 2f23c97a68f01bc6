//! Counting for line and column numbers. A stream has to do it for all of its text, since the
//! text is gone by the time of an error, so it runs on the vector path too.

use fearless_simd::prelude::*;
use fearless_simd::{dispatch, i8x64, u8x64};
use stackjson_builder::IS_SMALL_BUILD;

use crate::level::VectorLevel;

/// Counts the bytes that are U+000A.
pub fn count_line_feeds(bytes: &[u8]) -> u64 {
    let (blocks, tail) = split(bytes);
    let in_blocks = blocks.map_or(0, |blocks| {
        dispatch!(VectorLevel::best().0, simd => {
            let mut count = 0;
            for block in blocks {
                let line_feeds = u8x64::load_array_ref(simd, block).simd_eq(b'\n');
                count += u64::from(line_feeds.to_bitmask().count_ones());
            }
            count
        })
    });
    tail.iter().fold(in_blocks, |count, &byte| count + u64::from(byte == b'\n'))
}

/// Counts the bytes that start a UTF-8 character.
pub fn count_characters(bytes: &[u8]) -> u64 {
    const LAST_CONTINUATION: i8 = 0xBF_u8.cast_signed();
    let (blocks, tail) = split(bytes);
    let in_blocks = blocks.map_or(0, |blocks| {
        dispatch!(VectorLevel::best().0, simd => {
            let mut count = 0;
            for block in blocks {
                let signed: i8x64<_> = u8x64::load_array_ref(simd, block).cast_signed();
                count += u64::from(signed.simd_gt(LAST_CONTINUATION).to_bitmask().count_ones());
            }
            count
        })
    });
    tail.iter().fold(in_blocks, |n, byte| n + u64::from(byte.cast_signed() > LAST_CONTINUATION))
}

/// The blocks that vectors are to count, unless this is a small build, and the other bytes.
#[inline(always)]
fn split(bytes: &[u8]) -> (Option<&[[u8; 64]]>, &[u8]) {
    let (blocks, tail) = bytes.as_chunks();
    if IS_SMALL_BUILD { (None, bytes) } else { (Some(blocks), tail) }
}
