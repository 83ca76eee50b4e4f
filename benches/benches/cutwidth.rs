//! The cutwidth benchmarks.

fn main() {}
