//! The `layoutkit` command.

fn main() {}
