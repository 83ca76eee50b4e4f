//! Gives one net a new tree. The net is ripped up meanwhile, so it does not compete with itself.
//!
//! The local search is the usual one for Steiner trees: key path exchange, and moving a Steiner
//! point together with its three key paths.

use layout_core::{GridCell, LayerCell, NetId, Routes, Segment, Stream};

use super::assignment::Assignment;
use super::edges::Edges;
use super::penalty::{Demand, TIE};
use super::reconnect::{Reconnector, RippedPaths};
use crate::model::{Access, Node, Numbering, Region, Tree};
use crate::search::worker::Worker;
use crate::steiner::{Insertion, distance};
use crate::tuning::layers::LAYER_MARGIN;
use crate::tuning::router::{MOST_REWRITTEN, MOVE_STEINER_POINT, USUAL_MARGIN};

/// The steps of loading a tree, and each of its nodes.
const LOAD_STEPS: usize = 50;
const LOAD_EDGE_STEPS: usize = 22;
/// The steps of pattern routing a link, and each of its edges.
const PATTERN_STEPS: usize = 25;
const PATTERN_EDGE_STEPS: usize = 10;
/// The steps of pricing ripped paths: in all, and for each edge of the distance that they span.
const PRICE_STEPS: usize = 40;
const PRICE_EDGE_STEPS: usize = 4;

/// The net that is being routed.
#[derive(Clone, Copy)]
pub struct Job<'a> {
    /// One cell of each pin.
    pub cells: &'a [GridCell],
    pub pins: &'a [Access],
    pub demand: Demand,
}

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
    pub tree: Tree,
    insertion: Insertion,
    reconnector: Reconnector,
    assignment: Assignment,
    /// The key nodes that are still to be tried.
    keys: Vec<LayerCell>,
}

impl Rerouter {
    pub fn new(numbering: &Numbering, stream: Stream) -> Self {
        let (route, insertion, reconnector, assignment, keys) = Default::default();
        Self { route, stream, tree: Tree::new(numbering), insertion, reconnector, assignment, keys }
    }

    /// Prunes `route` to a tree, without repeats, cycles and dead ends, and makes that the net's.
    pub async fn prune_and_load(&mut self, job: Job<'_>, worker: &mut Worker) {
        self.tree.load(&mut self.route, job.pins);
        worker.spend(LOAD_STEPS + LOAD_EDGE_STEPS * (self.tree.nodes.len() - 1)).await;
    }

    /// Makes these edges the net's tree.
    pub async fn load(&mut self, tree: &[u32], job: Job<'_>, worker: &mut Worker) {
        self.route.clear();
        self.route.extend(tree);
        self.prune_and_load(job, worker).await;
    }

    /// Gives the net its first tree: that of the caller's routes if it serves, or else a pattern.
    pub async fn first_tree(
        &mut self,
        routes: Option<&Routes>,
        net: NetId,
        job: Job<'_>,
        edges: &Edges,
        worker: &mut Worker,
    ) {
        if let Some(routes) = routes
            && self.take_given((routes, net), job, &edges.numbering, worker).await
        {
            return;
        }
        self.pattern_route(job, edges, worker).await;
        if edges.numbering.has_choice() {
            self.assign_layers(None, job, edges, worker).await;
        }
    }

