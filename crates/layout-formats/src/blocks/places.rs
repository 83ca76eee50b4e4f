//! How fine a design's database units must be, as places after the point in the file's units.

use layout_core::{MAX_BLOCK_NET_WEIGHT, MAX_COORDINATE};

use super::draft::{BlockDraft, DraftShape, Offset};
use super::units::{PackingUnits, rounded};
use crate::{Cause, Decimal, Warning};

/// A soft block's side has at least this many database units, so that rounding does not show.
const SOFT_STEPS: f64 = 1e4;
/// Pads and pins are rounded to this many places, if no block needs more.
const PIN_PLACES: u32 = 6;

/// The most places and the greatest size among some lengths.
#[derive(Clone, Copy, Default)]
struct Range {
    places: u32,
    longest: f64,
}

impl Extend<Decimal> for Range {
    fn extend<I: IntoIterator<Item = Decimal>>(&mut self, lengths: I) {
        for length in lengths {
            self.places = self.places.max(length.places());
            self.longest = self.longest.max(length.to_f64().abs());
        }
    }
}

impl BlockDraft {
    /// The places that hold the design and `added` exactly, and more where soft blocks or pins gain
    /// from them. Only the design decides about those, so that adding the lengths of one of its own
    /// packings changes nothing.
    pub(super) fn length_places(
        &self,
        added: impl Iterator<Item = Decimal>,
        warnings: &mut Vec<Warning>,
    ) -> Result<u32, Cause> {
        let mut exact = self.exact_lengths();
        let (pins, for_offsets) = self.pin_lengths(exact.places);
        exact.extend(added);
        let (for_soft, longest_soft) = self.soft_places();
        let longest = exact.longest.max(pins.longest).max(longest_soft).max(1.0);
        let most = |room: f64| {
            let fits = |&places: &u32| longest * 10_u64.pow(places) as f64 <= room;
            (1..=PackingUnits::MOST_PLACES).take_while(fits).count() as u32
        };
        let needed = exact.places;
        if needed > most(MAX_COORDINATE as f64) {
            return Err(Cause::Invalid(format!(
                "lengths of up to {longest} with {needed} places after the point need more than \
                 2^40 database units; round them"
            )));
        }
        // Finer units than the blocks need must leave room to lay them side by side.
        let room = MAX_COORDINATE as f64 / (self.blocks.len() + 16) as f64;
        let wanted = for_soft.max(for_offsets).max(pins.places.min(PIN_PLACES));
        let places = needed.max(wanted.min(most(room)));
        if pins.places > places {
            warnings
                .push(Warning::new(None, format!("pads and pins are rounded to {places} places")));
        }
        Ok(places)
    }

    /// The lengths that may not be rounded.
    fn exact_lengths(&self) -> Range {
        let mut exact = Range::default();
        for block in &self.blocks {
            exact.extend(
                block.fixed.iter().flat_map(|f| f.position.into_iter().chain(f.soft_width())),
            );
            exact.extend(block.shape.corners().as_flattened().iter().copied());
        }
        exact.extend(self.die.iter().flatten().flatten().copied());
        exact.extend(self.keep_outs.as_flattened().as_flattened().iter().copied());
        exact.extend(self.chip.iter().flat_map(|chip| chip.lengths()));
        exact
    }

    /// The lengths of pads and pins, and the places that offsets want on blocks of `block_places`.
    fn pin_lengths(&self, block_places: u32) -> (Range, u32) {
        let (mut pins, mut wanted) = (Range::default(), 0);
        pins.extend(self.pads.iter().filter_map(|pad| pad.position).flatten());
        for &(_, offset) in self.nets.iter().flat_map(|net| &net.pins) {
            match offset {
                Offset::Centre => {}
                Offset::At(position) => pins.extend(position),
                // The centre of an odd side lies on a half.
                Offset::Length(offset) => {
                    wanted = wanted.max(block_places + 1);
                    pins.extend(offset);
                }
                Offset::Percent([x, y]) => {
                    wanted = wanted.max(block_places + 2 + x.places().max(y.places()).min(2));
                }
            }
        }
        (pins, wanted)
    }

    /// The places that the smallest soft block wants, and the side of the largest.
    fn soft_places(&self) -> (u32, f64) {
        let (mut wanted, mut longest) = (0, 0_f64);
        for block in &self.blocks {
            let DraftShape::Soft(area, _) = block.shape else { continue };
            let side = area.to_f64().sqrt();
            let coarse = |&places: &u32| side * (10_u64.pow(places) as f64) < SOFT_STEPS;
            wanted = wanted.max((0..PackingUnits::MOST_PLACES).take_while(coarse).count() as u32);
            longest = longest.max(side);
        }
        (wanted, longest)
    }

    pub(super) fn weight_places(&self, warnings: &mut Vec<Warning>) -> Result<u32, Cause> {
        let needed = self.nets.iter().map(|net| net.weight.places()).max().unwrap_or(0);
        let fit = |&places: &u32| {
            self.nets.iter().all(|n| rounded(n.weight, places) as u64 <= MAX_BLOCK_NET_WEIGHT)
        };
        let places = (0..=needed.min(PackingUnits::MOST_PLACES)).rev().find(fit);
        let places =
            places.ok_or(Cause::Limit { what: "a net's weight", limit: MAX_BLOCK_NET_WEIGHT })?;
        if places < needed {
            warnings
                .push(Warning::new(None, format!("net weights are rounded to {places} places")));
        }
        Ok(places)
    }
}
