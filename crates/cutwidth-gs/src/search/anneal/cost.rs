//! What a gap costs. The width alone is flat almost everywhere, so the whole cut profile counts,
//! and the gaps near the peak count most.

use layout_core::search::exp;

const MOST_ENTRIES: i32 = 1 << 15;
/// The cost of a cut that may not arise.
const BARRED: f64 = 1e30;

/// A table of the cost of each cut. With heavy nets, neighbouring cuts share an entry.
#[derive(Clone, Debug, Default)]
pub struct GapCost {
    table: Vec<f64>,
    shift: u32,
}

impl GapCost {
    /// A cost whose slope is `floor` far below `peak`, and grows by e every `softness` up to about 1
    /// there. Cuts up to `peak + room` are allowed.
    pub fn set(&mut self, peak: i32, room: i32, softness: f64, floor: f64) {
        let top = peak.saturating_add(room);
        self.shift = (0..32).find(|shift| top >> shift < MOST_ENTRIES).unwrap_or(0);
        let unit = f64::from(1 << self.shift);
        let fall = exp(-unit / softness);
        let (peak, top) = ((peak >> self.shift) as usize, (top >> self.shift) as usize);
        self.table.clear();
        self.table.resize(top + 2, 0.0);
        let mut slope = 1.0;
        for entry in self.table[..=peak].iter_mut().rev() {
            (*entry, slope) = (slope, if slope > 1e-9 { slope * fall } else { 0.0 });
        }
        slope = 1.0;
        for entry in &mut self.table[peak + 1..] {
            slope = (slope / fall).min(20.0);
            *entry = slope;
        }
        let mut cost = 0.0;
        for entry in &mut self.table {
            cost += (*entry + floor) * unit;
            *entry = cost;
        }
        self.table[top + 1] = BARRED;
    }

    pub fn len(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub fn of(&self, cut: i32) -> f64 {
        self.table[((cut >> self.shift) as usize).min(self.table.len() - 1)]
    }
}
