//! One memo of dead states for all the lanes that search one tree.
//!
//! Each lane searches the whole tree, in an order of its own, and skips what any of them has
//! finished. So they divide the tree as they go, and a state that many paths lead to is still
//! expanded about once.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

use super::jobs::Jobs;
use crate::collections::Memo;
use crate::contract::Alarm;
use crate::{Stop, Stream};

/// The lanes' additions may take the cap over this.
const ADDITIONS_DIVISOR: usize = 8;

/// The order in which a lane tries the moves from a state.
#[derive(Clone, Debug)]
pub enum MoveOrder {
    /// The most promising first.
    BestFirst,
    /// The least promising first.
    WorstFirst,
    /// At random.
    Shuffled(Box<Stream>),
}

impl MoveOrder {
    /// The order of the lane with this rank among those of one tree.
    pub fn of_rank(rank: usize) -> Self {
        match rank {
            0 => Self::BestFirst,
            1 => Self::WorstFirst,
            _ => Self::Shuffled(Stream::new(0, rank as u64).into()),
        }
    }

    /// Arranges moves that are taken from the end. The lowest `cost` is the most promising.
    #[inline]
    pub fn arrange<T, C: Ord>(&mut self, moves: &mut [T], cost: impl Fn(&T) -> C) {
        match self {
            Self::BestFirst => {
                moves.sort_by_key(cost);
                moves.reverse();
            }
            Self::WorstFirst => moves.sort_by_key(cost),
            Self::Shuffled(stream) => stream.shuffle(moves),
        }
    }
}

/// A lane's view of a set of keys: those that all lanes added before this epoch, and its own since.
/// As in a [`Memo`], a key may be forgotten.
///
/// A shared one is used between [`open`](Self::open) and [`close`](Self::close), with no await
/// between them.
#[derive(Debug)]
pub struct LaneMemo {
    own: Memo,
    /// The shared table, while it is open.
    earlier: Option<Arc<Memo>>,
    /// The topic, and this lane's number.
    home: Option<(Arc<Mutex<Topic>>, usize)>,
}

#[derive(Debug)]
struct Topic {
    table: Arc<Memo>,
    cap_bytes: usize,
    /// Each lane's own keys, and whether the table has them.
    additions: BTreeMap<usize, (Memo, bool)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl LaneMemo {
    /// A memo that is not shared, and always open.
    pub fn private(words: usize, cap_bytes: usize) -> Self {
        Self { own: Memo::new(words, cap_bytes), earlier: None, home: None }
    }

    /// Returns whether other lanes' keys may have come in since it was last open.
    pub fn open(&mut self) -> bool {
        let Some((topic, lane)) = &self.home else { return false };
        let mut topic = lock(topic);
        self.earlier = Some(topic.table.clone());
        let Some((own, is_merged)) = topic.additions.remove(lane) else { return true };
        drop(topic);
        self.own = own;
        if is_merged {
            self.own.clear();
        }
        is_merged
    }

    /// Hands over what was added, which the other lanes see from the next epoch on.
    pub fn close(&mut self) {
        if let Some((topic, lane)) = &self.home
            && self.earlier.take().is_some()
        {
            lock(topic).additions.insert(*lane, (self.own.take(), false));
        }
    }

    /// The value last stored for `key`.
    #[inline]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        self.earlier.as_ref().and_then(|earlier| earlier.get(key)).or_else(|| self.own.get(key))
    }

    /// As [`Memo::fetch`].
    #[inline]
    pub fn fetch<'a>(&self, keys: impl Iterator<Item = &'a [u64]>) {
        self.earlier.as_deref().unwrap_or(&self.own).fetch(keys);
    }

    /// Stores `value` for `key`. Of two lanes' values, either may be kept.
    #[inline]
    pub fn insert(&mut self, key: &[u64], value: u32) {
        self.own.insert(key, value);
    }
}

/// The shared memos of a run, by their topics.
#[derive(Default)]
pub(super) struct SharedMemos(Mutex<BTreeMap<Vec<u64>, Arc<Mutex<Topic>>>>);

