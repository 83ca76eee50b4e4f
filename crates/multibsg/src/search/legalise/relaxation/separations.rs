//! The rows that keep neighbours apart, and items within their windows and the box.

use std::collections::BTreeMap;

use layout_core::collections::paced;
use layout_core::search::Lane;

use super::{FAR, Relaxation};
use crate::model::{AxisRect, Pair, pair};
use crate::search::board::Board;
use crate::search::buckets::Buckets;
use crate::search::legalise::links::{Edge, Kind, Link, Piece};
use crate::tuning::legaliser::{MOST_NEIGHBOURS, NEIGHBOUR_REACH, OBSTACLE_SPARE};

impl Relaxation<'_> {
    /// Chooses the separations for the present positions, and prices the box. `None` if the
    /// pieces lie in a heap, which has no order to keep and would need a row for each pair.
    pub async fn separate(&mut self, lane: &mut Lane<Board>) -> Option<()> {
        let old = std::mem::take(&mut self.separations);
        let old_rows = self.program.rows.split_off(self.demand_of.len());
        let (reach, corner) =
            (NEIGHBOUR_REACH * self.model.typical_side() + self.allowance, 2 * self.corner_node());
        self.separate_neighbours(reach, lane).await?;
        self.separate_from_sides(reach);
        paced::sort(&mut self.separations).await;
        for (key, link) in &self.separations {
            let mut row = self.row(link, [0.0, f64::INFINITY]);
            // A soft side that is rounded up needs a little room.
            let soft_sides =
                link.edges.iter().filter(|edge| self.sizes[edge.node].1.is_some()).count();
            row.constant += self.allowance * soft_sides as f64 / 2.0;
            row.force =
                old.binary_search_by_key(key, |&(key, _)| key).map_or(0.0, |at| old_rows[at].force);
            self.program.rows.push(row);
            lane.spend(120).await;
        }
        let (variables, price) = (&mut self.program.variables, self.scale.area_price);
        (variables[corner].cost, variables[corner + 1].cost) = match self.model.constraints.die {
            layout_core::Die::Width(_) => (0.0, price * self.model.limit[0] as f64),
            _ => (price * variables[corner + 1].value, price * variables[corner].value),
        };
        lane.spend(5 * self.program.differences.len() as u64).await;
        Some(())
    }

    /// Each two pieces within `reach` are kept apart on the side where they are furthest apart, or
    /// overlap least.
    async fn separate_neighbours(&mut self, reach: f64, lane: &mut Lane<Board>) -> Option<()> {
        let spans =
            |piece: &Piece| [0, 1].map(|axis| piece[axis].map(|edge| self.position(edge, axis)));
        let rects: Vec<_> = self.pieces.iter().map(spans).enumerate().collect();
        let grown = |[x, y]: [[f64; 2]; 2], by: f64| AxisRect {
            low: [x[0], y[0]].map(|at| (at - by) as i64),
            high: [x[1], y[1]].map(|at| (at + by) as i64),
        };
        let far = pair(|axis| self.program.variables[2 * self.corner_node() + axis].value as i64);
        let (mut buckets, mut near) = (Buckets::new(rects.len() / 2, far), Vec::new());
        // Two polygons have many pairs of pieces, and on each side only the tightest one binds.
        let node = |piece: usize| self.pieces.get(piece).map(|piece| piece[0][0].node);
        let is_whole =
            |piece: usize| ![piece.wrapping_sub(1), piece + 1].map(node).contains(&node(piece));
        let mut tightest = BTreeMap::new();
        for first in &rects {
            let mut work = 60 + 10 * buckets.met_by(&grown(first.1, reach));
            near.clear();
            buckets.for_each_near(&grown(first.1, reach + 2.0), |id| near.push(id));
            buckets.insert(first.0, &grown(first.1, 2.0));
            for second in near.iter().map(|&id| &rects[id]) {
                let is_near = (0..2).all(|axis| {
                    let (a, b) = (first.1[axis], second.1[axis]);
                    b[0] < a[1] + reach && a[0] < b[1] + reach
                });
                if !is_near || self.pieces[first.0][0][0].node == self.pieces[second.0][0][0].node {
                    continue;
                }
                let mut best = (f64::NEG_INFINITY, None);
                for (axis, [low, high]) in [
                    (0, [first, second]),
                    (0, [second, first]),
                    (1, [first, second]),
                    (1, [second, first]),
                ] {
                    let edges = [self.pieces[low.0][axis][1], self.pieces[high.0][axis][0]];
                    let gap = high.1[axis][0] - low.1[axis][1];
                    if gap > best.0 && (gap >= 0.0 || self.has_room(edges, axis, -gap)) {
                        best = (
                            gap,
                            Some(((low.0, high.0, axis), Link { kind: Kind::Before, axis, edges })),
                        );
                    }
                }
                let (gap, Some(separation @ (_, Link { axis, edges, .. }))) = best else {
                    continue;
                };
                if is_whole(first.0) && is_whole(second.0) {
                    self.separations.push(separation);
                } else {
                    let side = (edges.map(|edge| edge.node), axis);
                    let own = tightest.entry(side).or_insert((gap, separation));
                    *own = if gap < own.0 { (gap, separation) } else { *own };
                    work += 40;
                }
            }
            if self.separations.len() + tightest.len() > MOST_NEIGHBOURS * rects.len().max(1 << 10)
            {
                return None;
            }
            lane.spend(work + 10 * near.len() as u64).await;
        }
        self.separations.extend(tightest.into_values().map(|(_, separation)| separation));
        Some(())
    }

    /// Whether an item that overlaps an obstacle by `depth` can leave it on this side, within its window.
    fn has_room(&self, [low, high]: [Edge; 2], axis: usize, depth: f64) -> bool {
        let spare = OBSTACLE_SPARE * self.model.typical_side();
        let edge =
            |node: usize, halves: i64| self.position(Edge { node, halves, twice_offset: 0 }, axis);
        match [low.node, high.node].map(|node| self.windows.get(node)) {
            [Some(window), None] => edge(low.node, 0) - depth + spare >= window.low[axis] as f64,
            [None, Some(window)] => edge(high.node, 2) + depth - spare <= window.high[axis] as f64,
            _ => true,
        }
    }

    fn separate_from_sides(&mut self, reach: f64) {
        for (node, axis) in (0..self.windows.len()).flat_map(|node| [(node, 0), (node, 1)]) {
            let own = |halves: i64| Edge { node, halves, twice_offset: 0 };
            let constant =
                |at: i64| Edge { node: self.origin_node(), halves: 0, twice_offset: 2 * at };
            let (window, corner) =
                (self.windows[node], Edge { node: self.corner_node(), halves: 0, twice_offset: 0 });
            let sides = [
                [constant(window.low[axis]), own(0)],
                [own(2), constant(window.high[axis])],
                [own(2), corner],
            ];
            for (side, edges) in sides.into_iter().enumerate() {
                if self.position(edges[1], axis) - self.position(edges[0], axis) < reach {
                    self.separations.push((
                        (usize::MAX - side, node, axis),
                        Link { kind: Kind::Before, axis, edges },
                    ));
                }
            }
        }
    }

    /// The greatest size of each item between the obstacles and the sides that it is near.
    pub fn rooms(&self) -> Vec<Pair> {
        let (origin, mut twice) = (self.origin_node(), vec![[[-FAR, FAR]; 2]; self.sizes.len()]);
        for &(_, Link { axis, edges: [low, high], .. }) in &self.separations {
            if low.node == origin {
                let least = &mut twice[high.node][axis][0];
                *least = (low.twice_offset - high.twice_offset).max(*least);
            } else if high.node == origin {
                let most = &mut twice[low.node][axis][1];
                *most = (high.twice_offset - low.twice_offset).min(*most);
            }
        }
        twice.into_iter().map(|ends| ends.map(|[least, most]| (most - least) / 2)).collect()
    }
}
