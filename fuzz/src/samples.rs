//! Runs the checks without a fuzzer, for platforms that have none.

use crate::dice::Dice;
use crate::{checks, generate};

/// Runs each check that needs no set-up on `count` generated inputs, which are the same every time.
pub fn run_samples(count: u32) {
    use checks::*;
    let all = [
        builders,
        calls,
        chunks,
        composed,
        conversions,
        decoding,
        differential,
        entry_points,
        framings,
        generated,
        hand_written,
        json5,
        limits,
        numbers,
        round_trip,
        streams,
        typed,
    ];
    for seed in 0..count {
        let dice = &mut Dice::seeded(&seed.to_le_bytes());
        let mut text = generate::document(dice).strict.into_bytes();
        if dice.one_in(3) {
            generate::damage(&mut text, dice);
        }
        all.iter().for_each(|check| check(&text));
    }
}
