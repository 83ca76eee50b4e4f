use layout_core::{Direction, Grid, GridEdge, LayerCell, NetId, RoutingDesign, RoutingObjective};

use super::{Steps, at_most};
use crate::Error;

/// The edges of a grid of 3 by 4 cells.
const MAX_EDGES: usize = 17;

/// The measures of the best routing.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct RoutingOptimum {
    /// The least overflow or density.
    pub value: u64,
    /// The least score among the routings that reach it.
    pub score: u64,
    /// The least wire length among those.
    pub wire_length: u64,
}

/// The least overflow or density, and then the least score, over every choice of a tree for each net.
///
/// It lists each net's trees in O(2ᵉ e²) time for e edges, and then tries their combinations. That
/// reaches about five nets on 3 by 3 cells. With layers, the edges of each count, and so do the vias.
///
/// ```
/// use layout_testkit::layout_core::{Grid, RoutingDesign, RoutingObjective};
/// use layout_testkit::oracle::least_routing;
///
/// // Two nets between the same cells, and one track on each edge: one must go round.
/// let grid = Grid::new(3, 2)?.with_capacities(1, 1)?;
/// let design = RoutingDesign::new(grid, [[(0, 0), (2, 0)]; 2])?;
/// let best = least_routing(&design, RoutingObjective::Overflow)?;
/// assert_eq!((best.value, best.wire_length), (0, 6));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
///
/// # Errors
/// [`Error::TooLarge`] past 17 edges, 64 nets, or the limit on steps. [`Error::Unsupported`] for
/// overflow on a grid without capacities, density with layers, or an objective that this release does not know.
pub fn least_routing(
    design: &RoutingDesign,
    objective: RoutingObjective,
) -> Result<RoutingOptimum, Error> {
    let mut grids: Vec<&Grid> = design.layers().iter().map(|layer| layer.grid()).collect();
    grids.extend(grids.is_empty().then_some(design.grid()));
    let edges: Vec<Edge> = edges(&grids).take(MAX_EDGES + 1).collect();
    at_most(MAX_EDGES as u64, "edges", edges.len())?;
    at_most(64, "nets", design.net_count())?;
    match objective {
        RoutingObjective::Density if design.layers().is_empty() => {}
        RoutingObjective::Density => return Err(Error::Unsupported("density with layers")),
        RoutingObjective::Overflow if design.grid().has_capacities() => {}
        RoutingObjective::Overflow => {
            return Err(Error::Unsupported("overflow without capacities"));
        }
        _ => return Err(Error::Unsupported("this objective")),
    }
    let mut steps = Steps::default();
    steps.take([design.net_count(), 1 << edges.len(), edges.len(), edges.len()])?;
    let nets = (0..design.net_count()).map(NetId::new);
    let nets: Vec<_> = nets.map(|net| (net, trees(design, net, &edges))).collect();
    let mut search = Search { design, objective, edges: &edges, best: [u64::MAX; 3], steps };
    search.choose(&nets, &vec![0; edges.len()], [0; 2])?;
    let [value, score, wire_length] = search.best;
    Ok(RoutingOptimum { value, score, wire_length })
}

struct Edge {
    ends: [LayerCell; 2],
    /// `None` for a via.
    capacity: Option<u64>,
}

/// A bit for each edge.
type EdgeSet = usize;

/// The edges of each layer, and the vias up from it.
fn edges(grids: &[&Grid]) -> impl Iterator<Item = Edge> {
    (0..).zip(grids).flat_map(move |(layer, grid)| {
        let wires = grid.edges().map(move |edge @ GridEdge { from, direction }| {
            let up = u32::from(direction == Direction::Vertical);
            let ends = [(from.x, from.y, layer), (from.x + 1 - up, from.y + up, layer)];
            Edge {
                ends: ends.map(Into::into),
                capacity: Some(grid.capacity(edge).unwrap_or(0).into()),
            }
        });
        let rows = if layer as usize + 1 < grids.len() { grid.rows() } else { 0 };
        let cells = (0..rows).flat_map(|y| (0..grid.columns()).map(move |x| (x, y)));
        let via = move |(x, y)| Edge {
            ends: [(x, y, layer).into(), (x, y, layer + 1).into()],
            capacity: None,
        };
        wires.chain(cells.map(via))
    })
}

/// Every set of edges that joins the pins, and has no edge to spare.
fn trees(design: &RoutingDesign, net: NetId, edges: &[Edge]) -> Vec<EdgeSet> {
    let (columns, rows) = (design.grid().columns(), design.grid().rows());
    let bit = |at: LayerCell| 1_u32 << ((at.layer * rows + at.cell.y) * columns + at.cell.x);
    let ends: Vec<u32> = edges.iter().map(|edge| bit(edge.ends[0]) | bit(edge.ends[1])).collect();
    let pins: Vec<u32> = design.pins(net).map(|pin| pin.map(bit).sum()).collect();
    let joins = |set: EdgeSet| {
        let chosen =
            ends.iter().enumerate().filter(|(at, _)| set >> at & 1 == 1).map(|edge| edge.1);
        let (mut reached, mut before) = (pins.first().copied().unwrap_or(0), 0);
        while reached != std::mem::replace(&mut before, reached) {
            for metal in chosen.clone().chain(&pins) {
                reached |= if reached & metal != 0 { *metal } else { 0 };
            }
        }
        pins.iter().all(|pin| reached & pin != 0)
    };
    let joined: Vec<bool> = (0..1 << edges.len()).map(joins).collect();
    let can_spare = |set: EdgeSet, at: usize| set >> at & 1 == 1 && joined[set ^ 1 << at];
    let is_tree = |&set: &EdgeSet| joined[set] && !(0..edges.len()).any(|at| can_spare(set, at));
    (0..joined.len()).filter(is_tree).collect()
}

struct Search<'a> {
    design: &'a RoutingDesign,
    objective: RoutingObjective,
    edges: &'a [Edge],
    /// The objective, the score and the wire length.
    best: [u64; 3],
    steps: Steps,
}

impl Search<'_> {
    /// Tries each tree of each of `nets`, after others that have this score and wire, and have taken
    /// so many tracks of each edge.
    fn choose(
        &mut self,
        nets: &[(NetId, Vec<EdgeSet>)],
        taken: &[u64],
        [score, wire]: [u64; 2],
    ) -> Result<(), Error> {
        self.steps.take([2, taken.len()])?;
        let beyond =
            |(taken, edge): (&u64, &Edge)| taken.saturating_sub(edge.capacity.unwrap_or(u64::MAX));
        let value = match self.objective {
            RoutingObjective::Overflow => taken.iter().zip(self.edges).map(beyond).sum(),
            _ => taken.iter().copied().max().unwrap_or(0),
        };
        match nets {
            // More nets never cost less.
            _ if [value, score, wire] >= self.best => {}
            [] => self.best = [value, score, wire],
            [(net, trees), rest @ ..] => {
                let [tracks, priority] =
                    [self.design.tracks(*net), self.design.priority(*net)].map(u64::from);
                for tree in trees {
                    let uses = |at: usize| (tree >> at & 1) as u64;
                    let more: Vec<u64> =
                        (0..taken.len()).map(|at| taken[at] + tracks * uses(at)).collect();
                    let wires = (0..taken.len()).filter(|&at| self.edges[at].capacity.is_some());
                    let sums = [
                        score + priority * u64::from(tree.count_ones()),
                        wire + wires.map(uses).sum::<u64>(),
                    ];
                    self.choose(rest, &more, sums)?;
                }
            }
        }
        Ok(())
    }
}
