//! Route guides, which tell a detailed router where each net may run.

pub(super) mod read;
mod write;

pub use read::read_guides;
pub use write::write_guides;

use layout_core::LayerCell;
use layout_core::collections::DisjointSets;
use rustc_hash::FxHashMap;

/// Which of one net's cells are joined.
#[derive(Default)]
struct Joints {
    items: FxHashMap<LayerCell, usize>,
    sets: DisjointSets,
}

impl Joints {
    /// The number of a cell's set.
    fn set_of(&mut self, at: LayerCell) -> usize {
        let item = *self.items.entry(at).or_insert_with(|| self.sets.add(1));
        self.sets.find(item)
    }

    /// Joins the cells to each other, and says whether any were apart.
    fn join(&mut self, cells: impl IntoIterator<Item = LayerCell>) -> bool {
        let (mut last, mut were_apart) = (None, false);
        for at in cells {
            let set = self.set_of(at);
            were_apart |= last.replace(set).is_some_and(|last| self.sets.join(last, set));
        }
        were_apart
    }
}
