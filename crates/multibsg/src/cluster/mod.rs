//! Clusters of standard cells, for placing the macros of a chip.
//!
//! A chip has too many cells to pack one by one, but most of its macros' nets end on them. As some
//! hundreds of soft blocks they pull on the macros, and keep room for themselves.
//!
//! ```
//! use multibsg::cluster::{Parameters, cluster};
//! use multibsg::{Block, BlockDesign, BlockNet, Clustering, Die, Effort, Objective, Options};
//! use multibsg::{PackingConstraints, Problem};
//!
//! // A memory, and a chain of 200 cells that starts on it.
//! let blocks = [vec![Block::rectangle(300, 200)?], vec![Block::rectangle(20, 10)?; 200]].concat();
//! let flat = BlockDesign::new(blocks)?.with_nets([], (0..200).map(|i| BlockNet::new([i, i + 1])))?;
//! let die = PackingConstraints::default().with_die(Die::rectangle(500, 400)?);
//!
//! let clustering = cluster(&flat, &die, 1..=200, &Parameters::default().with_count(10))?;
//! let problem = Problem::new(clustering.design())?
//!     .with_constraints(clustering.constraints().clone())?
//!     .with_objective(Objective::WireLength)?;
//! let outcome = multibsg::solve(&problem, &Options::default().with_effort(Effort::Quick))?;
//! assert!(outcome.best().is_some() && problem.design().blocks().len() < 15);
//!
//! // The clusters alone give the same design again.
//! assert_eq!(Clustering::new(&flat, &die, clustering.clusters().to_vec())?, clustering);
//! # Ok::<(), multibsg::Error>(())
//! ```

mod coarsen;
mod room;

use std::collections::BTreeMap;

use layout_core::{BlockDesign, BlockId, Cluster, Clustering, PackingConstraints, PackingError};

use crate::Error;
use crate::tuning::clusters::{CELLS_IN_A_CLUSTER, COUNT, DENSITY, FEWEST};
use coarsen::Level;
use room::Room;

/// How to cluster. The default suits a chip of any size.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Parameters {
    /// About how many clusters to make. Left out, it is about a thousand, and fewer for few cells.
    pub count: Option<usize>,
    /// The share of a cluster that its cells fill, above 0 and at most 1. Clusters are made denser
    /// than this where they would not fit their die or region, if need be beyond 1.
    pub density: Option<f64>,
}

impl Parameters {
    /// Sets the [`count`](Self::count).
    #[must_use]
    pub fn with_count(self, count: usize) -> Self {
        Self { count: Some(count), ..self }
    }

    /// Sets the [`density`](Self::density).
    #[must_use]
    pub fn with_density(self, density: f64) -> Self {
        Self { density: Some(density), ..self }
    }
}

/// Gathers `cells`, which are blocks of `flat`, into clusters of about equal area with few nets
/// between them. Cells of different [regions](crate::PackingRule::Region) never share one.
///
/// The method is multilevel first-choice coarsening (Karypis and Kumar, "Multilevel k-way Hypergraph
/// Partitioning"). It takes time about linear in the pins, and gives the same result on any platform.
///
/// # Errors
/// A cell does not exist, is fixed or has a rule other than a region; the constraints are malformed;
/// or [`Error::Clustering`] for a parameter out of range.
pub fn cluster(
    flat: &BlockDesign,
    constraints: &PackingConstraints,
    cells: impl IntoIterator<Item = impl Into<BlockId>>,
    parameters: &Parameters,
) -> Result<Clustering, Error> {
    let density = parameters.density.unwrap_or(DENSITY);
    if !(density > 0.0 && density <= 1.0) {
        return Err(Error::Clustering("a density above 0 and at most 1"));
    }
    if parameters.count == Some(0) {
        return Err(Error::Clustering("a count of 1 or more"));
    }
    let mut is_cell = vec![false; flat.blocks().len()];
    for id in cells.into_iter().map(Into::into) {
        *is_cell.get_mut(id.index()).ok_or(PackingError::UnknownBlock(id))? = true;
    }
    let cells: Vec<usize> = (0..is_cell.len()).filter(|&block| is_cell[block]).collect();
    let room = Room::new(flat, constraints, &is_cell)?;
    let usual = (cells.len() / CELLS_IN_A_CLUSTER).clamp(FEWEST, COUNT).min(room.most_clusters());
    let level = Level::of_cells(flat, &cells, room.group_of());
    let cluster_of = coarsen::down_to(level, parameters.count.unwrap_or(usual));

    // Clusters come in the order of their first cells.
    let (mut numbers, mut members) = (BTreeMap::new(), Vec::<Vec<usize>>::new());
    for (&cell, cluster) in cells.iter().zip(cluster_of) {
        let number = *numbers.entry(cluster).or_insert(members.len());
        members.resize(members.len().max(number + 1), Vec::new());
        members[number].push(cell);
    }
    let shapes = room.shapes(&members, density)?;
    let clusters = members.into_iter().zip(shapes).map(|(cells, shape)| Cluster::new(cells, shape));
    Ok(Clustering::new(flat, constraints, clusters)?)
}
