//! Reads a table of numbers, as people and programs save it, in constant memory.
//!
//! [`Table::survey`] goes through the whole file, so that an ambiguity is refused before the first
//! point is solved. [`Table::rows`] then reads it again. Nothing here uses the rest of the command.

mod cells;
mod header;
mod headings;
mod lines;
mod numbers;
mod rows;
mod shape;
mod survey;
mod units;

pub use headings::Wanted;
pub use numbers::Decimal;
pub use rows::Rows;
pub use survey::Table;
