//! The builder, which sends each value to its column.

mod drift;

use std::fmt;

use arrow_array::RecordBatch;
use arrow_schema::{ArrowError, SchemaRef};
use stackjson::{Builder, NumberRef, Span, Str};

use crate::columns::{ColumnId, Columns, Member, Misfit, Values};
use crate::error::ColumnError;
use crate::rules::{Drift, Rules};

/// A batch is full once its records take this much text.
const MAX_BATCH_BYTES: u64 = 512 << 20;

/// A [`Builder`] that adds each document that it is given to a batch, as one row.
///
/// A document that fails, for any reason, adds nothing.
///
/// ```
/// # use std::sync::Arc;
/// # use arrow_schema::{DataType, Field, Schema};
/// # let schema = Arc::new(Schema::new(vec![Field::new("n", DataType::Int64, true)]));
/// let mut rows = stackjson_arrow::ReaderBuilder::new(schema).build_batch_builder()?;
/// for message in [r#"{"n": 1}"#, r#"{"n": 2,}"#, r#"{"n": 3}"#] {
///     if let Err(error) = stackjson::parse(message, &mut rows) {
///         eprintln!("{error}");
///     }
/// }
/// assert_eq!(rows.flush()?.unwrap().num_rows(), 2);
/// # Ok::<(), arrow_schema::ArrowError>(())
/// ```
pub struct BatchBuilder {
    columns: Columns,
    /// The column that takes the next value.
    target: ColumnId,
    /// The column of the innermost open container. The one around it is its parent, so the parser has no
    /// states to keep.
    container: ColumnId,
    /// Whether the value of the last key is left out.
    is_key_declined: bool,
    rules: Rules,
    batch_size: usize,
    /// How many rows are complete, and how much text they took.
    rows: usize,
    bytes: u64,
    /// Where the record that is being built starts, and ends so far.
    record: Option<Span>,
    /// A field of this record that dropped its value for a repeated key, which was then taken back.
    lost_field: Option<ColumnId>,
    /// How many keys and values have drifted in the finished records, and in the open one.
    drifted: u64,
    drifted_in_record: u64,
}

impl BatchBuilder {
    pub(crate) fn new(columns: Columns, batch_size: usize, rules: Rules) -> Self {
        Self {
            columns,
            target: ColumnId::ROOT,
            container: ColumnId::ROOT,
            is_key_declined: false,
            rules,
            batch_size,
            rows: 0,
            bytes: 0,
            record: None,
            lost_field: None,
            drifted: 0,
            drifted_in_record: 0,
        }
    }

    /// The schema of the batches.
    pub fn schema(&self) -> SchemaRef {
        self.columns.schema()
    }

    /// How many rows wait to be flushed.
    pub fn len(&self) -> usize {
        self.rows
    }

    /// Whether no rows wait to be flushed.
    pub fn is_empty(&self) -> bool {
        self.rows == 0
    }

    /// Whether the batch has reached [its size](crate::ReaderBuilder::with_batch_size). The builder
    /// still takes more rows.
    #[inline]
    pub fn is_full(&self) -> bool {
        self.rows >= self.batch_size
            || self.bytes >= MAX_BATCH_BYTES
            || self.columns.cells.is_batch_full()
    }

    /// How many keys and values have [drifted](Drift) in all the rows so far, flushed or not.
    pub fn drifted(&self) -> u64 {
        self.drifted
    }

    /// Whether a record has begun, and has neither been finished nor failed.
    pub fn has_partial_record(&self) -> bool {
        self.record.is_some()
    }

    /// Takes the rows so far, or gives `None` if there are none.
    ///
    /// # Errors
    ///
    /// If the builder [has a partial record](Self::has_partial_record). Nothing is lost.
    pub fn flush(&mut self) -> Result<Option<RecordBatch>, ArrowError> {
        if self.has_partial_record() {
            let message = "a batch cannot be flushed in the middle of a record";
            return Err(ArrowError::JsonError(message.into()));
        }
        if self.is_empty() {
            return Ok(None);
        }
        (self.rows, self.bytes) = (0, 0);
        self.columns.take_batch().map(Some)
    }

    /// Moves out of the container that has just ended.
    #[inline(always)]
    fn leave_container(&mut self) {
        (self.target, self.container) = self.columns.after_container(self.container);
    }

    /// Counts the cells of the null or container at `span`, and refuses a record that has too many.
    #[inline(always)]
    fn count_cells(&mut self, span: Span) -> Step<()> {
        self.columns.count_cells(self.target);
        if self.columns.cells.is_exceeded(self.record, span) {
            return self.checked(Err(Misfit::too_sparse()));
        }
        Ok(())
    }

    /// Names the column that a value did not fit.
    #[inline(always)]
    fn checked<T>(&self, result: Result<T, Misfit>) -> Step<T> {
        result.map_err(|misfit| self.columns.error(self.target, misfit))
    }
}

type Step<T> = Result<T, ColumnError>;

impl<'a> Builder<'a> for BatchBuilder {
    type Value = ();
    type Array = ();
    type Object = ();
    type Key = ();
    type Output = ();
    type Error = ColumnError;

