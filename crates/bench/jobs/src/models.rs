//! Derived types for three well-known documents. They own their strings, and skip no field.

pub mod catalog;
pub mod outline;
pub mod search;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::worker::{Input, Job};

/// The documents that have a model, by file name. `outline` is one that the benchmark makes.
pub const MODELLED: [&str; 4] = ["canada", "citm_catalog", "twitter", "outline"];

/// A contender that works on any model.
pub trait Typed {
    fn prepare<T: Serialize + DeserializeOwned + 'static>(contender: &str, input: Input) -> Job;
}

pub fn prepare<C: Typed>(contender: &str, input: Input) -> Job {
    match input.name {
        "canada" | "outline" => C::prepare::<outline::Collection>(contender, input),
        "citm_catalog" => C::prepare::<catalog::Catalog>(contender, input),
        "twitter" => C::prepare::<search::Search>(contender, input),
        other => panic!("{other} has no model"),
    }
}
