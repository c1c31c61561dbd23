//! Reads a table of numbers, as people and programs save it, in constant memory.
//!
//! [`Table::survey`] goes through the whole file, so that an ambiguity is refused before the first
//! point is solved. [`Table::rows`] then reads it again. Nothing here is stable: depend on the
//! `baryo` crate instead.

#![allow(missing_docs)]

mod cells;
mod decode;
mod header;
mod headings;
mod lines;
mod numbers;
mod rows;
mod shape;
mod survey;
mod units;

pub use decode::{decode, normalize};
pub use headings::{Column, Wanted};
pub use numbers::{Decimal, is_number};
pub use rows::Rows;
pub use survey::Table;
