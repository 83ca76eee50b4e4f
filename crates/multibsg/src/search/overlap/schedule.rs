//! The course of one round.
//!
//! Temperatures count in the pull of the mean item's nets times a typical side, and prices in that
//! pull over the side, so one schedule serves any units and weights.

use layout_core::search::{Cooling, Lane};

use super::moves::{BURST, Mover};
use crate::model::Spot;
use crate::search::Board;

/// The share of the time that each phase has, and the temperature and price at its start and end.
const PHASES: [(f64, [f64; 2], [f64; 2]); 3] = [
    // The blocks find their neighbours.
    (0.55, [0.2, 0.12], [1.5, 5.0]),
    // They stop overlapping.
    (0.38, [0.12, 0.04], [5.0, 40.0]),
    // They settle within the slack.
    (0.07, [0.04, 0.0005], [40.0, 150.0]),
];
/// A repair of the best packing starts this far into a round.
pub const REPAIR: f64 = 0.85;
/// From here on, pairs that overlap pay more and get more of the moves.
const BLAME: f64 = 0.15;
const ATTENTION: f64 = 0.3;
/// The most stages, after each of which the weights change: up by a share, and down to one.
const STAGES: u64 = 2000;
const RISE: f32 = 0.07;
const FADE: f32 = 0.985;
/// The share of the shifts that their reach is adjusted to have taken.
const TAKEN: f64 = 0.2;
/// Bursts between two looks at the lane.
const LUMP: u64 = 4;

/// The temperature and the price when `progress` of a round is done, and the phase.
fn at(mut progress: f64) -> (f64, f64, usize) {
    let mut phase = 0;
    while phase + 1 < PHASES.len() && progress > PHASES[phase].0 {
        progress -= PHASES[phase].0;
        phase += 1;
    }
    let (share, temperatures, prices) = PHASES[phase];
    let between = |[start, end]: [f64; 2]| Cooling::new(start, end).at(progress / share);
    (between(temperatures), between(prices), phase)
}

/// Runs a round from progress `from` on, with `sweeps` moves for each item. Returns the legal
/// arrangement with the shortest wires, if it met one.
pub async fn anneal(
    mut mover: Mover<'_, '_>,
    sweeps: u64,
    from: f64,
    lane: &mut Lane<Board>,
) -> Option<Vec<Spot>> {
    let (items, side) = (mover.model.items.len(), mover.side);
    let pull = (0..items).map(|item| mover.wires.pull(item)).sum::<f64>().max(1.0) / items as f64;
    let stages = (sweeps / 6).clamp(24, STAGES);
    let lumps = (sweeps.saturating_mul(items as u64) / stages).div_ceil(LUMP * BURST).max(1);
    let move_work = 40 + 3 * mover.floor.work() + mover.wires.shift_work();
    let rise = RISE * ((STAGES / stages) as f32).sqrt().min(10.0);
    let mut best: Option<(f64, Vec<Spot>)> = None;
    // A round that ends with overlap goes on for a while, in case the weights part it.
    for stage in 0..stages + stages / 4 {
        if stage >= stages && best.is_some() {
            break;
        }
        let progress = from + (1.0 - from) * (stage as f64 / stages as f64).min(1.0);
        let (temperature, price, phase) = at(progress);
        (mover.temperature, mover.price) = (pull * side * temperature, pull / side * price);
        mover.attention = if progress > BLAME { ATTENTION } else { 0.0 };
        for _ in 0..lumps {
            (0..LUMP).for_each(|_| mover.burst());
            lane.spend(LUMP * BURST * move_work).await;
        }
        let [refused, taken] = std::mem::take(&mut mover.shifts).map(f64::from);
        let rate = (taken + TAKEN) / (refused + taken + 1.0);
        mover.reach = (mover.reach * (1.0 + rate - TAKEN)).clamp(0.5, 8.0 * side);
        let rise = if progress > BLAME { rise * [1.0, 1.0, 2.0][phase] } else { 0.0 };
        mover.troubled.clear();
        for item in 0..items {
            mover.troubled.extend(mover.floor.blame(item, rise).then_some(item));
            lane.spend(move_work / 3).await;
        }
        lane.spend(2 * mover.floor.forgive(FADE) as u64 + mover.wires.work()).await;
        if mover.troubled.is_empty() {
            let length = mover.wires.length();
            if best.as_ref().is_none_or(|(least, _)| length < *least) {
                best = Some((length, mover.floor.spots.clone()));
            }
        }
    }
    best.map(|(_, spots)| spots)
}