    /// Takes the net's tree from the caller's routes. False if they do not join its pins on the
    /// router's planes. Routes without layers go to the lowest planes.
    pub async fn take_given(
        &mut self,
        (routes, net): (&Routes, NetId),
        job: Job<'_>,
        numbering: &Numbering,
        worker: &mut Worker,
    ) -> bool {
        self.route.clear();
        let is_lowered = routes.layered().is_none() || numbering.layers == 1;
        for mut segment in routes.on_layers(net) {
            if is_lowered {
                let is_vertical = segment.from.cell.y != segment.to.cell.y;
                let layer = numbering.planes[usize::from(is_vertical)].0;
                (segment.from.layer, segment.to.layer) = (layer, layer);
            }
            let before = self.route.len();
            if !numbering.add_segment(segment, &mut self.route) {
                return false;
            }
            worker.spend(self.route.len() - before).await;
            if is_lowered && numbering.layers > 1 {
                self.add_vias(segment.cells().map(|at| at.cell), [u32::MAX, 0], numbering);
            }
        }
        if is_lowered {
            self.add_vias(job.pins.iter().map(|pin| pin.at.cell), pin_layers(job), numbering);
        }
        self.prune_and_load(job, worker).await;
        self.tree.joins(job.pins)
    }

    /// Adds a stack of vias in each cell, which spans `layers` and the two lowest planes.
    fn add_vias(
        &mut self,
        cells: impl IntoIterator<Item = GridCell>,
        [low, high]: [u32; 2],
        numbering: &Numbering,
    ) {
        let (across, up) = (numbering.planes[0].0, numbering.planes[1].0);
        let (low, high) = (low.min(across).min(up), high.max(across).max(up));
        if low < high {
            self.route.extend(cells.into_iter().flat_map(|cell| numbering.vias(cell, low, high)));
        }
    }

    /// A new Steiner tree from a random pin, with the cheaper L for each link, on the lowest planes.
    pub async fn pattern_route(&mut self, job: Job<'_>, edges: &Edges, worker: &mut Worker) {
        let numbering = &edges.numbering;
        self.route.clear();
        self.add_vias(job.cells.iter().copied(), pin_layers(job), numbering);
        self.insertion.start(job.cells);
        while let Some(work) = self.insertion.next_part(|pins| self.stream.below(pins)) {
            let mut added = 0;
            for link in 0..self.insertion.links.len() {
                let (a, b) = self.insertion.links[link];
                let (start, length) = (self.route.len(), distance(a, b) as usize);
                let bends = [GridCell::new(a.x, b.y), GridCell::new(b.x, a.y)];
                for leg in
                    bends.into_iter().flat_map(|at| [Segment::new(a, at), Segment::new(at, b)])
                {
                    self.route.extend(leg.edges().map(|edge| numbering.lowest_edge(edge)));
                }
                let (first, second) = self.route[start..].split_at(length);
                let [first, second] = [first, second].map(|shape| edges.cost(shape, job.demand));
                let is_second = second < first || (second == first && self.stream.below(2) == 0);
                if is_second {
                    self.route.copy_within(start + length.., start);
                }
                self.route.truncate(start + length);
                self.add_vias([a, bends[usize::from(is_second)]], [u32::MAX, 0], numbering);
                added += length;
            }
            let links = self.insertion.links.len();
            worker.spend(work + PATTERN_STEPS * links + PATTERN_EDGE_STEPS * added).await;
        }
        self.prune_and_load(job, worker).await;
    }

    /// Puts the wires of `other`, or else of the net's own tree, on their cheapest layers.
    pub async fn assign_layers(
        &mut self,
        other: Option<&[Node]>,
        job: Job<'_>,
        edges: &Edges,
        worker: &mut Worker,
    ) {
        let tree = other.unwrap_or(&self.tree.nodes);
        let steps = self.assignment.run(tree, edges, job.demand, &mut self.route);
        worker.spend(steps).await;
        self.prune_and_load(job, worker).await;
    }

