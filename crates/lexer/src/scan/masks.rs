//! From the classes of a block to its marks: arithmetic on masks, which is the same for one block
//! and for a vector with a block in each lane.

use core::ops::{BitAnd, BitOr, BitXor, Not};

use fearless_simd::Simd;

/// What one block needs to know of the byte before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Carry {
    /// 1 inside a string.
    pub(super) in_string: u64,
    /// 1 after a backslash that starts an escape.
    pub(super) escaped: u64,
    /// 1 after whitespace, punctuation or a quote.
    pub(super) after_break: u64,
}

impl Carry {
    pub(crate) const BETWEEN_TOKENS: Self = Self { in_string: 0, escaped: 0, after_break: 1 };
    pub(crate) const IN_STRING: Self = Self { in_string: 1, ..Self::BETWEEN_TOKENS };
}

/// Whether a line feed between tokens gets a mark. The value is the mask that [`Classes::marks`]
/// takes, so the choice costs no branch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(u64)]
pub(crate) enum LineFeeds {
    Whitespace = 0,
    Marked = u64::MAX,
}

/// One bit for each byte of a block, the lowest for the first; or several such masks.
pub(super) trait Bits:
    Copy + BitAnd<Output = Self> + BitOr<Output = Self> + BitXor<Output = Self> + Not<Output = Self>
{
    /// Each bit moved on by this many bytes.
    fn later(self, bytes: u32) -> Self;
    fn plus(self, other: Self) -> Self;
    /// The bits of the even bytes.
    fn evens(self) -> Self;
}

pub(super) const EVENS: u64 = 0x5555_5555_5555_5555;

impl Bits for u64 {
    #[inline(always)]
    fn later(self, bytes: u32) -> Self {
        self << bytes
    }

    #[inline(always)]
    fn plus(self, other: Self) -> Self {
        self.wrapping_add(other)
    }

    #[inline(always)]
    fn evens(self) -> Self {
        EVENS
    }
}

/// Three sets of bytes, whose overlaps give the other sets that are needed: a quote is in the first
/// two, and a backslash is in the third but not in the first.
#[derive(Clone, Copy)]
pub(super) struct Classes<M> {
    /// Whitespace and quotes.
    pub(super) spaces_and_quotes: M,
    /// Punctuation and quotes. The bytes 0x02, 0x0C and 0x1A pass for punctuation.
    pub(super) punctuation_and_quotes: M,
    /// Backslashes and control characters.
    pub(super) backslashes_and_controls: M,
}

impl<M: Bits> Classes<M> {
    /// The backslashes, and with them the control characters that are not whitespace.
    #[inline(always)]
    pub(super) fn backslashes(self) -> M {
        self.backslashes_and_controls & !self.spaces_and_quotes
    }

    /// The bytes that are not part of a word.
    #[inline(always)]
    pub(super) fn breaks(self) -> M {
        self.spaces_and_quotes | self.punctuation_and_quotes
    }

    /// The quotes that are not `escaped`.
    #[inline(always)]
    pub(super) fn quotes(self, escaped: M) -> M {
        self.spaces_and_quotes & self.punctuation_and_quotes & !escaped
    }

    /// `after_break` has the bytes that follow a break, and `in_string` those that an odd number of
    /// quotes is at or before. `in_lines` has all bytes or none: see [`LineFeeds`].
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(super) fn marks(self, escaped: M, after_break: M, in_string: M, in_lines: M) -> M {
        let outside = self.punctuation_and_quotes | (after_break & !self.spaces_and_quotes);
        self.quotes(escaped)
            | (outside & !in_string)
            | (self.backslashes_and_controls & !escaped & (in_string | in_lines))
    }
}

impl Classes<u64> {
    /// The marks of a block whose first `skipped` bytes have been scanned already.
    #[inline(always)]
    pub(super) fn marks_after<S: Simd>(
        self,
        simd: S,
        carry: &mut Carry,
        line_feeds: LineFeeds,
        skipped: usize,
    ) -> u64 {
        let Self { spaces_and_quotes, punctuation_and_quotes, backslashes_and_controls } = self;
        let new = Self {
            spaces_and_quotes: spaces_and_quotes >> skipped,
            punctuation_and_quotes: punctuation_and_quotes >> skipped,
            backslashes_and_controls: backslashes_and_controls >> skipped,
        };
        let mut escaped = carry.escaped;
        // Most blocks have no backslash, and the branch is cheaper than the arithmetic.
        if new.backslashes() | escaped != 0 {
            let escapes = escape_starts(new.backslashes() & !escaped);
            escaped |= escapes << 1;
            carry.escaped = escapes << skipped >> 63;
        }
        let in_string =
            prefix_xor_of_one(simd, new.quotes(escaped)) ^ carry.in_string.wrapping_neg();
        let after_break = new.breaks() << 1 | carry.after_break;
        (carry.in_string, carry.after_break) = (in_string >> 63, self.breaks() >> 63);
        new.marks(escaped, after_break, in_string, line_feeds as u64) << skipped
    }
}

#[inline(always)]
fn prefix_xor_of_one<S: Simd>(simd: S, bits: u64) -> u64 {
    #[cfg(target_arch = "x86_64")]
    if let Some(avx512) = simd.level().as_avx512() {
        return times_all_ones(avx512, bits);
    }
    let _ = simd;
    prefix_xor(bits)
}

#[cfg(target_arch = "x86_64")]
fearless_simd::kernel!(
    /// A carry-less multiplication by all ones, which gives `prefix_xor` in one step instead of six.
    #[inline(always)]
    fn times_all_ones(avx512: Avx512, bits: u64) -> u64 {
        use core::arch::x86_64::*;
        let product =
            _mm_clmulepi64_si128::<0>(_mm_cvtsi64_si128(bits.cast_signed()), _mm_set1_epi8(-1));
        _mm_cvtsi128_si64(product).cast_unsigned()
    }
);

/// The first, third, fifth... backslash of each run: those that are not themselves escaped.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn escape_starts<M: Bits>(backslashes: M) -> M {
    let run_starts = backslashes & !backslashes.later(1);
    // Adding its first bit to a run carries through it, and so clears the runs that start odd.
    let even_runs = backslashes.plus(run_starts & !backslashes.evens());
    backslashes & !(even_runs ^ backslashes.evens())
}

/// Bit `i` of the result is set if an odd number of the bits `0..=i` are set.
#[cfg_attr(not(debug_assertions), inline(always))]
pub(super) fn prefix_xor<M: Bits>(mut bits: M) -> M {
    for bytes in [1, 2, 4, 8, 16, 32] {
        bits = bits ^ bits.later(bytes);
    }
    bits
}
