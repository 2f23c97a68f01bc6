use alloc::boxed::Box;
use alloc::vec::Vec;

use super::*;

/// The walk that the module's documentation describes.
fn naive(text: &[u8], line_feeds: LineFeeds) -> Vec<(usize, u8)> {
    let (mut in_string, mut escaped, mut after_break) = (false, false, true);
    let mut marks = Vec::new();
    for (offset, &byte) in text.iter().enumerate() {
        let is_space = b" \t\n\r".contains(&byte);
        let is_sign = b"[]{},:\"\x02\x0C\x1A".contains(&byte);
        let is_stop = (byte == b'\\' || byte < 0x20) && !escaped;
        let is_quote = byte == b'"' && !escaped;
        let is_for_lines = is_stop && line_feeds == LineFeeds::Marked;
        if is_quote
            || is_for_lines
            || if in_string { is_stop } else { is_sign || (after_break && !is_space) }
        {
            marks.push((offset, byte));
        }
        (escaped, after_break) = (is_stop && !is_space, is_space || is_sign);
        in_string ^= is_quote;
    }
    marks
}

fn scanned(
    level: Option<VectorLevel>,
    text: &[u8],
    window: usize,
    line_feeds: LineFeeds,
) -> Vec<(usize, u8)> {
    let (mut index, mut scanner) =
        (Box::new(MarkIndex::new()), Scanner { line_feeds, ..Scanner::new() });
    let (mut marks, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let end = text.len().min(start + window.min(MAX_WINDOW));
        let len = scanner.scan(level, &text[start..end], &mut index);
        let entries = index.offsets.iter().zip(index.mark_bytes);
        let entries = entries.take_while(|&(_, mark)| Mark(mark) != Mark::REFILL);
        marks.extend(entries.map(|(&offset, mark)| (start + usize::from(offset), mark)));
        start += len;
    }
    marks
}

fn assert_agrees(text: &[u8], windows: &[usize]) {
    for line_feeds in [LineFeeds::Whitespace, LineFeeds::Marked] {
        let expected = naive(text, line_feeds);
        let levels = VectorLevel::available().into_iter().map(|(name, level)| (name, Some(level)));
        for (name, level) in levels.chain([("no vectors", None)]) {
            for &window in windows {
                let found = scanned(level, text, window, line_feeds);
                assert_eq!(found, expected, "{name}, window {window}: {}", text.escape_ascii());
            }
        }
    }
}

#[test]
fn every_byte_is_classed_alike_inside_and_outside_strings() {
    for byte in 0..Mark::END.0 {
        assert_agrees(&[byte, b' ', b'a', byte, b'a', b' ', b'"', byte, b'"', byte], &[64]);
    }
}

#[test]
fn cases_slide_across_block_and_window_edges() {
    let cases: [&[u8]; 5] = [
        br#"{"a\"b":[12.5,true],"\\":null}"#,
        br#""\\\\\\\"\\\\" , "\u0041\n""#,
        b"\"a\tb\n\" \x0c\x1a word\"q\"word",
        br#"\"outside\\"x"#,
        "\"日本\" é".as_bytes(),
    ];
    for case in cases {
        for (filler, shift) in (0..132).flat_map(|shift| [(b' ', shift), (b'x', shift)]) {
            assert_agrees(&[&alloc::vec![filler; shift], case].concat(), &[64, 100, 4096]);
        }
    }
}

#[test]
fn runs_of_backslashes_span_blocks() {
    for (shift, run) in (0..3).flat_map(|shift| (0..200).map(move |run| (shift, run))) {
        let text = [&b"  \""[shift..], &alloc::vec![b'\\'; run], b"\",1\",2"].concat();
        assert_agrees(&text, &[1, 63, 4096]);
    }
}

#[test]
fn cases_slide_across_lanes_and_groups() {
    let case = br#"\\\"","\\",word{"a\n"#;
    for (filler, shift) in (0..1100).flat_map(|shift| [(b' ', shift), (b'x', shift)]) {
        let filler = alloc::vec![filler; shift];
        assert_agrees(&[b"\"", &filler[..], case, &[b'1'; 600], b"\" 2"].concat(), &[MAX_WINDOW]);
    }
}

#[test]
fn whole_blocks_of_backslashes_pass_an_escape_on() {
    for (shift, run) in [62, 63, 64, 447, 511, 600]
        .into_iter()
        .flat_map(|shift| [63, 64, 65, 128, 129, 700, 701].map(|run| (shift, run)))
    {
        let (before, run) = (alloc::vec![b'"'; shift], alloc::vec![b'\\'; run]);
        assert_agrees(&[&before, &run, &b"\",1".repeat(400)[..]].concat(), &[512, MAX_WINDOW]);
    }
}

#[test]
fn every_byte_may_be_a_mark() {
    for len in
        [MAX_WINDOW - 1, MAX_WINDOW, MAX_WINDOW + 1, CAPACITY - 1, CAPACITY, 3 * CAPACITY + 5]
    {
        assert_agrees(&alloc::vec![b'['; len], &[1 << 16]);
        assert_agrees(&[b" ", &alloc::vec![b'"'; len][..]].concat(), &[1 << 16]);
    }
}

#[test]
fn random_text_agrees() {
    let alphabet = b"\"\"\\\\ \n[]{},:a1\x00\xC3";
    let mut seed = 7_u64;
    let mut next = || {
        seed = seed.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (seed >> 40) as usize
    };
    for _ in 0..200 {
        let text: Vec<u8> = (0..next() % 2000).map(|_| alphabet[next() % alphabet.len()]).collect();
        assert_agrees(&text, &[1 + next() % 700, 4096]);
    }
}

#[test]
fn any_number_of_pieces_may_be_empty() {
    for (empty, first) in (0..=64).flat_map(|empty| [(empty, 0), (empty, 37)]) {
        let piece = |at: usize| match (at * 5 + first) % 64 < empty {
            true => *b"                ",
            false => *br#"{"a":[1,22]},"b""#,
        };
        assert_agrees(&(0..128).flat_map(piece).collect::<Vec<_>>(), &[MAX_WINDOW]);
    }
}

#[test]
fn every_short_length_agrees() {
    let text = br#"["a\"",1]"#.repeat(16);
    for (start, len) in (0..9).flat_map(|start| (1..=130).map(move |len| (start, len))) {
        assert_agrees(&text[start..start + len], &[MAX_TINY, MAX_TINY + 1, MAX_WINDOW]);
    }
}

/// Only AVX-512 takes this path, but it gives the same result at any level.
#[test]
fn a_whole_block_is_packed_at_once() {
    let block: [u8; BLOCK] = core::array::from_fn(|at| b'0' + at as u8);
    for marks in [0, 1, 1 << 63, u64::MAX, u64::MAX >> 31, u64::MAX << 32, 0x9E37_79B9_7F4A_7C15] {
        let mut index = Box::new(MarkIndex::new());
        let count = dispatch!(VectorLevel::best().0, simd => {
            append::compress_block(simd, &block, marks, 700, &mut index, 5)
        });
        let found: Vec<_> =
            (5..count).map(|at| (index.offsets[at], index.mark_bytes[at])).collect();
        let wanted =
            (0..BLOCK).filter(|at| marks >> at & 1 == 1).map(|at| (700 + at as u16, block[at]));
        assert_eq!(found, wanted.collect::<Vec<_>>());
    }
}
