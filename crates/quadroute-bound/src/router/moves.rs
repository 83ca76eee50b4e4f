//! The ways to give one net a cheaper tree. The net is lifted off the edges meanwhile.

use std::ops::Range;

use layout_core::{GridCell, Segment, Stream};

use super::edges::{Edges, Shape};
use super::field::{Field, Frame, TIE};
use super::tree::Tree;
use crate::search::Partner;
use crate::steiner::{Insertion, distance};

/// A huge net gets no more than this many edges rewritten in one visit.
const MOST_REWRITTEN: usize = 1 << 22;
/// The widest margin for a path that does not overflow.
const USUAL_REACH: u32 = 4;

/// How hard to look.
#[derive(Clone, Copy)]
pub struct Zeal {
    /// The widest margin for a path that overflows.
    pub reach: u32,
    /// Whether to try paths that look fine too.
    pub thorough: bool,
}

pub struct Mender {
    /// The net's edges as they stand.
    pub route: Vec<u32>,
    pub stream: Stream,
    tree: Tree,
    fields: [Field; 3],
    insertion: Insertion,
    keys: Vec<GridCell>,
    fresh: Vec<u32>,
}

impl Mender {
    pub fn new(shape: Shape, stream: Stream) -> Self {
        let (route, fields, insertion, keys, fresh) = Default::default();
        Self { route, stream, tree: Tree::new(shape), fields, insertion, keys, fresh }
    }

    /// Takes the edges in `route` as the net's tree.
    pub async fn load(&mut self, pins: &[GridCell], partner: &mut Partner) {
        self.tree.load(&mut self.route, pins);
        partner.spend(50 + 22 * self.route.len()).await;
    }

    /// A new Steiner tree from a random pin, with the cheaper L for each link.
    pub async fn pattern(&mut self, pins: &[GridCell], edges: &Edges, partner: &mut Partner) {
        self.route.clear();
        self.insertion.start(pins);
        while let Some(work) = self.insertion.next_part(|pins| self.stream.below(pins)) {
            let before = self.route.len();
            for &(a, b) in &self.insertion.links {
                let (start, length) = (self.route.len(), distance(a, b) as usize);
                for bend in [(a.x, b.y), (b.x, a.y)] {
                    for leg in [Segment::new(a, bend), Segment::new(bend, b)] {
                        self.route.extend(leg.edges().map(|edge| edges.shape.edge(edge)));
                    }
                }
                let (first, second) = self.route[start..].split_at(length);
                let (first, second) = (edges.cost(first), edges.cost(second));
                if second < first || (second == first && self.stream.below(2) == 0) {
                    self.route.copy_within(start + length.., start);
                }
                self.route.truncate(start + length);
            }
            partner
                .spend(work + 25 * self.insertion.links.len() + 10 * (self.route.len() - before))
                .await;
        }
        self.load(pins, partner).await;
    }

