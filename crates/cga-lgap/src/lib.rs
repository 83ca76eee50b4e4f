//! Order the gates of a gate matrix for the fewest tracks, then the least wire.

mod bounds;
mod check;
mod error;
mod exact;
mod incumbent;
mod model;
pub mod oliveira_lorena;
mod problem;
mod search;
mod solve;

pub use check::{Measures, check, check_bound};
pub use error::Error;
pub use layout_core::{
    CellId, Effort, Evidence, GateCertificate as Certificate, GateObjective as Objective, Interval,
    Monitor, NetId, Netlist, NetlistError, Progress, RowError, Side, Status, Stop, StopHandle,
    TrackArgument, TrackLayout, WireArgument,
};
pub use problem::{MAX_SIZE, Problem};
pub use search::Stats;
pub use solve::{solve, solve_with};

/// The seed, budget, target and start of a run.
pub type Options = layout_core::Options<TrackLayout>;

/// The best layout, and lower bounds with their certificate.
///
/// Its value and lower bound are in tracks, and its secondary objective is the wire. Under
/// [`Objective::WireWithin`] the wire is the only objective. The certificate always has both bounds.
pub type Outcome = layout_core::Outcome<TrackLayout, Certificate, Stats>;

pub(crate) fn knob(name: &str, default: f64) -> f64 {
    std::env::var(name).map_or(default, |v| v.parse().unwrap())
} // KNOB
