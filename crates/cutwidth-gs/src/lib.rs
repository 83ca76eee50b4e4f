//! Order cells in a row for the fewest tracks, with a proved lower bound.

mod bounds;
mod check;
mod error;
pub mod gurari_sudborough;
mod model;
mod problem;
mod solve;
mod start;

pub use check::{Measures, check, check_bound};
pub use error::Error;
pub use gurari_sudborough::Stats;
pub use layout_core::{
    CellId, CellPins, Effort, Evidence, Monitor, NetId, Netlist, NetlistError, PinOrder, Progress,
    RowError, Side, Status, Stop, StopHandle, TrackLayout, WidthCertificate as Certificate,
};
pub use problem::Problem;
pub use solve::{solve, solve_with};

/// The seed, budget, target width and start of a run.
pub type Options = layout_core::Options<TrackLayout>;

/// The best layout, its width, and a lower bound with its certificate.
pub type Outcome = layout_core::Outcome<TrackLayout, Certificate, Stats>;
