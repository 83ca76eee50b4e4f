//! The crate as a caller sees it, in one binary that links once.

mod checker;
mod contract;
mod edge_cases;
mod headroom;
mod layers;
mod map;
mod oracle;
mod paper;
mod solve;
mod steiner;
mod support;
mod verify;
mod windows;
