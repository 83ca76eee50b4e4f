//! A first placement from the nets alone, in about linear time.
//!
//! Pivot MDS (Brandes and Pich, 2006) lays out each connected part so that distances follow the
//! hops between items. Unlike a descent from a random start, it leaves a mesh without folds, and it
//! needs no pads. A few rounds of averaging and spreading then bring in the weights and the pads.

use layout_core::Stream;
use layout_core::collections::Lists;
use layout_core::search::cos;

use super::graph::{Graph, centre};
use crate::model::{Model, Pose, Position, pair};
use crate::search::meter::Meter;
use crate::tuning::analytic::embedding::{
    AVERAGING_ROUNDS, MOST_PINS_FOR_A_HOP, PIVOTS, SAMPLED_ITEMS, SAMPLED_NETS, TURNS,
};

const UNREACHED: u32 = u32::MAX;

struct Embedding<'a> {
    model: &'a Model,
    graph: &'a Graph<'a>,
    /// Each item's nets, but for those so large that they say nothing of distance.
    nets_of: Lists<u32>,
    hops: Vec<u32>,
    /// The latest search that has gone through each net.
    net_visits: Vec<u32>,
    searches: u32,
    centres: Vec<Position>,
}

/// The items' centres, spread evenly over `window`, which is a lower left and an upper right corner.
/// If some are `hinted`, those stay, and draw the others among them.
pub async fn embed(
    model: &Model,
    graph: &Graph<'_>,
    (window, hinted): ([Position; 2], &[Option<Pose>]),
    stream: &mut Stream,
    meter: &mut Meter<'_>,
) -> Vec<Position> {
    let (items, is_small) =
        (graph.items(), |net: usize| graph.nets[net].len() <= MOST_PINS_FOR_A_HOP);
    let pairs = graph.nets.pairs().filter(|&(net, _)| is_small(net));
    let mut embedding = Embedding {
        model,
        graph,
        nets_of: Lists::grouped_paced(items, pairs.map(|(net, end)| (end.node, net as u32))).await,
        hops: vec![UNREACHED; items],
        net_visits: vec![0; graph.nets.len()],
        searches: 0,
        centres: vec![[0.0; 2]; items],
    };
    meter.spend(2 * graph.work()).await;
    let mut parts = Vec::new();
    for item in 0..items {
        if embedding.hops[item] == UNREACHED {
            parts.push(embedding.search_from(item, meter).await);
        }
    }
    parts.sort_by_key(|part| std::cmp::Reverse(part.len()));
    // The parts lie in rows, each in a square of its own area.
    let size = pair(|axis| window[1][axis] - window[0][axis]);
    let (mut corner, mut top) = (window[0], window[0][1]);
    for part in &parts {
        let share = part.iter().map(|&item| model.items[item].area).sum::<f64>() / model.area;
        let own = size.map(|side| side * share.sqrt());
        if corner[0] + own[0] / 2.0 > window[1][0] {
            corner = [window[0][0], top];
        }
        let middle = pair(|axis| corner[axis] + own[axis] / 2.0);
        embedding.lay_out(part, stream, meter).await;
        embedding.turn_best(part, middle, own, meter).await;
        (corner[0], top) = (corner[0] + own[0], top.max(corner[1] + own[1]));
    }
    embedding.keep_to(hinted);
    for _ in 0..AVERAGING_ROUNDS {
        for _ in 0..2 {
            embedding.average(meter).await;
            embedding.keep_to(hinted);
        }
        if hinted.iter().all(Option::is_none) {
            embedding.spread(window, meter).await;
        }
    }
    embedding.centres
}

