//! Joins the parts of a tree again, once one key path or the three at a Steiner point are ripped up.

use std::ops::Range;

use layout_core::{LayerCell, Stream};

use super::edges::Edges;
use super::maze::Maze;
use super::penalty::TIE;
use crate::model::{Node, Numbering, Region, Tree};
use crate::search::worker::Worker;
use crate::steiner::distance;

/// The steps of starting the mazes: in all, and for each node of the tree.
const START_STEPS: usize = 100;
const NODE_STEPS: usize = 4;
/// One step resets this many of a maze's cells.
const CELLS_RESET_IN_A_STEP: usize = 2;
/// The steps of tracing an edge back.
const TRACE_STEPS: usize = 15;

/// Key paths of a tree, as ranges of its nodes. Each node stands for the edge to its parent.
pub struct RippedPaths<'a> {
    tree: &'a Tree,
    /// The path above the key node, and then the two below it.
    ranges: [Range<usize>; 3],
    /// How many of those are ripped up: 1 or 3.
    count: usize,
}

impl<'a> RippedPaths<'a> {
    /// With `all_three`, `key` must be a Steiner point with two children.
    pub fn new(tree: &'a Tree, key: usize, all_three: bool) -> Self {
        let mut ranges = [tree.path_start(key)..key + 1, 0..0, 0..0];
        if all_three {
            let second = tree.nodes[key + 1].end as usize;
            ranges[1] = key + 1..tree.path_end(key + 1) + 1;
            ranges[2] = second..tree.path_end(second) + 1;
        }
        Self { tree, ranges, count: if all_three { 3 } else { 1 } }
    }

    fn paths(&self) -> &[Range<usize>] {
        &self.ranges[..self.count]
    }

    fn nodes(&self) -> impl Iterator<Item = &Node> {
        self.paths().iter().flat_map(|path| &self.tree.nodes[path.clone()])
    }

    /// The end of a path that is nearer to the root.
    fn top(&self, path: &Range<usize>) -> LayerCell {
        self.tree.nodes[self.tree.nodes[path.start].parent as usize].at
    }

    pub fn edges(&self) -> impl Iterator<Item = u32> {
        self.nodes().map(|node| node.edge)
    }

    pub fn nodes_with_top(&self) -> impl Iterator<Item = LayerCell> {
        self.nodes().map(|node| node.at).chain([self.top(&self.ranges[0])])
    }

    /// The sum of the distances between each path's ends, seen from above.
    pub fn distance(&self) -> u32 {
        let span = |path: &Range<usize>| {
            distance(self.top(path).cell, self.tree.nodes[path.end - 1].at.cell)
        };
        self.paths().iter().map(span).sum()
    }

    pub fn is_whole_net(&self) -> bool {
        self.ranges[0].len() + 1 == self.tree.nodes.len()
    }

    /// The tree's other edges.
    pub fn kept_edges(&self) -> impl Iterator<Item = u32> {
        let is_kept = |node: &usize| !self.paths().iter().any(|path| path.contains(node));
        let kept = (1..self.tree.nodes.len()).filter(is_kept).map(|node| &self.tree.nodes[node]);
        kept.filter(|node| node.has_edge()).map(|node| node.edge)
    }

    /// Whether putting `new_edges` in place of the paths gives the old tree.
    pub fn has_the_same_edges(&self, new_edges: &[u32], numbering: &Numbering) -> bool {
        let is_in_tree = |&edge: &u32| {
            let (from, to, _) = numbering.ends(edge);
            let is_its_node = |node: usize| node > 0 && self.tree.nodes[node].edge == edge;
            [from, to].into_iter().any(|end| self.tree.node_of(end).is_some_and(is_its_node))
        };
        new_edges.len() == self.nodes().count() && new_edges.iter().all(is_in_tree)
    }

