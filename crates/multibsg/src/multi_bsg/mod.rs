//! The algorithm of Sakanushi, Nakatake and Kajitani, "The Multi-BSG: Stochastic Approach to an
//! Optimum Packing of Convex-Rectilinear Blocks" (ICCAD 1998).
//!
//! Each block is the union of a few [element rectangles](element_rectangles). A grid of rooms has
//! several layers, and each junction of each layer lets either the horizontal or the vertical line
//! through. A block sits in one room, with one of its elements on each layer, so that
//! [any two elements share a layer](LayerAssignment). Compacting all layers together then gives a
//! packing without overlap, and annealing searches [the space](solution_space) of such states.
//!
//! A concave block never overlaps another, but its notch is never filled. The annealer honours soft
//! blocks, spacing, wire length and a rectangular die. It refuses fixed blocks, keep-outs, other
//! dies, rules, a hint and a cost of your own. [`crate::solve`] takes all of these, and packs tighter.
//!
//! [`solve`] is the annealer. [`MultiBsg`] is one state, for you to build, change and compact.
//!
//! # Where the paper is silent or wrong
//!
//! - Step 4 of section 3.3 adds the edge (v_c, u), which always closes a cycle. It must be (v_c, v).
//! - Theorem 3.1 is false for few blocks: three of convexity 3 need 9 layers, not 7. Its
//!   construction is for convexity 2 only. Beyond that, [`LayerAssignment`] has one of ours. As in
//!   the paper's experiments, its n counts only the blocks that are not rectangles.
//! - In section 4, m means n.
//! - The paper gives no schedule. We cool geometrically, in rounds that grow until the budget ends.
//!   Nor does it give the odds of its moves; [`MultiBsg::random_move`] has our choice.
//!
//! # Theorem 4.1
//!
//! It says that the space holds an optimal packing if no convexity is above 2, the layers are those
//! of Theorem 3.1, and the grid has 4n rooms each way for n blocks. The paper omits the proof, and
//! we have neither a proof nor a counterexample. The default grid is far smaller than that. Nothing
//! here relies on the theorem: the annealer calls a packing optimal only if it meets a lower bound.
//! It does not extend to concave blocks: a U and the square that fits its notch get an area of 8,
//! where 6 is possible.
//!
//! # Our additions
//!
//! [`Parameters::as_printed()`] leaves all of these out.
//!
//! - A junction may change on several layers in one move, and a block that moves or turns usually
//!   sets the junctions round it so that its notches are open. One layer at a time, blocks with
//!   large notches hardly ever interlock.
//! - Junctions change next to blocks, many interchanges are between near rooms, and a block goes
//!   to any other outline in one move.
//! - Convexity 2 takes the fewest layers possible, and a rectangle lies only on as many as
//!   Layer-Share needs.
//! - A soft block changes its width. As printed, soft blocks are refused.

mod annealer;
mod change;
mod cover;
mod graph;
mod grid;
mod junctions;
mod layers;
mod moves;
mod parameters;
mod state;
mod structure;
mod sweep;
#[cfg(test)]
mod tests;

pub(crate) use annealer::Annealer;
pub use cover::{MAX_ELEMENT_CORNERS, element_rectangles};
pub use graph::{Edge, Vertex};
pub use grid::MultiBsg;
pub use junctions::{Junction, JunctionMatrix};
pub use layers::LayerAssignment;
use layout_core::search::{Driver, unmonitored};
use layout_core::{Monitor, Placement};
pub use moves::{Axis, Move};
pub use num_bigint::BigUint;
pub use parameters::Parameters;

use crate::search::role::Role;
use crate::search::{Board, Engine, Report, start};
use crate::{Error, Options, Problem, tuning};

/// The most bits that [`solution_space`] writes out.
const MOST_BITS: usize = 1 << 21;

/// What the paper reports of a run.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {
    /// The rooms across and up, p and q.
    pub grid: (usize, usize),
    /// The number of layers, k.
    pub multiplicity: usize,
    /// The paper's p/r: the area of the best box over that of the blocks.
    pub area_ratio: Option<f64>,
    /// How many states were compacted.
    pub compactions: u64,
}

