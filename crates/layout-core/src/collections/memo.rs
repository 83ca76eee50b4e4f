/// The table is cut into shards that grow one at a time, so that no single step takes long or
/// needs twice the memory.
const SHARD_BITS: u32 = 7;
const FIRST_SLOTS: usize = 8;

/// A hash table from bit sets of one length to a `u32`, which stays under a memory cap.
///
/// Keys are compared in full, so an answer is never false. A full table forgets old entries to
/// make room, so an answer may be missing. Its layout is the same on every platform.
///
/// ```
/// let mut memo = layout_core::collections::Memo::new(2, 1 << 20);
/// memo.insert(&[5, 0], 41);
/// assert_eq!((memo.get(&[5, 0]), memo.get(&[5, 1])), (Some(41), None));
/// ```
#[derive(Clone, Debug)]
pub struct Memo {
    /// Words in a slot: a header, then the key. A header is 0 when the slot is empty, and else has
    /// 31 bits of the hash and a set bit above the value.
    stride: usize,
    shards: Vec<Shard>,
    spare_bytes: usize,
}

#[derive(Clone, Debug, Default)]
struct Shard {
    words: Vec<u64>,
    slots: usize,
    used: usize,
}

impl Memo {
    /// An empty table for keys of `words` words, which may grow to `cap_bytes`.
    pub fn new(words: usize, cap_bytes: usize) -> Self {
        Self {
            stride: words.saturating_add(1),
            shards: vec![Shard::default(); 1 << SHARD_BITS],
            spare_bytes: cap_bytes,
        }
    }

    /// How many keys it holds.
    pub fn len(&self) -> usize {
        self.shards.iter().map(|shard| shard.used).sum()
    }

    /// Whether it holds no key.
    pub fn is_empty(&self) -> bool {
        self.shards.iter().all(|shard| shard.used == 0)
    }

    /// The value last stored for `key`, unless it has been forgotten.
    #[inline]
    pub fn get(&self, key: &[u64]) -> Option<u32> {
        let (shard, tag) = locate(key);
        let shard = &self.shards[shard];
        if shard.slots == 0 || key.len() + 1 != self.stride {
            return None;
        }
        let header = shard.words[shard.probe(tag, key)];
        (header != 0).then_some(header as u32)
    }

    /// Reads the first slot of each key, so that their cache misses overlap and the look-ups that
    /// follow are quick.
    #[inline]
    pub fn fetch<'a>(&self, keys: impl Iterator<Item = &'a [u64]>) {
        let header = |key| {
            let (shard, tag) = locate(key);
            let shard = &self.shards[shard];
            if shard.slots == 0 { 0 } else { shard.words[shard.home(tag) * self.stride] }
        };
        std::hint::black_box(keys.map(header).fold(0, |any, header| any | header));
    }

    /// Stores `value` for `key`. A key of the wrong length is not stored.
    #[inline]
    pub fn insert(&mut self, key: &[u64], value: u32) {
        let (index, tag) = locate(key);
        if key.len() + 1 == self.stride {
            self.shards[index].insert(tag << 32 | u64::from(value), key, &mut self.spare_bytes);
        }
    }

    /// The bytes that it has grown to.
    pub(crate) fn bytes(&self) -> usize {
        self.shards.iter().map(|shard| 8 * shard.words.len()).sum()
    }

    /// Forgets every key, and keeps the room.
    pub(crate) fn clear(&mut self) {
        for shard in self.shards.iter_mut().filter(|shard| shard.used > 0) {
            shard.words.fill(0);
            shard.used = 0;
        }
    }

    /// Moves it out without allocating. What is left must be replaced before it is used.
    pub(crate) fn take(&mut self) -> Self {
        Self { shards: std::mem::take(&mut self.shards), ..*self }
    }

    /// Takes in the entries of `others`, and grows by at most `spare_bytes`. `run` gets a job for each
    /// shard. They are independent, since the bytes are dealt out beforehand.
    pub(crate) fn absorb(
        &mut self,
        others: &[&Self],
        mut spare_bytes: usize,
        run: impl FnOnce(Vec<Merge<'_>>),
    ) {
        let stride = self.stride;
        let merges = self.shards.iter_mut().enumerate().map(|(index, shard)| {
            let entries =
                others.iter().fold(shard.used, |sum, other| sum + other.shards[index].used);
            let slots = (4 * entries / 3 + 1).next_power_of_two().max(FIRST_SLOTS);
            let granted = spare_bytes.min(slots.saturating_sub(shard.slots) * stride * 8);
            spare_bytes -= granted;
            Merge { shard, index, others, spare_bytes: granted }
        });
        run(merges.collect());
    }
}

/// One shard's part of [`Memo::absorb`].
pub(crate) struct Merge<'a> {
    shard: &'a mut Shard,
    index: usize,
    others: &'a [&'a Memo],
    spare_bytes: usize,
}

