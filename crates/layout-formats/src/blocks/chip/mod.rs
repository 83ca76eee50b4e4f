//! What a chip's files add to plain blocks: a core of rows, halos, regions and standard cells.

pub(crate) mod areas;
mod clusters;
pub(crate) mod core;
mod sites;

pub(crate) use clusters::Cells;
use layout_core::{PackingRule, Point, Rect};
#[cfg(feature = "lef-def")]
pub(crate) use sites::Lines;
pub(crate) use sites::Row;

use super::draft::{BlockDraft, Corner};
use super::units::rounded;
use crate::Decimal;

/// Blocks are given by their index in the draft.
#[derive(Clone, Debug, Default)]
pub(crate) struct Chip {
    /// The steps of the macros' grid, and a point on it.
    pub grid: Option<[Corner; 2]>,
    pub halos: Vec<(usize, [Decimal; 4])>,
    pub regions: Vec<(usize, [Corner; 2])>,
    /// So many of the last blocks are standard cells.
    pub cell_count: usize,
    /// So many of the first pads stand for cells that are kept in a fence.
    pub stand_ins: usize,
    /// The same files without all this, as a result without the key `model` has them.
    #[cfg_attr(not(feature = "json"), allow(dead_code))]
    pub plain: Option<BlockDraft>,
}

impl Chip {
    pub fn lengths(&self) -> impl Iterator<Item = Decimal> {
        let corners = self.grid.iter().chain(self.regions.iter().map(|(_, corners)| corners));
        corners.flatten().flatten().chain(self.halos.iter().flat_map(|halo| &halo.1)).copied()
    }

    /// Its rules, in units of so many places.
    pub fn rules(&self, places: u32) -> impl Iterator<Item = PackingRule> {
        let point = move |[x, y]: Corner| Point::new(rounded(x, places), rounded(y, places));
        // Every position lies on a grid of single units, and a problem without rules is easier.
        let grid = (self.grid.map(|corners| corners.map(point)))
            .filter(|[step, _]| *step != Point::new(1, 1))
            .map(|[step, origin]| PackingRule::Grid { step, origin });
        let halos = self.halos.iter().map(move |&(block, margins)| PackingRule::Halo {
            block: block.into(),
            margins: margins.map(|margin| rounded(margin, places)),
        });
        let regions = self.regions.iter().map(move |&(block, corners)| {
            let [a, b] = corners.map(point);
            PackingRule::Region { block: block.into(), region: Rect::new(a.x, a.y, b.x, b.y) }
        });
        grid.into_iter().chain(halos).chain(regions)
    }
}
