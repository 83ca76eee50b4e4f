use std::collections::BTreeMap;

use layout_core::GridCell;

use super::Flows;
use super::flows::quadrant;
use super::levels::{level_count, parting};
use crate::Problem;
use crate::steiner::spanning_tree;

/// A node of the quad-tree: a square of cells, and the connections that part in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub struct Node {
    /// Its depth. The root has 0.
    pub level: u32,
    /// Its lower left cell.
    pub corner: GridCell,
    /// Its side in cells, which is twice the length of its cut lines.
    pub side: u32,
    /// The connections between its quadrants.
    pub flows: Flows,
}

/// The nodes in which some connection parts, by level and then by corner. O(p log p) for p pins.
///
/// ```
/// use quadroute_bound::{Grid, Problem, RoutingDesign, quadtree};
///
/// let design = RoutingDesign::new(Grid::new(4, 4)?, [[(0, 0), (3, 3)], [(2, 0), (3, 0)]])?;
/// let nodes = quadtree::nodes(&Problem::new(&design)?);
/// assert_eq!((nodes[0].level, nodes[0].flows.diagonal), (0, [1, 0]));
/// assert_eq!((nodes[1].level, nodes[1].flows.adjacent), (1, [0, 0, 1, 0]));
/// # Ok::<(), quadroute_bound::Error>(())
/// ```
pub fn nodes(problem: &Problem) -> Vec<Node> {
    let k = level_count(problem.design().grid());
    let mut nodes = BTreeMap::<_, Flows>::new();
    for pins in problem.wires() {
        spanning_tree(pins, |a, b| {
            let size = parting(a, b);
            let corner = GridCell::new(a.x & !1 << size, a.y & !1 << size);
            let place = |end: GridCell| quadrant(end.x >> size & 1 == 1, end.y >> size & 1 == 1);
            nodes.entry((k - 1 - size, corner)).or_default().add(place(a), place(b));
        });
    }
    let node = |((level, corner), flows)| Node { level, corner, side: 1 << (k - level), flows };
    nodes.into_iter().map(node).collect()
}
