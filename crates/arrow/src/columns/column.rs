//! One column: its values, its nulls, and how it grows and shrinks.

use std::ops::{Range, RangeInclusive};

use arrow_buffer::i256;
use arrow_schema::FieldRef;

use arrow_array::timezone::Tz;
use arrow_schema::TimeUnit;

use super::decimal::DecimalSize;
use super::field_index::FieldIndex;
use super::strings::{JsonTexts, Offsets, Strings};
use super::{ColumnId, Misfit};

pub(crate) struct Column {
    pub(crate) values: Values,
    /// How many values are complete, nulls included.
    pub(super) len: usize,
    /// The runs of nulls, in order. Keeping these, and not a bitmap, costs other values nothing.
    pub(super) nulls: Vec<Range<usize>>,
    pub(super) field: FieldRef,
    /// The root is its own parent.
    pub(super) parent: ColumnId,
    /// The place in the list after this column's last descendant.
    pub(super) subtree_end: usize,
    /// If its values are the items of a list or map: how many cells each takes at least, here and in the
    /// columns inside. Otherwise zero, since those cells are counted with the value around them.
    pub(super) cells_per_item: u64,
}

/// Each kind of scalar is held in its widest form, and narrowed when a batch is taken. A null has a
/// zero or empty value.
// With a tag of its own, finding the kind takes one load and no arithmetic.
#[repr(u8)]
pub(crate) enum Values {
    Nulls,
    Booleans(Vec<bool>),
    /// Also dates, times, timestamps and durations. A `UInt64` is held by its bits.
    Integers {
        values: Vec<i64>,
        range: RangeInclusive<i128>,
        text: IntegerText,
    },
    Floats(Vec<f64>, FloatWidth),
    Decimals(Vec<i256>, DecimalSize),
    Strings(Strings),
    Json(Box<JsonTexts>),
    List(Offsets),
    FixedSizeList(usize),
    Struct(FieldIndex),
    Map(Offsets),
}

/// How a column of integers reads a string.
pub(crate) enum IntegerText {
    /// As one of Arrow's own parsers does.
    Parsed(fn(&str) -> Option<i128>),
    /// As a date and time, which is in this zone unless it names one.
    Timestamp(TimeUnit, Tz),
}

#[derive(Clone, Copy)]
pub(crate) enum FloatWidth {
    Single,
    Double,
}

impl Column {
    /// Adds nulls until there are `len` values.
    #[inline]
    pub(super) fn pad(&mut self, len: usize) {
        if len <= self.len {
            return;
        }
        match self.nulls.last_mut() {
            Some(run) if run.end == self.len => run.end = len,
            _ => self.nulls.push(self.len..len),
        }
        self.resize(len);
    }

    /// Drops the values from `len` on, and any that is unfinished.
    pub(super) fn truncate(&mut self, len: usize) {
        let len = len.min(self.len);
        while self.nulls.pop_if(|run| run.start >= len).is_some() {}
        if let Some(run) = self.nulls.last_mut() {
            run.end = run.end.min(len);
        }
        self.resize(len);
        match &mut self.values {
            Values::Strings(strings) => strings.drop_unfinished(),
            Values::Json(json) => json.drop_unfinished(),
            _ => {}
        }
    }

    #[inline]
    fn resize(&mut self, len: usize) {
        self.len = len;
        match &mut self.values {
            Values::Booleans(values) => values.resize(len, false),
            Values::Integers { values, .. } => values.resize(len, 0),
            Values::Floats(values, _) => values.resize(len, 0.0),
            Values::Decimals(values, _) => values.resize(len, i256::ZERO),
            Values::Strings(strings) => strings.offsets.resize(len),
            Values::Json(json) => json.strings.offsets.resize(len),
            Values::List(offsets) | Values::Map(offsets) => offsets.resize(len),
            Values::Nulls | Values::FixedSizeList(_) | Values::Struct(_) => {}
        }
    }

    /// How many values of each child column lie inside this one's.
    pub(super) fn child_len(&self) -> usize {
        match &self.values {
            Values::List(offsets) | Values::Map(offsets) => offsets.end(),
            Values::FixedSizeList(size) => self.len * size,
            _ => self.len,
        }
    }

    /// Ends a list, a map, or a container inside JSON text. The first child column has `items` values.
    #[inline]
    pub(super) fn end_container(&mut self, items: usize) -> Result<(), Misfit> {
        match &mut self.values {
            Values::List(offsets) | Values::Map(offsets) => offsets.push(items)?,
            &mut Values::FixedSizeList(size) if items != (self.len + 1) * size => {
                return Err(Misfit::length(size, items - self.len * size));
            }
            Values::Json(json) => return json.close().map(|len| self.len = len),
            _ => {}
        }
        self.len += 1;
        Ok(())
    }
}
