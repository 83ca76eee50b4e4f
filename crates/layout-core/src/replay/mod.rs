//! What the checkers of bounds are built from. It is no part of the public API.
//!
//! A checker is a plain function on one thread. It tells a [`Meter`] of its work, and leaves by `?`
//! when the meter says to stop. [`metered`] turns it into a crate's `verify`.
//!
//! ```
//! use std::ops::ControlFlow;
//! use layout_core::replay::{Halt, Meter, metered};
//! use layout_core::{Options, Progress, Stop, Verification};
//!
//! /// The claim is that 1,369 has no factor from 2 to below `bound`.
//! fn replay(bound: u64, meter: &mut Meter<'_>) -> Result<(), Halt<u64>> {
//!     for factor in 2..bound {
//!         meter.spend(10)?;
//!         if 1369 % factor == 0 {
//!             return Err(Halt::Refuted(factor));
//!         }
//!     }
//!     Ok(())
//! }
//!
//! let verify = |bound, work| {
//!     let options = Options::<()>::default().with_work(work);
//!     let monitor = |_: &Progress<'_, ()>| ControlFlow::Continue(());
//!     metered(&options, 1, bound, monitor, |meter| replay(bound, meter))
//! };
//! assert_eq!(verify(37, 1000), Verification::Confirmed);
//! assert_eq!(verify(38, 1000), Verification::Refuted(37));
//! assert_eq!(verify(37, 100), Verification::Unfinished(Stop::WorkLimit));
//! ```

mod meter;
mod rules;
mod sets;

pub use meter::{Halt, Meter, metered};
pub use rules::{Admission, admissions};
pub use sets::{Pending, all_fit, components, reaches_goal};
