//! The spans that cross a sweep line, in a tree that finds those within a range.

/// A set of some spans that are all known in advance, and are told by their indices.
pub struct Crossing {
    /// Each span's low end and index, in rising order. These are the leaves.
    by_low: Vec<(i64, usize)>,
    leaf_of: Vec<usize>,
    /// For each node, the highest end of any span below it that is in the set. The root is node 1.
    highest: Vec<i64>,
}

impl Crossing {
    /// An empty set, for spans with these low ends.
    pub fn new(lows: impl Iterator<Item = i64>) -> Self {
        let mut by_low: Vec<(i64, usize)> = lows.zip(0..).collect();
        by_low.sort_unstable();
        let (leaves, mut leaf_of) = (by_low.len().next_power_of_two(), vec![0; by_low.len()]);
        for (leaf, &(_, span)) in (leaves..).zip(&by_low) {
            leaf_of[span] = leaf;
        }
        Self { by_low, leaf_of, highest: vec![i64::MIN; 2 * leaves] }
    }

    pub fn insert(&mut self, span: usize, high: i64) {
        let mut node = self.leaf_of[span];
        while node > 0 && self.highest[node] < high {
            self.highest[node] = high;
            node /= 2;
        }
    }

    /// Visits the spans that share more than an end with the one from `low` to `high`, and takes out
    /// those that `keep` refuses.
    pub fn retain_within(&mut self, low: i64, high: i64, mut keep: impl FnMut(usize) -> bool) {
        self.visit(1, [low, high], &mut keep);
    }

    fn visit(&mut self, node: usize, [low, high]: [i64; 2], keep: &mut impl FnMut(usize) -> bool) {
        if self.highest[node] <= low {
            return;
        }
        let leaves = self.highest.len() / 2;
        let (least, span) = self.by_low[(node << (leaves.ilog2() - node.ilog2())) - leaves];
        if least >= high {
            return;
        }
        if node < leaves {
            self.visit(2 * node, [low, high], keep);
            self.visit(2 * node + 1, [low, high], keep);
            self.highest[node] = self.highest[2 * node].max(self.highest[2 * node + 1]);
        } else if !keep(span) {
            self.highest[node] = i64::MIN;
        }
    }
}
