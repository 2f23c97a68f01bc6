//! Infers one schema from the chunks of many inputs, holding none of their records.

use std::mem;

use arrow_schema::{ArrowError, Schema};
use stackjson::PushRecords;

use super::sampler::Sampler;
use super::shape::EmptyTypes;
use crate::Format;
use crate::format::ErrorPolicy;

/// Like [`Format::infer_schema`], but skipped records count towards the size of the sample, and a place
/// that has had only nulls or empty objects becomes JSON text. The caller checks the start of each input.
#[derive(Debug)]
pub struct FedSample {
    format: Format,
    records: PushRecords<'static, Sampler>,
    errors: ErrorPolicy,
    max_records: usize,
    /// How many records have been read, and how many of those were good.
    seen: usize,
    good: usize,
}

impl FedSample {
    /// Takes up to `max_records` records from all the inputs together.
    pub fn new(format: Format, max_records: usize) -> Result<Self, ArrowError> {
        let (records, errors) = (format.valid_push_records(Sampler::new())?, format.error_policy());
        Ok(Self { format, records, errors, max_records, seen: 0, good: 0 })
    }

    /// Whether it needs no more records.
    pub fn is_full(&self) -> bool {
        self.seen >= self.max_records
    }

    /// How many records have been read, if there were some and all of them were bad.
    pub fn only_bad_records(&self) -> Option<usize> {
        (self.seen > 0 && self.good == 0).then_some(self.seen)
    }

    /// Reads the next bytes of the current input.
    pub fn feed(&mut self, chunk: &[u8]) -> Result<(), ArrowError> {
        for record in self.records.feed_iter(chunk).take(self.max_records - self.seen) {
            self.seen += 1;
            match record {
                Ok(()) => self.good += 1,
                Err(error) => self.errors.handle(error)?,
            }
        }
        Ok(())
    }

    /// Ends the current input, so that the next bytes start another.
    pub fn end_input(&mut self) -> Result<(), ArrowError> {
        drop(self.records.finish_iter());
        self.feed(b"")?;
        let sampler = self.take_sampler();
        self.records = self.format.valid_push_records(sampler)?;
        self.errors = self.format.error_policy();
        Ok(())
    }

    /// The schema that fits the good records.
    pub fn into_schema(mut self) -> Result<Schema, ArrowError> {
        self.take_sampler().shapes.into_schema(EmptyTypes::JsonText)
    }

    fn take_sampler(&mut self) -> Sampler {
        mem::replace(self.records.builder_mut(), Sampler::new())
    }
}
