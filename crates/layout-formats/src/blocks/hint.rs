//! Where blocks lay in an earlier placement.

use std::collections::BTreeMap;

use layout_core::{Block, BlockId, Orientation, PackingRule, PlacedBlock, Shape};

use super::bookshelf::content;
use super::bookshelf::positions::position;
use super::draft::Corner;
use super::scaled::{ScaledDesign, block_name};
use super::units::{PackingUnits, rounded};
use crate::error::quoted;
use crate::{Cause, Parsed, ReadError, Warning};

/// Where blocks lay before, by name and in the file's units, for the packer's `with_hint`. It need
/// not be legal or complete, and may be of an older design.
///
/// It comes from a `.pl` file, from `PackRecord::to_hint`, or from `Def::to_hint`.
///
/// ```
/// use layout_formats::{BlockFormat, PackHint, read_blocks};
///
/// let blocks = "ram hardrectilinear 4 (0, 0) (0, 2) (3, 2) (3, 0)\n";
/// let scaled = read_blocks(blocks, BlockFormat::Bookshelf)?.value.scale([])?.value;
/// let hint = PackHint::from_pl("ram 4 5 : E\nrom 0 0\n")?.placed(&scaled)?;
/// assert_eq!((hint.value[0].1.position, hint.warnings.len()), ((4, 5).into(), 1));
/// # Ok::<(), layout_formats::ReadError>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct PackHint {
    pub(crate) blocks: BTreeMap<String, Hinted>,
    /// The standard cells, which only place their clusters. A result gives each its cluster's box.
    pub(crate) cells: BTreeMap<String, Hinted>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Hinted {
    /// The lower left corner of its bounding box.
    pub position: Corner,
    pub orientation: Orientation,
    /// The size of that box, if it is known.
    pub size: Option<Corner>,
}

impl PackHint {
    /// Reads a Bookshelf `.pl` file, in time about linear in the text. A name that comes again keeps
    /// its first position.
    ///
    /// # Errors
    /// The text is no such file.
    pub fn from_pl(text: &str) -> Result<Self, ReadError> {
        let mut hint = Self::default();
        for line in content(text) {
            let (name, hinted, _) = position(line)?;
            hint.blocks.entry(name.into()).or_insert(hinted);
        }
        Ok(hint)
    }

    /// The design's movable blocks that the hint names, rounded to its database units. A cluster
    /// lies amid its hinted cells. A warning counts the names that are neither a block's nor a pad's.
    ///
    /// # Errors
    /// The design has movable blocks, and the hint names none of them.
    pub fn placed(
        &self,
        scaled: &ScaledDesign,
    ) -> Result<Parsed<Vec<(BlockId, PlacedBlock)>>, ReadError> {
        let (places, mut unused) = (scaled.units.length_places, self.blocks.clone());
        let has_grid =
            scaled.constraints.rules.iter().any(|rule| matches!(rule, PackingRule::Grid { .. }));
        let mut placed = Vec::new();
        for (index, block) in scaled.design.blocks().iter().enumerate() {
            let mut named = unused.remove(&*block_name(index, block));
            if let Some(cluster) = index.checked_sub(scaled.first_cluster()) {
                let hinted = |cell: &String| unused.remove(cell).or(self.cells.get(cell).copied());
                let cells: Vec<_> =
                    scaled.cells.clusters[cluster].iter().filter_map(hinted).collect();
                named = named.or_else(|| amid(&cells, block, scaled.units));
            }
            let Some(Hinted { position: [x, y], orientation, size }) = named else { continue };
            let mut own = PlacedBlock::at((rounded(x, places), rounded(y, places)))
                .with_orientation(orientation);
            if let (Shape::Soft(soft), Some(size)) = (block.shape(), size) {
                let mut size = size.map(|side| rounded(side, places));
                size.rotate_left(usize::from(orientation.swaps_axes()));
                // On a grid, its sides may be rounded up.
                own = own.with_soft_size(size[0], size[1]);
                if !has_grid || block.placed_size(&own).is_err() {
                    let widths = soft.widths();
                    own = own.with_soft_width(size[0].clamp(*widths.start(), *widths.end()));
                }
            }
            placed.push((BlockId::new(index), own));
        }
        placed.retain(|(id, _)| !scaled.constraints.fixed.contains_key(id));
        if placed.is_empty() && scaled.constraints.fixed.len() < scaled.design.blocks().len() {
            return Err(Cause::Invalid(
                "the hint places none of the design's movable blocks".into(),
            )
            .into());
        }
        for name in scaled.design.pads().iter().filter_map(|pad| pad.name()) {
            unused.remove(name);
        }
        let ignored = |first: &String| {
            format!("{} names of no block, such as {}, are ignored", unused.len(), quoted(first))
        };
        let warning = unused.keys().next().map(|first| Warning::new(None, ignored(first)));
        Ok(Parsed::new(placed, warning.into_iter().collect()))
    }
}

/// A cluster in the one box that all its cells have, or else round the mean of their centres.
fn amid(cells: &[Hinted], cluster: &Block, units: PackingUnits) -> Option<Hinted> {
    let first = cells.first()?;
    if first.size.is_some() && cells.iter().all(|cell| cell == first) {
        return Some(*first);
    }
    let length = |length| i128::from(rounded(length, units.length_places));
    let size: [i64; 2] = cluster.size(None).ok()?.into();
    let position = [0, 1].map(|axis| {
        let centre = |cell: &Hinted| {
            length(cell.position[axis]) + cell.size.map_or(0, |size| length(size[axis]) / 2)
        };
        let mean = cells.iter().map(centre).sum::<i128>() / cells.len() as i128;
        units.length((mean as i64).saturating_sub(size[axis] / 2))
    });
    Some(Hinted { position, orientation: Orientation::N, size: None })
}