impl Embedding<'_> {
    fn keep_to(&mut self, hinted: &[Option<Pose>]) {
        for (at, hinted) in self.centres.iter_mut().zip(hinted) {
            *at = hinted.as_ref().map_or(*at, centre);
        }
    }

    /// Breadth-first search over items whose hops are unset. Returns them in order.
    async fn search_from(&mut self, first: usize, meter: &mut Meter<'_>) -> Vec<usize> {
        let (mut order, mut next) = (vec![first], 0);
        (self.hops[first], self.searches) = (0, self.searches + 1);
        while let Some(&item) = order.get(next) {
            let mut work = 10;
            for &net in &self.nets_of[item] {
                work += 3;
                if std::mem::replace(&mut self.net_visits[net as usize], self.searches)
                    == self.searches
                {
                    continue;
                }
                for end in &self.graph.nets[net as usize] {
                    work += 4;
                    if self.hops.get(end.node) == Some(&UNREACHED) {
                        self.hops[end.node] = self.hops[item] + 1;
                        order.push(end.node);
                    }
                }
            }
            next += 1;
            meter.spend(work).await;
        }
        order
    }

    /// Lays out a connected part round the origin, with a variance of 1 along each axis.
    async fn lay_out(&mut self, part: &[usize], stream: &mut Stream, meter: &mut Meter<'_>) {
        if part.len() < 2 {
            return;
        }
        // Each pivot is the item farthest from those before. Its column is the squares of the hops.
        let (mut columns, mut nearest) = (Vec::new(), vec![UNREACHED; part.len()]);
        let mut pivot = stream.below(part.len());
        for _ in 0..part.len().min(PIVOTS) {
            part.iter().for_each(|&item| self.hops[item] = UNREACHED);
            self.search_from(part[pivot], meter).await;
            let hops = part.iter().map(|&item| self.hops[item]);
            nearest.iter_mut().zip(hops.clone()).for_each(|(least, own)| *least = own.min(*least));
            columns.push(less_mean(hops.map(|hops| f64::from(hops) * f64::from(hops)).collect()));
            pivot = (0..part.len()).max_by_key(|&at| nearest[at]).unwrap_or(0);
        }
        let mut products = Vec::new();
        for column in &columns {
            products.push(Vec::from_iter(columns.iter().map(|other| dot(column, other))));
            meter.spend((columns.len() * part.len()) as u64).await;
        }
        for (axis, mix) in leading_eigenvectors(&products, stream).iter().enumerate() {
            let along =
                |at: usize| columns.iter().zip(mix).map(|(own, share)| own[at] * share).sum();
            let values = normalised((0..part.len()).map(along).collect());
            for (&item, value) in part.iter().zip(values) {
                self.centres[item][axis] = value * (part.len() as f64).sqrt();
            }
        }
        meter.spend((columns.len() * (100 * columns.len() + 4 * part.len())) as u64).await;
    }

    /// Turns and mirrors the part for the shortest wires, and fits it into a box of `size`.
    async fn turn_best(
        &mut self,
        part: &[usize],
        middle: Position,
        size: Position,
        meter: &mut Meter<'_>,
    ) {
        let items = part.iter().step_by(part.len().div_ceil(SAMPLED_ITEMS));
        let nets =
            Vec::from_iter(items.flat_map(|&item| self.nets_of[item].iter().take(SAMPLED_NETS)));
        let turns = if part.len() > 2 { TURNS } else { 1 };
        let turn = |index: usize| {
            let angle = std::f64::consts::TAU * (index / 2) as f64 / turns as f64;
            let (cosine, sine) = (cos(angle), cos(angle - std::f64::consts::FRAC_PI_2));
            let mirror = [1.0, -1.0][index % 2];
            // An even spread over a length of 1 has a variance of 1 / 12.
            move |[x, y]: Position| {
                let turned = [mirror * (cosine * x - sine * y), sine * x + cosine * y];
                pair(|axis| middle[axis] + turned[axis] * size[axis] / 12_f64.sqrt())
            }
        };
        let mut best = (f64::MAX, 0);
        for index in 0..2 * turns {
            let turned = turn(index);
            let length =
                |&&net: &&u32| self.graph.length(net as usize, |item| turned(self.centres[item]));
            let length: f64 = nets.iter().map(length).sum();
            best = if length < best.0 { (length, index) } else { best };
            meter.spend(50 + 20 * nets.len() as u64).await;
        }
        let turned = turn(best.1);
        part.iter().for_each(|&item| self.centres[item] = turned(self.centres[item]));
    }

    /// Moves each item to the weighted mean of its nets' centroids.
    async fn average(&mut self, meter: &mut Meter<'_>) {
        let mut sums = vec![([0.0; 2], 0.0); self.centres.len() + 1];
        for (ends, weight) in self.graph.nets.iter().zip(self.graph.weights) {
            let (mut centroid, count) = ([0.0; 2], ends.len() as f64);
            for end in ends {
                let at = self.centres.get(end.node).unwrap_or(&end.offset);
                centroid = pair(|axis| centroid[axis] + at[axis] / count);
            }
            let weight = weight / (count - 1.0);
            for end in ends {
                let (sum, total) = sums[end.node];
                sums[end.node] = (pair(|axis| sum[axis] + weight * centroid[axis]), total + weight);
            }
            meter.spend(5 * ends.len() as u64).await;
        }
        for (at, (sum, total)) in self.centres.iter_mut().zip(sums) {
            *at = if total > 0.0 { sum.map(|sum| sum / total) } else { *at };
        }
    }

    /// Recursive bisection: halves the items along the window's longer side, and cuts the window in
    /// proportion to their areas, until each item has a cell of its own.
    async fn spread(&mut self, window: [Position; 2], meter: &mut Meter<'_>) {
        let areas = self.model.items.iter().map(|item| item.area as u128);
        let mut items = Vec::from_iter(self.centres.iter().copied().zip(areas).enumerate());
        let mut parts = vec![(&mut items[..], window)];
        while let Some((items, [low, high])) = parts.pop() {
            if let [(item, _)] = *items {
                self.centres[item] = pair(|axis| (low[axis] + high[axis]) / 2.0);
                continue;
            }
            let (axis, half) = (usize::from(high[1] - low[1] > high[0] - low[0]), items.len() / 2);
            // Ties go by the item, so that the halves do not depend on how the selection works.
            items.select_nth_unstable_by(half, |(a, (from, _)), (b, (to, _))| {
                from[axis].total_cmp(&to[axis]).then(a.cmp(b))
            });
            meter.spend(20 + 6 * items.len() as u64).await;
            let (before, after) = items.split_at_mut(half);
            let [first, second] = [&before, &after]
                .map(|part| part.iter().map(|(_, (_, area))| *area).sum::<u128>() as f64);
            let (mut end, mut start) = (high, low);
            end[axis] = low[axis] + (high[axis] - low[axis]) * first / (first + second).max(1.0);
            start[axis] = end[axis];
            parts.extend([(before, [low, end]), (after, [start, high])]);
        }
    }
}

