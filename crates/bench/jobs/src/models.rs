//! Derived types for well-known inputs, chosen by the input's name. They own their strings.

pub mod catalog;
pub mod outline;
pub mod partial;
pub mod records;
pub mod search;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::input::Input;
use crate::job::Job;

/// A derived type.
pub trait Model: Serialize + DeserializeOwned + 'static {}

impl<T: Serialize + DeserializeOwned + 'static> Model for T {}

/// Contenders that work on any model.
pub trait Typed {
    fn prepare<T: Model>(contender: &str, input: Input) -> Job;
}

/// The documents that have a model with every field. The benchmark makes `outline` itself.
pub const WHOLE: [&str; 4] = ["canada", "citm_catalog", "twitter", "outline"];

pub fn prepare_whole<C: Typed>(contender: &str, input: Input) -> Job {
    match input.name {
        "canada" | "outline" => C::prepare::<outline::Collection>(contender, input),
        "citm_catalog" => C::prepare::<catalog::Catalog>(contender, input),
        "twitter" => C::prepare::<search::Search>(contender, input),
        other => panic!("{other} has no model with every field"),
    }
}

/// The documents that have a model that skips some fields.
pub const PARTIAL: [&str; 6] =
    ["citm_catalog", "github_events", "golang_source", "gsoc-2018", "twitter", "update-center"];

pub fn prepare_partial<C: Typed>(contender: &str, input: Input) -> Job {
    match input.name {
        "citm_catalog" => C::prepare::<partial::Catalog>(contender, input),
        "github_events" => C::prepare::<Vec<partial::Activity>>(contender, input),
        "golang_source" => C::prepare::<partial::Repository>(contender, input),
        "gsoc-2018" => C::prepare::<partial::Projects>(contender, input),
        "twitter" => C::prepare::<partial::Search>(contender, input),
        "update-center" => C::prepare::<partial::UpdateCenter>(contender, input),
        other => panic!("{other} has no model that skips fields"),
    }
}

/// For JSON Lines, where the model is that of one line.
pub fn prepare_record<C: Typed>(contender: &str, input: Input) -> Job {
    match input.name {
        "bids" => C::prepare::<records::Offer>(contender, input),
        "files" => C::prepare::<records::File>(contender, input),
        "items" => C::prepare::<records::Item>(contender, input),
        "logs" => C::prepare::<records::Request>(contender, input),
        "nexmark" => C::prepare::<records::MarketEvent>(contender, input),
        "phones" => C::prepare::<records::Phone>(contender, input),
        "plugins" => C::prepare::<records::Plugin>(contender, input),
        "points" => C::prepare::<records::Point>(contender, input),
        "projects" => C::prepare::<records::Project>(contender, input),
        other => panic!("{other} has no model of a record"),
    }
}
