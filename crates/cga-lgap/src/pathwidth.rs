//! The pathwidth of a graph, with a path decomposition.
//!
//! A graph is a [`Netlist`] whose cells are the vertices and whose nets are the edges. An edge may
//! have any number of vertices. It is solved as a gate matrix with a net for each vertex and a gate
//! for each edge, whose tracks are the pathwidth plus one.
//!
//! ```
//! use cga_lgap::{Netlist, Options, pathwidth};
//!
//! let ring = Netlist::new(6, (0..6).map(|vertex| [vertex, (vertex + 1) % 6]))?;
//! let found = pathwidth::solve(&ring, &Options::default())?;
//! assert_eq!((found.decomposition.width(), found.lower_bound), (2, 2));
//! assert_eq!(pathwidth::check(&ring, found.decomposition.bags())?, 2);
//! # Ok::<(), cga_lgap::Error>(())
//! ```

use std::collections::BTreeSet;
use std::ops::Range;

use layout_core::collections::Lists;
use layout_core::{CellId, Netlist, TrackLayout};

pub use crate::check::check_decomposition as check;
use crate::{Error, Objective, Options, Outcome, Problem};

/// A row of bags of vertices. Each edge lies within a bag, and each vertex in consecutive bags.
///
/// It is stored as a range of bags for each vertex, so its size does not depend on its width.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decomposition {
    ranges: Vec<Range<usize>>,
    bag_count: usize,
    width: u64,
}

impl Decomposition {
    /// The decomposition that an order of a matrix's gates gives, in linear time. The vertices are
    /// the nets, without their weights and terminals. No bag is a subset of another.
    ///
    /// # Errors
    /// The order is not each gate once.
    pub fn new(matrix: &Netlist, layout: &TrackLayout) -> Result<Self, Error> {
        layout.positions(matrix)?;
        let mut unplaced: Vec<_> = matrix.nets().map(|net| matrix.cells_of(net).len()).collect();
        let mut ranges = vec![0..0; unplaced.len()];
        let (mut bag_count, mut size, mut largest, mut has_grown) = (0, 0, 1, false);
        for &gate in layout.order() {
            for &net in matrix.nets_of(gate) {
                if unplaced[net.index()] == matrix.cells_of(net).len() {
                    (ranges[net.index()].start, size, has_grown) = (bag_count, size + 1, true);
                }
            }
            largest = largest.max(size);
            for net in matrix.nets_of(gate) {
                unplaced[net.index()] -= 1;
                if unplaced[net.index()] == 0 {
                    // A bag is complete when the first vertex leaves it.
                    bag_count += usize::from(std::mem::take(&mut has_grown));
                    (ranges[net.index()].end, size) = (bag_count, size - 1);
                }
            }
        }
        for isolated in matrix.nets().filter(|&net| matrix.cells_of(net).is_empty()) {
            ranges[isolated.index()] = bag_count..bag_count + 1;
            bag_count += 1;
        }
        Ok(Self { ranges, bag_count, width: largest - 1 })
    }

    /// The size of the largest bag less one, or 0 if there is no vertex.
    pub fn width(&self) -> u64 {
        self.width
    }

    /// For each vertex, the bags that hold it.
    pub fn ranges(&self) -> &[Range<usize>] {
        &self.ranges
    }

    /// The bags from left to right, each with its vertices in rising order.
    pub fn bags(&self) -> impl ExactSizeIterator<Item = Vec<CellId>> {
        let starts = self.ranges.iter().enumerate().map(|(at, bags)| (bags.start, CellId::new(at)));
        let (entering, mut bag) = (Lists::grouped(self.bag_count, starts), BTreeSet::new());
        (0..self.bag_count).map(move |index| {
            bag.retain(|vertex: &CellId| self.ranges[vertex.index()].end > index);
            bag.extend(entering[index].iter().copied());
            bag.iter().copied().collect()
        })
    }
}

/// What [`solve`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Solution {
    /// The narrowest decomposition that was found.
    pub decomposition: Decomposition,
    /// No decomposition is narrower.
    pub lower_bound: u64,
    /// The gate matrix that was solved. Pass it to [`verify`](crate::verify) to confirm the bound.
    pub problem: Problem,
    /// The run on that matrix, in tracks, with its status and certificate.
    pub outcome: Outcome,
}

/// Finds the narrowest path decomposition that the budget allows, with a lower bound.
///
/// A target is a width, and a start is an order of the edges. The time is that of
/// [`solve`](crate::solve). The [module](self) has an example.
///
/// # Errors
/// The graph has weights or terminals, or is too large; or as [`solve`](crate::solve).
pub fn solve(graph: &Netlist, options: &Options) -> Result<Solution, Error> {
    let problem = Problem::new(&graph.transposed()?)?.with_objective(Objective::Tracks)?;
    let tracks = options.target().map(|width| width.saturating_add(1));
    let options = tracks.into_iter().fold(options.clone(), Options::with_target);
    let outcome = crate::solve(&problem, &options)?;
    let layout = outcome.best().unwrap_or(&problem.first.layout);
    let decomposition = Decomposition::new(problem.netlist(), layout)?;
    let lower_bound = outcome.lower_bound().saturating_sub(1);
    Ok(Solution { decomposition, lower_bound, problem, outcome })
}
