//! Holds a whole run to `--memory` before anything is allocated for each cell: the capacities of a
//! placement, the search, and the map behind an output.
//!
//! The bytes for each cell were measured on a grid of 2,800 x 2,800.

use layout_formats::RoutingFile;
use quadroute_bound::{Error, Options, Problem, Window};

use super::flags::{Algorithm, Flags};
use crate::output::Output;

/// While the capacities of a placement's edges are counted.
const CAPACITY_CELL_BYTES: u64 = 64;
/// A map of the edges while it is made, and the same with its rows of text.
const MAP_CELL_BYTES: u64 = 32;
const CSV_CELL_BYTES: u64 = 104;
/// The check of a start.
const CHECK_CELL_BYTES: u64 = 20;
/// The sums and the ranking behind hot spots.
const HOT_SPOT_CELL_BYTES: u64 = 132;

/// Refuses a run on the grid and the nets of `file`, if it needs more than `--memory`.
/// `counts_capacities` says that its edges' capacities are yet to be counted one by one.
pub fn admit(
    file: &RoutingFile,
    counts_capacities: bool,
    flags: &Flags,
    output: &Output,
) -> Result<(), Error> {
    let Some(mebibytes) = flags.search.memory else { return Ok(()) };
    // A grid that is too large for a job is refused by that job, whatever the cap.
    let Ok(cells) = file.design.grid().dense_cells() else { return Ok(()) };
    let layers = file.design.layers().len().max(file.layers as usize) as u64;
    let options = Options::default().with_memory_cap(mebibytes.saturating_mul(1 << 20));
    let options =
        flags.search.lanes.into_iter().map(usize::from).fold(options, Options::with_lanes);
    let has_output = |wanted| output.endings().any(|ending| ending == wanted);
    let steps = [
        (counts_capacities, CAPACITY_CELL_BYTES * layers),
        (flags.search.start.is_some(), CHECK_CELL_BYTES * file.design.layers().len().max(1) as u64),
        (flags.hot_spots.is_some(), HOT_SPOT_CELL_BYTES),
        (has_output("svg"), MAP_CELL_BYTES),
        (has_output("csv"), CSV_CELL_BYTES),
    ];
    // The steps come one after the other, so the largest counts.
    let own = steps.iter().filter(|step| step.0).map(|step| step.1 * cells as u64).max();
    let search = search_need(file, flags.algorithm, &options);
    Ok(options.require_memory(|| own.max(search).unwrap_or(0))?)
}

/// What the search needs, if that is more than it may take. A run without work only finds out.
fn search_need(file: &RoutingFile, algorithm: Algorithm, options: &Options) -> Option<u64> {
    let (problem, options) = (Problem::new(&file.design).ok()?, options.clone().with_work(0));
    let outcome = match algorithm {
        Algorithm::Auto => quadroute_bound::solve(&problem, &options),
        Algorithm::Bounds => quadroute_bound::bound(&problem, &options),
        Algorithm::Quadtree => return None,
    };
    match outcome {
        Err(Error::Memory(refusal)) => Some(refusal.needed),
        _ => None,
    }
}

/// Whether the last column or row is larger than the others, so that its edges have more tracks.
pub fn has_uneven_cells(file: &RoutingFile) -> bool {
    let tiling = file.design.tiling();
    let (x, y) = (tiling.columns() - 1, tiling.rows() - 1);
    let last = tiling.area_of(Window::new(x, y, x, y));
    (last.width() as i64, last.height() as i64) != tiling.cell_size()
}
