//! What every solver takes and returns.

mod budget;
mod monitor;
mod options;
mod outcome;
mod stream;

pub use budget::Effort;
pub use monitor::{Monitor, Progress, StopHandle};
pub use options::Options;
pub use outcome::{Interval, Outcome, Status, Stop};
pub use stream::Stream;
