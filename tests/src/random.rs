//! Seeded documents, damage, options and cuts, the same on every run and every target.

use stackjson::Options;

const STRINGS: &[&str] = &[
    r#""""#,
    r#""a""#,
    r#""\u0061""#,
    r#""b/~""#,
    r#""日本 é 🦀""#,
    r#""\"\\\/\b\f\n\r\t""#,
    r#""\uD83E\uDD80\u00e9""#,
    r#""[{,:}] /* // \\""#,
    r#""a string that is longer than one block of the scanner, which has sixty-four bytes""#,
];
const WORDS: &str = "null true false 0 -0 7 -12 2.50 1e5 -1.25E-7 1e999 0.9100000000000001 \
                     18446744073709551615 -9223372036854775809 0.00000000000000000000000123";
const SPACES: &[&str] = &["", "", "", "", " ", "\n", "\r\n\t", "                 "];
const ASCII_SLIPS: &str =
    r#", : [ ] { } " \ 0 - . e x / * /*"*/ /**/ \ud800 \udc00 \u NaN -Infinity"#;
const OTHER_SLIPS: &[&[u8]] =
    &[b"\n", b"//\"\n", b"\0", b"\x1A", b"\xFF", b"\xC3", b"\xC3\xA9", b"\xEF\xBB\xBF", b" "];

/// A source of test cases.
#[derive(Debug)]
pub struct Random(pub u64);

impl Random {
    /// A number from 0 up to, but not including, `bound`.
    pub fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6_364_136_223_846_793_005).wrapping_add(1);
        (self.0 >> 33) as usize % bound
    }

    /// True about once in so many calls.
    pub fn one_in(&mut self, calls: usize) -> bool {
        self.below(calls) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }

    fn pick_word(&mut self, words: &'static str) -> &'static str {
        self.pick(&words.split(' ').collect::<Vec<_>>())
    }

    /// A valid document, nested at most `depth` deep.
    pub fn document(&mut self, depth: usize) -> String {
        let value = match self.below(if depth == 0 { 2 } else { 6 }) {
            0 => self.pick(STRINGS).into(),
            1 => self.pick_word(WORDS).into(),
            2 | 3 => format!("[{}]", self.children(|random| random.document(depth - 1))),
            _ => {
                let member =
                    |r: &mut Self| format!("{}:{}", r.pick(STRINGS), r.document(depth - 1));
                format!("{{{}}}", self.children(member))
            }
        };
        format!("{}{value}{}", self.pick(SPACES), self.pick(SPACES))
    }

    fn children(&mut self, mut child: impl FnMut(&mut Self) -> String) -> String {
        (0..self.below(4)).map(|_| child(self)).collect::<Vec<_>>().join(",")
    }

    /// A document with up to two slips, which may leave it valid.
    pub fn damaged(&mut self, depth: usize) -> Vec<u8> {
        let mut bytes = self.document(depth).into_bytes();
        for _ in 0..self.below(3) {
            let at = self.below(bytes.len() + 1);
            match self.below(8) {
                0 => bytes.truncate(at),
                1 => drop(bytes.drain(at..bytes.len().min(at + 1))),
                2 | 3 => drop(bytes.splice(at..at, self.pick(OTHER_SLIPS).iter().copied())),
                _ => drop(bytes.splice(at..at, self.pick_word(ASCII_SLIPS).bytes())),
            }
        }
        bytes
    }

    /// Any switches, and now and then a limit that a small document can reach.
    pub fn options(&mut self) -> Options {
        let options = Options::new()
            .allow_comments(self.one_in(2))
            .allow_trailing_commas(self.one_in(2))
            .allow_non_finite(self.one_in(2))
            .replace_lone_surrogates(self.one_in(2))
            .reject_duplicates(self.one_in(4))
            .reject_bom(self.one_in(4))
            .allow_control_characters(self.one_in(4))
            .exact_numbers(self.one_in(4));
        let mut limit = |bound| if self.one_in(5) { self.below(bound) } else { usize::MAX };
        options
            .max_depth(limit(4))
            .max_token_bytes(limit(30))
            .max_document_bytes(limit(80) as u64)
            .max_values(limit(10) as u64)
    }

    /// The input in pieces, some of them empty.
    pub fn pieces<'i>(&mut self, mut input: &'i [u8]) -> Vec<&'i [u8]> {
        let (longest, mut pieces) = (self.pick(&[3, 8, 30, 200]), Vec::new());
        while !input.is_empty() {
            pieces.extend(input.split_off(..self.below(longest).min(input.len())));
        }
        pieces
    }
}