impl SharedMemos {
    pub fn join(
        &self,
        lane: usize,
        topic: &[u64],
        words: usize,
        (cap_bytes, lanes): (usize, usize),
    ) -> LaneMemo {
        let for_additions = cap_bytes / ADDITIONS_DIVISOR;
        let new = || {
            let (table, cap_bytes) = (Arc::new(Memo::new(words, 0)), cap_bytes - for_additions);
            Arc::new(Mutex::new(Topic { table, cap_bytes, additions: BTreeMap::new() }))
        };
        let topic = lock(&self.0).entry(topic.to_vec()).or_insert_with(new).clone();
        LaneMemo {
            home: Some((topic, lane)),
            ..LaneMemo::private(words, for_additions / lanes.max(1))
        }
    }

    /// Between two epochs, drops the memos that no lane holds, and moves the lanes' additions into
    /// the others. Returns the reason if that was cut short.
    pub fn merge(&self, jobs: Jobs<'_>, alarm: &Alarm) -> Option<Stop> {
        let mut topics = lock(&self.0);
        topics.retain(|_, topic| Arc::strong_count(topic) > 1);
        let mut taken: usize = topics.values().map(|topic| lock(topic).table.bytes()).sum();
        let stop = OnceLock::new();
        for topic in topics.values() {
            let Topic { table, cap_bytes, additions } = &mut *lock(topic);
            let news: Vec<&Memo> = additions
                .values()
                .filter(|(own, is_merged)| !is_merged && !own.is_empty())
                .map(|(own, _)| own)
                .collect();
            if !news.is_empty() {
                let table = Arc::make_mut(table);
                let before = table.bytes();
                table.absorb(&news, cap_bytes.saturating_sub(taken), |merges| {
                    jobs.run(merges, |merge| match alarm.rung() {
                        Some(reason) => drop(stop.set(reason)),
                        None => merge.run(),
                    });
                });
                taken += table.bytes() - before;
            }
            additions.values_mut().for_each(|(_, is_merged)| *is_merged = true);
        }
        stop.into_inner()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SERIAL: Jobs<'_> = Jobs { are_long: false, stopwatch: None };

    #[test]
    fn a_key_is_seen_by_its_lane_at_once_and_by_the_others_in_the_next_epoch() {
        let memos = SharedMemos::default();
        let mut lanes = [(0, 7), (1, 7), (2, 8)]
            .map(|(lane, topic)| memos.join(lane, &[topic], 1, (1 << 24, 3)));
        let seen = |lanes: &mut [LaneMemo; 3]| {
            lanes.each_mut().map(|memo| {
                memo.open();
                let count = (0..5000).filter(|&key| memo.get(&[key]) == Some(3)).count();
                memo.close();
                count
            })
        };
        lanes[0].open();
        (0..4000).for_each(|key| lanes[0].insert(&[key], 3));
        lanes[0].close();
        assert_eq!(seen(&mut lanes), [4000, 0, 0]);
        assert_eq!(memos.merge(SERIAL, &Alarm::default()), None);
        assert_eq!(seen(&mut lanes), [4000, 4000, 0]);
    }

    #[test]
    fn all_topics_together_keep_within_the_cap_and_an_unused_one_is_freed() {
        let (memos, cap) = (SharedMemos::default(), 1 << 18);
        let mut lanes = [0, 1].map(|topic| memos.join(0, &[topic], 1, (cap, 1)));
        for epoch in 0..50 {
            for memo in &mut lanes {
                memo.open();
                (0..1000).for_each(|key| memo.insert(&[1000 * epoch + key], 0));
                memo.close();
            }
            memos.merge(SERIAL, &Alarm::default());
        }
        let bytes =
            || lock(&memos.0).values().map(|topic| lock(topic).table.bytes()).sum::<usize>();
        assert!((cap / 2..=cap).contains(&bytes()));
        drop(lanes);
        memos.merge(SERIAL, &Alarm::default());
        assert_eq!(bytes(), 0);
    }
}
