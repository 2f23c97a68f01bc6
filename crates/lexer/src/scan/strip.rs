//! Finds the marks of a *strip* of 16 blocks, with eight blocks side by side in the lanes of a vector.
//!
//! Classifying and finding the marks are separate passes. As one loop they would form a long chain of
//! dependent instructions, and the CPU could not overlap enough blocks to stay busy.

use fearless_simd::prelude::*;
use fearless_simd::u8x64;

use super::Scanner;
use super::classes::{BLOCK, classify};
use super::masks::{Bits, Carry, Classes, escape_starts, prefix_xor};
use super::wide::{LANES, Lanes, Wide};

const GROUPS: usize = 2;
pub(super) const BLOCKS: usize = GROUPS * LANES;
pub(super) const STRIP: usize = BLOCKS * BLOCK;

/// Finds the marks of one strip after another.
pub(super) struct Finder<S: Simd> {
    simd: S,
    before: GroupCarry<S>,
    in_lines: Wide<S>,
    /// The three `Classes` of each group of blocks.
    classes: [[Lanes; 3]; GROUPS],
    /// The marks of the last two strips. Indexing this also keeps the whole struct in memory. The compiler
    /// would otherwise insert each mask of `classes` into a register, which takes twice as long.
    marks: [[Lanes; GROUPS]; 2],
}

impl<S: Simd> Finder<S> {
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn new(simd: S, scanner: &Scanner) -> Self {
        Self {
            simd,
            before: GroupCarry::of(simd, scanner.carry),
            in_lines: Wide::splat(simd, scanner.line_feeds as u64),
            classes: [[[0; LANES]; 3]; GROUPS],
            marks: [[[0; LANES]; GROUPS]; 2],
        }
    }

    /// What the next block needs to know of the strips so far.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn carry(&self) -> Carry {
        self.before.carry()
    }

    /// The marks of each block of the strip with this number, which is one of the last two found.
    #[inline(always)]
    pub(super) fn marks(&self, number: usize) -> &[Lanes; GROUPS] {
        &self.marks[number % 2]
    }

    /// Finds the marks of the next strip, and says whether it has. It leaves a strip in which a block is
    /// all backslashes, because only there does an escape depend on more than one block before it.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn find(&mut self, strip: &[u8; STRIP], number: usize) -> bool {
        let groups = strip.as_chunks::<BLOCK>().0.as_chunks::<LANES>().0;
        for (group, [spaces, punctuation, backslashes]) in groups.iter().zip(&mut self.classes) {
            for (lane, block) in group.iter().enumerate() {
                let classes = classify(u8x64::load_array_ref(self.simd, block));
                spaces[lane] = classes.spaces_and_quotes;
                punctuation[lane] = classes.punctuation_and_quotes;
                backslashes[lane] = classes.backslashes_and_controls;
            }
        }
        let mut before = self.before;
        for (classes, marks) in self.classes.iter().zip(&mut self.marks[number % 2]) {
            let Some(found) = before.marks(self.simd, classes, self.in_lines) else { return false };
            *marks = found.lanes();
        }
        self.before = before;
        true
    }
}

/// A [`Carry`], in the form in which a group leaves it: in the last bit of the last lane.
#[derive(Clone, Copy)]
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
