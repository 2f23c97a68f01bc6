//! The builder's slow paths, on which it finds drift and ignores, refuses or keeps it.

use std::mem;

use stackjson::{Builder, NumberRef};

use super::{BatchBuilder, Step};
use crate::columns::{Column, ColumnId, Columns, Misfit};
use crate::error::ColumnError;
use crate::rules::Drift;

type Pushed = Result<(), Misfit>;

impl BatchBuilder {
    #[inline(never)]
    pub(super) fn uncommon_number(&mut self, number: NumberRef<'_>) -> Step<()> {
        let rules = self.rules;
        let push = |column: &mut Column| column.push_number(number, rules);
        if self.columns[self.target].would_round(number) {
            return self.push_changed(|| Misfit::rounded(&number.text()), push);
        }
        self.push_scalar(push)
    }

    #[inline(never)]
    pub(super) fn uncommon_string(&mut self, string: &str) -> Step<()> {
        let push = |column: &mut Column| column.push_string(string);
        if self.columns[self.target].holds_numbers() {
            return self.push_changed(|| Misfit::string(string), push);
        }
        self.push_scalar(push)
    }

    /// Adds a scalar to the target, unless it does not fit there.
    #[inline(always)]
    pub(super) fn push_scalar(&mut self, push: impl Fn(&mut Column) -> Pushed) -> Step<()> {
        push(&mut self.columns[self.target]).or_else(|misfit| self.divert_scalar(misfit, push))
    }

    /// Adds a scalar that the target would take only by changing it.
    fn push_changed(
        &mut self,
        misfit: impl FnOnce() -> Misfit,
        push: impl Fn(&mut Column) -> Pushed,
    ) -> Step<()> {
        if self.rules.drift != Drift::Ignore {
            return self.divert_scalar(misfit(), push);
        }
        self.drifted_in_record += 1;
        self.push_scalar(push)
    }

    #[cold]
    fn divert_scalar(&mut self, misfit: Misfit, push: impl Fn(&mut Column) -> Pushed) -> Step<()> {
        let column = self.divert(misfit)?;
        push(&mut self.columns[column]).map_err(|misfit| self.columns.error(column, misfit))
    }

    /// Opens a container that does not fit the target, as JSON text.
    #[cold]
    pub(super) fn divert_container(
        &mut self,
        misfit: Misfit,
        open: fn(&mut Columns, ColumnId) -> Pushed,
    ) -> Step<()> {
        let column = self.divert(misfit)?;
        (self.container, self.target) = (column, column);
        let opened = open(&mut self.columns, column);
        self.checked(opened)
    }

    /// Gives the column that keeps a value which does not fit the target, or else the error.
    #[cold]
    fn divert(&mut self, misfit: Misfit) -> Step<ColumnId> {
        if !misfit.is_of_type() || self.target == ColumnId::ROOT {
            return self.checked(Err(misfit));
        }
        self.drifted_in_record += 1;
        let column = self.columns.divert_value(self.target, self.container);
        column.ok_or_else(|| self.drift_error(self.target, misfit))
    }

    /// Refuses or keeps a key that is outside the schema.
    #[inline(never)]
    pub(super) fn watch_unknown_key(&mut self, key: &str) -> Step<()> {
        if self.rules.refuses_unknown_fields || self.rules.drift == Drift::Error {
            return Err(self.drift_error(self.container, Misfit::unknown_field(key)));
        }
        if let Some(column) = self.columns.divert_member(self.container, key) {
            (self.target, self.is_key_declined) = (column, false);
        }
        Ok(())
    }

    #[cold]
    fn drift_error(&self, column: ColumnId, misfit: Misfit) -> ColumnError {
        let error = self.columns.error(column, misfit);
        if self.rules.drift == Drift::Error { error.never_skipped() } else { error }
    }

    /// Counts the drift of the record that has ended, and keeps it if that is asked for.
    #[inline]
    pub(super) fn finish_drift(&mut self) -> Step<()> {
        if self.rules.drift == Drift::Keep {
            let bytes = self.columns.finish_drift().inspect_err(|_| self.abandon())?;
            self.bytes = self.bytes.saturating_add(bytes as u64);
        }
        self.drifted += mem::take(&mut self.drifted_in_record);
        Ok(())
    }
}
