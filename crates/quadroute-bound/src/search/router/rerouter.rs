//! Gives one net a new tree. The net is ripped up meanwhile, so it does not compete with itself.
//!
//! The local search is the usual one for Steiner trees: key path exchange, and moving a Steiner
//! point together with its three key paths.

use layout_core::{GridCell, Segment, Stream};

use super::edges::{Edges, TIE};
use super::reconnect::{Reconnector, RippedPaths};
use crate::model::{Numbering, Region, Tree};
use crate::search::worker::Worker;
use crate::steiner::{Insertion, distance};
use crate::tuning::router::{MOST_REWRITTEN, MOVE_STEINER_POINT, USUAL_MARGIN};

/// The steps of loading a tree, and each of its edges.
const LOAD_STEPS: usize = 50;
const LOAD_EDGE_STEPS: usize = 22;
/// The steps of pattern routing a link, and each of its edges.
const PATTERN_STEPS: usize = 25;
const PATTERN_EDGE_STEPS: usize = 10;
/// The steps of pricing ripped paths: in all, and for each edge of the distance that they span.
const PRICE_STEPS: usize = 40;
const PRICE_EDGE_STEPS: usize = 4;

/// How widely to search.
#[derive(Clone, Copy)]
pub struct Scope {
    /// The widest margin of the maze round a path that overflows, in cells.
    pub max_margin: u32,
    /// Whether to reroute also the paths that cost no more than the distance between their ends.
    pub all_paths: bool,
}

pub struct Rerouter {
    /// The net's edges as they stand.
    pub route: Vec<u32>,
    pub stream: Stream,
    /// The same edges as a tree, as of the last [`prune_and_load`](Self::prune_and_load).
    tree: Tree,
    insertion: Insertion,
    reconnector: Reconnector,
    /// The key nodes that are still to be tried.
    keys: Vec<GridCell>,
}

impl Rerouter {
    pub fn new(numbering: Numbering, stream: Stream) -> Self {
        let (route, insertion, reconnector, keys) = Default::default();
        Self { route, stream, tree: Tree::new(numbering), insertion, reconnector, keys }
    }

    /// Prunes `route` to a tree, without repeats, cycles and dead ends, and makes that the net's.
    pub async fn prune_and_load(&mut self, pins: &[GridCell], worker: &mut Worker) {
        self.tree.load(&mut self.route, pins);
        worker.spend(LOAD_STEPS + LOAD_EDGE_STEPS * self.route.len()).await;
    }

    /// A new Steiner tree from a random pin, with the cheaper L for each link.
    pub async fn pattern_route(&mut self, pins: &[GridCell], edges: &Edges, worker: &mut Worker) {
        self.route.clear();
        self.insertion.start(pins);
        while let Some(work) = self.insertion.next_part(|pins| self.stream.below(pins)) {
            let before = self.route.len();
            for &(a, b) in &self.insertion.links {
                let (start, length) = (self.route.len(), distance(a, b) as usize);
                for bend in [(a.x, b.y), (b.x, a.y)] {
                    for leg in [Segment::new(a, bend), Segment::new(bend, b)] {
                        self.route.extend(leg.edges().map(|edge| edges.numbering.edge(edge)));
                    }
                }
                let (first, second) = self.route[start..].split_at(length);
                let (first, second) = (edges.cost(first), edges.cost(second));
                if second < first || (second == first && self.stream.below(2) == 0) {
                    self.route.copy_within(start + length.., start);
                }
                self.route.truncate(start + length);
            }
            let (links, added) = (self.insertion.links.len(), self.route.len() - before);
            worker.spend(work + PATTERN_STEPS * links + PATTERN_EDGE_STEPS * added).await;
        }
        self.prune_and_load(pins, worker).await;
    }

    /// Visits the key nodes in random order. Each has the path above it, or all three of a Steiner
    /// point, replaced by something that costs no more.
    pub async fn reroute_paths(
        &mut self,
        pins: &[GridCell],
        edges: &Edges,
        scope: Scope,
        worker: &mut Worker,
    ) {
        self.keys.clear();
        self.keys
            .extend(self.tree.nodes[1..].iter().filter(|node| node.is_key()).map(|node| node.at));
        self.stream.shuffle(&mut self.keys);
        let mut rewritten = 0;
        while let Some(at) = self.keys.pop().filter(|_| rewritten < MOST_REWRITTEN) {
            let Some(key) = self.tree.node_at(at).filter(|&key| self.tree.nodes[key].is_key())
            else {
                continue;
            };
            let node = self.tree.nodes[key];
            let is_steiner_point = !node.is_pin && node.children == 2;
            let all_three = is_steiner_point && self.stream.chance(MOVE_STEINER_POINT);
            if self.replace(key, all_three, edges, scope, worker).await {
                self.prune_and_load(pins, worker).await;
                rewritten += self.route.len();
            }
        }
    }

    /// Rips up the paths at `key`, and joins the parts again. Says whether `route` has changed.
    async fn replace(
        &mut self,
        key: usize,
        all_three: bool,
        edges: &Edges,
        scope: Scope,
        worker: &mut Worker,
    ) -> bool {
        let Self { route, stream, tree, reconnector, .. } = self;
        let ripped = RippedPaths::new(tree, key, all_three);
        let (cost, distance) = (ripped.cost(edges), ripped.distance());
        let cost_over_distance = cost - distance as f32;
        worker.spend(PRICE_STEPS + PRICE_EDGE_STEPS * distance as usize).await;
        if cost_over_distance < TIE && !scope.all_paths {
            return false;
        }
        let region = search_region(&ripped, cost_over_distance, edges, scope, stream);
        let Some((new_cost, new_edges)) =
            reconnector.join(&ripped, cost, region, edges, stream, worker).await
        else {
            return false;
        };
        // A tree of equal cost is taken, since it may let a later move gain. A net that is a single
        // path has no later move.
        let is_idle_tie = new_cost > cost - TIE && ripped.is_whole_net();
        if is_idle_tie || ripped.has_the_same_edges(new_edges, edges.numbering) {
            return false;
        }
        route.clear();
        route.extend(ripped.kept_edges());
        route.extend(new_edges);
        true
    }
}

/// The box round the ripped paths with a random margin, which is usually small. `cost_over_distance` is what
/// the paths cost beyond the distance between their ends.
fn search_region(
    ripped: &RippedPaths<'_>,
    cost_over_distance: f32,
    edges: &Edges,
    scope: Scope,
    stream: &mut Stream,
) -> Region {
    let overflows = ripped.edges().any(|edge| edges.is_full(edge));
    let most = if overflows { scope.max_margin } else { USUAL_MARGIN };
    let draw = stream.unit() as f32;
    // A detour of m cells to one side costs at least 2 m, so a wider one cannot pay.
    let margin = (cost_over_distance / 2.0).min(1.0 + draw * draw * most as f32) as u32;
    // One more cell lets a path end on another part of the tree.
    let margin = margin + u32::from(!ripped.is_whole_net());
    Region::round(ripped.cells(), margin, edges.numbering)
}
