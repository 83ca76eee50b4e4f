//! An outline, as the skyline sees it.
//!
//! The outline is cut into vertical slabs. Its *base* is the leftmost of its lowest edges, and is
//! put on the floor of a gap. An *overhang* is a part that reaches out beyond the base, higher up,
//! as the arms of a T do. The empty space beneath an overhang is a *cavity*.

use layout_core::collections::{Lists, paced};
use layout_core::search::Lane;

use crate::model::{AxisRect, JoinedSlabs, Model, Pair, Soft, for_each_column};
use crate::search::board::Board;

/// The work of cutting an outline into slabs: for each of its pieces, and for each cut.
const PIECE_WORK: u64 = 80;
const CUT_WORK: u64 = 10;

/// The storage for the slabs of every variant's [`Profile`].
#[derive(Default)]
pub struct Slabs {
    columns: Lists<AxisRect>,
    upper_slabs: Lists<AxisRect>,
}

impl Slabs {
    pub async fn new(model: &Model, lane: &mut Lane<Board>) -> Self {
        let (mut storage, mut lowest) = (Self::default(), Vec::new());
        for variant in &model.variants {
            let mut upper = JoinedSlabs::default();
            let cuts = for_each_column(&variant.pieces, |column| {
                lowest.push(column[0]);
                upper.add(column[1..].iter().copied());
            });
            storage.columns.push(lowest.drain(..));
            storage.upper_slabs.push(upper.slabs);
            lane.spend(PIECE_WORK * variant.pieces.len() as u64 + CUT_WORK * cuts as u64).await;
            paced::pause().await;
        }
        storage
    }
}

/// One outline of an item.
pub struct Profile<'a> {
    pub item: usize,
    pub variant: usize,
    /// For a soft block, the least on each axis.
    pub size: Pair,
    /// Where the base starts, from the left of the bounding box.
    pub base_x: i64,
    pub base_width: i64,
    /// The lengths of the edges that rise from the base's left and right ends.
    pub edges: Pair,
    /// Whether it has an overhang on the left, and on the right.
    pub overhangs: [bool; 2],
    /// From left to right, the lowest slab at each abscissa. Empty for a rectangle.
    pub columns: &'a [AxisRect],
    /// The slabs above those, such as the top arm of a C.
    pub upper_slabs: &'a [AxisRect],
    pub soft: Option<&'a Soft>,
}

impl<'a> Profile<'a> {
    pub fn new(model: &'a Model, storage: &'a Slabs, index: usize) -> Self {
        let variant = &model.variants[index];
        let size = variant.least();
        let mut profile = Self {
            item: variant.item,
            variant: index,
            size,
            base_x: 0,
            base_width: size[0],
            edges: [size[1]; 2],
            overhangs: [false; 2],
            columns: &storage.columns[index],
            upper_slabs: &storage.upper_slabs[index],
            soft: variant.soft.as_deref(),
        };
        let columns = profile.columns;
        if let Some(first) = columns.iter().position(|column| column.low[1] == 0) {
            let last = first + columns[first + 1..].iter().take_while(|c| c.low[1] == 0).count();
            let beside = [first.checked_sub(1).map(|i| &columns[i]), columns.get(last + 1)];
            let edge =
                |side: usize, own: usize| beside[side].map_or(columns[own].high[1], |c| c.low[1]);
            profile.base_x = columns[first].low[0];
            profile.base_width = columns[last].high[0] - profile.base_x;
            profile.edges = [edge(0, first), edge(1, last)];
            profile.overhangs = beside.map(|column| column.is_some());
        }
        profile
    }
}
