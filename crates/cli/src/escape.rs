//! Escapes the characters that a terminal would act on instead of showing.

use std::path::Path;

/// Whether a character could move the cursor, start an escape sequence or reorder its neighbours.
fn is_control(character: char) -> bool {
    character.is_control()
        || matches!(
            character,
            '\u{61C}' | '\u{200E}' | '\u{200F}' | '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}'
        )
}

/// The escapes are JSON's, so that JSON which is shown this way still has the same value.
fn push(shown: &mut String, character: char) {
    match character {
        '\n' => shown.push_str("\\n"),
        '\r' => shown.push_str("\\r"),
        '\t' => shown.push_str("\\t"),
        _ if is_control(character) => shown.push_str(&format!("\\u{:04x}", u32::from(character))),
        _ => shown.push(character),
    }
}

/// The text on one line.
pub fn line(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    text.chars().for_each(|character| push(&mut shown, character));
    shown
}

/// The text with its line feeds and tabs left as they are.
pub fn lines(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        match character {
            '\n' | '\t' => shown.push(character),
            _ => push(&mut shown, character),
        }
    }
    shown
}

/// A JSON Pointer on one line, with its middle cut out if it is long.
pub fn pointer(text: &str) -> String {
    const KEPT_AT_EACH_END: usize = 50;
    let starts = || text.char_indices().map(|(at, _)| at);
    match (starts().nth(KEPT_AT_EACH_END), starts().nth_back(KEPT_AT_EACH_END)) {
        (Some(head), Some(tail)) if head < tail => {
            format!("{}…{}", line(&text[..head]), line(&text[tail..]))
        }
        _ => line(text),
    }
}

/// A file's name on one line, with `\xE9` for a byte that is not UTF-8.
pub fn name(path: &Path) -> String {
    let mut shown = String::new();
    for chunk in path.as_os_str().as_encoded_bytes().utf8_chunks() {
        shown.push_str(&line(chunk.valid()));
        shown.extend(chunk.invalid().iter().map(|byte| format!("\\x{byte:02X}")));
    }
    shown
}
