//! The design that a stored packing was made for.

use layout_core::{BlockPin, PackingObjective, Placement};

use super::PackRecord;
use crate::{BlockDraft, Cause, Decimal, PackingUnits, Parsed, ReadError, ScaledDesign};

/// The [`model`](PackRecord::model) of a chip.
pub(super) const CHIP_MODEL: u32 = 2;

impl PackRecord {
    /// The design as this result's run had it: in its database units, under its
    /// [`model`](Self::model), and with its constraints and clusters. The packer's `check` and
    /// `check_bound` need just that design. For a result with clusters, the draft must have its cells.
    ///
    /// # Errors
    /// As [`BlockDraft::scale`], [`PackConstraints::apply`](crate::PackConstraints::apply) and
    /// [`clustered`](Self::clustered); or the result's resolution is too coarse for the design, or its
    /// model is unknown.
    pub fn design(&self, draft: &BlockDraft) -> Result<Parsed<ScaledDesign>, ReadError> {
        let draft = match self.model {
            None => draft.chip.as_ref().and_then(|chip| chip.plain.as_ref()).unwrap_or(draft),
            Some(CHIP_MODEL) => draft,
            Some(other) => {
                let message =
                    format!("the result has model {other}, which this release does not know");
                return Err(Cause::Unsupported(message).into());
            }
        };
        let Some(resolution) = self.resolution else {
            return self.design_without_resolution(draft);
        };
        let parsed = self.design_at(draft, resolution)?;
        let own = parsed.value.units.length(1);
        if own != resolution {
            let message = format!("the resolution is {resolution}, and the design needs {own}");
            return Err(Cause::Invalid(message).into());
        }
        Ok(parsed)
    }

    fn design_at(
        &self,
        draft: &BlockDraft,
        unit: Decimal,
    ) -> Result<Parsed<ScaledDesign>, ReadError> {
        let lengths = self.lengths().chain(self.constraints.lengths()).chain([unit]);
        let Parsed { value, warnings } = draft.scale(lengths)?;
        let flat = self.constraints.apply(value)?;
        Ok(Parsed::new(
            if self.clusters.is_empty() { flat } else { self.clustered(&flat)? },
            warnings,
        ))
    }

    /// A result without the key `resolution` does not name its units, which also depended on the
    /// result that its run started from. They are the coarsest in which its figures come out. Such
    /// a run took a fixed soft block's `DIMS` before the turn.
    fn design_without_resolution(
        &self,
        draft: &BlockDraft,
    ) -> Result<Parsed<ScaledDesign>, ReadError> {
        let mut draft = draft.clone();
        for fixed in draft.blocks.iter_mut().filter_map(|block| block.fixed.as_mut()) {
            let turns = usize::from(fixed.orientation.swaps_axes());
            fixed.soft_size.iter_mut().for_each(|size| size.rotate_left(turns));
        }
        let coarsest = self.design_at(&draft, 1.into())?;
        if self.figures_agree(&coarsest.value) {
            return Ok(coarsest);
        }
        let finer = coarsest.value.units.length(1).places() + 1..=PackingUnits::MOST_PLACES;
        let mut designs =
            finer.map_while(|places| self.design_at(&draft, Decimal::new(1, places)?).ok());
        // Where none agrees, the checker will name the figure that is wrong.
        Ok(designs.find(|parsed| self.figures_agree(&parsed.value)).unwrap_or(coarsest))
    }

    /// Whether every figure that depends on the units comes out in those of `scaled`.
    fn figures_agree(&self, scaled: &ScaledDesign) -> bool {
        let units = scaled.units;
        let agree = || {
            let wire = twice_wire_length(scaled, &self.placement(scaled).ok()?)?;
            let area = units.value_from_file(PackingObjective::Area, self.area)?;
            let value = units.value(self.objective, self.objective.value(area, wire));
            Some(
                value == self.value
                    && units.value(PackingObjective::WireLength, wire)
                        == self.hpwl.unwrap_or_default()
                    && units.value(PackingObjective::Area, scaled.design.block_area())
                        == self.block_area
                    && units.value(self.objective, self.bound(scaled).ok()?) == self.lower_bound,
            )
        };
        agree().unwrap_or(false)
    }
}

/// Twice the wire length without the standard cells: their pins are left out, and so are the nets
/// that have no other block.
pub(super) fn twice_wire_length(scaled: &ScaledDesign, placement: &Placement) -> Option<u128> {
    let design = &scaled.design;
    let is_of_a_cell = |pin: &BlockPin| match *pin {
        BlockPin::Pad(pad) => pad.index() < scaled.cells.stand_ins,
        BlockPin::Block(id, _) => id.index() >= scaled.first_cluster(),
    };
    let outlines = design.outlines(placement).ok()?;
    let position = |pin: &BlockPin| match *pin {
        BlockPin::Pad(pad) => {
            design.pad(pad).map(|pad| [2 * pad.position().x, 2 * pad.position().y])
        }
        BlockPin::Block(id, offset) => {
            let (placed, at) = (placement.get(id)?, outlines[id.index()].bounding_box());
            let (width, height) = design.block(id)?.placed_size(placed).ok()?;
            let off = offset.twice_from_centre(width, height, placed.orientation);
            Some([at.x0() + at.x1() + off.x, at.y0() + at.y1() + off.y])
        }
    };
    let mut sum = 0;
    for net in design.nets() {
        let pins = net.pins().iter().filter(|pin| !is_of_a_cell(pin));
        if scaled.is_chip && pins.clone().all(|pin| matches!(pin, BlockPin::Pad(_))) {
            continue;
        }
        for axis in 0..2 {
            let along = pins.clone().filter_map(position).map(|at| at[axis]);
            let span = along.clone().max().unwrap_or(0) - along.min().unwrap_or(0);
            sum += span as u128 * u128::from(net.weight());
        }
    }
    Some(sum)
}
