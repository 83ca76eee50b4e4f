use crate::model::{Model, Pair, pair};

/// How far the blocks reach from the origin: a binary tree of maxima over their far corners.
#[derive(Clone, Debug)]
pub struct Extent {
    /// Node 1 is the root, and node i has the children 2i and 2i + 1. The second half are the
    /// leaves: one for each item, and the last for the fixed blocks.
    nodes: Vec<Pair>,
}

impl Extent {
    pub fn new(model: &Model) -> Self {
        let mut extent = Self { nodes: vec![[0; 2]; 2 * (model.items.len() + 1)] };
        let fixed = model.fixed_pieces.iter().map(|piece| piece.high).fold([0; 2], further);
        extent.set(model.items.len(), fixed);
        extent
    }

    pub fn get(&self) -> Pair {
        self.nodes[1]
    }

    #[inline]
    pub fn set(&mut self, item: usize, mut far: Pair) {
        let mut node = self.nodes.len() / 2 + item;
        while node > 0 && self.nodes[node] != far {
            self.nodes[node] = far;
            far = further(far, self.nodes[node ^ 1]);
            node /= 2;
        }
    }
}

#[inline]
fn further(a: Pair, b: Pair) -> Pair {
    pair(|axis| a[axis].max(b[axis]))
}
