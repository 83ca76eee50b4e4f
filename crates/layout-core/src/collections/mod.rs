//! Compact collections that the model, the readers and the engines share. They are no part of the
//! public API, and may change in any release.

pub mod bits;
mod disjoint_sets;
mod lists;
mod memo;
mod names;
pub mod paced;
mod pool;

pub use disjoint_sets::DisjointSets;
pub use lists::Lists;
pub use memo::Memo;
pub use names::{NameTable, Names};
pub use pool::Pool;
