use stackjson::{ErrorKind, Options};

use crate::dice::Dice;
use crate::ways::{Task, WAYS, Way, on_small_stack};
use crate::{options, stretch};

const DEFAULT_MAX_DEPTH: usize = 1024;

/// Takes a deep document in and out by any way, on a stack of 64 KiB. It may also be too deep, be
/// dropped for a repeated key, or have an error, after which what was built has to be taken apart.
pub fn depth(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let way = dice.pick(&WAYS);
    let (options, max_depth) = match dice.below(4) {
        0 => (options::unlimited(&options::strict(dice)), usize::MAX),
        1 => (Options::untrusted(), 128),
        _ => (options::strict(dice), DEFAULT_MAX_DEPTH),
    };
    let depth = match dice.below(3) {
        0 => 2 + dice.below(max_depth.min(10_000)),
        _ => max_depth.min(DEFAULT_MAX_DEPTH) - 1 + dice.below(3),
    };

    // One level holds the deep value and what follows it, and one may be the envelope.
    let [before, after] = way.envelope();
    let [open, close] = stretch::nest(depth - 1 - usize::from(!before.is_empty()), dice);
    let ending = dice.pick(&[Ending::Sound, Ending::Sound, Ending::RepeatedKey, Ending::Stray]);
    let leaf = dice.pick(&["0", "\"é\\n\"", "null"]);
    let text = &format!("{before}{{\"a\":{open}{leaf}{close}{}}}{after}", ending.text());
    let task = Task { text, options: &options, chunk_bytes: dice.pick(&[7, 100, 5000, 1 << 20]) };
    let routine = way.routine();
    let outcome = on_small_stack(data, || routine(&task));

    let refuses_repeats = max_depth == 128;
    let expected = match ending {
        _ if depth > max_depth => Some(ErrorKind::DepthLimit),
        Ending::RepeatedKey if refuses_repeats => Some(ErrorKind::DuplicateKey),
        Ending::Stray => Some(ErrorKind::UnexpectedToken),
        Ending::Sound | Ending::RepeatedKey => None,
    };
    let case = format!("{way:?}, {depth} deep, {ending:?}, with {options:?}");
    match outcome {
        // Through serde, a `Value` has a limit of its own.
        Err(error)
            if error.kind() == ErrorKind::DepthLimit
                && matches!(way, Way::Serde(_))
                && depth > DEFAULT_MAX_DEPTH => {}
        Err(error) => assert_eq!(Some(error.kind()), expected, "{case}: {}", error.message()),
        Ok(written) => {
            assert_eq!(None, expected, "{case}");
            let last_only = format!("{before}{{\"a\":1}}{after}");
            let is_right = |written: String| {
                written == *text || (ending == Ending::RepeatedKey && written == last_only)
            };
            assert!(written.is_none_or(is_right), "{case}: it has changed");
        }
    }
}

/// What follows the deep value.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Ending {
    Sound,
    RepeatedKey,
    Stray,
}

impl Ending {
    fn text(self) -> &'static str {
        match self {
            Self::Sound => "",
            Self::RepeatedKey => ",\"a\":1",
            Self::Stray => ":",
        }
    }
}
