//! What both sides of the race share: the data models, the loop that times a job, and the digest
//! that shows their results to be the same.

pub mod columns;
pub mod digest;
pub mod heap;
pub mod input;
pub mod job;
pub mod models;
pub mod tree;
pub mod worker;
