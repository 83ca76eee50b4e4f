//! The least wire, by dynamic programming over the set of gates placed so far.
//!
//! A column's load depends only on its gate and the set before it. The wire is the pins, which no
//! order changes, plus the *crossings*: each net's weight, for each column that it covers without a
//! pin there.

use layout_core::collections::bits;
use layout_core::search::{Board, Lane};

use super::columns::Columns;
use crate::model::Matrix;

/// The most gates that a set holds.
pub const MAX_GATES: usize = 64;

/// The entries of a layer whose children share a bucket.
const PARENTS_PER_BUCKET: usize = 256;
/// The work of setting up, in passes over the matrix.
const SET_UP_PASSES: u64 = 20;
/// The work of finding a set's open nets: in all, and for each net.
const SET_WORK: u64 = 25;
const SET_NET_WORK: u64 = 5;
/// The work of appending a column: in all, and for each of its pins.
const COLUMN_WORK: u64 = 10;
const PIN_WORK: u64 = 4;
/// The work of sorting an entry, of its estimate for each open net, and of selecting it.
const SORT_WORK: u64 = 80;
const OPEN_NET_WORK: u64 = 45;
const SELECT_WORK: u64 = 20;

/// What one search has shown.
#[derive(Debug)]
pub struct LeastWire {
    /// No order within the limit has less wire.
    pub bound: u64,
    /// An order that beats the known wire.
    pub order: Option<Vec<u32>>,
    pub states: u64,
}

/// A set of placed columns, with the fewest crossings found for it.
#[derive(Clone, Copy, Debug)]
struct Entry {
    placed: u64,
    crossings: u64,
    /// A lower bound on the crossings of the whole order.
    estimate: u64,
    /// The parent's place among the expanded entries, and the column that was appended to it.
    parent: u32,
    column: u32,
}

/// Looks for an order within `limit` tracks with less wire than `known`, keeping the `width` most
/// promising sets of each size. If none that is dropped could win, the bound is exact.
pub async fn least_wire<B: Board>(
    matrix: &Matrix,
    limit: u64,
    known: u64,
    width: usize,
    lane: &mut Lane<B>,
) -> LeastWire {
    let pins = matrix.pin_wire();
    let mut search = Search {
        columns: Columns::new(matrix),
        limit,
        known: known - pins,
        width,
        is_symmetric: !matrix.nets.iter().any(|net| net.left || net.right),
        set_work: SET_WORK + SET_NET_WORK * matrix.nets.len() as u64,
        expanded: Vec::new(),
        least_dropped: u64::MAX,
    };
    lane.spend(SET_UP_PASSES * matrix.pass_work()).await;
    let mut layer = vec![Entry { placed: 0, crossings: 0, estimate: 0, parent: 0, column: 0 }];
    for size in 1..=search.columns.twins.len() {
        let buckets = search.expand(&layer, size, lane).await;
        search.select(buckets, &mut layer, lane).await;
    }
    let best = layer.first().filter(|last| last.crossings < search.known);
    let wire = best.map_or(known, |last| pins + last.crossings);
    let order = best.map(|last| search.order_of(last));
    if let Some(order) = &order {
        debug_assert_eq!(matrix.score(order).await.wire, wire);
    }
    let bound = wire.min(search.least_dropped.saturating_add(pins));
    LeastWire { bound, order, states: search.expanded.len() as u64 }
}

struct Search {
    columns: Columns,
    limit: u64,
    /// The crossings to beat.
    known: u64,
    width: usize,
    /// Whether no net reaches an edge, so that an order is as good as its mirror image.
    is_symmetric: bool,
    /// The work of finding one set's open nets.
    set_work: u64,
    /// The parent and the last column of each entry that was expanded.
    expanded: Vec<(u32, u32)>,
    /// The least estimate of any entry that the beam had no room for.
    least_dropped: u64,
}

impl Search {
    /// The children of `layer` that may still win, which have `size` columns. They come in buckets
    /// by a hash of their set, each of which is quick to sort.
    async fn expand<B: Board>(
        &mut self,
        layer: &[Entry],
        size: usize,
        lane: &mut Lane<B>,
    ) -> Vec<Vec<Entry>> {
        let mut buckets = vec![Vec::new(); layer.len().div_ceil(PARENTS_PER_BUCKET)];
        // Of an order and its mirror image, one has at most half its crossings in its first half.
        let is_first_half = self.is_symmetric && size <= self.columns.twins.len() / 2;
        for entry in layer {
            let work = self.add_children(entry, is_first_half, &mut buckets);
            lane.spend(work).await;
        }
        buckets
    }

