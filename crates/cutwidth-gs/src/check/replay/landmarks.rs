//! The replay of a search over a few cells, the landmarks.
//!
//! **Landmarks.** For a set S of landmarks, let g(S) be the least cut of any set of cells whose
//! landmarks are S. A row puts the landmarks in some order, and for each S that this begins with,
//! the row has a gap whose cut is at least g(S). So if no order of the landmarks keeps g within the
//! limit, no row keeps within it, whatever its pins and fixed cells.
//!
//! Commitment holds for g, which is submodular too: if X and Y give g(A) and g(B), then the
//! landmarks of X ∪ Y and X ∩ Y are A ∪ B and A ∩ B.

use layout_core::collections::{Memo, bits};
use layout_core::replay::{Meter, reaches_goal};
use layout_core::{CellId, Netlist, Stop};

use super::network::{Checkpoint, Network};
use super::push_each;

/// The work of looking up a set's cut: in all, and for each of its words.
const LOOK_UP_WORK: u64 = 50;
const WORD_WORK: u64 = 3;

/// Whether some order of the landmarks, which are distinct cells, keeps g within `limit`.
pub fn fits(
    netlist: &Netlist,
    landmarks: &[CellId],
    limit: i64,
    meter: &mut Meter<'_>,
) -> Result<bool, Stop> {
    let words = bits::words_for(landmarks.len());
    let network = Network::new(netlist, landmarks, meter)?;
    if network.cut() > limit {
        return Ok(false);
    }
    let known = Memo::new(words, meter.memory_cap() / 2);
    let mut cuts = Cuts { network, landmarks, limit, moved: Vec::new(), known, larger: Vec::new() };
    let mut steps = Vec::new();
    reaches_goal(words, meter, |set, pending, meter| {
        let cut = cuts.move_to(set, meter)?;
        for landmark in (0..landmarks.len()).filter(|&landmark| !bits::contains(set, landmark)) {
            let next = cuts.with(set, landmark, meter)?;
            if next <= cut {
                steps.clear();
                steps.push((next, landmark));
                break;
            }
            steps.extend((next <= limit).then_some((next, landmark)));
        }
        push_each(set, &mut steps, pending, meter)?;
        Ok(bits::count(set) == landmarks.len())
    })
}

/// The function g, from one flow that is carried from set to set.
struct Cuts<'a> {
    network: Network,
    landmarks: &'a [CellId],
    limit: i64,
    /// The landmarks on the network's left, each with the state before it moved there.
    moved: Vec<(usize, Checkpoint)>,
    /// The answers of `with` so far.
    known: Memo,
    larger: Vec<u64>,
}

impl Cuts<'_> {
    /// Makes `set` the landmarks on the network's left, and returns g of it.
    fn move_to(&mut self, set: &[u64], meter: &mut Meter<'_>) -> Result<i64, Stop> {
        meter.spend(WORD_WORK * self.landmarks.len() as u64)?;
        if let Some(at) = self.moved.iter().position(|moved| !bits::contains(set, moved.0)) {
            self.network.roll_back(self.moved[at].1);
            self.moved.truncate(at);
        }
        for landmark in bits::members(set.iter().copied()) {
            if !self.network.is_on_the_left(self.landmarks[landmark]) {
                self.moved.push((landmark, self.network.checkpoint()));
                self.network.move_left(self.landmarks[landmark].index(), i64::MAX, meter)?;
            }
        }
        Ok(self.network.cut())
    }

    /// g of `set`, which is the network's left, with one more landmark. Above the limit it may be
    /// too low, but is still above the limit.
    fn with(&mut self, set: &[u64], landmark: usize, meter: &mut Meter<'_>) -> Result<i64, Stop> {
        meter.spend(LOOK_UP_WORK + WORD_WORK * set.len() as u64)?;
        set.clone_into(&mut self.larger);
        bits::insert(&mut self.larger, landmark);
        if let Some(cut) = self.known.get(&self.larger) {
            return Ok(cut.into());
        }
        let checkpoint = self.network.checkpoint();
        self.network.move_left(self.landmarks[landmark].index(), self.limit, meter)?;
        let cut = self.network.cut();
        self.network.roll_back(checkpoint);
        // A netlist's weights add up to less than 2^30.
        self.known.insert(&self.larger, cut as u32);
        Ok(cut)
    }
}
