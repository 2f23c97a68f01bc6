//! Keeps a record's drift in the column `_rest`.
//!
//! A value that has drifted is written to a spare column of JSON text, which is in no batch, and its
//! pointer is noted. When the record ends, the pointers and the values are joined into one object.
//! Pointers are worked out from the lengths of the columns, so a record without drift pays nothing.

use std::collections::{HashMap, HashSet};
use std::fmt::Write;

use stackjson::{Style, Writer};

use super::column::Values;
use super::{ColumnId, Columns, Misfit};
use crate::error::ColumnError;

/// Each pointer repeats the keys around its value, so many values under one long key would take
/// quadratic room. A record may repeat this many bytes, and `BYTES_PER_POINTER` more for each pointer.
const BASE_BYTES: usize = 1 << 20;
const BYTES_PER_POINTER: usize = 256;

/// The drift of the record that is being read.
pub(super) struct Rest {
    /// The column that takes the values. It is the last in the list, outside the root.
    pub(super) spare: ColumnId,
    /// The column `_rest`, unless it is not selected.
    column: Option<ColumnId>,
    /// The builder's target and container before the last value was sent to `spare`.
    pub(super) resume: (ColumnId, ColumnId),
    entries: Vec<Entry>,
    /// The key of the open member of each map.
    map_keys: HashMap<ColumnId, String>,
    repeated_bytes: usize,
}

/// A place in the record. It replaces any earlier entry at or inside that place.
struct Entry {
    pointer: String,
    /// The row of the spare column that has the value. A key that is repeated has none.
    value: Option<usize>,
}

impl Rest {
    pub(super) fn new(spare: ColumnId, column: Option<ColumnId>) -> Self {
        Self {
            spare,
            column,
            resume: (ColumnId::ROOT, ColumnId::ROOT),
            entries: Vec::new(),
            map_keys: HashMap::new(),
            repeated_bytes: 0,
        }
    }

    fn is_too_long(&self) -> bool {
        self.repeated_bytes.saturating_sub(BASE_BYTES) / BYTES_PER_POINTER > self.entries.len()
    }

    /// The entries that no later one replaces, last first.
    fn current_entries(&self) -> Vec<&Entry> {
        let mut later = HashSet::new();
        let is_current = |entry: &&Entry| {
            let ends = entry.pointer.match_indices('/').map(|(end, _)| end);
            !ends.skip(1).any(|end| later.contains(&entry.pointer[..end]))
                && later.insert(entry.pointer.clone())
        };
        self.entries.iter().rev().filter(is_current).collect()
    }
}

impl Columns {
    /// Makes room for a value that does not fit `column`, which lies in `container`. Gives the column
    /// that takes it instead, or `None` if the value cannot be kept.
    pub(crate) fn divert_value(
        &mut self,
        column: ColumnId,
        container: ColumnId,
    ) -> Option<ColumnId> {
        let rest = self.rest.as_mut().filter(|_| self.list[column.0].field.is_nullable())?;
        rest.resume = (column, container);
        let (spare, len) = (rest.spare, self[column].len);
        self.add_entry(column, None, Some(self[spare].len));
        self[column].pad(len + 1);
        Some(spare)
    }

    /// Gives the column that takes the value of a key that the struct `object` lacks, or `None` if
    /// nobody would see the value.
    pub(crate) fn divert_member(&mut self, object: ColumnId, key: &str) -> Option<ColumnId> {
        let rest = self.rest.as_mut().filter(|rest| rest.column.is_some())?;
        let spare = rest.spare;
        rest.resume = (spare, object);
        self.add_entry(object, Some(key), Some(self[spare].len));
        Some(spare)
    }

    /// Forgets the last key that was diverted, if it has not got a value.
    pub(super) fn retract_diverted_member(&mut self) {
        let Some(rest) = &mut self.rest else { return };
        let next_value = self.list[rest.spare.0].len;
        rest.entries.pop_if(|entry| entry.value == Some(next_value));
    }

    /// Forgets any drift in the earlier value of a key that is repeated, whose column is `column`.
    pub(super) fn replace_drift(&mut self, column: ColumnId) {
        if self.rest.as_ref().is_some_and(|rest| !rest.entries.is_empty()) {
            self.add_entry(column, None, None);
        }
    }

