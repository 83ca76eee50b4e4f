//! The width that the exact lanes ask about, and how far they have come.

use std::collections::BTreeMap;

/// The end of the first branches that a lane starts from.
#[derive(Clone, Copy, Debug)]
pub enum End {
    Front,
    Back,
}

/// So many of a part's first branches, from one end, hold no order within `width`.
#[derive(Clone, Copy, Debug)]
pub struct Refuted {
    pub width: u64,
    pub part: usize,
    pub end: End,
    pub branches: usize,
    pub of: usize,
}

#[derive(Clone, Debug, Default)]
pub struct Question {
    pub width: u64,
    /// For each part, the branches refuted from each end.
    refuted: BTreeMap<usize, [usize; 2]>,
}

impl Question {
    pub fn new(width: u64) -> Self {
        Self { width, refuted: BTreeMap::new() }
    }

    /// Whether the answer is now known to be no.
    pub fn is_refuted_with(&mut self, news: Refuted) -> bool {
        if news.width != self.width {
            return false;
        }
        let ends = self.refuted.entry(news.part).or_default();
        ends[news.end as usize] = news.branches;
        ends[0] + ends[1] >= news.of
    }
}
