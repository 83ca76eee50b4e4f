//! What an order costs.

use layout_core::collections::paced;

use super::{Graph, Prefix};

/// The measures of an order. Less wire breaks a tie in width.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Score {
    pub width: u64,
    pub wire: u64,
}

impl Graph {
    pub async fn score(&self, order: &[u32]) -> Score {
        let cuts = self.cuts(order).await;
        let mut peak = cuts.iter().copied().max().unwrap_or(0);
        if self.pins.is_some() {
            let mut prefix = Prefix::new(self).await;
            paced::each(order.iter(), |&cell| {
                peak = peak.max(prefix.peak(cell));
                prefix.place(cell, |_, _| {});
            })
            .await;
        }
        let wire = cuts.iter().map(|&cut| cut as u64 + self.through).sum();
        Score { width: peak as u64 + self.through, wire }
    }
}
