//! Types for small messages and short JSON Lines. They skip no field.

use serde::{Deserialize, Serialize};

/// A line of a web server's log.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Request {
    ip: String,
    identity: String,
    user_id: String,
    timestamp: String,
    request: String,
    status_code: u16,
    size: u32,
    referer: String,
    user_agent: String,
}

/// An event at an auction site. One of the three fields is set.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct MarketEvent {
    person: Option<Person>,
    auction: Option<Auction>,
    bid: Option<Bid>,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Person {
    id: u64,
    name: String,
    email_address: String,
    credit_card: String,
    city: String,
    state: String,
    datetime: String,
    extra: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Auction {
    id: u64,
    description: String,
    item_name: String,
    initial_bid: u64,
    reserve: u64,
    datetime: String,
    expires: String,
    seller: u64,
    category: u32,
    extra: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Bid {
    auction: u64,
    bidder: u64,
    price: u64,
    channel: String,
    url: String,
    datetime: String,
    extra: String,
}

/// A place on a map, which the benchmark makes itself.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Point {
    id: u64,
    x: f64,
    y: f64,
}

/// The figures of a bid.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Offer {
    auction: u64,
    bidder: u64,
    price: u64,
    channel: String,
}

/// A source file and the times of its changes.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    name: String,
    kids: Vec<File>,
    cl_weight: f64,
    touches: u32,
    min_t: u64,
    max_t: u64,
    mean_t: u64,
}

/// A product in a shop.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Phone {
    asin: String,
    brand: String,
    title: String,
    url: String,
    image: String,
    rating: f64,
    review_url: String,
    total_reviews: u32,
    prices: String,
}

/// A plugin, with lists of objects inside it.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
pub struct Plugin {
    dependencies: Vec<Dependency>,
    developers: Vec<Developer>,
    labels: Option<Vec<String>>,
    name: String,
    required_core: String,
    title: String,
    version: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Dependency {
    name: String,
    optional: bool,
    version: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields, rename_all = "camelCase")]
struct Developer {
    developer_id: Option<String>,
    email: Option<String>,
    name: Option<String>,
}

/// A student's project.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Project {
    #[serde(rename = "@type")]
    kind: String,
    name: String,
    author: Author,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Author {
    #[serde(rename = "@type")]
    kind: String,
    name: String,
}

/// The record that the benchmark makes itself.
#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
pub struct Item {
    id: u64,
    account: Account,
    url: String,
    score: f64,
    tags: Vec<String>,
    parent: Option<u32>,
    title: String,
}

#[derive(Deserialize, Serialize)]
#[serde(deny_unknown_fields)]
struct Account {
    name: String,
    verified: bool,
}
