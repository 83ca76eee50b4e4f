//! Branch and bound on how pairs of rectangles are kept apart.
//!
//! Items join one at a time, largest first, each as low and as far left as the choices so far let
//! it. Where two pieces overlap, one must lie left of, right of, below or above the other. That is
//! complete for any outlines and obstacles, notches included.

use layout_core::search::Lane;

use super::separations::{FAR, MOST_ITEMS, ORIGIN, Separations};
use crate::model::{Model, Pair, Piece, Spot};
use crate::search::{Board, Engine, Report};

const MOST_PIECES: usize = 256;

pub fn applies(model: &Model) -> bool {
    let pieces = |item: &crate::model::Item| model.variants[item.shapes.start].pieces.len().max(1);
    model.items.len() <= MOST_ITEMS
        && !model.has_soft
        && model.items.iter().map(pieces).sum::<usize>() + model.obstacles.len() <= MOST_PIECES
}

#[derive(Clone)]
struct Node {
    axes: [Separations; 2],
    /// The variants of the items that have joined, by rank.
    variants: [usize; MOST_ITEMS],
    joined: usize,
}

/// `to` lies at least `distance` beyond `from` on `axis`.
#[derive(Clone, Copy)]
struct Way {
    axis: usize,
    from: usize,
    to: usize,
    distance: i64,
}

struct Search<'a> {
    model: &'a Model,
    open: Vec<Node>,
    /// Each piece of the current node where it lies, with its owner.
    pieces: Vec<(usize, Piece)>,
    /// The least area of an arrangement that was reached, whether or not it could be made legal.
    least: u128,
}

pub async fn run(model: &Model, mut lane: Lane<Board>) {
    let mut root = Node { axes: [Separations::new(); 2], variants: [0; MOST_ITEMS], joined: 0 };
    for axis in 0..2 {
        root.axes[axis].require(ORIGIN, FAR, model.least_box[axis]);
    }
    let mut search = Search { model, open: vec![root], pieces: Vec::new(), least: u128::MAX };
    // Where wire counts, the search only settles whether anything fits.
    let for_area = !model.is_wired();
    let mut ceiling = u128::MAX;
    let mut nodes = 0;
    while let Some(node) = search.open.pop() {
        if nodes % 64 == 0 {
            ceiling = lane.board().best_area().unwrap_or(u128::MAX);
        }
        nodes += 1;
        if let Some(spots) = search.expand(&node, ceiling.min(search.least)) {
            lane.post(Report::Found(Engine::Exact, model.score(&spots)));
        }
        if !for_area && ceiling < u128::MAX {
            return;
        }
        lane.spend(250 + 2 * search.pieces.len().pow(2) as u64).await;
    }
    lane.post(Report::Exhausted(Some(ceiling.min(search.least)).filter(|&area| area < u128::MAX)));
}

impl Search<'_> {
    /// Opens the children of `node` that may have less area than `ceiling`. A node without
    /// overlap in which every item has joined is returned.
    fn expand(&mut self, node: &Node, ceiling: u128) -> Option<Vec<Spot>> {
        let model = self.model;
        let reach = node.axes.each_ref().map(|axis| axis.between(ORIGIN, FAR));
        let area = model.area_at(reach).filter(|&area| area < ceiling)?;
        let sides = [0, 1].map(|axis| {
            let across = ((reach[1 - axis] - model.spacing) * model.unit).max(1) as u128;
            let side = ((ceiling - 1) / across).min(1 << 50) as i64 / model.unit + model.spacing;
            side.min(model.limit[axis])
        });
        self.pieces.clear();
        self.pieces.extend(model.obstacles.iter().map(|&piece| (ORIGIN, piece)));
        for rank in 0..node.joined {
            let spot = node.spot(model, rank);
            self.pieces.extend(model.variants[spot.variant].pieces_at(&spot).map(|p| (rank, p)));
        }
        if let Some(ways) = self.tightest_overlap(node, sides) {
            self.branch(node, ways, sides);
        } else if node.joined < model.items.len() {
            self.join(node);
        } else {
            self.least = area;
            let mut spots = vec![Spot::default(); node.joined];
            (0..node.joined)
                .for_each(|rank| spots[model.largest_first[rank]] = node.spot(model, rank));
            return Some(spots);
        }
        None
    }

    /// The four ways to part the overlapping pair that has the fewest ways left.
    fn tightest_overlap(&self, node: &Node, sides: Pair) -> Option<[Way; 4]> {
        let mut tightest = (usize::MAX, None);
        for (index, &(b, second)) in self.pieces.iter().enumerate().skip(self.model.obstacles.len())
        {
            for &(a, first) in &self.pieces[..index] {
                if a == b || !first.meets(&second) {
                    continue;
                }
                let way = |axis: usize, (from, near): (usize, Piece), (to, far): (usize, Piece)| {
                    let at = |owner| node.axes[axis].between(ORIGIN, owner);
                    let distance = (near.high[axis] - at(from)) - (far.low[axis] - at(to));
                    Way { axis, from, to, distance }
                };
                let (a, b) = ((a, first), (b, second));
                let ways = [way(0, a, b), way(1, a, b), way(0, b, a), way(1, b, a)];
                let left = ways.iter().filter(|way| node.allows(way, sides)).count();
                if left < tightest.0 {
                    tightest = (left, Some(ways));
                }
            }
        }
        tightest.1
    }

    /// Each child also denies the ways before it, so that no arrangement is met twice.
    fn branch(&mut self, node: &Node, ways: [Way; 4], sides: Pair) {
        let (first, mut rest) = (self.open.len(), node.clone());
        for way in ways.iter().filter(|way| node.allows(way, sides)) {
            let mut child = rest.clone();
            if child.axes[way.axis].require(way.from, way.to, way.distance) {
                self.open.push(child);
            }
            if !rest.axes[way.axis].require(way.to, way.from, 1 - way.distance) {
                break;
            }
        }
        self.open[first..].reverse();
    }

    fn join(&mut self, node: &Node) {
        let (model, rank) = (self.model, node.joined);
        let shapes = |rank: usize| model.items[model.largest_first[rank]].shapes.clone();
        let is_twin = |earlier: &usize| {
            let mut pairs = shapes(*earlier).zip(shapes(rank));
            shapes(*earlier).len() == shapes(rank).len()
                && pairs.all(|(a, b)| model.variants[a].repeats(&model.variants[b]))
        };
        let twin = (0..rank).rev().find(is_twin);
        for variant in shapes(rank).rev() {
            let mut child = Node { joined: rank + 1, ..node.clone() };
            child.variants[rank] = variant;
            for (axis, separations) in child.axes.iter_mut().enumerate() {
                separations.require(ORIGIN, rank, 0);
                separations.require(rank, FAR, model.variants[variant].size[axis]);
            }
            // Equal items can trade places, so they may as well lie in order.
            if let Some(twin) = twin {
                child.axes[0].require(twin, rank, 0);
            }
            self.open.push(child);
        }
    }
}

impl Node {
    fn spot(&self, model: &Model, rank: usize) -> Spot {
        let at = self.axes.each_ref().map(|axis| axis.between(ORIGIN, rank));
        Spot { at, ..model.spot(self.variants[rank]) }
    }

    fn allows(&self, way: &Way, sides: Pair) -> bool {
        self.axes[way.axis].allows(way.from, way.to, way.distance, sides[way.axis])
    }
}
