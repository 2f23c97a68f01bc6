//! What has been seen at each place in the records, and the type that holds it.

use std::collections::HashMap;
use std::mem;

use arrow_schema::{ArrowError, DataType, Field, Schema};
use stackjson::NumberRef;

use crate::floats::is_rounded;
use crate::json_field;

const MAX_DEPTH: usize = 32;
/// An object with more different keys than this is likely to use them as data.
const MAX_FIELDS: usize = 1_000;
/// Every row of a batch takes room in every column.
const MAX_COLUMNS: usize = 10_000;

/// A place in the records: the root, the elements of the arrays at a place, or one of their members.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Place(usize);

impl Place {
    pub(super) const ROOT: Self = Self(0);
}

#[derive(Default)]
pub(super) enum Shape {
    /// Only nulls, if anything.
    #[default]
    Unknown,
    Booleans,
    Integers {
        least: i128,
        greatest: i128,
        /// Whether each has at most 64 bits, and is the same as an `f64`.
        fit_floats: bool,
    },
    Floats,
    Strings,
    Arrays(Place),
    Objects(HashMap<String, Place>),
    /// Values that only JSON text can hold.
    Mixed,
}

impl Shape {
    pub(super) fn of_number(number: NumberRef<'_>) -> Self {
        match number.as_i128() {
            Some(value) if value.unsigned_abs() < 10_u128.pow(38) => {
                let is_small = (i64::MIN.into()..=u64::MAX.into()).contains(&value);
                let fit_floats = is_small && !is_rounded(number, number.to_f64());
                Self::Integers { least: value, greatest: value, fit_floats }
            }
            _ if number.is_integer() || (number.is_finite() && number.to_f64().is_infinite()) => {
                Self::Mixed
            }
            _ => Self::Floats,
        }
    }
}

/// The type of a place that has had only nulls, or only empty objects.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum EmptyTypes {
    /// `Null`, or a struct without fields.
    Inferred,
    /// JSON text, which can hold whatever comes later.
    JsonText,
}

/// The shape at each place. A place comes after the one that it is in.
pub(super) struct Shapes(Vec<(Shape, Depth)>);

type Depth = usize;

impl Shapes {
    pub(super) fn new() -> Self {
        Self(vec![(Shape::Objects(HashMap::new()), 0)])
    }

    pub(super) fn add_scalar(&mut self, place: Place, scalar: Shape) {
        use Shape::*;
        let shape = &mut self.0[place.0].0;
        *shape = match (mem::take(shape), scalar) {
            (Unknown, scalar) => scalar,
            (Booleans, Booleans) => Booleans,
            (Strings, Strings) => Strings,
            (Floats, Floats) => Floats,
            (
                Integers { least, greatest, fit_floats },
                Integers { least: value, fit_floats: fits, .. },
            ) => {
                let (least, greatest) = (least.min(value), greatest.max(value));
                Integers { least, greatest, fit_floats: fit_floats && fits }
            }
            (Integers { fit_floats: true, .. }, Floats)
            | (Floats, Integers { fit_floats: true, .. }) => Floats,
            _ => Mixed,
        };
    }

    /// Notes an array, and gives the place of its elements unless they make no difference.
    pub(super) fn add_array(&mut self, place: Place) -> Option<Place> {
        let (items, (shape, depth)) = (Place(self.0.len()), &mut self.0[place.0]);
        match shape {
            Shape::Arrays(items) => return Some(*items),
            Shape::Unknown if *depth < MAX_DEPTH => *shape = Shape::Arrays(items),
            _ => {
                *shape = Shape::Mixed;
                return None;
            }
        }
        let depth = *depth + 1;
        self.0.push((Shape::Unknown, depth));
        Some(items)
    }

    pub(super) fn add_object(&mut self, place: Place) {
        let (shape, depth) = &mut self.0[place.0];
        match shape {
            Shape::Objects(_) => {}
            Shape::Unknown if *depth < MAX_DEPTH => *shape = Shape::Objects(HashMap::new()),
            _ => *shape = Shape::Mixed,
        }
    }

    /// Notes a key of an object, and gives the place of its value unless that makes no difference.
    pub(super) fn add_key(&mut self, place: Place, key: &str) -> Option<Place> {
        let (member, (shape, depth)) = (Place(self.0.len()), &mut self.0[place.0]);
        let Shape::Objects(members) = shape else { return None };
        if let Some(&member) = members.get(key) {
            return Some(member);
        }
        // The record's own keys cannot become JSON text, so `into_schema` is sure to fail by now.
        if members.len() > MAX_COLUMNS {
            return None;
        }
        if members.len() == MAX_FIELDS && place != Place::ROOT {
            *shape = Shape::Mixed;
            return None;
        }
        members.insert(key.into(), member);
        let depth = *depth + 1;
        self.0.push((Shape::Unknown, depth));
        Some(member)
    }

    pub(super) fn into_schema(self, empty_types: EmptyTypes) -> Result<Schema, ArrowError> {
        // For each place that has been done: its field, and how many columns that takes.
        let mut done: Vec<Option<(Field, usize)>> = vec![None; self.0.len()];
        for (index, (shape, _)) in self.0.into_iter().enumerate().rev() {
            let is_empty = match &shape {
                Shape::Objects(members) => members.is_empty() && Place(index) != Place::ROOT,
                other => matches!(other, Shape::Unknown),
            };
            let is_text = is_empty && empty_types == EmptyTypes::JsonText;
            let (shape, mut columns) = (if is_text { Shape::Mixed } else { shape }, 1);
            let field = field_of(shape, |name, place| {
                let (field, count) = done[place.0].take().expect("a place is in only one other");
                columns += count;
                field.with_name(name)
            });
            done[index] = Some((field, columns));
        }
        match done[0].as_ref().map(|(root, columns)| (root.data_type(), *columns)) {
            Some((DataType::Struct(fields), columns)) if columns <= MAX_COLUMNS + 1 => {
                Ok(Schema::new(fields.clone()))
            }
            _ => Err(ArrowError::SchemaError(format!(
                "the records would need more than {MAX_COLUMNS} columns; give a schema instead"
            ))),
        }
    }
}

/// A field with no name yet. `child` names and gives the field of a place inside it.
fn field_of(shape: Shape, mut child: impl FnMut(String, Place) -> Field) -> Field {
    let data_type = match shape {
        Shape::Unknown => DataType::Null,
        Shape::Booleans => DataType::Boolean,
        Shape::Integers { least, greatest, .. } => {
            if least >= i64::MIN.into() && greatest <= i64::MAX.into() {
                DataType::Int64
            } else if least >= 0 && greatest <= u64::MAX.into() {
                DataType::UInt64
            } else {
                DataType::Decimal128(38, 0)
            }
        }
        Shape::Floats => DataType::Float64,
        Shape::Strings => DataType::Utf8,
        Shape::Arrays(items) => {
            DataType::List(child(Field::LIST_FIELD_DEFAULT_NAME.into(), items).into())
        }
        Shape::Objects(members) => {
            let mut members: Vec<_> = members.into_iter().collect();
            members.sort_unstable_by_key(|&(_, place)| place);
            DataType::Struct(members.into_iter().map(|(key, place)| child(key, place)).collect())
        }
        Shape::Mixed => return json_field(""),
    };
    Field::new("", data_type, true)
}