    /// Calls `visit` for each node in `region` that is left, with the number of its part. Part 0
    /// holds the root. The others hang from the lower end of a path.
    fn for_each_kept_node(&self, region: Region, mut visit: impl FnMut(usize, LayerCell)) {
        let subtree = |node: usize| node..self.tree.nodes[node].end as usize;
        let below = subtree(self.ranges[0].start);
        let lowest_paths = if self.count == 3 { [1, 2] } else { [0, 0] };
        let hanging = lowest_paths.map(|at| subtree(self.ranges[at].end - 1));
        self.tree.within(region, |node, at| {
            if !below.contains(&node) {
                visit(0, at);
            } else if let Some(part) = hanging.iter().position(|part| part.contains(&node)) {
                visit(part + 1, at);
            }
        });
    }
}

/// The mazes and the buffer for joining parts.
#[derive(Default)]
pub struct Reconnector {
    mazes: [Maze; 3],
    new_edges: Vec<u32>,
}

impl Reconnector {
    /// The cheapest edges within `region` that join the parts, with their cost. `None` if they cost
    /// more than `old_cost`.
    ///
    /// Three parts get a maze each, and meet in the cell with the least sum of distances. Of two
    /// parts only the root's gets one, and the path starts at the other's nearest node.
    pub async fn join(
        &mut self,
        ripped: &RippedPaths<'_>,
        old_cost: f32,
        region: Region,
        edges: &Edges,
        stream: &mut Stream,
        worker: &mut Worker,
    ) -> Option<(f32, &[u32])> {
        // The allowance for rounding lets the old paths be found again.
        let limit = old_cost * (1.0 + 1e-6) + TIE;
        let mazes = &mut self.mazes[..ripped.count];
        mazes.iter_mut().for_each(|maze| maze.reset(region, limit, edges));
        ripped.for_each_kept_node(region, |part, at| {
            mazes.get_mut(part).into_iter().for_each(|maze| maze.add_source(at));
        });
        let nodes = ripped.tree.nodes.len().min(region.volume());
        let reset_steps = ripped.count * region.volume() / CELLS_RESET_IN_A_STEP;
        worker.spend(START_STEPS + reset_steps + NODE_STEPS * nodes).await;
        for maze in mazes.iter_mut() {
            loop {
                let (work, is_done) = maze.advance(edges);
                worker.spend(work).await;
                if is_done {
                    break;
                }
            }
        }
        let (cost, meeting) = meeting_point(mazes, ripped, region, limit, stream);
        let way = stream.below(4);
        self.new_edges.clear();
        if cost >= limit
            || !mazes.iter().all(|to| to.trace(meeting, way, edges, &mut self.new_edges))
        {
            return None;
        }
        worker.spend(TRACE_STEPS * self.new_edges.len()).await;
        Some((cost, &self.new_edges))
    }
}

/// The cell from which the new paths start, and their cost, which is `limit` if there are none.
fn meeting_point(
    mazes: &[Maze],
    ripped: &RippedPaths<'_>,
    region: Region,
    limit: f32,
    stream: &mut Stream,
) -> (f32, LayerCell) {
    // A salted hash of less than half a tie is added, so that equal trees are all met in time.
    let (salt, mut best) = (stream.below(1 << 31) as u32 | 1, (limit, 0));
    let mut offer = |total: f32, index: usize| {
        if total < best.0 && total < limit {
            let hash = (index as u32 + 1).wrapping_mul(salt).wrapping_mul(0x9e37_79b1) >> 24;
            let total = total + hash as f32 * (TIE / 512.0);
            best = if total < best.0 { (total, index) } else { best };
        }
    };
    if let [a, b, c] = mazes {
        let sums = a.distances.iter().zip(&b.distances).zip(&c.distances);
        sums.enumerate().for_each(|(index, ((a, b), c))| offer(a + b + c, index));
    } else {
        ripped.for_each_kept_node(region, |part, at| {
            if part == 1 {
                offer(mazes[0].distances[region.index(at)], region.index(at));
            }
        });
    }
    (best.0, region.node(best.1))
}
