//! The netlist of a row, as the annealer and the solvers' own engines see it.
//!
//! A row has a *gap* between any two neighbouring cells, and one at each end. The *cut* of a gap is
//! the weight of the nets that cross it. The left and right *edges* are the row's two borders, and the
//! *ends* of a net are its cells and the edges that it reaches.

use crate::collections::{Lists, paced};

/// A net's weight, and whether it runs to each edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Net {
    pub left: bool,
    pub right: bool,
    pub weight: i32,
}

/// A weighted hypergraph. The weights add up to less than 2^30, so sums of two cuts fit an `i32`.
#[derive(Clone, Debug)]
pub struct Hypergraph {
    /// Each net's cells, in rising order.
    pub cells_of: Lists<u32>,
    pub nets_of: Lists<u32>,
    pub nets: Vec<Net>,
    /// The weight of the nets that run from edge to edge. They cross every gap whatever the order,
    /// so they are set aside: a cut leaves them out, and a width has them added back.
    pub through: u64,
}

/// The place of each cell in `order`.
pub fn places(order: &[u32]) -> Vec<u32> {
    let mut place = vec![0; order.len()];
    order.iter().zip(0..).for_each(|(&cell, at)| place[cell as usize] = at);
    place
}

impl Hypergraph {
    /// The graph with just these nets.
    pub async fn new(cells: usize, cells_of: Lists<u32>, nets: Vec<Net>, through: u64) -> Self {
        let pins = cells_of.pairs().map(|(net, &cell)| (cell as usize, net as u32));
        Self { nets_of: Lists::grouped_paced(cells, pins).await, cells_of, nets, through }
    }

    /// The cut in each gap between the cells of `order`, the two outer gaps included.
    pub async fn cuts(&self, order: &[u32]) -> Vec<i32> {
        let (place, gaps) = (places(order), order.len() + 1);
        let mut cuts = vec![0; gaps + 1];
        paced::each(self.nets.iter().zip(self.cells_of.iter()), |(net, cells)| {
            let after = cells.iter().map(|&cell| place[cell as usize] as usize + 1);
            let (first, last) = after.fold((gaps, 0), |(a, b), gap| (a.min(gap), b.max(gap)));
            if first <= last {
                cuts[if net.left { 0 } else { first }] += net.weight;
                cuts[if net.right { gaps } else { last }] -= net.weight;
            }
        })
        .await;
        cuts.pop();
        (1..gaps).for_each(|gap| cuts[gap] += cuts[gap - 1]);
        cuts
    }

    pub fn cell_count(&self) -> usize {
        self.nets_of.len()
    }

    pub fn cells(&self) -> std::ops::Range<u32> {
        0..self.cell_count() as u32
    }

    /// Cells and pins together: the work of one pass is in proportion to it.
    pub fn size(&self) -> u64 {
        (self.cell_count() + self.cells_of.items().len()) as u64
    }

    #[inline]
    pub fn nets_of(&self, cell: u32) -> &[u32] {
        &self.nets_of[cell as usize]
    }

    #[inline]
    pub fn cells_of(&self, net: u32) -> &[u32] {
        &self.cells_of[net as usize]
    }

    #[inline]
    pub fn net(&self, net: u32) -> Net {
        self.nets[net as usize]
    }

    /// The nets on any of these cells, in rising order.
    pub fn nets_on(&self, cells: &[u32]) -> Vec<u32> {
        let mut nets: Vec<u32> =
            cells.iter().flat_map(|&cell| self.nets_of(cell)).copied().collect();
        nets.sort_unstable();
        nets.dedup();
        nets
    }

    /// How many ends a net has: its cells, and the edges that it reaches.
    pub fn ends(&self, net: u32) -> usize {
        let Net { left, right, .. } = self.net(net);
        self.cells_of(net).len() + usize::from(left) + usize::from(right)
    }

    /// The weight of the nets that join a cell to anything else.
    pub fn degree(&self, cell: u32) -> i32 {
        let joining = self.nets_of(cell).iter().filter(|&&net| self.ends(net) > 1);
        joining.map(|&net| self.net(net).weight).sum()
    }

    /// The highest degree.
    pub async fn max_degree(&self) -> i32 {
        let mut max = 0;
        paced::each(self.cells(), |cell| max = self.degree(cell).max(max)).await;
        max
    }

    /// The mean weight on a pin, and at least 1.
    pub fn mean_weight(&self) -> f64 {
        let nets = self.nets.iter().zip(self.cells_of.iter());
        let total: f64 = nets.map(|(net, cells)| f64::from(net.weight) * cells.len() as f64).sum();
        (total / self.cells_of.items().len().max(1) as f64).max(1.0)
    }

    pub fn has_terminals(&self) -> bool {
        self.nets.iter().any(|net| net.left || net.right)
    }
}

/// Builds a graph for cuts. It drops the nets that no order cuts, sets aside those that every gap
/// cuts, and merges parallel nets.
#[derive(Debug)]
pub struct HypergraphBuilder {
    cell_count: usize,
    through: u64,
    cells_of: Lists<u32>,
    nets: Vec<Net>,
    scratch: Vec<u32>,
}

impl HypergraphBuilder {
    pub fn new(cell_count: usize, through: u64) -> Self {
        Self { cell_count, through, cells_of: Lists::default(), nets: vec![], scratch: vec![] }
    }

    pub fn add(&mut self, net: Net, cells: impl IntoIterator<Item = u32>) {
        self.scratch.clear();
        self.scratch.extend(cells);
        self.scratch.sort_unstable();
        self.scratch.dedup();
        if net.left && net.right {
            self.through += net.weight as u64;
        } else if net.weight > 0 && self.scratch.len() + usize::from(net.left || net.right) > 1 {
            self.cells_of.push(self.scratch.iter().copied());
            self.nets.push(net);
        }
    }

    pub async fn finish(self) -> Hypergraph {
        let key = |net: usize| (&self.cells_of[net], self.nets[net].left, self.nets[net].right);
        let firsts = self.cells_of.iter().enumerate().map(|(net, cells)| (cells[0] as usize, net));
        let by_first_cell = Lists::grouped_paced(self.cell_count, firsts).await;
        let (mut cells_of, mut nets, mut sorted) = (Lists::default(), Vec::new(), Vec::new());
        paced::each(by_first_cell.iter(), |group| {
            group.clone_into(&mut sorted);
            sorted.sort_unstable_by_key(|&net| key(net));
            for parallel in sorted.chunk_by(|&a, &b| key(a) == key(b)) {
                let weight = parallel.iter().map(|&net| self.nets[net].weight).sum();
                cells_of.push(self.cells_of[parallel[0]].iter().copied());
                nets.push(Net { weight, ..self.nets[parallel[0]] });
            }
        })
        .await;
        Hypergraph::new(self.cell_count, cells_of, nets, self.through).await
    }
}
