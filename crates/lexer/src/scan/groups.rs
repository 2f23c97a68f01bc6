//! Finds the marks of eight blocks at once.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::classes::{BLOCK, classify};
use super::masks::{Bits, Carry, Classes, LineFeeds, escape_starts, prefix_xor};
use super::wide::{LANES, Lanes, Wide};
use crate::index::MAX_WINDOW;

const GROUPS: usize = MAX_WINDOW.div_ceil(BLOCK * LANES);

pub(super) type Group = [[u8; BLOCK]; LANES];

/// The masks of a window's blocks.
#[derive(Debug)]
#[repr(C, align(64))]
pub(crate) struct GroupMasks {
    /// The three `Classes` of each group.
    classes: [[Lanes; 3]; GROUPS],
    marks: [Lanes; GROUPS],
}

/// The marks of the groups that were scanned.
pub(super) struct WindowMarks<'m> {
    pub(super) by_block: &'m [u64],
    /// A bit for each block that has any.
    pub(super) occupied: u128,
}

const _: () = assert!(GROUPS * LANES <= u128::BITS as usize);

impl GroupMasks {
    pub(crate) const fn new() -> Self {
        Self { classes: [[[0; LANES]; 3]; GROUPS], marks: [[0; LANES]; GROUPS] }
    }

    /// Finds the marks of `groups`. It stops before a group in which a block is all backslashes,
    /// because only there does an escape depend on more than one block before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find_marks<S: Simd>(
        &mut self,
        simd: S,
        groups: &[Group],
        carry: &mut Carry,
        line_feeds: LineFeeds,
    ) -> WindowMarks<'_> {
        for (group, [spaces_and_quotes, punctuation_and_quotes, backslashes_and_controls]) in
            groups.iter().zip(&mut self.classes)
        {
            for (lane, block) in group.iter().enumerate() {
                let classes = classify(u8x64::load_array_ref(simd, block));
                (
                    spaces_and_quotes[lane],
                    punctuation_and_quotes[lane],
                    backslashes_and_controls[lane],
                ) = (
                    classes.spaces_and_quotes,
                    classes.punctuation_and_quotes,
                    classes.backslashes_and_controls,
                );
            }
        }
        let mut before = GroupCarry::of(simd, *carry);
        let in_lines = Wide::splat(simd, line_feeds as u64);
        let (mut done, mut occupied) = (0, [0; 16]);
        for (classes, marks) in self.classes.iter().zip(&mut self.marks).take(groups.len()) {
            let Some(found) = before.marks(simd, classes, in_lines) else { break };
            *marks = found.lanes();
            occupied[done] = found.occupied();
            done += 1;
        }
        *carry = before.carry();
        WindowMarks {
            by_block: self.marks[..done].as_flattened(),
            occupied: u128::from_le_bytes(occupied),
        }
    }
}

/// A [`Carry`], in the form in which a group leaves it: in the last bit of the last lane.
struct GroupCarry<S: Simd> {
    escapes: Wide<S>,
    breaks: Wide<S>,
    in_string: u64,
}

impl<S: Simd> GroupCarry<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    fn of(simd: S, Carry { in_string, escaped, after_break }: Carry) -> Self {
        Self {
            escapes: Wide::splat(simd, escaped << 63),
            breaks: Wide::splat(simd, after_break << 63),
            in_string,
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn carry(&self) -> Carry {
        let (escaped, after_break) =
            (self.escapes.lanes()[LANES - 1] >> 63, self.breaks.lanes()[LANES - 1] >> 63);
        Carry { in_string: self.in_string, escaped, after_break }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    fn marks(
        &mut self,
        simd: S,
        [spaces_and_quotes, punctuation_and_quotes, backslashes_and_controls]: &[Lanes; 3],
        in_lines: Wide<S>,
    ) -> Option<Wide<S>> {
        let classes = Classes {
            spaces_and_quotes: Wide::load(simd, spaces_and_quotes),
            punctuation_and_quotes: Wide::load(simd, punctuation_and_quotes),
            backslashes_and_controls: Wide::load(simd, backslashes_and_controls),
        };
        let (backslashes, breaks) = (classes.backslashes(), classes.breaks());
        let mut escaped = Wide::splat(simd, 0);
        // Many documents have few escapes or none, and then this is well predicted.
        if (backslashes | self.escapes).has_any() {
            if backslashes.has_full_lane() {
                return None;
            }
            // A block's last escape does not depend on whether its first byte is escaped.
            let escapes = escape_starts(backslashes);
            let first_escaped = escapes.carried_in(self.escapes);
            escaped = escape_starts(backslashes & !first_escaped).later(1) | first_escaped;
            self.escapes = escapes;
        }
        let after_break = breaks.later(1) | breaks.carried_in(self.breaks);
        self.breaks = breaks;

        let odd = prefix_xor(classes.quotes(escaped));
        // With a bit for each block, the same count gives the blocks that start inside a string.
        let mut starts_in_string = odd.last_bits() << 1;
        for blocks in [1, 2, 4] {
            starts_in_string ^= starts_in_string << blocks;
        }
        starts_in_string ^= self.in_string.wrapping_neg();
        self.in_string = starts_in_string >> LANES & 1;
        Some(classes.marks(escaped, after_break, odd.flipped(starts_in_string), in_lines))
    }
}