/// The result of the paper's algorithm.
pub type Outcome = crate::Outcome<Stats>;

/// Anneals the multi-BSG until the budget is spent. A move takes time O(pqk).
///
/// ```
/// use multibsg::multi_bsg::{self, Parameters};
/// use multibsg::{Block, BlockDesign, Options, Problem};
///
/// let l = Block::polygon([(0, 0), (2, 0), (2, 1), (1, 1), (1, 2), (0, 2)])?;
/// let problem = Problem::new(&BlockDesign::new(vec![l; 2])?)?;
/// let outcome = multi_bsg::solve(&problem, &Parameters::default(), &Options::default())?;
/// assert_eq!((outcome.stats().area_ratio, outcome.stats().multiplicity), (Some(1.0), 4));
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// [`Error::Unsupported`] for a constraint that it cannot honour, [`Error::Parameter`], or as
/// [`check`](crate::check) for a start that is not legal.
/// [`Error::Memory`] if the options set a memory cap that cannot be kept.
pub fn solve(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
) -> Result<Outcome, Error> {
    solve_with(problem, parameters, options, unmonitored)
}

/// As [`solve`], with a monitor that sees each improvement and can stop the run.
///
/// # Errors
/// As [`solve`].
pub fn solve_with(
    problem: &Problem,
    parameters: &Parameters,
    options: &Options,
    monitor: impl Monitor<Placement, u128>,
) -> Result<Outcome, Error> {
    options.require_memory(|| crate::memory::of_paper(problem.model(), parameters))?;
    let model = if parameters.as_printed {
        problem.model_with_every_orientation()
    } else {
        problem.model()
    };
    let annealer = Annealer::new(model, parameters)?;
    let lanes: &[u64] = if model.items.is_empty() { &[] } else { &tuning::multi_bsg::FIRST_TENTHS };
    let roles = lanes.iter().map(|&first_tenths| Role::MultiBsg { first_tenths }).collect();
    let mut board = Board::new(model, start::standing(problem, options)?, roles);
    let first = state::row_by_row(&annealer.structure);
    board.take(Report::Found(Engine::MultiBsg, model.score(&first)));
    let mut driver = Driver::new(board, options, model.items.len());
    for &first_tenths in lanes {
        driver.spawn(|lane| annealer.run(first_tenths, lane));
    }
    let outcome = driver.run(monitor);
    let area = outcome.best().map(|best| crate::measure(problem, best)).transpose()?;
    Ok(outcome.map_stats(|stats| Stats {
        grid: annealer.structure.rooms.into(),
        multiplicity: annealer.structure.layers.multiplicity(),
        area_ratio: area.map(|box_| box_.area.max(1) as f64 / box_.block_area.max(1) as f64),
        compactions: stats.compactions,
    }))
}

/// The size of the solution space in section 4: (pq)! / (pq - n)! room assignments of n `blocks`,
/// times 2^(pqk) junction matrices. Takes time quadratic in the blocks.
///
/// ```
/// let size = multibsg::multi_bsg::solution_space((2, 2), 1, 2)?;
/// assert_eq!(size, (4_u32 * 3 * 16).into());
/// # Ok::<(), multibsg::Error>(())
/// ```
///
/// # Errors
/// [`Error::Parameter`] if pqk, or 21 times the blocks, is above 2^21.
pub fn solution_space(
    (p, q): (usize, usize),
    multiplicity: usize,
    blocks: usize,
) -> Result<BigUint, Error> {
    let rooms = p.saturating_mul(q);
    if rooms.saturating_mul(multiplicity.max(1)).max(blocks.saturating_mul(21)) > MOST_BITS {
        return Err(Error::Parameter(
            "a solution space of at most 2^21 bits, to write its size out",
        ));
    }
    let assignments: BigUint = (0..blocks).map(|taken| rooms.saturating_sub(taken)).product();
    Ok(assignments << (rooms * multiplicity))
}
