//! Turns the columns into Arrow arrays.

use std::mem;
use std::sync::Arc;

use arrow_array::builder::GenericStringBuilder;
use arrow_array::cast::AsArray;
use arrow_array::types::{Decimal32Type, Decimal64Type, Decimal128Type, Decimal256Type};
use arrow_array::{
    ArrayRef, ArrowPrimitiveType, BooleanArray, FixedSizeListArray, Float32Array, Float64Array,
    GenericListArray, GenericStringArray, MapArray, NullArray, OffsetSizeTrait, PrimitiveArray,
    RecordBatch, RecordBatchOptions, StringViewArray, StructArray, downcast_integer,
    downcast_temporal,
};
use arrow_buffer::{
    ArrowNativeType, BooleanBuffer, BooleanBufferBuilder, NullBuffer, OffsetBuffer, i256,
};
use arrow_schema::{ArrowError, DataType, FieldRef};

use super::cell_budget::CellBudget;
use super::column::{Column, FloatWidth, Values};
use super::layout::children;
use super::strings::{Offsets, Strings};
use super::{ColumnId, Columns};

type Made = Result<ArrayRef, ArrowError>;

impl Columns {
    /// Makes a batch of the rows, which must all be complete, and leaves the columns empty.
    pub(crate) fn take_batch(&mut self) -> Result<RecordBatch, ArrowError> {
        for index in 1..self[ColumnId::ROOT].subtree_end {
            let len = self[self.list[index].parent].child_len();
            self.list[index].pad(len);
        }
        let root = self.take_root();
        self.truncate(ColumnId::ROOT, 0);
        self.cells = CellBudget::default();
        let root = root?;
        let options = RecordBatchOptions::new().with_row_count(Some(root.len()));
        let arrays = self.output.iter().map(|&index| root.as_struct().column(index).clone());
        RecordBatch::try_new_with_options(self.schema(), arrays.collect(), &options)
    }

    fn take_root(&mut self) -> Made {
        // The arrays that wait for their parents, with each parent's first child last.
        let mut made: Vec<ArrayRef> = Vec::new();
        let end = self[ColumnId::ROOT].subtree_end;
        for column in self.list[..end].iter_mut().rev() {
            let first = made.len() - children(&column.field)?.len();
            let array = column.take_array(made.drain(first..).rev().collect())?;
            made.push(array);
        }
        Ok(made.swap_remove(0))
    }
}

impl Column {
    fn take_array(&mut self, mut children: Vec<ArrayRef>) -> Made {
        let (nulls, len, data_type) = (self.null_buffer(), self.len, self.field.data_type());
        Ok(match (&mut self.values, data_type) {
            (Values::Booleans(values), _) => {
                let bits = BooleanBuffer::collect_bool(len, |index| values[index]);
                Arc::new(BooleanArray::new(bits, nulls))
            }
            (Values::Integers { values, .. }, _) => integer_array(values, data_type, nulls),
            (Values::Floats(values, FloatWidth::Single), _) => {
                let values = values.iter().map(|&value| value as f32);
                Arc::new(Float32Array::new(values.collect(), nulls))
            }
            (Values::Floats(values, FloatWidth::Double), _) => {
                Arc::new(Float64Array::new(values.clone().into(), nulls))
            }
            (Values::Decimals(values, _), _) => decimal_array(values, data_type, nulls),
            (Values::Strings(strings), _) => string_array(strings, data_type, nulls)?,
            (Values::Json(json), _) => string_array(&mut json.strings, data_type, nulls)?,
            (Values::List(offsets), DataType::List(item)) => {
                list_array::<i32>(item, offsets, children.remove(0), nulls)?
            }
            (Values::List(offsets), DataType::LargeList(item)) => {
                list_array::<i64>(item, offsets, children.remove(0), nulls)?
            }
            (_, &DataType::FixedSizeList(ref item, size)) => {
                let (item, items) = (item.clone(), children.remove(0));
                Arc::new(FixedSizeListArray::try_new_with_length(item, size, items, nulls, len)?)
            }
            (_, DataType::Struct(fields)) => {
                Arc::new(StructArray::try_new_with_length(fields.clone(), children, nulls, len)?)
            }
            (Values::Map(offsets), DataType::Map(entries, _)) => {
                let DataType::Struct(pair) = entries.data_type() else {
                    unreachable!("the layout has checked the map's entries")
                };
                let pairs = StructArray::try_new(pair.clone(), children, None)?;
                let offsets = offset_buffer(offsets);
                Arc::new(MapArray::try_new(entries.clone(), offsets, pairs, nulls, false)?)
            }
            _ => Arc::new(NullArray::new(len)),
        })
    }