    /// Tries to replace each key path, and each fork with its three paths, by something no dearer.
    pub async fn mend(
        &mut self,
        pins: &[GridCell],
        edges: &Edges,
        zeal: Zeal,
        partner: &mut Partner,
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
            let mut paths = [self.tree.path_start(key)..key + 1, 0..0, 0..0];
            let is_fork = !node.is_pin && node.children == 2;
            let count = if is_fork && self.stream.chance(0.5) { 3 } else { 1 };
            if count == 3 {
                let second = self.tree.nodes[key + 1].end as usize;
                paths[1] = key + 1..self.tree.path_end(key + 1) + 1;
                paths[2] = second..self.tree.path_end(second) + 1;
            }
            if self.rejoin(&paths[..count], edges, zeal, partner).await {
                self.load(pins, partner).await;
                rewritten += self.route.len();
            }
        }
    }

    /// Removes one key path, or the three at a fork, and joins the parts by the cheapest way within
    /// a frame. Says whether `route` has changed.
    async fn rejoin(
        &mut self,
        paths: &[Range<usize>],
        edges: &Edges,
        zeal: Zeal,
        partner: &mut Partner,
    ) -> bool {
        let nodes = &self.tree.nodes;
        let removed = || paths.iter().flat_map(|path| &nodes[path.clone()]);
        let top = |path: &Range<usize>| nodes[nodes[path.start].parent as usize].at;
        let cost: f32 = removed().map(|node| edges.costs[node.edge as usize]).sum();
        let direct: u32 =
            paths.iter().map(|path| distance(top(path), nodes[path.end - 1].at)).sum();
        let waste = cost - direct as f32;
        partner.spend(40 + 4 * direct as usize).await;
        if waste < TIE && !zeal.thorough {
            return false;
        }
        // A detour of m cells to one side costs at least 2 m.
        let overflows = removed().any(|node| edges.is_full(node.edge));
        let reach = if overflows { zeal.reach } else { USUAL_REACH };
        let luck = self.stream.unit() as f32;
        let margin = (waste / 2.0).min(1.0 + luck * luck * reach as f32) as u32;
        let margin = margin + u32::from(paths[0].len() + 1 < nodes.len());
        let cells = removed().map(|node| node.at).chain([top(&paths[0])]);
        let frame = Frame::round(cells, margin, edges.shape);

        // The parts: what is not below the first path, then what hangs from each lowest path.
        let below = paths[0].start..nodes[paths[0].start].end as usize;
        let hanging = |path: &Range<usize>| path.end - 1..nodes[path.end - 1].end as usize;
        let lowest = [paths.len() / 2, paths.len() - 1].map(|at| hanging(&paths[at]));
        let (fields, limit) = (&mut self.fields[..paths.len()], cost * (1.0 + 1e-6) + TIE);
        fields.iter_mut().for_each(|field| field.reset(frame, limit));
        self.tree.within(frame, |node, at| {
            if !below.contains(&node) {
                fields[0].add_source(at);
            } else if let Some(part) = lowest.iter().position(|part| part.contains(&node)) {
                fields.get_mut(part + 1).into_iter().for_each(|field| field.add_source(at));
            }
        });
        partner
            .spend(100 + paths.len() * frame.area() / 2 + 4 * nodes.len().min(frame.area()))
            .await;
        for field in fields.iter_mut() {
            loop {
                let (work, is_done) = field.advance(edges);
                partner.spend(work).await;
                if is_done {
                    break;
                }
            }
        }

        // Where to meet. Ties fall by a hash, so that equal trees are all visited in time.
        let (salt, mut best) = (self.stream.below(1 << 31) as u32 | 1, (limit, 0));
        let mut offer = |total: f32, index: usize| {
            if total < best.0 && total < limit {
                let hash = (index as u32 + 1).wrapping_mul(salt).wrapping_mul(0x9e37_79b1) >> 24;
                let total = total + hash as f32 * (TIE / 512.0);
                best = if total < best.0 { (total, index) } else { best };
            }
        };
        if let [a, b, c] = &*fields {
            let sums = a.distances.iter().zip(&b.distances).zip(&c.distances);
            sums.enumerate().for_each(|(index, ((a, b), c))| offer(a + b + c, index));
        } else {
            self.tree.within(frame, |node, at| {
                if lowest[0].contains(&node) {
                    offer(fields[0].distances[frame.index(at)], frame.index(at));
                }
            });
        }
        self.fresh.clear();
        let (meeting, way) = (frame.cell(best.1), self.stream.below(4));
        if best.0 >= limit
            || !fields.iter().all(|to| to.trace(meeting, way, edges, &mut self.fresh))
        {
            return false;
        }
        partner.spend(15 * self.fresh.len()).await;
        let is_old = |&edge: &u32| {
            let (from, to, _) = edges.shape.ends(edge);
            let node =
                |cell| self.tree.node_of(cell).filter(|&node| nodes[node].edge == edge && node > 0);
            node(from).or_else(|| node(to)).is_some()
        };
        // Wandering among equals helps only a net with forks to move.
        let is_tie = best.0 > cost - TIE && paths[0].len() + 1 == nodes.len();
        if is_tie || (self.fresh.len() == removed().count() && self.fresh.iter().all(is_old)) {
            return false;
        }
        let is_kept = |node: &usize| !paths.iter().any(|path| path.contains(node));
        self.route.clear();
        self.route.extend((1..nodes.len()).filter(is_kept).map(|node| nodes[node].edge));
        self.route.extend(&self.fresh);
        true
    }
}
