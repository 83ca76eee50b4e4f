//! The crate as a caller sees it, in one binary that links once.

mod checker;
mod contract;
mod edge_cases;
mod headroom;
mod hot_spots;
mod lanes;
mod layers;
mod map;
mod oracle;
mod paper;
mod session;
mod solve;
mod steiner;
mod support;
mod verify;
mod weights;
mod windows;