    /// Appends each unplaced column to one entry, and returns the work.
    fn add_children(
        &mut self,
        entry: &Entry,
        is_first_half: bool,
        buckets: &mut [Vec<Entry>],
    ) -> u64 {
        let (columns, parent, mut work) =
            (&self.columns, self.expanded.len() as u32, self.set_work);
        self.expanded.push((entry.parent, entry.column));
        let open: u64 = columns.open(entry.placed).map(|(net, _)| u64::from(net.weight)).sum();
        for column in bits::members([columns.all & !entry.placed]) {
            let (mut load, mut crossing) = (open, open);
            for (net, own) in &columns.nets_of[column] {
                let was_open = u64::from(net.left || own & entry.placed != 0);
                crossing -= u64::from(net.weight) * was_open;
                load += u64::from(net.weight) * (1 - was_open);
            }
            work += COLUMN_WORK + PIN_WORK * columns.nets_of[column].len() as u64;
            let crossings = entry.crossings + crossing * columns.twins[column].len() as u64;
            let estimate =
                entry.estimate.max(if is_first_half { 2 * crossings } else { crossings });
            if load <= self.limit && estimate < self.known {
                let (placed, column) = (entry.placed | 1 << column, column as u32);
                let hash = (placed.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 40) as usize;
                buckets[hash % buckets.len()].push(Entry {
                    placed,
                    crossings,
                    estimate,
                    parent,
                    column,
                });
            }
        }
        work
    }

    /// Makes `layer` the best entries of these buckets, with one entry for each set.
    async fn select<B: Board>(
        &mut self,
        buckets: Vec<Vec<Entry>>,
        layer: &mut Vec<Entry>,
        lane: &mut Lane<B>,
    ) {
        let (mut shares, mut unplaced_of) = (Vec::new(), Vec::new());
        layer.clear();
        for mut bucket in buckets {
            lane.spend(SORT_WORK * bucket.len() as u64).await;
            // Of equally cheap ways to a set the lower estimate stays. The other may have a heavy
            // first half, and its estimate holds only for orders that begin as it does.
            bucket.sort_unstable_by_key(|entry| {
                (entry.placed, entry.crossings, entry.estimate, entry.parent)
            });
            bucket.dedup_by_key(|entry| entry.placed);
            for mut entry in bucket {
                let ahead =
                    self.columns.crossings_ahead(entry.placed, &mut shares, &mut unplaced_of);
                entry.estimate = entry.estimate.max(entry.crossings + ahead);
                layer.extend((entry.estimate < self.known).then_some(entry));
                lane.spend(self.set_work + OPEN_NET_WORK * unplaced_of.len() as u64).await;
            }
            if layer.len() > 2 * self.width {
                self.least_dropped = self.least_dropped.min(keep_best(layer, self.width));
                lane.spend(SELECT_WORK * self.width as u64).await;
            }
        }
        self.least_dropped = self.least_dropped.min(keep_best(layer, self.width));
    }

    /// The gates on the way to an entry that has placed all columns.
    fn order_of(&self, last: &Entry) -> Vec<u32> {
        let twins = &self.columns.twins;
        let back = |&(parent, _): &(u32, u32)| self.expanded.get(parent as usize).copied();
        let steps = std::iter::successors(Some((last.parent, last.column)), back);
        let path: Vec<_> = steps.take(twins.len()).collect();
        path.iter().rev().flat_map(|&(_, column)| &twins[column as usize]).copied().collect()
    }
}

/// Keeps the best entries in their order, and returns the least estimate of the others.
fn keep_best(layer: &mut Vec<Entry>, width: usize) -> u64 {
    if layer.len() <= width {
        return u64::MAX;
    }
    let key = |entry: &Entry| (entry.estimate, entry.crossings, entry.placed);
    let mut keys: Vec<_> = layer.iter().map(key).collect();
    let cutoff = *keys.select_nth_unstable(width).1;
    layer.retain(|entry| key(entry) < cutoff);
    cutoff.0
}
