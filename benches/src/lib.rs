//! What the benchmarks, the scoreboard and the tests on real data share.

#[cfg(doctest)]
#[doc = include_str!("../../README.md")]
struct Readme;

pub mod data;
pub mod measure;
pub mod placed;
pub mod scoreboard;