impl Merge<'_> {
    pub fn run(mut self) {
        for other in self.others {
            let slots = other.shards[self.index].words.chunks_exact(other.stride);
            let entries = slots.filter(|entry| entry[0] != 0);
            if self.shard.slots > 0 {
                // Read beforehand, the slots' cache misses overlap.
                let home = |entry: &[u64]| {
                    self.shard.words[self.shard.home(entry[0] >> 32) * other.stride]
                };
                std::hint::black_box(entries.clone().map(home).fold(0, |any, header| any | header));
            }
            entries
                .for_each(|entry| self.shard.insert(entry[0], &entry[1..], &mut self.spare_bytes));
        }
    }
}

impl Shard {
    #[inline]
    fn insert(&mut self, header: u64, key: &[u64], spare_bytes: &mut usize) {
        let (tag, stride) = (header >> 32, key.len() + 1);
        let roomy = self.has_room() || self.grow(stride, spare_bytes);
        if self.slots == 0 {
            return;
        }
        let mut at = self.probe(tag, key);
        if self.words[at] == 0 && roomy {
            self.used += 1;
        } else if self.words[at] == 0 {
            // Replacing the entry in the home slot keeps every probe sequence whole.
            at = self.home(tag) * stride;
            if self.words[at] == 0 {
                return;
            }
        }
        self.words[at] = header;
        self.words[at + 1..][..key.len()].copy_from_slice(key);
    }

    /// Doubles the shard if there are bytes to spare.
    #[cold]
    fn grow(&mut self, stride: usize, spare_bytes: &mut usize) -> bool {
        let slots = (2 * self.slots).max(FIRST_SLOTS);
        let extra_bytes = (slots - self.slots).saturating_mul(stride).saturating_mul(8);
        let mut words = Vec::new();
        if extra_bytes > *spare_bytes || words.try_reserve_exact(slots * stride).is_err() {
            return false;
        }
        *spare_bytes -= extra_bytes;
        words.resize(slots * stride, 0);
        let mut grown = Self { words, slots, used: self.used };
        for entry in self.words.chunks_exact(stride).filter(|entry| entry[0] != 0) {
            let at = grown.probe(entry[0] >> 32, &entry[1..]);
            grown.words[at..][..stride].copy_from_slice(entry);
        }
        *self = grown;
        true
    }

    fn has_room(&self) -> bool {
        4 * self.used < 3 * self.slots
    }

    #[inline]
    fn home(&self, tag: u64) -> usize {
        (tag >> 1) as usize & (self.slots - 1)
    }

    /// The offset of the slot that holds `key`, or of the empty one where it belongs.
    #[inline]
    fn probe(&self, tag: u64, key: &[u64]) -> usize {
        let mut slot = self.home(tag);
        loop {
            let at = slot * (key.len() + 1);
            let header = self.words[at];
            let same_key = || self.words[at + 1..].iter().zip(key).all(|(a, b)| a == b);
            if header == 0 || (header >> 32 == tag && same_key()) {
                return at;
            }
            slot = (slot + 1) & (self.slots - 1);
        }
    }
}

/// A key's shard, and its tag: 32 bits that are never all zero.
#[inline]
fn locate(key: &[u64]) -> (usize, u64) {
    let hash = key.iter().fold(0x243f_6a88_85a3_08d3_u64, |hash, &word| {
        let product = u128::from(hash ^ word) * 0x9e37_79b9_7f4a_7c15;
        (product >> 64) as u64 ^ product as u64
    });
    let hash = hash.wrapping_mul(0xd6e8_feb8_6659_fd93);
    ((hash >> (64 - SHARD_BITS)) as usize, (hash >> 24) & 0xffff_ffff | 1)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeMap;

    use super::*;
    use crate::Stream;

    #[test]
    fn it_agrees_with_a_map_and_a_cap_only_makes_it_forget() {
        for cap in [0, 500, 40_000, usize::MAX] {
            let (mut memo, mut map) = (Memo::new(2, cap), BTreeMap::new());
            let mut stream = Stream::new(1, 0);
            for value in 0..30_000 {
                let key = [stream.below_u64(100), 1 << stream.below(64)];
                let (found, expected) = (memo.get(&key), map.insert(key, value));
                assert!(found == expected || (found.is_none() && cap != usize::MAX));
                memo.insert(&key, value);
            }
            assert!(memo.bytes() <= cap);
            assert_eq!(memo.len() == map.len(), cap == usize::MAX);
        }
    }

    #[test]
    fn keys_of_another_length_are_never_found() {
        let mut memo = Memo::new(1, 1 << 20);
        memo.insert(&[1, 2], 3);
        assert_eq!((memo.get(&[1, 2]), memo.get(&[]), memo.len()), (None, None, 0));
    }
}
