//! Makes valid JSON, rich in the cases that mutation seldom finds, and damages it.

use crate::dice::Dice;

/// One value in two spellings.
#[derive(Default)]
pub(crate) struct Twins {
    pub(crate) strict: String,
    /// With comments and trailing commas.
    pub(crate) relaxed: String,
    pub(crate) has_comment: bool,
    pub(crate) has_trailing_comma: bool,
}

pub(crate) fn document(dice: &mut Dice) -> Twins {
    let mut twins = Twins::default();
    // Each pair of wrappers is two levels, so these end near the limits of 128 and 1,024.
    let pairs = if dice.below(256) == 255 { dice.pick(&[63, 511, 512]) } else { 0 };
    twins.push(&r#"[{"":"#.repeat(pairs));
    twins.value(4, dice);
    twins.push(&"}]".repeat(pairs));
    twins
}

impl Twins {
    fn push(&mut self, text: &str) {
        self.strict.push_str(text);
        self.relaxed.push_str(text);
    }

    fn gap(&mut self, dice: &mut Dice) {
        match dice.below(12) {
            0 | 1 => self.push(dice.pick(&[" ", "\n", "\t", "\r\n", "    "])),
            2 => {
                self.relaxed += dice.pick(&["/**/", "/*\"é**/", "/*/ [\n*/", "//\\\n", "// \"\n"]);
                self.has_comment = true;
            }
            _ => {}
        }
    }

    fn value(&mut self, levels: usize, dice: &mut Dice) {
        self.gap(dice);
        match dice.below(if levels == 0 { 5 } else { 9 }) {
            0 => self.push(dice.pick(&["null", "true", "false"])),
            1 | 2 => self.push(&number(dice)),
            3 | 4 => self.push(&string(dice)),
            5 | 6 => self.container(["[", "]"], levels, dice),
            _ => self.container(["{", "}"], levels, dice),
        }
        self.gap(dice);
    }

    fn container(&mut self, [open, close]: [&str; 2], levels: usize, dice: &mut Dice) {
        self.push(open);
        let len = dice.below(if levels == 1 { 12 } else { 4 });
        for index in 0..len {
            self.push(if index > 0 { "," } else { "" });
            if open == "{" {
                self.gap(dice);
                let common = dice.pick(&[r#""a""#, r#""\u0061""#, r#""""#, r#""0""#, r#""~/""#]);
                self.push(&if dice.one_in(2) { common.into() } else { string(dice) });
                self.gap(dice);
                self.push(":");
            }
            self.value(levels - 1, dice);
        }
        if len > 0 && dice.one_in(4) {
            self.relaxed.push(',');
            self.has_trailing_comma = true;
        }
        self.gap(dice);
        self.push(close);
    }
}

pub(crate) fn string(dice: &mut Dice) -> String {
    const EDGES: [u32; 12] =
        [0, 0x1F, 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xE000, 0xFFFF, 0x1_0000, 0x1_03FF, 0x10_FFFF];
    let mut text = String::from('"');
    for _ in 0..dice.below(6) {
        let code = if dice.one_in(2) { dice.pick(&EDGES) } else { dice.below(0x2_0000) as u32 };
        let character = char::from_u32(code).unwrap_or('é');
        match dice.below(7) {
            0 => text += &"x".repeat(dice.below(70)),
            1 => text += &r"\\".repeat(dice.below(36)),
            2 => text += dice.pick(&[r#"\""#, r"\/", r"\b", r"\f", r"\n", r"\r", r"\t"]),
            3 => text += dice.pick(&["[", "}", ",", ":", " ", "//", "/*", "1e999"]),
            4 if character >= ' ' && !"\"\\".contains(character) => text.push(character),
            _ => {
                for unit in character.encode_utf16(&mut [0; 2]) {
                    let hex = format!("{unit:04x}");
                    text += r"\u";
                    text += &if dice.one_in(2) { hex.to_uppercase() } else { hex };
                }
            }
        }
    }
    text + "\""
}

pub(crate) fn number(dice: &mut Dice) -> String {
    let sign = dice.pick(&["", "-"]);
    let magnitude = match dice.below(7) {
        0 => (dice.bits() >> dice.below(64)).to_string(),
        1 => {
            let limit = u128::MAX >> (128 - dice.pick(&[7, 8, 31, 32, 53, 63, 64, 127, 128]));
            (limit - 1).saturating_add(dice.below(4) as u128).to_string()
        }
        2 => tie(dice),
        3 => near_tie(dice),
        4 => format!("{:?}", any_float(dice)),
        _ => free_form(dice),
    };
    format!("{sign}{magnitude}")
}

fn any_float(dice: &mut Dice) -> f64 {
    let shift = dice.pick(&[0, 0, 0, 0, 11, 60]);
    f64::from_bits((dice.bits() % f64::MAX.to_bits()) >> shift)
}

/// Exactly halfway between two neighbouring `f32` or `f64` values, or a hair above that.
fn tie(dice: &mut Dice) -> String {
    let bits = dice.pick(&[25, 54]);
    let odd = u128::from(dice.bits() >> (64 - bits) | 1 << (bits - 1) | 1);
    let halvings = dice.pick(&[0, 0, 1, 2, 3, 4, 16, 30]);
    let digits = (odd * 5_u128.pow(halvings)) << if halvings == 0 { dice.below(12) } else { 0 };
    let hair = match dice.below(4) {
        0 => format!(".{}1", "0".repeat(dice.pick(&[0, 12, 800]))),
        _ => String::new(),
    };
    format!("{digits}{hair}e-{halvings}")
}

/// The leading digits of a halfway point at any scale, which only the last of them decides.
fn near_tie(dice: &mut Dice) -> String {
    let decimal = |float: f64| {
        let text = format!("{float:.29e}").replace('.', "");
        let (digits, power) = text.split_once('e').expect("the format has an exponent");
        (digits.parse::<u128>().expect("30 digits fit"), power.parse::<i32>().expect("it is small"))
    };
    let below = any_float(dice);
    let ((low, power), (high, _)) = (decimal(below), decimal(below.next_up()));
    let dropped = dice.pick(&[0, 10, 11, 11, 12, 13]);
    let digits = low.midpoint(high) / 10_u128.pow(dropped) + dice.below(2) as u128;
    format!("{digits}e{}", power - 29 + dropped.cast_signed())
}

fn free_form(dice: &mut Dice) -> String {
    let digits = |dice: &mut Dice| -> String {
        let alphabet = dice.pick(&[&b"0123456789"[..], b"0123456789", b"0001", b"9"]);
        (0..=dice.below(24)).map(|_| char::from(dice.pick(alphabet))).collect()
    };
    let mut text = match digits(dice).trim_start_matches('0') {
        whole if whole.is_empty() || dice.one_in(4) => "0".to_owned(),
        whole => whole.to_owned(),
    };
    if !dice.one_in(4) {
        text = text + "." + &digits(dice);
    }
    if dice.one_in(2) {
        text += dice.pick(&["e", "E", "e+", "e-", "E-00"]);
        text += &if dice.one_in(8) { digits(dice) } else { dice.below(345).to_string() };
    }
    text
}

/// Makes one small edit, most often at punctuation, where the grammar decides.
pub(crate) fn damage(text: &mut Vec<u8>, dice: &mut Dice) {
    const STRAYS: &[u8] = b",,::[]{}\"\\/0-+.eEuDdtn \n\x00\x0C\x1F\x7F\x80\xC0\xED\xF4\xFF";
    let mut at = dice.below(text.len() + 1);
    if dice.one_in(2) {
        at += text[at..].iter().position(|byte| b"[]{},:\"\\".contains(byte)).unwrap_or(0);
    }
    match dice.below(6) {
        0 => text.truncate(at),
        1 if at < text.len() => text[at] = dice.pick(STRAYS),
        2 if at < text.len() => text[at] ^= 1 << dice.below(8),
        3 => drop(text.drain(at..text.len().min(at + dice.pick(&[1, 1, 6])))),
        _ => text.insert(at, dice.pick(STRAYS)),
    }
}

/// Puts in what needs one lenient option: non-finite numbers, lone surrogates or control characters.
fn with_extension(text: &str, dice: &mut Dice) -> String {
    let edits = dice.pick(&[
        [("null", "NaN"), ("true", "Infinity"), ("false", "-Infinity")],
        [(r"\b", r"\uD800"), (r"\f", r"\uDC00"), (r"\/", r"\uDBFF\u0041")],
        [(r"\t", "\t"), (r"\n", "\n"), (r"\r", "\0")],
    ]);
    edits.iter().fold(text.into(), |text, (from, to)| text.replace(from, to))
}

/// `data` itself or, at times, a document that is generated from it and may be damaged. Few mutated
/// inputs are valid far into the text, and most checks have more to compare on those that are.
pub(crate) fn text_from(data: &[u8], dice: &mut Dice) -> Vec<u8> {
    if !dice.one_in(4) {
        return data.to_vec();
    }
    let Twins { strict, relaxed, .. } = document(dice);
    let text = if dice.one_in(4) { relaxed } else { strict };
    let mut text = if dice.one_in(4) { with_extension(&text, dice) } else { text }.into_bytes();
    if dice.one_in(3) {
        damage(&mut text, dice);
    }
    text
}

/// At times changes the quotes of a text, or drops them, and puts in pieces of JSON5.
pub(crate) fn mix_in_json5(text: &mut Vec<u8>, dice: &mut Dice) {
    const PIECES: &str = "' 'a' '\"' a: é \\u0061 \\x41 \\\n \\\r\n \\0 \\v 0x 0xfF + . , Infinity NaN \
                          \u{A0} \u{2028} \u{FEFF} \u{B} \u{200D} \u{301}";
    match dice.below(6) {
        0 | 1 => text.iter_mut().filter(|byte| **byte == b'"').for_each(|byte| *byte = b'\''),
        2 => text.retain(|&byte| byte != b'"'),
        _ => {}
    }
    let pieces: Vec<_> = PIECES.split(' ').collect();
    for _ in 0..dice.below(3) {
        let at = dice.below(text.len() + 1);
        text.splice(at..at, dice.pick(&pieces).bytes());
    }
}
