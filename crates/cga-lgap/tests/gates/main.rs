//! The crate as a caller sees it, in one binary that links once.

mod checker;
mod contract;
mod decompositions;
mod edge_cases;
mod lanes;
mod oracle;
mod paper;
mod parts;
mod rules;
mod shapes;
mod solve;
mod support;
mod verify;
