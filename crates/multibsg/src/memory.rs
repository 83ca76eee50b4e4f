//! The working state of a run.
//!
//! The bytes for each item were fitted to the peak heap in a few seconds' search on 500 to 50,000
//! random rectangles or L shapes, with up to 500,000 pins.

use layout_core::search::total_bytes;

use crate::model::Model;
use crate::multi_bsg::Parameters;
use crate::search::tiling;
use crate::tuning::multi_bsg::{ROOMS_FOR_A_POLYGON, ROOMS_FOR_A_RECTANGLE};

/// Poses and scored placements.
const ITEM_BYTES: u64 = 600;
/// The skyline's trials, of which a run for wire length starts few. Longer rounds hold more.
const TRIALS_ITEM_BYTES: u64 = 1800;
/// For each outline of an item, and each rectangle of one that has several.
const OUTLINE_BYTES: u64 = 300;
const PIECE_BYTES: u64 = 200;
const NET_BYTES: u64 = 90;
const PIN_BYTES: u64 = 100;
/// What the legalisers of two lanes add under rules, or for wire: their rows for each item, and their terms
/// for each pin.
const LEGALISER_ITEM_BYTES: u64 = 7500;
const LEGALISER_PIN_BYTES: u64 = 400;
/// The multi-BSG's sweeps, for a room or an item on one layer.
const ROOM_LAYER_BYTES: u64 = 24;
const ITEM_LAYER_BYTES: u64 = 48;
/// Its elements, and their notches on each layer.
const VARIANT_BYTES: u64 = 120;
const PIECE_LAYER_BYTES: u64 = 10;

/// The bytes that [`solve`](crate::solve) needs.
pub fn of_solve(model: &Model) -> u64 {
    let outlines = model.items.iter().flat_map(|item| &model.variants[item.shapes.clone()]);
    let pieces = outlines.clone().map(|variant| variant.pieces.len()).sum();
    let trials = if model.counts_wire() { 0 } else { TRIALS_ITEM_BYTES };
    let legalises = model.rules.is_some() || model.counts_wire();
    let legalisers = if legalises { LEGALISER_ITEM_BYTES } else { 0 };
    let items = (model.items.len(), ITEM_BYTES + trials + legalisers);
    total_bytes([items, (outlines.count(), OUTLINE_BYTES), (pieces, PIECE_BYTES)])
        + of_wires(model, PIN_BYTES + LEGALISER_PIN_BYTES)
        + tiling::bytes(model)
}

/// The bytes that the paper's algorithm needs with these parameters.
pub fn of_paper(model: &Model, &Parameters { grid, as_printed, .. }: &Parameters) -> u64 {
    let (items, pieces) = (model.items.len(), model.variants.iter().map(|v| v.pieces.len()));
    // About the multiplicity of the layer assignment, which is too large to build for an estimate.
    let (layers, rooms_for_an_item) = match pieces.clone().max().unwrap_or(0) {
        0 | 1 => (4, ROOMS_FOR_A_RECTANGLE),
        2 if as_printed => (2 * items.max(1).ilog2() as u64 + 4, ROOMS_FOR_A_POLYGON),
        2 => (items.max(1).ilog2() as u64 + 4, ROOMS_FOR_A_POLYGON),
        most => {
            ((most as u64).pow(2) * u64::from(items.max(1).ilog(most) + 1), ROOMS_FOR_A_POLYGON)
        }
    };
    let usual = (items as f64 * rooms_for_an_item) as usize;
    total_bytes([
        (grid.map_or(usual, |(p, q)| p.saturating_mul(q)), layers * ROOM_LAYER_BYTES),
        (items, ITEM_BYTES + layers * ITEM_LAYER_BYTES),
        (model.variants.len(), VARIANT_BYTES),
        (pieces.sum(), layers * PIECE_LAYER_BYTES),
        (1, of_wires(model, PIN_BYTES)),
        // A second model, with all eight orientations.
        (if as_printed { 8 * items } else { 0 }, OUTLINE_BYTES + VARIANT_BYTES),
    ])
}

fn of_wires(model: &Model, pin_bytes: u64) -> u64 {
    let nets = if model.counts_wire() { model.design.nets() } else { &[] };
    let pins = nets.iter().map(|net| net.pins().len()).sum();
    total_bytes([(nets.len(), NET_BYTES), (pins, pin_bytes)])
}
