//! The gates benchmarks.

fn main() {}
