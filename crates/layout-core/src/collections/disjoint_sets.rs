/// Fewer than 2^32 items, numbered from 0, in sets that can be joined.
///
/// ```
/// let mut sets = layout_core::collections::DisjointSets::new(4);
/// assert!(sets.join(3, 1) && !sets.join(1, 3));
/// assert_eq!(sets.into_roots(), [0, 1, 2, 1]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct DisjointSets {
    parents: Vec<u32>,
}

impl DisjointSets {
    /// So many items, each in a set of its own.
    pub fn new(items: usize) -> Self {
        Self { parents: (0..items as u32).collect() }
    }

    /// Removes all items, and keeps the memory.
    pub fn clear(&mut self) {
        self.parents.clear();
    }

    /// Adds so many items, each in a set of its own, and returns the number of the first.
    #[inline]
    pub fn add(&mut self, items: usize) -> usize {
        let first = self.parents.len();
        self.parents.extend(first as u32..(first + items) as u32);
        first
    }

    /// The lowest item of an item's set.
    #[inline]
    pub fn find(&mut self, mut item: usize) -> usize {
        while self.parents[item] as usize != item {
            self.parents[item] = self.parents[self.parents[item] as usize];
            item = self.parents[item] as usize;
        }
        item
    }

    /// Joins the sets of two items, and says whether they were apart.
    #[inline]
    pub fn join(&mut self, a: usize, b: usize) -> bool {
        let (a, b) = (self.find(a), self.find(b));
        self.parents[a.max(b)] = a.min(b) as u32;
        a != b
    }

    /// For each item, the lowest of its set.
    pub fn into_roots(mut self) -> Vec<u32> {
        // A parent is never above its child, so it already points at the root.
        for item in 0..self.parents.len() {
            self.parents[item] = self.parents[self.parents[item] as usize];
        }
        self.parents
    }
}
