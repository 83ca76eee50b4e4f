//! The crate as a caller sees it, in one binary that links once.

mod checks;
mod map;
mod oracle;
mod paper;
mod promises;
mod support;
mod windows;
