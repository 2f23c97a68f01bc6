use alloc::string::String;

/// Keeps the input from some offset on while its chunks come and go, for a caller that will want all
/// the text of a value.
#[derive(Debug)]
pub(super) struct HeldText {
    start: Option<u64>,
    /// The part that was in earlier chunks.
    pub(super) earlier: String,
}

impl HeldText {
    pub(super) const fn new() -> Self {
        Self { start: None, earlier: String::new() }
    }

    /// Starts at an offset in the current chunk.
    pub(super) fn start_at(&mut self, offset: u64) {
        self.earlier.clear();
        self.start = Some(offset);
    }

    #[inline(always)]
    pub(super) fn stop(&mut self) {
        self.start = None;
    }

    /// Takes what is wanted of a chunk that starts at offset `origin`, and is about to go.
    pub(super) fn keep(&mut self, chunk: &str, origin: u64) {
        if let Some(start) = self.start {
            self.earlier.push_str(&chunk[start.saturating_sub(origin) as usize..]);
        }
    }
}
