//! The audit, through the library and the command.

#[path = "../common/mod.rs"]
mod common;

mod bottlenecks;
mod command;
mod drafts;
mod paper;
mod sensitivity;
mod shorthands;
mod sources;
mod structure;
mod support;
