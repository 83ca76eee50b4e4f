//! The packing benchmarks.

fn main() {}
