//! Many points on many threads, with their results in order.

mod columns;
mod engine;

pub use engine::{Batch, Task};
