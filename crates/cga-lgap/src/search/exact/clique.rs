//! The clique whose nets wait until half of the order is done, which breaks its mirror symmetry.
//!
//! In any layout the nets of a clique share a column. The nets that end before it and those that
//! start after it weigh at least the total less the limit. Without terminals the layout may be
//! mirrored, so that the first weigh at least half of that. So no net of the clique needs to finish
//! before that weight has. Nearly all states of a proof are lighter, and those that hold a net of the
//! clique drop out. The other rules still hold, since each only makes a net finish earlier that may
//! finish already.

use crate::search::net_orders::{MoveGenerator, Set, State};
use crate::tuning::exact::{CLIQUE_STARTS, SAMPLE_WIDTH, SAMPLE_WORK};

/// The work of sorting a sampled state, and of testing it for a net.
const SORT_WORK: u64 = 40;
const TEST_WORK: u64 = 1;
/// The words for one bit for each state of the sample.
const SAMPLE_WORDS: usize = 8;
/// The choice cannot pause, so it is cut short after this much.
const MAX_WORK: u64 = 2 * SAMPLE_WORK;

/// A clique that meets many of the states within `limit`, and the work.
pub fn choose<const W: usize>(generator: &mut MoveGenerator<W>, limit: u32) -> (Set<W>, u64) {
    let (sample, mut work) = sample(generator, limit);
    let neighbourhoods = &generator.neighbourhoods;
    // For each net, the states that hold it.
    let mut holders = vec![Set::<SAMPLE_WORDS>::EMPTY; neighbourhoods.len()];
    for (at, finished) in sample.iter().take(64 * SAMPLE_WORDS).enumerate() {
        finished.for_each(|net| holders[net] = holders[net].with(at));
    }
    let mut starts: Vec<usize> = (0..holders.len()).collect();
    starts.sort_by_cached_key(|&net| std::cmp::Reverse(holders[net].count()));
    let mut best = (0, Set::EMPTY);
    for start in starts.into_iter().take(CLIQUE_STARTS) {
        let (mut clique, mut common, mut met) = (Set::EMPTY, Set::EMPTY.with(start), Set::EMPTY);
        while let Some(net) = common.members().max_by_key(|&net| (holders[net] - met).count()) {
            work += u64::from(common.count()) * TEST_WORK * SAMPLE_WORDS as u64;
            common =
                if clique.is_empty() { neighbourhoods[net] } else { common & neighbourhoods[net] };
            (clique, met) = (clique.with(net), met | holders[net]);
            common = common - clique;
        }
        best = best.max((met.count(), clique));
        if work > MAX_WORK {
            break;
        }
    }
    (best.1, work)
}

/// States from the size at which they are most numerous. The choice depends only on the graph and
/// the limit, so all lanes make the same.
///
/// A sample that is grown a size at a time soon descends from a single state, so many small ones
/// are pooled.
fn sample<const W: usize>(generator: &mut MoveGenerator<W>, limit: u32) -> (Vec<Set<W>>, u64) {
    let mut layers: Vec<Vec<State<W>>> = vec![Vec::new(); generator.weights.len() + 1];
    let (mut sample, mut moves, mut work, mut seed) = (Vec::new(), Vec::new(), 0, 0);
    while work < SAMPLE_WORK && sample.len() < 64 * SAMPLE_WORDS {
        let mut last_full = Vec::new();
        layers[0].extend(generator.root(limit));
        for size in 0..layers.len() {
            let mut layer = std::mem::take(&mut layers[size]);
            work += SORT_WORK * (1 + layer.len() as u64);
            layer.sort_by_cached_key(|state| (state.finished.hash(seed), state.finished));
            layer.dedup_by_key(|state| state.finished);
            layer.truncate(if work < MAX_WORK { SAMPLE_WIDTH } else { 0 });
            for state in &layer {
                work += generator.moves(state, limit, (Set::FULL, usize::MAX), &mut moves);
                moves
                    .drain(..)
                    .for_each(|step| layers[step.to.finished.count() as usize].push(step.to));
            }
            if layer.len() == SAMPLE_WIDTH {
                last_full = layer;
            }
        }
        sample.extend(last_full.iter().map(|state| state.finished));
        seed = Set([seed]).hash(1);
    }
    (sample, work)
}
