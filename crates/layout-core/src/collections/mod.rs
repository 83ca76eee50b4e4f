//! Compact collections that the model, the readers and the engines share. They are no part of the
//! public API, and may change in any release.

pub mod bits;
mod lists;
mod memo;
mod names;
pub mod paced;
mod pool;

pub use lists::Lists;
pub use memo::Memo;
pub use names::{NameTable, Names};
pub use pool::Pool;
