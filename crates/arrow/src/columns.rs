//! The columns of one batch, as one flat list.
//!
//! The record itself is the first column, a struct. Each column is followed by all of its descendants,
//! so a pass forwards meets parents first, a pass backwards meets children first, and nothing recurses.
//!
//! The fields of a struct are allowed to fall behind it. A key brings its column level with the row
//! that is being read: it is padded with nulls if earlier rows lacked the key, and cut back if this row
//! has had the key already. So only the keys that a row has are visited while it is read.

mod arrays;
mod cell_budget;
mod column;
mod decimal;
mod field_index;
mod json_field;
mod layout;
mod misfit;
mod projection;
mod rest;
mod scalars;
mod strings;

use std::ops::{Index, IndexMut};

use arrow_schema::SchemaRef;
use stackjson::Builder;

use crate::error::{ColumnError, shorten};
use cell_budget::CellBudget;
pub(crate) use column::{Column, Values};
pub use json_field::json_field;
pub(crate) use misfit::Misfit;
pub(crate) use projection::Projection;
use rest::Rest;

/// A column's place in the list.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct ColumnId(usize);

impl ColumnId {
    pub(crate) const ROOT: Self = Self(0);
    /// Stands for the column of a field that is not selected. It is past the end of any list.
    const UNSELECTED: Self = Self(usize::MAX);

    /// The items of a list, or the keys of a map.
    #[inline(always)]
    fn first_child(self) -> Self {
        Self(self.0 + 1)
    }

    /// The values of a map, whose keys are never nested.
    fn map_values(self) -> Self {
        Self(self.0 + 2)
    }
}

/// What the schema has for a key.
pub(crate) enum Member {
    /// This column takes the value.
    Selected(ColumnId),
    Unselected,
    Unknown,
}

pub(crate) struct Columns {
    schema: SchemaRef,
    /// For each field of `schema`, its index among the root's fields.
    output: Vec<usize>,
    list: Vec<Column>,
    pub(crate) cells: CellBudget,
    /// The last field whose value was dropped for a repeated key, and the length that it was cut to.
    replaced: Option<(ColumnId, usize)>,
    /// It is `None` unless drift is kept.
    rest: Option<Box<Rest>>,
}

impl Columns {
    pub(crate) fn schema(&self) -> SchemaRef {
        self.schema.clone()
    }

    /// Once a container in `column` has ended: the column that takes the next element, if there is one,
    /// and the column of the container that is now the innermost.
    #[inline(always)]
    pub(crate) fn after_container(&self, column: ColumnId) -> (ColumnId, ColumnId) {
        match (&self[column].values, &self.rest) {
            (Values::Json(json), _) if json.is_inside_value() => (column, column),
            (Values::Json(_), Some(rest)) if rest.spare == column => rest.resume,
            _ => (column, self[column].parent),
        }
    }

    /// Counts the cells that a null or a container takes in `column` and the columns inside it.
    #[inline(always)]
    pub(crate) fn count_cells(&mut self, column: ColumnId) {
        self.cells.spend(self[column].cells_per_item);
    }

    /// Whether `field` has dropped its value for a repeated key, and has not got the new one.
    pub(crate) fn awaits_replacement(&self, field: ColumnId) -> bool {
        self.replaced == Some((field, self[field].len))
    }

    /// Opens an array in `column`, and gives the column that takes its elements.
    #[inline]
    pub(crate) fn begin_array(&mut self, column: ColumnId) -> Result<ColumnId, Misfit> {
        let row = self[column].len;
        match &mut self[column].values {
            Values::List(_) => {}
            // The lists that were null have no items yet.
            &mut Values::FixedSizeList(size) => self[column.first_child()].pad(row * size),
            Values::Json(json) => return json.open(|writer| writer.open_array()).map(|()| column),
            _ => return Err(Misfit::kind("an array")),
        }
        Ok(column.first_child())
    }

    #[inline]
    pub(crate) fn end_array(&mut self, column: ColumnId) -> Result<(), Misfit> {
        let items = self.list.get(column.first_child().0).map_or(0, |items| items.len);
        self[column].end_container(items)
    }

    #[inline(always)]
    pub(crate) fn begin_object(&mut self, column: ColumnId) -> Result<(), Misfit> {
        match &mut self[column].values {
            Values::Struct(fields) => fields.start_object(),
            Values::Map(_) => {}
            Values::Json(json) => json.open(|writer| writer.open_object())?,
            _ => return Err(Misfit::kind("an object")),
        }
        Ok(())
    }

