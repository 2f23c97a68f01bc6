//! Lays a schema out as a flat list of empty columns.

use std::ops::RangeInclusive;
use std::sync::Arc;

use arrow_array::types::{self, DecimalType, validate_decimal_precision_and_scale};
use arrow_cast::parse::Parser;
use arrow_schema::{ArrowError, DataType, Field, FieldRef, TimeUnit};

use super::cell_budget::CellBudget;
use super::column::{Column, FloatWidth, IntegerText, Values};
use super::decimal::DecimalSize;
use super::field_index::FieldIndex;
use super::json_field::{JSON_EXTENSION, json_field};
use super::rest::Rest;
use super::strings::{JsonTexts, Offsets, Strings, with_room};
use super::{ColumnId, Columns, Projection};
use crate::error::{invalid_argument, shorten};
use crate::rules::Drift;

/// Arrow's types and arrays recurse as they are compared, printed and dropped.
const MAX_DEPTH: usize = 64;

impl Columns {
    pub(crate) fn new(projection: Projection, drift: Drift) -> Result<Self, ArrowError> {
        let Projection { schema, built, output, unselected, rest } = projection;
        let rest_field = rest.map(|index| built[index].clone());
        let root = Arc::new(Field::new_struct("", built, false));
        let cells = CellBudget::default();
        let mut columns =
            Self { schema, output, list: Vec::new(), cells, replaced: None, rest: None };
        let mut rest_column = None;
        let mut pending = vec![(root, ColumnId::ROOT, 0)];
        while let Some((field, parent, depth)) = pending.pop() {
            if depth > MAX_DEPTH {
                let message = format!("the schema is nested more than {MAX_DEPTH} deep");
                return Err(invalid_argument(message));
            }
            let column = ColumnId(columns.list.len());
            let children = children(&field)?.iter().rev();
            pending.extend(children.map(|child| (child.clone(), column, depth + 1)));
            if depth == 1 && rest_column.is_none() && rest_field.as_ref() == Some(&field) {
                // No key leads to this column. One of the same name is drift like any other.
                rest_column = Some(column);
            } else if column != ColumnId::ROOT
                && let Values::Struct(fields) = &mut columns[parent].values
            {
                fields.add(field.name(), column);
                fields.required.extend((!field.is_nullable()).then_some(column));
            }
            columns.push_column(field, parent)?;
        }
        columns.sum_up_subtrees();

        if let Values::Struct(fields) = &mut columns[ColumnId::ROOT].values {
            unselected.iter().for_each(|field| fields.add(field.name(), ColumnId::UNSELECTED));
        }
        if drift == Drift::Keep {
            let field = json_field(Drift::COLUMN).with_data_type(DataType::LargeUtf8);
            let spare = columns.push_column(field.into(), ColumnId::ROOT)?;
            columns[spare].cells_per_item = 0;
            columns.rest = Some(Box::new(Rest::new(spare, rest_column)));
        }
        Ok(columns)
    }

    fn push_column(&mut self, field: FieldRef, parent: ColumnId) -> Result<ColumnId, ArrowError> {
        let column = ColumnId(self.list.len());
        self.list.push(Column {
            values: empty_values(&field)?,
            len: 0,
            nulls: Vec::new(),
            field,
            parent,
            subtree_end: column.0 + 1,
            cells_per_item: 1,
        });
        Ok(column)
    }

    /// Gives each column its `subtree_end` and its `cells_per_item`.
    fn sum_up_subtrees(&mut self) {
        for index in (1..self.list.len()).rev() {
            let Column { parent, subtree_end, cells_per_item: cells, .. } = self.list[index];
            let parent = &mut self[parent];
            parent.subtree_end = parent.subtree_end.max(subtree_end);
            let in_parent = match parent.values {
                Values::Struct(_) => cells,
                Values::FixedSizeList(size) => cells.saturating_mul(size as u64),
                _ => continue,
            };
            parent.cells_per_item = parent.cells_per_item.saturating_add(in_parent);
            self.list[index].cells_per_item = 0;
        }
        self[ColumnId::ROOT].cells_per_item = 0;
    }
}

/// The fields of the columns directly inside this one. A map's entries get no column of their own.
pub(super) fn children(field: &Field) -> Result<&[FieldRef], ArrowError> {
    Ok(match field.data_type() {
        DataType::List(item) | DataType::LargeList(item) | DataType::FixedSizeList(item, _) => {
            std::slice::from_ref(item)
        }
        DataType::Struct(fields) => fields,
        DataType::Map(entries, _) => match entries.data_type() {
            DataType::Struct(pair)
                if pair.len() == 2
                    && !entries.is_nullable()
                    && !pair[0].is_nullable()
                    && !pair[0].data_type().is_nested() =>
            {
                pair
            }
            _ => return Err(unsupported(field, "a map whose keys are nested or nullable")),
        },
        _ => &[],
    })
}

