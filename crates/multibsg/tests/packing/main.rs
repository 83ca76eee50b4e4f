//! The crate as a caller sees it, in one binary that links once.

mod analytic;
mod checker;
mod clusters;
mod contract;
mod edge_cases;
mod fixed_blocks;
mod hints;
mod lanes;
mod many_corners;
mod oracle;
mod own_cost;
mod paper;
mod parts;
mod proofs;
mod rules;
mod rules_oracle;
mod solve;
mod support;
mod tiling;
