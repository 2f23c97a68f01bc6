//! Types that take the fields that a program might want from a large document, and skip the rest.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

/// A catalogue of concerts, without the seating.
#[derive(Deserialize, Serialize)]
pub struct Catalog {
    events: BTreeMap<u64, Concert>,
    performances: Vec<Performance>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Concert {
    id: u64,
    name: String,
    logo: Option<String>,
    topic_ids: Vec<u64>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Performance {
    id: u64,
    event_id: u64,
    prices: Vec<Price>,
    start: u64,
    venue_code: String,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Price {
    amount: u64,
    seat_category_id: u64,
}

/// Something that happened to a repository, without its payload.
#[derive(Deserialize, Serialize)]
pub struct Activity {
    id: String,
    r#type: String,
    created_at: String,
    public: bool,
    actor: Actor,
    repo: Named,
}

#[derive(Deserialize, Serialize)]
struct Actor {
    id: u64,
    login: String,
    avatar_url: String,
}

#[derive(Deserialize, Serialize)]
struct Named {
    name: String,
    url: String,
}

/// A tree of source files, without most of their times.
#[derive(Deserialize, Serialize)]
pub struct Repository {
    tree: Entry,
}

#[derive(Deserialize, Serialize)]
struct Entry {
    name: String,
    kids: Vec<Entry>,
    touches: u32,
    max_t: u64,
}

/// Student projects, without their sponsors' descriptions.
pub type Projects = BTreeMap<u32, Project>;

#[derive(Deserialize, Serialize)]
pub struct Project {
    name: String,
    description: String,
    sponsor: Named,
}

/// The results of a search for posts, without profiles or quoted posts.
#[derive(Deserialize, Serialize)]
pub struct Search {
    statuses: Vec<Status>,
}

#[derive(Deserialize, Serialize)]
struct Status {
    id: u64,
    created_at: String,
    text: String,
    in_reply_to_status_id: Option<u64>,
    user: User,
    retweet_count: u32,
    favorite_count: u32,
    entities: Entities,
    lang: String,
}

#[derive(Deserialize, Serialize)]
struct User {
    id: u64,
    name: String,
    screen_name: String,
    description: String,
    followers_count: u32,
    verified: bool,
}

#[derive(Deserialize, Serialize)]
struct Entities {
    hashtags: Vec<Hashtag>,
}

#[derive(Deserialize, Serialize)]
struct Hashtag {
    text: String,
    indices: (u32, u32),
}

/// What it takes to install each plugin.
#[derive(Deserialize, Serialize)]
pub struct UpdateCenter {
    plugins: BTreeMap<String, Plugin>,
}

#[derive(Deserialize, Serialize)]
#[serde(rename_all = "camelCase")]
struct Plugin {
    name: String,
    version: String,
    url: String,
    sha1: String,
    required_core: String,
    dependencies: Vec<Dependency>,
}

#[derive(Deserialize, Serialize)]
struct Dependency {
    name: String,
    optional: bool,
    version: String,
}
