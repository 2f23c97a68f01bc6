//! Choices that follow from the fuzzer's input alone, so that every finding can be replayed.

pub(crate) struct Dice<'a> {
    script: &'a [u8],
    state: u64,
}

impl<'a> Dice<'a> {
    /// Rolls from a hash of `data`. No byte is spent on choices, so a corpus stays plain JSON.
    pub(crate) fn seeded(data: &[u8]) -> Self {
        let (words, rest) = data.as_chunks();
        let words = words.iter().copied().map(u64::from_le_bytes);
        let parts = words.chain(rest.iter().map(|&byte| byte.into()));
        let state =
            parts.fold(data.len() as u64, |state, part| scramble(state.wrapping_add(1) ^ part));
        Self { script: &[], state }
    }

    /// Takes small rolls from `data` while it lasts, so that the fuzzer can steer a generator.
    pub(crate) fn scripted(data: &'a [u8]) -> Self {
        Self { script: data, ..Self::seeded(data) }
    }

    pub(crate) fn bits(&mut self) -> u64 {
        self.state = self.state.wrapping_add(0x9E37_79B9_7F4A_7C15);
        scramble(self.state)
    }

    pub(crate) fn below(&mut self, bound: usize) -> usize {
        if bound <= 256
            && let Some(&byte) = self.script.split_off_first()
        {
            return usize::from(byte) % bound;
        }
        (self.bits() % bound as u64) as usize
    }

    pub(crate) fn one_in(&mut self, times: usize) -> bool {
        self.below(times) == 0
    }

    pub(crate) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The last step of SplitMix64, in which every bit of the input reaches every bit of the output.
pub(crate) fn scramble(mut bits: u64) -> u64 {
    bits = (bits ^ bits >> 30).wrapping_mul(0xBF58_476D_1CE4_E5B9);
    bits = (bits ^ bits >> 27).wrapping_mul(0x94D0_49BB_1331_11EB);
    bits ^ bits >> 31
}
