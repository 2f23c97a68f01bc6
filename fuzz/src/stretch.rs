//! Makes documents far longer and deeper than a fuzzer's input is.

use crate::dice::Dice;
use crate::generate;

/// Makes a few strings, numbers, containers or gaps longer, or deeper, or repeats all of the text.
pub(crate) fn repeat_parts(text: &[u8], times: usize, dice: &mut Dice) -> Vec<u8> {
    if dice.one_in(8) {
        return [&text[..text.len().min(24)], b"\n"].concat().repeat(times);
    }
    let mut places: Vec<_> = (0..text.len()).filter(|&at| b"\"[{:1".contains(&text[at])).collect();
    let share = places.len() / 3 + 1;
    places.retain(|_| dice.one_in(share));
    let mut text = text.to_vec();
    for at in places.into_iter().rev() {
        let added = match text[at] {
            b'"' if !b",:]}".contains(text.get(at + 1).unwrap_or(&0)) => {
                dice.pick(&["k", "k", r"\n"]).repeat(times)
            }
            b'[' if dice.one_in(4) => "[".repeat(times) + &"0],".repeat(times),
            b'[' => dice.pick(&["0,", "true,", "[0],", "{\"a\":0},"]).repeat(times) + "0 ,",
            b'{' => (0..times).map(|key| format!("\"{key:04}\":[],")).collect(),
            b'1' => "7".repeat(times),
            _ => dice.pick(&[" ", "\n", "/**/"]).repeat(times),
        };
        text.splice(at + 1..at + 1, added.into_bytes());
    }
    text
}

/// The text before and after a value that is `depth` levels deep. It is spelled as the writer
/// spells it, and has no key twice.
pub(crate) fn nest(depth: usize, dice: &mut Dice) -> [String; 2] {
    const LEVELS: [[&str; 2]; 6] = [
        ["[", "]"],
        ["{\"k\":", "}"],
        ["[1,", "]"],
        ["[", ",\"s\"]"],
        ["{\"a\":null,\"~\\n\":", "}"],
        ["{\"\":", ",\"z\":0.5}"],
    ];
    let usual = dice.pick(&LEVELS);
    let is_mixed = dice.one_in(2);
    let levels: Vec<_> =
        (0..depth).map(|_| if is_mixed { dice.pick(&LEVELS) } else { usual }).collect();
    [
        levels.iter().map(|[open, _]| *open).collect(),
        levels.iter().rev().map(|[_, close]| *close).collect(),
    ]
}

/// The part of a value that takes up nearly all of its length.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Part {
    Key,
    String,
    Number,
    Whitespace,
    Elements,
    Members,
}

pub(crate) const PARTS: [Part; 6] =
    [Part::Key, Part::String, Part::Number, Part::Whitespace, Part::Elements, Part::Members];

/// A valid value on one line, which is one level deep and has no key twice.
pub(crate) struct Long {
    pub(crate) text: String,
    /// The same, as the writer spells it.
    pub(crate) compact: String,
}

impl Part {
    /// The bytes of a value that are not this part.
    pub(crate) fn overhead(self) -> usize {
        self.surroundings().map(str::len).iter().sum()
    }

    fn surroundings(self) -> [&'static str; 2] {
        match self {
            Self::Key => ["{\"", "\":0}"],
            Self::String => ["[\"", "\"]"],
            Self::Number => ["[", "]"],
            Self::Whitespace | Self::Elements => ["[", "0]"],
            Self::Members => ["{", "\"\":0}"],
        }
    }

    /// A value in which this part is exactly `len` bytes long. `len` is at least 8.
    pub(crate) fn stretched(self, len: usize, dice: &mut Dice) -> Long {
        let (text, compact) = match self {
            Self::Key | Self::String => contents(len, dice),
            Self::Number => {
                let [start, end] = dice.pick(&[["1", ""], ["-9", ""], ["0.", "1"], ["1e-", "2"]]);
                let digits = dice.pick(&["0", "1", "9"]).repeat(len - start.len() - end.len());
                let number = [start, &digits, end].concat();
                (number.clone(), number)
            }
            Self::Whitespace => (dice.pick(&[" ", "\t"]).repeat(len), String::new()),
            Self::Elements => {
                let element = dice.pick(&["0,", "null,", "\"é\",", "-0.25,", "\"\\n\","]);
                let elements = element.repeat(len / element.len());
                (pad(&elements, len), elements)
            }
            Self::Members => {
                let prefix = dice.pick(&["", "\\n", "a long start that all of the keys share"]);
                let mut members = String::new();
                for member in (0..).map(|number| format!("\"{prefix}{number}\":0,")) {
                    if members.len() + member.len() > len {
                        break;
                    }
                    members += &member;
                }
                (pad(&members, len), members)
            }
        };
        let [open, close] = self.surroundings();
        Long { text: [open, &text, close].concat(), compact: [open, &compact, close].concat() }
    }
}

/// `len` bytes to stand between quotes, and the writer's spelling of them.
fn contents(len: usize, dice: &mut Dice) -> (String, String) {
    let spell = |text: &str| serde_json::to_string(text).expect("a string can be written");
    let quoted = match dice.below(4) {
        0 => generate::string(dice),
        1 => spell(&char::from_u32(dice.below(0x2_0000) as u32).unwrap_or('é').to_string()),
        _ => spell(&char::from(dice.below(0x80) as u8).to_string()),
    };
    let compact = spell(&serde_json::from_str::<String>(&quoted).expect("it is a valid string"));
    let [unit, compact] = [&quoted, &compact].map(|quoted| &quoted[1..quoted.len() - 1]);
    let times = len.checked_div(unit.len()).unwrap_or(0);
    let rest = "x".repeat(len - times * unit.len());
    (unit.repeat(times) + &rest, compact.repeat(times) + &rest)
}

fn pad(text: &str, len: usize) -> String {
    [text, &" ".repeat(len - text.len())].concat()
}
