use layout_core::collections::{Lists, paced};
use layout_core::search::row_anneal::{self, Hypergraph};

/// A net's weight, which is never 0, and the edges that it runs to.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Net {
    pub weight: u32,
    pub left: bool,
    pub right: bool,
}

/// The measures of an order. Fewer tracks come before less wire.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub tracks: u64,
    pub wire: u64,
}

impl Score {
    pub fn of_loads(loads: &[u32]) -> Self {
        let loads = loads.iter().map(|&load| u64::from(load));
        Self { tracks: loads.clone().max().unwrap_or(0), wire: loads.sum() }
    }
}

/// Gates that may all move, and nets that each have a gate.
#[derive(Clone, Debug)]
pub struct Matrix {
    pub nets: Vec<Net>,
    pub gates_of: Lists<u32>,
    pub nets_of: Lists<u32>,
}

impl Matrix {
    pub async fn new(gate_count: usize, nets: Vec<Net>, gates_of: Lists<u32>) -> Self {
        let pins = gates_of.pairs().map(|(net, &gate)| (gate as usize, net as u32));
        Self { nets, nets_of: Lists::grouped_paced(gate_count, pins).await, gates_of }
    }

    pub fn gate_count(&self) -> usize {
        self.nets_of.len()
    }

    /// The matrix as the search kit's annealer takes it.
    pub async fn hypergraph(&self) -> Hypergraph {
        let net = |&Net { weight, left, right }: &Net| row_anneal::Net {
            left,
            right,
            weight: weight as i32,
        };
        let nets = paced::collect(self.nets.iter().map(net)).await;
        Hypergraph {
            cells_of: self.gates_of.clone(),
            nets_of: self.nets_of.clone(),
            nets,
            through: 0,
        }
    }

    /// About the work of one pass over the matrix.
    pub fn pass_work(&self) -> u64 {
        (4 * self.gates_of.items().len() + 6 * (self.nets.len() + self.gate_count()) + 100) as u64
    }

    pub fn weight_of(&self, nets: &[u32]) -> u64 {
        nets.iter().map(|&net| u64::from(self.nets[net as usize].weight)).sum()
    }

    /// The wire if no net crossed a gate that is not its own.
    pub fn pin_wire(&self) -> u64 {
        let nets = self.nets.iter().zip(self.gates_of.iter());
        nets.map(|(net, gates)| u64::from(net.weight) * gates.len() as u64).sum()
    }

    /// The most that one gate's nets, or the nets at one edge, weigh.
    pub fn column_bound(&self) -> u64 {
        let edge = |reaches: fn(&&Net) -> bool| {
            self.nets.iter().filter(reaches).map(|net| u64::from(net.weight)).sum()
        };
        let edges = [edge(|net| net.left), edge(|net| net.right)];
        self.nets_of.iter().map(|nets| self.weight_of(nets)).chain(edges).max().unwrap_or(0)
    }

    /// Each net's first column and the one past its last. `order` may leave gates out.
    pub async fn extents(&self, order: &[u32]) -> Vec<(u32, u32)> {
        let mut extents = vec![(u32::MAX, 0); self.nets.len()];
        paced::each((0..).zip(order), |(column, &gate)| {
            for &net in &self.nets_of[gate as usize] {
                let extent = &mut extents[net as usize];
                *extent = (extent.0.min(column), column + 1);
            }
        })
        .await;
        for (extent, net) in extents.iter_mut().zip(&self.nets).filter(|(extent, _)| extent.1 > 0) {
            extent.0 = if net.left { 0 } else { extent.0 };
            extent.1 = if net.right { order.len() as u32 } else { extent.1 };
        }
        extents
    }

    /// The weight that touches or crosses each column.
    pub async fn loads(&self, order: &[u32]) -> Vec<u32> {
        let mut load_changes = vec![0_i32; order.len() + 1];
        for ((start, end), net) in self.extents(order).await.into_iter().zip(&self.nets) {
            if start < end {
                load_changes[start as usize] += net.weight as i32;
                load_changes[end as usize] -= net.weight as i32;
            }
        }
        let mut load = 0;
        let add = |change: &i32| {
            load += change;
            load as u32
        };
        load_changes[..order.len()].iter().map(add).collect()
    }

    pub async fn score(&self, order: &[u32]) -> Score {
        Score::of_loads(&self.loads(order).await)
    }

    /// The order of gates that finishes these nets in turn, and then places the other gates.
    pub async fn gate_order(&self, nets: &[u32]) -> Vec<u32> {
        let mut placed = vec![false; self.gate_count()];
        let mut order = Vec::with_capacity(placed.len());
        let mut place = |&gate: &u32| {
            if !std::mem::replace(&mut placed[gate as usize], true) {
                order.push(gate);
            }
        };
        paced::each(nets.iter(), |&net| self.gates_of[net as usize].iter().for_each(&mut place))
            .await;
        (0..self.gate_count() as u32).for_each(|gate| place(&gate));
        order
    }

    /// All nets, in the order in which they finish in this order of gates.
    pub async fn net_order(&self, order: &[u32]) -> Vec<u32> {
        let extents = self.extents(order).await;
        let end = |net: usize| extents[net].1 as usize + usize::from(self.nets[net].right);
        let ends = (0..self.nets.len()).map(|net| (end(net), net as u32));
        Lists::grouped_paced(order.len() + 2, ends).await.items().to_vec()
    }
}
