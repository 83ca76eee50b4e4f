//! What a gap costs, or a column. The peak alone is flat almost everywhere, so the whole profile
//! counts, and the entries near the peak count most.

use crate::search::exp;

use super::tuning::heat_bath::{MAX_COST_ENTRIES, MAX_SLOPE, MIN_SLOPE};

/// The cost of a cut that may not arise.
const FORBIDDEN: f64 = 1e30;

/// A table of the cost of each cut. With heavy nets, neighbouring cuts share an entry.
#[derive(Clone, Debug, Default)]
pub struct GapCost {
    table: Vec<f64>,
    shift: u32,
}

impl GapCost {
    /// Sets the cost to the one whose slope at a cut c is `wire_cost` + exp((c - `peak`) /
    /// `scale`), within limits. Cuts above `peak + headroom` are forbidden.
    pub fn set(&mut self, peak: i32, headroom: i32, scale: f64, wire_cost: f64) {
        let top = peak.saturating_add(headroom);
        self.shift = (0..32).find(|shift| top >> shift < MAX_COST_ENTRIES).unwrap_or(0);
        let unit = f64::from(1 << self.shift);
        let decay = exp(-unit / scale);
        let (peak, top) = ((peak >> self.shift) as usize, (top >> self.shift) as usize);
        self.table.clear();
        self.table.resize(top + 2, 0.0);
        // The table first takes the slopes, outwards from the peak, and then their running sum.
        let mut slope = 1.0;
        for entry in self.table[..=peak].iter_mut().rev() {
            (*entry, slope) = (slope, if slope > MIN_SLOPE { slope * decay } else { 0.0 });
        }
        slope = 1.0;
        for entry in &mut self.table[peak + 1..] {
            slope = (slope / decay).min(MAX_SLOPE);
            *entry = slope;
        }
        let mut cost = 0.0;
        for entry in &mut self.table {
            cost += (*entry + wire_cost) * unit;
            *entry = cost;
        }
        self.table[top + 1] = FORBIDDEN;
    }

    pub fn entries(&self) -> usize {
        self.table.len()
    }

    #[inline]
    pub fn of(&self, cut: i32) -> f64 {
        self.table[((cut >> self.shift) as usize).min(self.table.len() - 1)]
    }
}