/// The corners of a part of the die with this much white space, near the fixed pins.
pub fn window(model: &Model, white_space: f64) -> [Position; 2] {
    let limit = model.limit.map(|side| side as f64);
    let pads = Vec::from_iter(model.pad_positions());
    let middle = pair(|axis| pads.iter().map(|at| at[axis] / pads.len() as f64).sum::<f64>());
    let ratio = model.constraints.aspect.map_or(1.0, |range| 1_f64.clamp(range.min(), range.max()));
    model.box_round_obstacles(white_space, [0.0; 2], |area, _| {
        let height = (area / (area * ratio).sqrt().min(limit[0])).min(limit[1]).max(1.0);
        let size = [(area / height).min(limit[0]).max(1.0), height];
        let low =
            pair(|axis| (middle[axis] - size[axis] / 2.0).min(limit[axis] - size[axis]).max(0.0));
        [low, pair(|axis| low[axis] + size[axis])]
    })
}

fn dot(a: &[f64], b: &[f64]) -> f64 {
    a.iter().zip(b).map(|(a, b)| a * b).sum()
}

fn less_mean(mut values: Vec<f64>) -> Vec<f64> {
    let mean = values.iter().sum::<f64>() / values.len() as f64;
    values.iter_mut().for_each(|value| *value -= mean);
    values
}

/// With a length of 1, unless it is 0.
fn normalised(mut values: Vec<f64>) -> Vec<f64> {
    let length = dot(&values, &values).sqrt().max(f64::MIN_POSITIVE.sqrt());
    values.iter_mut().for_each(|value| *value /= length);
    values
}

/// The first two of a symmetric matrix, among vectors whose entries add up to 0, by power iteration.
fn leading_eigenvectors(matrix: &[Vec<f64>], stream: &mut Stream) -> [Vec<f64>; 2] {
    const ITERATIONS: usize = 24;
    let mut found = [Vec::new(), Vec::new()];
    for index in 0..2 {
        let mut vector = less_mean(matrix.iter().map(|_| stream.unit()).collect());
        for _ in 0..ITERATIONS {
            vector = less_mean(matrix.iter().map(|row| dot(row, &vector)).collect());
            let shared = dot(&vector, &found[0]);
            vector.iter_mut().zip(&found[0]).for_each(|(own, first)| *own -= shared * first);
            vector = normalised(vector);
        }
        found[index] = vector;
    }
    found
}
