//! The engines for a row under [`RowRules`](crate::RowRules), which two solvers run with their own
//! cost.
//!
//! A solver's own engines know no rules. They go on solving the *relaxation*, the problem without
//! the rules, whose bounds hold with them too. The lanes here keep a legal order in an
//! [`Incumbent`]: one repairs the relaxation's best order, two anneal, and one searches exactly.

mod anneal;
mod cursor;
mod depth_first;
mod incumbent;
mod lanes;
mod legality;
mod repair;
mod tuning;

pub use incumbent::{Candidate, Incumbent, Report, Role, RuledBoard, order_of};
pub use lanes::{roles, spawn};
pub use legality::Legality;
pub use repair::completed_hint;

use crate::TrackLayout;

/// What a cell costs if it comes next.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Step {
    /// The tracks that the row needs at the cell.
    pub tracks: u64,
    /// The wire over the cell.
    pub wire: u64,
    /// Whether no more weight leaves it to the right than comes in from the left.
    pub keeps_cut: bool,
}

/// The cost of a row that grows from the left. A step depends only on the set of placed cells.
pub trait RowCost: Send {
    /// The cost of this unplaced cell.
    fn step(&self, cell: u32) -> Step;
    /// Appends a cell.
    fn place(&mut self, cell: u32);
    /// Takes off the last cell, which is `cell`.
    fn remove(&mut self, cell: u32);
}

/// A solver's problem.
pub trait RowModel: Copy + Send + Sync {
    /// Its incremental cost.
    type Cost: RowCost;

    /// The cost of the empty row.
    fn cost(self) -> impl Future<Output = Self::Cost> + Send;
    /// The layout of an order of all cells.
    fn layout(self, order: &[u32]) -> impl Future<Output = TrackLayout> + Send;
    /// The work of scoring, placing and removing a typical cell.
    fn cell_work(self) -> u64;
    /// The tracks of a typical net, and its wire over a typical cell. Both are positive.
    fn units(self) -> (f64, f64);
}
