//! Draws the options for a parse.

use std::sync::LazyLock;

use stackjson::Options;
use stackjson_parser::internal::VectorLevel;

use crate::dice::Dice;

pub(crate) static LEVELS: LazyLock<Vec<(&str, VectorLevel)>> =
    LazyLock::new(VectorLevel::available);

/// The defaults, at any vector level.
pub(crate) fn strict(dice: &mut Dice) -> Options {
    Options::new().vector_level(dice.pick(&LEVELS).1)
}

/// Any switches, with the default limits.
pub(crate) fn switched(dice: &mut Dice) -> Options {
    strict(dice)
        .allow_comments(dice.one_in(2))
        .allow_trailing_commas(dice.one_in(2))
        .allow_non_finite(dice.one_in(2))
        .replace_lone_surrogates(dice.one_in(2))
        .allow_control_characters(dice.one_in(4))
        .exact_numbers(dice.one_in(4))
        .reject_duplicates(dice.one_in(4))
        .reject_bom(dice.one_in(4))
        .allow_json5(dice.one_in(4))
}

/// Any switches, and at times limits so small that a text of `len` bytes may pass them.
pub(crate) fn any(len: usize, dice: &mut Dice) -> Options {
    let mut options = switched(dice);
    if dice.one_in(8) {
        options = options.max_depth(dice.below(5));
    }
    if dice.one_in(8) {
        let bound = dice.pick(&[8, 24, 100]);
        options = options.max_token_bytes(dice.below(bound));
    }
    if dice.one_in(8) {
        options = options.max_values(dice.below(12) as u64);
    }
    if dice.one_in(8) {
        options = options.max_document_bytes(dice.below(len + 2) as u64);
    }
    options
}

/// The same switches, with no limits.
pub(crate) fn unlimited(options: &Options) -> Options {
    let options = options.clone().max_depth(usize::MAX).max_token_bytes(usize::MAX);
    options.max_values(u64::MAX).max_document_bytes(u64::MAX)
}
