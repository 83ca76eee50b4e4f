//! The neighbourhood of a cell. The width of any part of a netlist bounds that of the whole.

use layout_core::Stream;
use layout_core::collections::paced;

use super::{Graph, HypergraphBuilder, Net};
use crate::tuning::region::{MAX_CELLS, NEAR_PEAK_DIVISOR};

impl Graph {
    /// A random cell beside one of the widest gaps of `order`, which is not empty.
    pub async fn random_cell_near_peak(&self, order: &[u32], stream: &mut Stream) -> u32 {
        let cuts = self.cuts(order).await;
        let peak = cuts.iter().copied().max().unwrap_or(0);
        let is_near = |beside: &[i32]| beside[0].max(beside[1]) >= peak - peak / NEAR_PEAK_DIVISOR;
        let near = order.iter().zip(cuts.windows(2)).filter(|(_, beside)| is_near(beside));
        let near: Vec<u32> = near.map(|(&cell, _)| cell).collect();
        near[stream.below(near.len())]
    }

    /// The [nearest cells](Self::nearest_cells) that a bound looks at, unless it is a wide one.
    pub fn region(&self, seed: u32, max_pins: usize) -> Vec<u32> {
        paced::complete(self.nearest_cells(seed, MAX_CELLS, max_pins))
    }

    /// The cells nearest to `seed`, breadth first, up to about `max_pins` pins. Nets that reach the
    /// same edge count as joined there.
    pub async fn nearest_cells(&self, seed: u32, max_cells: usize, max_pins: usize) -> Vec<u32> {
        let (mut taken, mut visited) =
            (vec![false; self.cell_count()], vec![false; self.nets.len()]);
        let (mut cells, mut pins, mut next) = (vec![seed], 0, 0);
        let mut edges = [|net: Net| net.left, |net: Net| net.right].map(Some);
        taken[seed as usize] = true;
        while let Some(&cell) = cells.get(next) {
            next += 1;
            if next % MAX_CELLS == 0 {
                paced::pause().await;
            }
            let mut open = self.nets_of(cell).to_vec();
            while let Some(net) = open.pop() {
                if self.net(net).weight == 0 || std::mem::replace(&mut visited[net as usize], true)
                {
                    continue;
                }
                for reaches in edges.iter_mut().filter_map(|e| e.take_if(|is| is(self.net(net)))) {
                    open.extend((0..self.nets.len() as u32).filter(|&net| reaches(self.net(net))));
                }
                for &other in self.cells_of(net) {
                    if cells.len() == max_cells || pins > max_pins {
                        return cells;
                    }
                    if !std::mem::replace(&mut taken[other as usize], true) {
                        pins += self.nets_of(other).len();
                        cells.push(other);
                    }
                }
            }
        }
        cells
    }

    /// The graph on these cells alone, numbered in their order.
    pub async fn restricted_to(&self, cells: &[u32]) -> Self {
        let mut pins: Vec<(u32, u32)> = Vec::new();
        for (&cell, number) in cells.iter().zip(0..) {
            pins.extend(self.nets_of(cell).iter().map(|&net| (net, number)));
        }
        pins.sort_unstable();
        let mut builder = HypergraphBuilder::new(cells.len(), self.through);
        for net in pins.chunk_by(|a, b| a.0 == b.0) {
            builder.add(self.net(net[0].0), net.iter().map(|&(_, cell)| cell));
        }
        builder.finish().await.into()
    }
}
