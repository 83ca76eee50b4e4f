//! The crate as a caller sees it, in one binary that links once.

mod checker;
mod contract;
mod edge_cases;
mod eigenvalue;
mod lanes;
mod oracle;
mod paper;
mod parts;
mod rules;
mod solve;
mod support;
mod verify;
