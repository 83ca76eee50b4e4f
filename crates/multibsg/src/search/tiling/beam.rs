//! One beam search. Each level places one more tile, and keeps the partial tilings that have used
//! the largest tiles and have the simplest skylines.

use layout_core::Stream;
use layout_core::search::{Lane, exp, ln};

use super::partial::{PartialTiling, Valley};
use super::stock::{Shape, Stock};
use crate::model::Pair;
use crate::search::board::Board;
use crate::tuning::tiling::{
    AREA_POWERS, MOST_SEGMENTS, NARROW_COST, NARROW_COST_CHANCE, SEGMENT_COSTS, VALUE_NOISE,
};

/// The work of a node: in all, for each shape of the stock, for each segment and for each child.
const NODE_WORK: u64 = 200;
const SHAPE_WORK: u64 = 6;
const SEGMENT_WORK: u64 = 15;
const CHILD_WORK: u64 = 25;
/// The table of hashes has this many slots for each node of a level.
const SLOTS_FOR_A_NODE: usize = 8;

/// The most bytes that a beam of `width` holds for so many tiles.
pub fn bytes(width: usize, tiles: usize) -> u64 {
    let node = size_of::<Node>() + 2 * tiles + size_of::<Pair>() * tiles.min(MOST_SEGMENTS);
    let children = 2 * size_of::<Child>() + 2 * 8 * SLOTS_FOR_A_NODE;
    (width * (2 * node + children + tiles * size_of::<Link>())) as u64
}

/// What one search favours. No one choice suits every problem.
pub struct Heuristic {
    /// What placing a tile of each kind is worth: 1 on average, and more for a large one.
    values: Vec<f64>,
    segment_cost: f64,
    /// Leaving a part of a valley costs this, divided by the part's width.
    narrow_cost: f64,
    by_taller_side: bool,
}

impl Heuristic {
    pub fn random(stock: &Stock, stream: &mut Stream) -> Self {
        let mut within = |[low, high]: [f64; 2]| low + (high - low) * stream.unit();
        let (power, segment_cost) = (within(AREA_POWERS), within(SEGMENT_COSTS));
        let noisy = |area: i64| exp(power * ln(area as f64)) * within([1.0, 1.0 + VALUE_NOISE]);
        let mut values: Vec<f64> = stock.kinds.iter().map(|kind| kind.area()).map(noisy).collect();
        let sum: f64 = values.iter().zip(&stock.kinds).map(|(v, k)| v * f64::from(k.count)).sum();
        values.iter_mut().for_each(|value| *value *= stock.tiles as f64 / sum);
        let narrow_cost = if stream.chance(NARROW_COST_CHANCE) { NARROW_COST } else { 0.0 };
        Self { values, segment_cost, narrow_cost, by_taller_side: stream.chance(0.5) }
    }
}

#[derive(Default)]
struct Node {
    tiling: PartialTiling,
    /// The value of the tiles placed.
    value: f64,
    /// Of those tiles and of the room that they cover, however they lie in it.
    hash: u64,
}

/// A node's parent in the level before, and the shape that it adds.
#[derive(Clone, Copy)]
struct Link {
    parent: u16,
    shape: u16,
}

/// A node that may enter the next level.
struct Child {
    score: f64,
    hash: u64,
    link: Link,
}

/// The buffers of a search.
#[derive(Default)]
pub struct Beam {
    level: Vec<Node>,
    next_level: Vec<Node>,
    children: Vec<Child>,
    /// A child must score more than this to be among the best.
    threshold: f64,
    /// The hashes of recent children, so that the beam does not fill with copies.
    seen: Vec<u64>,
    segments: Vec<Pair>,
}

impl Beam {
    /// Each tile's shape and position, if a beam of `width` nodes finds a tiling.
    pub async fn search(
        &mut self,
        stock: &Stock,
        heuristic: &Heuristic,
        width: usize,
        lane: &mut Lane<Board>,
    ) -> Option<Vec<(Shape, Pair)>> {
        self.level = vec![Node { tiling: PartialTiling::empty(stock), ..Node::default() }];
        self.seen = vec![0; (SLOTS_FOR_A_NODE * width).next_power_of_two()];
        lane.spend(self.seen.len() as u64 + NODE_WORK * stock.kinds.len() as u64).await;
        let mut links: Vec<Vec<Link>> = Vec::new();
        for _ in 0..stock.tiles {
            self.children.clear();
            self.threshold = f64::MIN;
            for parent in 0..self.level.len() {
                let work = self.expand(parent, stock, heuristic, width);
                lane.spend(work).await;
            }
            self.keep_best(width);
            if self.children.is_empty() {
                return None;
            }
            self.descend(stock, heuristic);
            links.push(self.children.iter().map(|child| child.link).collect());
        }
        replay(&links, stock, heuristic)
    }

