use stackjson::{ErrorKind, Options};

use crate::dice::Dice;
use crate::heap::Baseline;
use crate::stretch::{self, Long, PARTS, Part};
use crate::ways::{Outcome, Task, WAYS, on_small_stack};

/// The limit that `Options::untrusted` puts on a document.
const UNTRUSTED_BYTES: usize = 16 << 20;
/// A thread keeps a parser of 13 KiB, its few buffers of up to 64 KiB, and 4 KiB for writers.
const MAX_IDLE_BYTES: usize = (29 + 4 * 64 + 4) << 10;

/// Stretches one key, string, number, gap or container up to a limit on bytes, or just past it, and
/// reads it by any way. Checks the result, and what the thread keeps afterwards. The program's global
/// allocator must be `stats_alloc::INSTRUMENTED_SYSTEM`.
pub fn stretched(data: &[u8]) {
    let dice = &mut Dice::seeded(data);
    let (way, part) = (dice.pick(&WAYS), dice.pick(&PARTS));
    let is_token = matches!(part, Part::Key | Part::String | Part::Number);
    // Millions of values take a hundred times as long as one token does.
    let limit = match dice.one_in(if is_token { 4 } else { 64 }) {
        true => UNTRUSTED_BYTES,
        false => 4096 << dice.below(if is_token { 10 } else { 7 }),
    };
    let [before, after] = way.envelope();
    let [open, close] = stretch::nest(dice.pick(&[0, 0, 1, 3, 126]), dice);
    let (open, close) = (format!("{before}{open}"), format!("{close}{after}"));

    let untrusted = Options::untrusted().reject_duplicates(!dice.one_in(4));
    let (options, room, breach) = if is_token && dice.one_in(4) {
        let options = untrusted.max_document_bytes(u64::MAX).max_token_bytes(limit);
        (options, limit, ErrorKind::TokenLimit)
    } else {
        let room = limit - open.len() - part.overhead() - close.len();
        (untrusted.max_document_bytes(limit as u64), room, ErrorKind::SizeLimit)
    };
    let len = match dice.below(5) {
        0 => room,
        1 => room + 1,
        2 => room - dice.below(130),
        3 => room / 2 + dice.below(130),
        _ => 8 + dice.below(room - 8),
    };
    let Long { text: long, compact } = part.stretched(len, dice);
    let mut text = [&*open, &long, &close].concat();
    let mut expected = (len > room).then_some(breach);
    if expected.is_none() && dice.one_in(3) {
        // An error here has the stretched part in its path, or just before it.
        let at = open.len() + long.len() - if part == Part::Key { 2 } else { 1 };
        text.replace_range(at..=at, ":");
        expected = Some(ErrorKind::UnexpectedToken);
    }

    let chunk_bytes = dice.pick(&[1 + len / 1000, 1 + len / 3, 1 << 16, usize::MAX]);
    let task = Task { text: &text, options: &options, chunk_bytes };
    let spellings = [Some(compact), (part == Part::Number).then(|| rounded(&long)).flatten()];
    let case = format!("{way:?}, {part:?} of {len} bytes, {:?}, with {options:?}", start(&long));
    let check = |outcome: Outcome| match outcome {
        Err(error) => assert_eq!(Some(error.kind()), expected, "{case}: {}", error.message()),
        Ok(written) => {
            assert_eq!(None, expected, "{case}");
            let Some(written) = written else { return };
            let inner = written.strip_prefix(&open).and_then(|rest| rest.strip_suffix(&close));
            let is_right = spellings.iter().flatten().any(|spelling| inner == Some(spelling));
            assert!(is_right, "{case}: it has become {:?}", inner.map(start));
        }
    };
    let routine = way.routine();
    let kept = on_small_stack(data, || {
        let baseline = Baseline::now();
        check(routine(&task));
        baseline.growth()
    });
    assert!(kept <= MAX_IDLE_BYTES, "{case}: the thread keeps {kept} bytes");
}

/// An array of one number, as a tree writes it if it has stored the nearest `f64`.
fn rounded(array: &str) -> Option<String> {
    let float: f64 = array.trim_matches(['[', ']']).parse().expect("it is a number");
    float.is_finite().then(|| serde_json::json!([float]).to_string())
}

fn start(text: &str) -> String {
    text.chars().take(40).collect()
}