    fn null_buffer(&self) -> Option<NullBuffer> {
        (!self.nulls.is_empty()).then(|| {
            let mut is_valid = BooleanBufferBuilder::new(self.len);
            for run in &self.nulls {
                is_valid.append_n(run.start - is_valid.len(), true);
                is_valid.append_n(run.len(), false);
            }
            is_valid.append_n(self.len - is_valid.len(), true);
            NullBuffer::new(is_valid.finish())
        })
    }
}

fn primitive_array<T: ArrowPrimitiveType>(
    values: impl Iterator<Item = T::Native>,
    data_type: &DataType,
    nulls: Option<NullBuffer>,
) -> ArrayRef {
    Arc::new(PrimitiveArray::<T>::new(values.collect(), nulls).with_data_type(data_type.clone()))
}

fn integer_array(values: &[i64], data_type: &DataType, nulls: Option<NullBuffer>) -> ArrayRef {
    macro_rules! narrowed {
        ($type:ty) => {
            primitive_array::<$type>(values.iter().map(|&value| value as _), data_type, nulls)
        };
    }
    use arrow_array::types::*;
    use arrow_schema::TimeUnit;
    match data_type {
        DataType::Duration(TimeUnit::Second) => narrowed!(DurationSecondType),
        DataType::Duration(TimeUnit::Millisecond) => narrowed!(DurationMillisecondType),
        DataType::Duration(TimeUnit::Microsecond) => narrowed!(DurationMicrosecondType),
        DataType::Duration(TimeUnit::Nanosecond) => narrowed!(DurationNanosecondType),
        _ => downcast_integer! {
            data_type => (narrowed),
            _ => downcast_temporal! {
                data_type => (narrowed),
                _ => unreachable!("no other type is held as integers"),
            },
        },
    }
}

fn decimal_array(values: &[i256], data_type: &DataType, nulls: Option<NullBuffer>) -> ArrayRef {
    let narrow = values.iter().map(|value| value.as_i128());
    match data_type {
        DataType::Decimal32(..) => {
            primitive_array::<Decimal32Type>(narrow.map(|value| value as i32), data_type, nulls)
        }
        DataType::Decimal64(..) => {
            primitive_array::<Decimal64Type>(narrow.map(|value| value as i64), data_type, nulls)
        }
        DataType::Decimal128(..) => primitive_array::<Decimal128Type>(narrow, data_type, nulls),
        _ => primitive_array::<Decimal256Type>(values.iter().copied(), data_type, nulls),
    }
}

fn offset_buffer<O: OffsetSizeTrait>(offsets: &Offsets) -> OffsetBuffer<O> {
    OffsetBuffer::new(offsets.ends.iter().map(|&end| ArrowNativeType::usize_as(end)).collect())
}

fn list_array<O: OffsetSizeTrait>(
    item: &FieldRef,
    offsets: &Offsets,
    items: ArrayRef,
    nulls: Option<NullBuffer>,
) -> Made {
    Ok(Arc::new(GenericListArray::<O>::try_new(
        item.clone(),
        offset_buffer(offsets),
        items,
        nulls,
    )?))
}

fn string_array(strings: &mut Strings, data_type: &DataType, nulls: Option<NullBuffer>) -> Made {
    Ok(match data_type {
        DataType::LargeUtf8 => Arc::new(take_strings::<i64>(strings, nulls)?),
        DataType::Utf8View => {
            Arc::new(StringViewArray::from(&take_strings::<i32>(strings, nulls)?))
        }
        _ => Arc::new(take_strings::<i32>(strings, nulls)?),
    })
}

fn take_strings<O: OffsetSizeTrait>(
    strings: &mut Strings,
    nulls: Option<NullBuffer>,
) -> Result<GenericStringArray<O>, ArrowError> {
    // Arrow checks a buffer as UTF-8 again, and beyond ASCII that is slower than copying each string.
    if !strings.text.is_ascii() {
        let mut copy =
            GenericStringBuilder::with_capacity(strings.offsets.ends.len(), strings.text.len());
        for (index, ends) in strings.offsets.ends.windows(2).enumerate() {
            let is_valid = nulls.as_ref().is_none_or(|nulls| nulls.is_valid(index));
            copy.append_option(is_valid.then(|| &strings.text[ends[0]..ends[1]]));
        }
        return Ok(copy.finish());
    }
    // The next batch is likely to be much like this one.
    let room = String::with_capacity(strings.text.len() + strings.text.len() / 8);
    let text = mem::replace(&mut strings.text, room);
    GenericStringArray::try_new(offset_buffer(&strings.offsets), text.into_bytes().into(), nulls)
}