    /// Visits the key nodes in random order. Each has the path above it, or all three of a Steiner
    /// point, replaced by something that costs no more.
    pub async fn reroute_paths(
        &mut self,
        job: Job<'_>,
        edges: &mut Edges,
        scope: Scope,
        worker: &mut Worker,
    ) {
        let ends_a_path = |node: &Node| node.is_key() && node.has_edge();
        self.keys.clear();
        self.keys.extend(
            self.tree.nodes[1..].iter().filter(|node| ends_a_path(node)).map(|node| node.at),
        );
        self.stream.shuffle(&mut self.keys);
        let mut rewritten = 0;
        while let Some(at) = self.keys.pop().filter(|_| rewritten < MOST_REWRITTEN) {
            let Some(key) = self.tree.node_at(at).filter(|&key| ends_a_path(&self.tree.nodes[key]))
            else {
                continue;
            };
            let node = self.tree.nodes[key];
            let is_steiner_point = !node.is_pin && node.children == 2;
            let all_three = is_steiner_point && self.stream.chance(MOVE_STEINER_POINT);
            if self.replace((key, all_three), job.demand, edges, scope, worker).await {
                self.prune_and_load(job, worker).await;
                rewritten += self.tree.nodes.len() - 1;
            }
        }
    }

    /// Rips up the paths at `key`, and joins the parts again. Says whether `route` has changed.
    async fn replace(
        &mut self,
        (key, all_three): (usize, bool),
        demand: Demand,
        edges: &mut Edges,
        scope: Scope,
        worker: &mut Worker,
    ) -> bool {
        let Self { route, stream, tree, reconnector, .. } = self;
        let ripped = RippedPaths::new(tree, key, all_three);
        let cost: f32 = ripped.edges().map(|edge| edges.price(edge, demand)).sum();
        let vias = ripped.edges().filter(|&edge| edge >= edges.numbering.first_via).count();
        let distance = ripped.distance();
        let cost_over_distance = cost - (distance as usize + vias) as f32;
        worker.spend(PRICE_STEPS + PRICE_EDGE_STEPS * distance as usize).await;
        // A lone stack of vias has no other way to go.
        if (cost_over_distance < TIE && !scope.all_paths) || vias == ripped.edges().count() {
            return false;
        }
        let overflows = ripped.edges().any(|edge| edges.is_full(edge, demand));
        let most = if overflows { scope.max_margin } else { USUAL_MARGIN };
        let region = search_region(&ripped, cost_over_distance, most, &edges.numbering, stream);
        if demand != Demand::PLAIN {
            edges.reprice(region, demand, worker).await;
        }
        let joined = reconnector.join(&ripped, cost, region, edges, stream, worker).await;
        if demand != Demand::PLAIN {
            edges.reprice(region, Demand::PLAIN, worker).await;
        }
        let Some((new_cost, new_edges)) = joined else { return false };
        // A tree of equal cost is taken, since it may let a later move gain. A net that is a single
        // path has no later move.
        let is_idle_tie = new_cost > cost - TIE && ripped.is_whole_net();
        if is_idle_tie || ripped.has_the_same_edges(new_edges, &edges.numbering) {
            return false;
        }
        route.clear();
        route.extend(ripped.kept_edges());
        route.extend(new_edges);
        true
    }
}

/// The lowest and the highest layer of a net's pins.
fn pin_layers(job: Job<'_>) -> [u32; 2] {
    let layers = job.pins.iter().map(|pin| pin.at.layer);
    layers.fold([u32::MAX, 0], |[low, high], layer| [low.min(layer), high.max(layer)])
}

/// The box round the ripped paths with a random margin of up to `most` cells, which is usually small.
/// `cost_over_distance` is what their wires cost beyond the distance between their ends.
fn search_region(
    ripped: &RippedPaths<'_>,
    cost_over_distance: f32,
    most: u32,
    numbering: &Numbering,
    stream: &mut Stream,
) -> Region {
    let draw = stream.unit() as f32;
    // A detour of m cells to one side costs at least 2 m, so a wider one cannot pay.
    let margin = (cost_over_distance / 2.0).min(1.0 + draw * draw * most as f32) as u32;
    // One more cell lets a path end on another part of the tree.
    let margin = margin + u32::from(!ripped.is_whole_net());
    Region::round(ripped.nodes_with_top(), [margin, LAYER_MARGIN], numbering)
}
