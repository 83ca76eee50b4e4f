//! The crate as a user sees it, against brute force.

mod checker;
mod oracle;
mod paper;
mod promises;
mod solve;
