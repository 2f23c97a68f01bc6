//! What both sides of the race share: the data models, and the loop that times a job.

pub mod heap;
pub mod models;
pub mod tree;
pub mod worker;
