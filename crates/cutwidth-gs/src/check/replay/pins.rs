//! The gaps inside one cell.
//!
//! **Sorted pins.** A net that is on just one pin of the cell changes the cut by the same amount
//! wherever that pin lies. If two such nets may trade pins, putting the one with the lower change
//! first lowers the gaps between them, and changes no other. So only the nets that are on several
//! pins need be tried in every place.

use std::collections::BTreeSet;

use layout_core::replay::Meter;
use layout_core::{NetId, Stop};

/// The work of filling a pin: in all, and for each pin that is looked at or copied.
const FILL_WORK: u64 = 20;
const SCAN_WORK: u64 = 4;

/// A pin, and the net that is on it.
#[derive(Clone, Copy, Debug)]
pub struct Pin {
    /// Pins of one group may trade nets.
    pub group: usize,
    pub net: NetId,
    pub weight: i64,
    /// Whether the net has an end to the left of the cell, and one to the right.
    pub comes_in: bool,
    pub goes_on: bool,
}

/// Whether the nets can be traded so that no gap's cut is more than `headroom` above the cut before
/// the cell.
pub fn can_arrange(pins: Vec<Pin>, headroom: i64, meter: &mut Meter<'_>) -> Result<bool, Stop> {
    let count = pins.len();
    let repeats_a_net = pins.iter().map(|pin| pin.net).collect::<BTreeSet<_>>().len() < count;
    // Each entry has an arrangement, how many of its pins are settled, and the rise after those.
    let mut partial = vec![(pins, 0, 0)];
    while let Some((pins, settled, rise)) = partial.pop() {
        if settled == count {
            return Ok(true);
        }
        meter.spend(FILL_WORK + SCAN_WORK * count as u64)?;
        let (mut choices, mut best_single) = (Vec::new(), None);
        for at in (settled..count).filter(|&at| pins[at].group == pins[settled].group) {
            let Pin { net, weight, comes_in, goes_on, .. } = pins[at];
            // The net's other pins on each side of this one.
            let (mut before, mut after) = (0, 0);
            if repeats_a_net {
                meter.spend(FILL_WORK + SCAN_WORK * count as u64)?;
                let on_net = |pins: &[Pin]| pins.iter().filter(|pin| pin.net == net).count();
                (before, after) = (on_net(&pins[..settled]), on_net(&pins[settled..]) - 1);
            }
            let change =
                weight * (i64::from(goes_on || after > 0) - i64::from(comes_in || before > 0));
            if before + after == 0 {
                best_single = best_single.into_iter().chain([(change, at)]).min();
            } else if choices.iter().all(|&(_, other): &(i64, usize)| pins[other].net != net) {
                choices.push((change, at));
            }
        }
        choices.extend(best_single);
        choices.retain(|(change, _)| rise + change <= headroom);
        choices.sort_unstable();
        meter.require_memory(((partial.len() + choices.len()) * size_of_val(&pins[..])) as u64)?;
        for &(change, at) in choices.iter().rev() {
            let mut traded = pins.clone();
            traded.swap(settled, at);
            partial.push((traded, settled + 1, rise + change));
        }
    }
    Ok(false)
}
