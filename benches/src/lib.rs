//! What the benchmarks, the scoreboard and the tests on real data share.

pub mod data;
pub mod measure;
pub mod placed;
pub mod scoreboard;
