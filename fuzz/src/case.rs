//! The comparison of any builder with serde_json.

use std::fmt::Debug;

use serde_json::Value as Json;
use stackjson::{Builder, Push, parse_with};

use crate::dice::Dice;
use crate::{layout, options, oracle};

/// One input from the fuzzer, and serde_json's verdict on it.
///
/// It owns the text, so that a builder's strings may borrow from it.
#[derive(Debug)]
pub struct Case {
    bare: Vec<u8>,
    shifted: Vec<u8>,
    verdict: Result<Json, String>,
}

impl Case {
    /// Asks serde_json about `data`.
    pub fn new(data: &[u8]) -> Self {
        let shifted = layout::shift(data, &mut Dice::seeded(data));
        Self { bare: data.to_vec(), shifted, verdict: oracle::judge(data) }
    }

    /// Parses the input into builders from `make`: as it is, moved across the scanner's edges, and
    /// in chunks. `compare` gets each output along with serde_json's value, and should panic if they
    /// disagree.
    ///
    /// # Panics
    ///
    /// If one side accepts the input and the other does not.
    pub fn check_builder<'a, B: Builder<'a, Error: Debug>>(
        &'a self,
        mut make: impl FnMut() -> B,
        mut compare: impl FnMut(B::Output, &Json),
    ) {
        let dice = &mut Dice::seeded(&self.shifted);
        let options = options::strict(dice);
        let chunks = layout::cut(&self.shifted, dice);
        for (way, outcome) in [
            ("whole", parse_with(&self.bare[..], make(), &options)),
            ("shifted", parse_with(&self.shifted[..], make(), &options)),
            ("in chunks", layout::feed(&chunks, make(), &options).and_then(Push::finish)),
        ] {
            match (outcome, &self.verdict) {
                (Ok(output), Ok(expected)) => compare(output, expected),
                (Ok(_), Err(reason)) => panic!("{way}: accepted, though {reason}"),
                (Err(error), Ok(_)) => panic!("{way}: serde_json accepts this, but {error:?}"),
                (Err(_), Err(_)) => {}
            }
        }
    }
}
