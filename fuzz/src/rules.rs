//! Every way in which stackjson differs from serde_json on purpose. A rule changes only the bytes
//! or the setting that it is about, so the rest of the input is still compared.

use std::ops::Range;

use stackjson::{NumberRef, Numeric, Options};

/// We skip one UTF-8 byte-order mark, which serde_json refuses.
pub(crate) fn byte_order_mark(text: &[u8]) -> &[u8] {
    text.strip_prefix("\u{FEFF}".as_bytes()).unwrap_or(text)
}

/// We accept 1,024 levels where serde_json accepts 127. So its limit is lifted, and this says
/// whether ours is passed.
pub(crate) fn too_deep(text: &[u8]) -> bool {
    let mut depth = 0_usize;
    text.len() > 1024
        && outside_strings(text).any(|(_, byte)| {
            match byte {
                b'[' | b'{' => depth += 1,
                b']' | b'}' => depth = depth.saturating_sub(1),
                _ => {}
            }
            depth > 1024
        })
}

/// Our visitors go 128 levels deep, and serde_json's one less.
pub(crate) fn typed_depth(options: Options) -> Options {
    options.max_typed_depth(127)
}

/// We check all of the text. serde_json lets bad UTF-8, half a surrogate pair or any depth pass in
/// a value that it skips or reads as bytes, so its result counts only if it also accepts the text as
/// a `Value`.
pub(crate) fn skipped_values<T>(typed: Option<T>, is_json: bool) -> Option<T> {
    typed.filter(|_| is_json)
}

/// We keep a number beyond `f64`, which serde_json refuses. It is shown the largest `f64` instead.
pub(crate) fn huge_numbers(text: &[u8]) -> Vec<u8> {
    let mut runs: Vec<Range<usize>> = Vec::new();
    for (at, _) in outside_strings(text).filter(|(_, byte)| b"0123456789+-.eE".contains(byte)) {
        match runs.last_mut() {
            Some(run) if run.end == at => run.end += 1,
            _ => runs.push(at..at + 1),
        }
    }
    let mut text = text.to_vec();
    for run in runs.into_iter().rev() {
        let word = String::from_utf8_lossy(&text[run.clone()]);
        if is_number(&word) && word.parse().is_ok_and(f64::is_infinite) {
            let digits = run.start + usize::from(word.starts_with('-'))..run.end;
            text.splice(digits, *b"1.7976931348623157e308");
        }
    }
    text
}

/// A number as the comparison with serde_json expects it.
///
/// stackjson keeps big numbers as text. Here an integer beyond 64 bits becomes the nearest `f64`,
/// as in serde_json, and a magnitude beyond `f64` becomes the largest one. `NaN` and the infinite
/// literals, which only an option lets in, become strings.
pub fn json_number(number: NumberRef<'_>) -> serde_json::Value {
    match number.value() {
        Numeric::Unsigned(value) => value.into(),
        Numeric::Negative(value) => value.into(),
        Numeric::Float(value) => value.into(),
        Numeric::Text(text) if !number.is_finite() => text.into(),
        Numeric::Text(_) => number.to_f64().clamp(f64::MIN, f64::MAX).into(),
    }
}

/// RFC 8259's `number`, written apart from the lexer so that it can judge the lexer.
pub(crate) fn is_number(text: &str) -> bool {
    let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|byte| byte.is_ascii_digit());
    let text = text.strip_prefix('-').unwrap_or(text);
    let (decimal, power) = text.split_once(['e', 'E']).unwrap_or((text, "0"));
    let (whole, fraction) = decimal.split_once('.').unwrap_or((decimal, "0"));
    [whole, fraction, power.strip_prefix(['+', '-']).unwrap_or(power)].into_iter().all(is_digits)
        && (whole == "0" || !whole.starts_with('0'))
}

fn outside_strings(text: &[u8]) -> impl Iterator<Item = (usize, u8)> {
    let (mut is_inside, mut is_escaped) = (false, false);
    text.iter().copied().enumerate().filter(move |&(_, byte)| {
        is_inside ^= byte == b'"' && !is_escaped;
        is_escaped = is_inside && byte == b'\\' && !is_escaped;
        !is_inside
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_whole_numbers_beyond_f64_are_replaced() {
        assert_eq!(huge_numbers(b"[-1e309,1e308]"), b"[-1.7976931348623157e308,1e308]");
        for text in [r#""\"1e999""#, "01e999", "1.e999", "+1e999", "1e999.0", "1e-999"] {
            assert_eq!(huge_numbers(text.as_bytes()), text.as_bytes());
        }
    }

    #[test]
    fn only_open_brackets_outside_strings_are_depth() {
        let brackets = "[".repeat(1024);
        assert!(too_deep(format!(r#""\\"{{{brackets}"#).as_bytes()));
        assert!(!too_deep(format!(r#"[]{brackets}"\"[""#).as_bytes()));
    }
}
