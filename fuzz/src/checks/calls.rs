mod map;
mod writer;

use crate::dice::Dice;

/// Calls in any order on a `Map`, a `Writer` or a `Serializer`, against a simple model of each. The
/// bytes of the input choose the calls.
pub fn calls(data: &[u8]) {
    let dice = &mut Dice::scripted(data);
    let count = data.len().min(400) / 2 + 1;
    match dice.below(3) {
        0 => map::check(count, dice),
        1 => writer::check_writer(count, dice),
        _ => writer::check_serializer(count, dice),
    }
}
