use alloc::boxed::Box;
use alloc::vec::Vec;

use super::*;
use crate::index::CAPACITY;

/// The walk that the module's documentation describes.
fn naive(text: &[u8]) -> Vec<(usize, u8)> {
    let (mut in_string, mut escaped, mut in_word) = (false, false, false);
    let mut marks = Vec::new();
    for (offset, &byte) in text.iter().enumerate() {
        let is_quote = byte == b'"' && !escaped;
        escaped = byte == b'\\' && !escaped;
        let is_punctuation = b"[]{},:".contains(&byte);
        let is_word = !(in_string || is_quote || is_punctuation || b" \t\n\r".contains(&byte));
        let stops = if in_string { escaped || byte < 0x20 } else { is_punctuation };
        if is_quote || stops || (is_word && !in_word) {
            marks.push((offset, byte));
        }
        in_word = is_word;
        in_string ^= is_quote;
    }
    marks
}

fn vectorised(level: VectorLevel, text: &[u8], window: usize) -> Vec<(usize, u8)> {
    let (mut index, mut carry) = (Box::new(Index::new()), Carry::BETWEEN_TOKENS);
    let (mut marks, mut start) = (Vec::new(), 0);
    while start < text.len() {
        let end = text.len().min(start + window);
        let done = scan(level, &text[start..end], &mut carry, &mut index);
        let entries = index.offsets.iter().zip(index.leads);
        let entries = entries.take_while(|&(_, lead)| Lead(lead) != Lead::REFILL);
        marks.extend(entries.map(|(&offset, lead)| (start + usize::from(offset), lead)));
        start += done;
    }
    marks
}

fn assert_agrees(text: &[u8], windows: &[usize]) {
    let expected = naive(text);
    for (name, level) in VectorLevel::available() {
        for &window in windows {
            let found = vectorised(level, text, window);
            assert_eq!(found, expected, "{name}, window {window}: {}", text.escape_ascii());
        }
    }
}

#[test]
fn every_byte_is_classed_alike_inside_and_outside_strings() {
    for byte in 0..Lead::END.0 {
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
fn every_byte_may_be_a_mark() {
    for len in [CAPACITY - 65, CAPACITY - 64, CAPACITY - 1, CAPACITY, 3 * CAPACITY + 5] {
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
        let text: Vec<u8> = (0..next() % 400).map(|_| alphabet[next() % alphabet.len()]).collect();
        assert_agrees(&text, &[1 + next() % 130, 4096]);
    }
}
