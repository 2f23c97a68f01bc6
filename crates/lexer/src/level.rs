use alloc::vec::Vec;

use fearless_simd::Level;

/// A set of vector instructions that this CPU is known to have.
#[derive(Clone, Copy, Debug)]
pub struct VectorLevel(pub(crate) Level);

impl VectorLevel {
    /// The widest level. Without `std` there is no detection, and it is the one compiled for.
    #[inline]
    pub fn best() -> Self {
        Self(Level::try_detect().unwrap_or(Level::baseline()))
    }

    /// Every level that runs here, widest first, with its name.
    pub fn available() -> Vec<(&'static str, Self)> {
        let best = Self::best().0;
        #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
        let levels = [
            best.as_avx512().map(|token| ("avx512", Level::Avx512(token))),
            best.as_avx2().map(|token| ("avx2", Level::Avx2(token))),
            best.as_sse4_2().map(|token| ("sse4.2", Level::Sse4_2(token))),
            best.as_sse2().map(|token| ("sse2", Level::Sse2(token))),
            best.is_fallback().then_some(("scalar", best)),
        ];
        #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
        let levels = [Some((if best.is_fallback() { "scalar" } else { "native" }, best))];
        levels.into_iter().flatten().map(|(name, level)| (name, Self(level))).collect()
    }
}