    /// Notes the next key of `map`, whose own column may not keep it as text.
    pub(super) fn note_map_key(&mut self, map: ColumnId, key: &str) {
        let Some(rest) = &mut self.rest else { return };
        key.clone_into(rest.map_keys.entry(map).or_default());
        self.replace_drift(map.map_values());
    }

    /// Undoes `note_map_key`, for a key that gets no value and so replaces nothing.
    pub(super) fn retract_map_key(&mut self) {
        if let Some(rest) = self.rest.as_mut().filter(|rest| !rest.is_too_long()) {
            rest.entries.pop();
        }
    }

    /// Adds an entry for the open value of `column`, or for its member `key`.
    fn add_entry(&mut self, column: ColumnId, key: Option<&str>, value: Option<usize>) {
        let Some(mut rest) = self.rest.take() else { return };
        if rest.column.is_some() && !rest.is_too_long() {
            let mut pointer = self.pointer_to(column, &rest.map_keys);
            rest.repeated_bytes += pointer.len();
            key.into_iter().for_each(|key| push_token(&mut pointer, key));
            rest.entries.push(Entry { pointer, value });
        }
        self.rest = Some(rest);
    }

    /// The JSON Pointer to the value of `column` that is open, or comes next.
    fn pointer_to(&self, column: ColumnId, map_keys: &HashMap<ColumnId, String>) -> String {
        let mut pointer = String::new();
        for column in self.lineage(column) {
            let (child, parent) = (&self[column], self[column].parent);
            match self[parent].values {
                Values::Struct(_) => push_token(&mut pointer, child.field.name()),
                Values::Map(_) => push_token(&mut pointer, &map_keys[&parent]),
                _ => write!(pointer, "/{}", child.len - self[parent].child_len())
                    .expect("a string takes any text"),
            }
        }
        pointer
    }

    /// Adds the drift of the record that has just ended to `_rest`, and gives how many bytes it takes.
    pub(crate) fn finish_drift(&mut self) -> Result<usize, ColumnError> {
        let Some(rest) = &self.rest else { return Ok(0) };
        let mut bytes = 0;
        if let Some(column) = rest.column {
            let text = self.drift_as_text(rest).map_err(|misfit| self.error(column, misfit))?;
            if let Some(text) = text {
                let row = self[ColumnId::ROOT].len - 1;
                self[column].pad(row);
                self[column].push_text(&text).map_err(|misfit| self.error(column, misfit))?;
                bytes = text.len();
            }
        }
        self.clear_drift();
        Ok(bytes)
    }

    fn drift_as_text(&self, rest: &Rest) -> Result<Option<String>, Misfit> {
        if rest.is_too_long() {
            return Err(Misfit::long_pointers());
        }
        let Values::Json(values) = &self[rest.spare].values else {
            unreachable!("the spare column holds JSON text")
        };
        let (mut text, mut quoter) = (String::new(), Writer::for_string(Style::compact()));
        for entry in rest.current_entries().into_iter().rev() {
            let Some(row) = entry.value else { continue };
            quoter.write_str(&entry.pointer)?;
            let separator = if text.is_empty() { "{" } else { "," };
            // A null has no text in its column.
            let value = Some(values.strings.get(row)).filter(|value| !value.is_empty());
            text.extend([separator, &quoter.end()?, ":", value.unwrap_or("null")]);
        }
        Ok((!text.is_empty()).then(|| text + "}"))
    }

    pub(crate) fn clear_drift(&mut self) {
        let Some(rest) = &mut self.rest else { return };
        rest.entries.clear();
        rest.repeated_bytes = 0;
        self.list[rest.spare.0].truncate(0);
    }
}

/// Appends one step to a JSON Pointer (RFC 6901).
fn push_token(pointer: &mut String, key: &str) {
    pointer.push('/');
    for character in key.chars() {
        match character {
            '~' => pointer.push_str("~0"),
            '/' => pointer.push_str("~1"),
            other => pointer.push(other),
        }
    }
}