    /// Finds the column that takes the value of `key`, and makes it ready.
    #[inline(always)]
    pub(crate) fn begin_member(
        &mut self,
        object: ColumnId,
        key: &str,
    ) -> Result<Member, ColumnError> {
        let Column { values: Values::Struct(fields), len: row, .. } = &mut self[object] else {
            return self.push_key(object, key).map(Member::Selected);
        };
        let (row, Some(field)) = (*row, fields.find(key)) else { return Ok(Member::Unknown) };
        // The check of the bounds is made anyway, so a selected field pays nothing for this.
        let Some(column) = self.list.get(field.0) else { return Ok(Member::Unselected) };
        if column.len != row {
            self.align(field, row);
        }
        Ok(Member::Selected(field))
    }

    /// Like `begin_member`, for a column that stores keys.
    #[inline(never)]
    fn push_key(&mut self, column: ColumnId, key: &str) -> Result<ColumnId, ColumnError> {
        let (keys, values, pushed) = match &mut self[column].values {
            Values::Json(json) => {
                (column, column, json.writer.write_key(key).map_err(Misfit::from))
            }
            _ => {
                self.note_map_key(column, key);
                let keys = column.first_child();
                (keys, column.map_values(), self[keys].push_string(key))
            }
        };
        pushed.map(|()| values).map_err(|misfit| self.error(keys, misfit))
    }

    /// Takes back the last key of an object in `column`, which will get no value.
    #[cold]
    pub(crate) fn retract_key(&mut self, column: ColumnId) {
        match &mut self[column].values {
            Values::Json(json) => json.writer.retract_key(&mut (), ()),
            Values::Map(_) => {
                self.truncate(column.first_child(), self[column.map_values()].len);
                self.retract_map_key();
            }
            _ => self.retract_diverted_member(),
        }
    }

    #[inline(always)]
    pub(crate) fn end_object(&mut self, column: ColumnId) -> Result<(), ColumnError> {
        let Column { values: Values::Struct(fields), len: row, .. } = &self[column] else {
            return self.end_array(column).map_err(|misfit| self.error(column, misfit));
        };
        if let Some(&field) = fields.required.iter().find(|&&field| self[field].len <= *row) {
            return Err(self.error(field, Misfit::missing()));
        }
        self[column].len += 1;
        Ok(())
    }

    /// Gives a field exactly `len` values.
    #[inline(never)]
    fn align(&mut self, field: ColumnId, len: usize) {
        if self[field].len < len {
            return self[field].pad(len);
        }
        self.truncate(field, len);
        self.replaced = Some((field, len));
        self.replace_drift(field);
        // Cutting back has visited every column inside the field.
        self.cells.spend((self[field].subtree_end - field.0) as u64);
    }

    /// Drops the values of `column` from `len` on, and all that lies inside them.
    #[cold]
    pub(crate) fn truncate(&mut self, column: ColumnId, len: usize) {
        self.replaced = None;
        self[column].truncate(len);
        for index in column.0 + 1..self[column].subtree_end {
            let len = self[self.list[index].parent].child_len();
            self.list[index].truncate(len);
        }
    }

    /// The columns that lead from the root to `column`, without the root.
    fn lineage(&self, column: ColumnId) -> Vec<ColumnId> {
        let upwards = std::iter::successors(Some(column), |&column| Some(self[column].parent));
        let mut lineage: Vec<_> = upwards.take_while(|&column| column != ColumnId::ROOT).collect();
        lineage.reverse();
        lineage
    }

    #[cold]
    pub(crate) fn error(&self, column: ColumnId, misfit: Misfit) -> ColumnError {
        let name = |column: ColumnId| shorten(self[column].field.name());
        let names: Vec<_> = self.lineage(column).into_iter().map(name).collect();
        let name = (!names.is_empty()).then(|| names.join("."));
        ColumnError::new(name, misfit.describe(&self[column].field))
    }
}

impl Index<ColumnId> for Columns {
    type Output = Column;

    #[inline(always)]
    fn index(&self, column: ColumnId) -> &Column {
        &self.list[column.0]
    }
}

impl IndexMut<ColumnId> for Columns {
    #[inline(always)]
    fn index_mut(&mut self, column: ColumnId) -> &mut Column {
        &mut self.list[column.0]
    }
}
