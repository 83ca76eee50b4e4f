//! The nodes that the exact search has yet to expand, divided among its lanes.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::Node;

/// A lane touches only its own part during an epoch, so nothing depends on timing.
pub struct Frontier {
    parts: Vec<Mutex<Part>>,
    is_exhausted: AtomicBool,
}

pub(super) struct Part {
    /// The nodes still to expand, depth first.
    pub open: Vec<Node>,
    /// The least area that nodes were pruned by: that of a packing, or of an arrangement that was
    /// reached, whether or not it could be made legal.
    pub least: u128,
}

impl Frontier {
    pub fn new(lanes: usize) -> Self {
        let part = || Mutex::new(Part { open: Vec::new(), least: u128::MAX });
        Self {
            parts: std::iter::repeat_with(part).take(lanes).collect(),
            is_exhausted: false.into(),
        }
    }

    pub(super) fn part(&self, rank: usize) -> MutexGuard<'_, Part> {
        self.parts[rank].lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// For a lane that has no node: whether no other has one either.
    pub(super) fn is_exhausted(&self) -> bool {
        self.parts.len() == 1 || self.is_exhausted.load(Relaxed)
    }

    /// Between two epochs, tells every lane the least area. If one has run out of nodes, all are dealt
    /// anew, level by level, so that each lane gets large subtrees and small ones.
    pub fn share_out(&self) {
        let mut parts: Vec<_> = (0..self.parts.len()).map(|rank| self.part(rank)).collect();
        let least = parts.iter().map(|part| part.least).min().unwrap_or(u128::MAX);
        parts.iter_mut().for_each(|part| part.least = least);
        if parts.iter().any(|part| part.open.is_empty()) {
            let mut nodes: Vec<Node> =
                parts.iter_mut().flat_map(|part| part.open.drain(..)).collect();
            nodes.sort_by_key(|node| node.placed);
            self.is_exhausted.store(nodes.is_empty(), Relaxed);
            for (rank, node) in (0..parts.len()).cycle().zip(nodes) {
                parts[rank].open.push(node);
            }
        }
    }
}