fn empty_values(field: &Field) -> Result<Values, ArrowError> {
    let strings = |offsets| match field.extension_type_name() {
        Some(JSON_EXTENSION) => Values::Json(Box::new(JsonTexts::new(Strings::new(offsets)))),
        _ => Values::Strings(Strings::new(offsets)),
    };
    Ok(match *field.data_type() {
        DataType::Null => Values::Nulls,
        DataType::Boolean => Values::Booleans(with_room()),
        DataType::Int8 => parsed::<types::Int8Type>(),
        DataType::Int16 => parsed::<types::Int16Type>(),
        DataType::Int32 => parsed::<types::Int32Type>(),
        DataType::Int64 | DataType::Duration(_) => parsed::<types::Int64Type>(),
        DataType::UInt8 => parsed::<types::UInt8Type>(),
        DataType::UInt16 => parsed::<types::UInt16Type>(),
        DataType::UInt32 => parsed::<types::UInt32Type>(),
        DataType::UInt64 => parsed::<types::UInt64Type>(),
        DataType::Date32 => parsed::<types::Date32Type>(),
        DataType::Date64 => parsed::<types::Date64Type>(),
        DataType::Time32(TimeUnit::Second) => parsed::<types::Time32SecondType>(),
        DataType::Time32(TimeUnit::Millisecond) => parsed::<types::Time32MillisecondType>(),
        DataType::Time64(TimeUnit::Microsecond) => parsed::<types::Time64MicrosecondType>(),
        DataType::Time64(TimeUnit::Nanosecond) => parsed::<types::Time64NanosecondType>(),
        DataType::Timestamp(unit, ref zone) => {
            // Arrow knows zones by name only with its `chrono-tz` feature.
            let zone = zone.as_deref().filter(|&zone| zone != "UTC").unwrap_or("+00:00").parse()?;
            let text = IntegerText::Timestamp(unit, zone);
            Values::Integers { values: with_room(), range: range_of::<i64>(), text }
        }
        DataType::Float32 => Values::Floats(with_room(), FloatWidth::Single),
        DataType::Float64 => Values::Floats(with_room(), FloatWidth::Double),
        DataType::Decimal32(precision, scale) => {
            decimals::<types::Decimal32Type>(precision, scale)?
        }
        DataType::Decimal64(precision, scale) => {
            decimals::<types::Decimal64Type>(precision, scale)?
        }
        DataType::Decimal128(precision, scale) => {
            decimals::<types::Decimal128Type>(precision, scale)?
        }
        DataType::Decimal256(precision, scale) => {
            decimals::<types::Decimal256Type>(precision, scale)?
        }
        DataType::Utf8 | DataType::Utf8View => strings(Offsets::small()),
        DataType::LargeUtf8 => strings(Offsets::large()),
        DataType::List(_) => Values::List(Offsets::small()),
        DataType::LargeList(_) => Values::List(Offsets::large()),
        DataType::FixedSizeList(_, size @ 0..) => Values::FixedSizeList(size as usize),
        DataType::Struct(_) => Values::Struct(FieldIndex::new()),
        DataType::Map(_, false) => Values::Map(Offsets::small()),
        DataType::Map(_, true) => return Err(unsupported(field, "a sorted map")),
        ref other => return Err(unsupported(field, &shorten(&other.to_string()))),
    })
}

/// A column of integers whose strings Arrow knows how to read.
fn parsed<T: Parser<Native: Into<i128>>>() -> Values {
    let text = IntegerText::Parsed(|text| T::parse(text).map(Into::into));
    Values::Integers { values: with_room(), range: range_of::<T::Native>(), text }
}

fn range_of<N: arrow_array::ArrowNativeTypeOp + Into<i128>>() -> RangeInclusive<i128> {
    N::MIN_TOTAL_ORDER.into()..=N::MAX_TOTAL_ORDER.into()
}

fn decimals<T: DecimalType>(precision: u8, scale: i8) -> Result<Values, ArrowError> {
    validate_decimal_precision_and_scale::<T>(precision, scale)?;
    Ok(Values::Decimals(with_room(), DecimalSize { precision, scale }))
}

fn unsupported(field: &Field, what: &str) -> ArrowError {
    let name = shorten(field.name());
    ArrowError::NotYetImplemented(format!("column {name:?}: JSON cannot be read as {what}"))
}
