//! Where the nets of an order lie, in vectors that are reused for the next order.

use layout_core::collections::paced;

use crate::model::{Matrix, Score};

#[derive(Clone, Debug)]
pub(super) struct Profile {
    /// Each net's first column and the one past its last.
    pub extents: Vec<(u32, u32)>,
    /// The weight that touches or crosses each column, and a 0 past the last.
    pub loads: Vec<u32>,
}

impl Profile {
    pub fn new(matrix: &Matrix) -> Self {
        let loads = Vec::with_capacity(matrix.gate_count() + 1);
        Self { extents: vec![(0, 0); matrix.nets.len()], loads }
    }

    /// Measures `order`, which may leave gates out.
    pub async fn measure(&mut self, matrix: &Matrix, order: &[u32]) -> Score {
        let (extents, columns) = (&mut self.extents[..], order.len() as u32);
        for (extent, net) in extents.iter_mut().zip(&matrix.nets) {
            *extent = (if net.left { 0 } else { u32::MAX }, if net.right { columns } else { 0 });
        }
        paced::each((0..).zip(order), |(column, &gate)| {
            for &net in &matrix.nets_of[gate as usize] {
                let (start, end) = &mut extents[net as usize];
                (*start, *end) = (column.min(*start), (column + 1).max(*end));
            }
        })
        .await;
        // First each load's change from the one before, which wraps where it is negative.
        self.loads.clear();
        self.loads.resize(order.len() + 1, 0);
        let loads = &mut self.loads[..];
        for (&(start, end), net) in extents.iter().zip(&matrix.nets) {
            if start < end {
                loads[start as usize] = loads[start as usize].wrapping_add(net.weight);
                loads[end as usize] = loads[end as usize].wrapping_sub(net.weight);
            }
        }
        for column in 1..loads.len() {
            loads[column] = loads[column].wrapping_add(loads[column - 1]);
        }
        Score::of_loads(loads)
    }
}
