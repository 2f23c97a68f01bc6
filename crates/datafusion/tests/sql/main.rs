//! SQL over our format.

mod compression;
mod drift;
mod inference;
mod options;
mod s3;
mod support;
mod tables;
