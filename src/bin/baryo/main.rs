//! The `baryo` command.

fn main() {}