    const BLANK_STATES: Option<((), (), ())> = Some(((), (), ()));

    #[inline(always)]
    fn null(&mut self, span: Span) -> Step<()> {
        self.count_cells(span)?;
        let pushed = self.columns[self.target].push_null();
        self.checked(pushed)
    }

    #[inline(always)]
    fn boolean(&mut self, value: bool, _: Span) -> Step<()> {
        let rules = self.rules;
        self.push_scalar(move |column| column.push_boolean(value, rules))
    }

    #[inline(always)]
    fn number(&mut self, number: NumberRef<'_>, _: Span) -> Step<()> {
        if self.columns[self.target].push_common_number(number) {
            return Ok(());
        }
        self.uncommon_number(number)
    }

    #[inline(always)]
    fn string(&mut self, string: Str<'a, '_>, _: Span) -> Step<()> {
        let column = &mut self.columns[self.target];
        if !matches!(column.values, Values::Strings(_)) {
            return self.uncommon_string(&string);
        }
        let pushed = column.push_string(&string);
        self.checked(pushed)
    }

    #[inline(always)]
    fn string_buffer(&mut self, _: u64) -> Option<&mut String> {
        match &mut self.columns[self.target].values {
            Values::Strings(strings) => Some(strings.buffer()),
            _ => None,
        }
    }

    #[inline(always)]
    fn buffered_string(&mut self, _: usize, _: Span) -> Step<()> {
        let pushed = self.columns[self.target].end_buffered_string();
        self.checked(pushed)
    }

    #[inline]
    fn begin_array(&mut self, span: Span) -> Step<()> {
        self.count_cells(span)?;
        match self.columns.begin_array(self.target) {
            Ok(items) => (self.container, self.target) = (self.target, items),
            Err(misfit) => self.divert_container(misfit, |columns, column| {
                columns.begin_array(column).map(drop)
            })?,
        }
        Ok(())
    }

    #[inline(always)]
    fn element(&mut self, (): &mut (), (): ()) -> Step<()> {
        Ok(())
    }

    #[inline]
    fn end_array(&mut self, (): (), _: Span) -> Step<()> {
        let ended = self.columns.end_array(self.container);
        self.leave_container();
        self.checked(ended)
    }

    #[inline(always)]
    fn begin_object(&mut self, span: Span) -> Step<()> {
        if self.target == ColumnId::ROOT {
            self.record = Some(span);
        }
        self.count_cells(span)?;
        match self.columns.begin_object(self.target) {
            Ok(()) => self.container = self.target,
            Err(misfit) => self.divert_container(misfit, Columns::begin_object)?,
        }
        Ok(())
    }

    #[inline(always)]
    fn key(&mut self, (): &mut (), key: Str<'a, '_>, _: Span) -> Step<()> {
        match self.columns.begin_member(self.container, &key)? {
            Member::Selected(column) => (self.target, self.is_key_declined) = (column, false),
            Member::Unselected => self.is_key_declined = true,
            Member::Unknown => {
                self.is_key_declined = true;
                self.drifted_in_record += 1;
                if self.rules.refuses_unknown_fields || self.rules.drift != Drift::Ignore {
                    self.watch_unknown_key(&key)?;
                }
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn declines_member(&mut self, (): &(), (): &()) -> bool {
        self.is_key_declined
    }

    #[inline(always)]
    fn retract_key(&mut self, (): &mut (), (): ()) {
        if !self.is_key_declined {
            if self.columns.awaits_replacement(self.target) {
                self.lost_field = Some(self.target);
            }
            self.columns.retract_key(self.container);
        }
    }

    #[inline(always)]
    fn member(&mut self, (): &mut (), (): (), (): ()) -> Step<()> {
        Ok(())
    }

    #[inline(always)]
    fn end_object(&mut self, (): (), span: Span) -> Step<()> {
        if self.container == ColumnId::ROOT {
            self.record = self.record.map(|start| start.to(span));
        }
        self.columns.end_object(self.container)?;
        self.leave_container();
        Ok(())
    }

    #[inline]
    fn finish(&mut self, (): ()) -> Step<()> {
        if let Some(field) = self.lost_field {
            self.abandon();
            return Err(self.columns.error(field, Misfit::lost_value()));
        }
        if self.drifted_in_record > 0 {
            self.finish_drift()?;
        }
        self.columns.cells.finish_record();
        let bytes = self.record.take().map_or(0, |span| span.end().saturating_sub(span.start()));
        (self.rows, self.bytes) = (self.rows + 1, self.bytes.saturating_add(bytes));
        Ok(())
    }

    fn abandon(&mut self) {
        if self.record.take().is_some() {
            self.columns.truncate(ColumnId::ROOT, self.rows);
        }
        self.columns.cells.abandon_record();
        self.columns.clear_drift();
        (self.target, self.lost_field, self.drifted_in_record) = (ColumnId::ROOT, None, 0);
    }
}

impl fmt::Debug for BatchBuilder {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("BatchBuilder").field("rows", &self.rows).finish_non_exhaustive()
    }
}
