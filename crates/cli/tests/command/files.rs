//! Files as people save them: in any encoding, with any line ends, plain or compressed.

use crate::compress::{gzip, zstd};
use crate::harness::run;

fn encodings(text: &str) -> [Vec<u8>; 5] {
    [
        text.into(),
        text.encode_utf16().flat_map(u16::to_le_bytes).collect(),
        text.encode_utf16().flat_map(u16::to_be_bytes).collect(),
        text.chars().flat_map(|c| u32::from(c).to_le_bytes()).collect(),
        text.chars().flat_map(|c| u32::from(c).to_be_bytes()).collect(),
    ]
}

#[test]
fn no_way_of_saving_a_sample_is_misread() {
    for (flags, sample, expected) in [
        ("", "{\n\"a\": [\"é🦀\",\n1.50]\n}\n", "{\"a\":[\"é🦀\",1.50]}\n"),
        ("--lines", "{\"a\": \"é🦀\"}\n[1.50]\n", "{\"a\":\"é🦀\"}\n[1.50]\n"),
    ] {
        for (mark, line_end) in
            [("", "\n"), ("\u{FEFF}", "\n"), ("", "\r\n"), ("\u{FEFF}", "\r\n"), ("", "\r")]
        {
            for bytes in encodings(&format!("{mark}{}", sample.replace('\n', line_end))) {
                for saved in [gzip(&bytes), zstd(&bytes), bytes] {
                    let result = run(&format!("fmt --compact {flags}"), saved);
                    match (flags, line_end) {
                        ("--lines", "\r") => assert_eq!(result.fails(1, "not CR alone").out, ""),
                        _ => result.prints(expected),
                    }
                }
            }
        }
    }
}
