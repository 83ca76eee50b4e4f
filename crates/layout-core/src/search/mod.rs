//! The kit that the layoutkit crates are built from. It is no part of the public API, and may change
//! in any release. That is why those crates depend on one exact version of this one.
//!
//! A search is a fixed set of [`Lane`]s and one [`Board`]. The [`Driver`] runs the lanes in short
//! epochs of counted work, on as many threads as there are. During an epoch the board is frozen:
//! lanes read it and post reports. Between epochs the reports are merged in lane order. Nothing
//! depends on timing, so the result is the same on any number of threads. Lanes that search one tree
//! also share a memo in this way; see [`LaneMemo`].
//!
//! A lane is an `async` block only so that it can be paused: an engine is written as plain loops
//! that await [`Lane::spend`], and there is no runtime. Keep the innermost loop in an ordinary
//! function that does some microseconds of work, and never go ten milliseconds without an await.
//! [`paced`](crate::collections::paced) has the passes over the whole input.
//!
//! ```
//! use layout_core::search::{Board, Driver, Standing, unmonitored};
//! use layout_core::{Options, Status};
//!
//! /// Looks for the number whose square is nearest to 1,369.
//! struct Root(Standing<u64, ()>);
//!
//! impl Board for Root {
//!     type Solution = u64;
//!     type Certificate = ();
//!     type Stats = ();
//!     type Value = u64;
//!     type Report = u64;
//!
//!     fn standing(&self) -> &Standing<u64, ()> {
//!         &self.0
//!     }
//!     fn merge(&mut self, _lane: usize, guess: u64) {
//!         self.0.offer(guess.pow(2).abs_diff(1369), 0, guess);
//!     }
//!     fn stats(&self) {}
//! }
//!
//! let options = Options::default();
//! let mut driver = Driver::new(Root(Standing::new(0, ())), &options, 100);
//! for _ in 0..2 {
//!     driver.spawn(async |mut lane| {
//!         let mut stream = lane.stream();
//!         loop {
//!             lane.post(stream.below_u64(100));
//!             lane.spend(1000).await;
//!         }
//!     });
//! }
//! let outcome = driver.run(unmonitored);
//! assert_eq!((outcome.status(), outcome.best()), (Status::Optimal, Some(&37)));
//! ```

mod annealing;
mod driver;
mod jobs;
mod lane;
pub mod row_anneal;
pub mod row_rules;
mod shared_memo;

pub use crate::collections::Memo;
pub use crate::contract::{Standing, Stopwatch, total_bytes};
pub use annealing::{Cooling, Rounds, accepts, cos, exp, ln};
pub use driver::{Board, Driver, unmonitored, work_by_engine};
pub use lane::Lane;
pub use shared_memo::{LaneMemo, MoveOrder};
