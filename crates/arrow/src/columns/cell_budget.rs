//! Bounds the room that nested values take in the columns.
//!
//! An object in a list takes a cell in the column of each field of its struct, even if it is `{}`. So a
//! short record could fill memory with nulls, whatever the batch size.

use stackjson::Span;

/// A batch is full at this many cells, and any record may take as many.
const BASE_CELLS: u64 = 1 << 24;
/// A record may take this many more for each of its bytes.
const CELLS_PER_BYTE: u64 = 16;

/// Counts the cells of the lists and maps in one batch.
#[derive(Default)]
pub(crate) struct CellBudget {
    finished_records: u64,
    open_record: u64,
}

impl CellBudget {
    #[inline(always)]
    pub(super) fn spend(&mut self, cells: u64) {
        self.open_record = self.open_record.saturating_add(cells);
    }

    /// Whether the open record, which has been read from `record` to `latest`, takes too many cells.
    #[inline(always)]
    pub(crate) fn is_exceeded(&self, record: Option<Span>, latest: Span) -> bool {
        self.open_record > BASE_CELLS && {
            let bytes = record.map_or(0, |record| latest.end().saturating_sub(record.start()));
            (self.open_record - BASE_CELLS) / CELLS_PER_BYTE > bytes
        }
    }

    #[inline]
    pub(crate) fn finish_record(&mut self) {
        self.finished_records = self.finished_records.saturating_add(self.open_record);
        self.open_record = 0;
    }

    pub(crate) fn abandon_record(&mut self) {
        self.open_record = 0;
    }

    #[inline]
    pub(crate) fn is_batch_full(&self) -> bool {
        self.finished_records >= BASE_CELLS
    }
}
