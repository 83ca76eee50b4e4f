//! What every solver takes and returns.

mod alarm;
mod budget;
mod evidence;
mod memory;
mod monitor;
mod options;
mod outcome;
mod standing;
mod stopwatch;
mod stream;
mod verification;

pub(crate) use alarm::Alarm;
pub use budget::{DEFAULT_LANES, Effort, MAX_LANES};
pub use evidence::Evidence;
pub use memory::{MemoryError, total_bytes};
pub use monitor::{Monitor, Progress, StopHandle};
pub(crate) use options::FREE_WORKING_BYTES;
pub use options::Options;
pub use outcome::{Interval, Outcome, Status, Stop};
pub use standing::Standing;
pub use stopwatch::Stopwatch;
pub use stream::Stream;
pub use verification::Verification;