    /// Adds the children of a node, one for each shape that its narrowest valley can take. Returns
    /// the work.
    fn expand(&mut self, parent: usize, stock: &Stock, heuristic: &Heuristic, width: usize) -> u64 {
        let Node { ref tiling, value, hash } = self.level[parent];
        let segments = tiling.open_segments().count();
        let mut work =
            NODE_WORK + SHAPE_WORK * stock.shapes.len() as u64 + SEGMENT_WORK * segments as u64;
        let valley = tiling.narrowest_valley(heuristic.by_taller_side);
        let sums = tiling.sums_if_open(stock, &mut self.segments);
        let Some((valley, [widths, heights])) = valley.zip(sums) else { return work };
        for (index, shape) in stock.shapes.iter().enumerate() {
            let rest = [valley.width - shape.size[0], valley.headroom - shape.size[1]];
            if rest[0] < 0 {
                break;
            } else if tiling.remaining[shape.kind] == 0 || rest[1] < 0 {
                continue;
            }
            let segments = segments + 1 - segments_saved(&valley, shape.size);
            let score = value + heuristic.values[shape.kind]
                - heuristic.segment_cost * segments as f64
                - if rest[0] > 0 { heuristic.narrow_cost / rest[0] as f64 } else { 0.0 };
            let may_go_on = || widths.may_reach(rest[0]) && heights.may_reach(rest[1]);
            if score <= self.threshold || segments > MOST_SEGMENTS || !may_go_on() {
                continue;
            }
            work += CHILD_WORK;
            let hash = hash.wrapping_add(tile_hash(shape, valley.position(shape.size[0])));
            let slot = (hash >> 32) as usize & (self.seen.len() - 1);
            if std::mem::replace(&mut self.seen[slot], hash) != hash {
                let link = Link { parent: parent as u16, shape: index as u16 };
                self.children.push(Child { score, hash, link });
            }
        }
        if self.children.len() >= 2 * width {
            self.keep_best(width);
        }
        work
    }

    /// The children keep their order, so that the result does not depend on how they are selected.
    fn keep_best(&mut self, width: usize) {
        if self.children.len() <= width {
            return;
        }
        let mut scores: Vec<f64> = self.children.iter().map(|child| child.score).collect();
        let (better, &mut last, _) =
            scores.select_nth_unstable_by(width - 1, |a, b| b.total_cmp(a));
        let mut ties = width - better.iter().filter(|&&score| score > last).count();
        self.children.retain(|child| {
            let is_tie = child.score == last && ties > 0;
            ties -= usize::from(is_tie);
            child.score > last || is_tie
        });
        self.threshold = last;
    }

    /// Makes the children the next level.
    fn descend(&mut self, stock: &Stock, heuristic: &Heuristic) {
        self.next_level.resize_with(self.children.len(), Node::default);
        for (child, node) in self.children.iter().zip(&mut self.next_level) {
            let parent = &self.level[usize::from(child.link.parent)];
            let shape = stock.shapes[usize::from(child.link.shape)];
            node.tiling.copy(&parent.tiling);
            if let Some(valley) = parent.tiling.narrowest_valley(heuristic.by_taller_side) {
                node.tiling.place(&valley, shape);
            }
            (node.value, node.hash) = (parent.value + heuristic.values[shape.kind], child.hash);
        }
        std::mem::swap(&mut self.level, &mut self.next_level);
    }
}

/// The tiles on the way to the first node of the last level.
fn replay(links: &[Vec<Link>], stock: &Stock, heuristic: &Heuristic) -> Option<Vec<(Shape, Pair)>> {
    let (mut shapes, mut node) = (Vec::new(), 0);
    for level in links.iter().rev() {
        shapes.push(stock.shapes[usize::from(level[node].shape)]);
        node = usize::from(level[node].parent);
    }
    let mut tiling = PartialTiling::empty(stock);
    let place = |shape: Shape| {
        let valley = tiling.narrowest_valley(heuristic.by_taller_side)?;
        tiling.place(&valley, shape);
        Some((shape, valley.position(shape.size[0])))
    };
    shapes.into_iter().rev().map(place).collect()
}

/// A tile adds a segment below the top, but saves one for each of its sides that fits exactly.
#[inline]
fn segments_saved(valley: &Valley, [width, height]: Pair) -> usize {
    let is_wide = width == valley.width;
    let level =
        usize::from(height == valley.rises[0]) + usize::from(is_wide && height == valley.rises[1]);
    usize::from(is_wide) + if height == valley.headroom { 1 } else { level }
}

/// The second term adds up over the cells that a tile covers.
#[inline]
fn tile_hash(shape: &Shape, [x, y]: Pair) -> u64 {
    // A multiply-and-shift hash, with a salt for each use.
    let mix = |salt: u64, value: i64| {
        let z = (value as u64 * 3 + salt).wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let z = (z ^ (z >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        z ^ (z >> 27)
    };
    let across = mix(1, x + shape.size[0]).wrapping_sub(mix(1, x));
    let up = mix(2, y + shape.size[1]).wrapping_sub(mix(2, y));
    mix(3, shape.kind as i64).wrapping_add(across.wrapping_mul(up))
}
