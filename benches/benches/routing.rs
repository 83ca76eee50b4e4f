//! The routing benchmarks.

fn main() {}
